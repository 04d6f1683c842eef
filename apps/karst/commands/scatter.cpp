#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"

namespace karst::cli {
namespace {

/// Quoted if it has to be, and never a formula to a spreadsheet.
std::string csv_text(std::string_view text) {
    std::string field = text.find_first_of("=+-@\t\r") == 0 ? "'" : "";
    for (const char letter : text) {
        field.append(letter == '"' ? 2 : 1, letter);
    }
    return field.find_first_of(",\"\r\n") == std::string::npos ? field : concat('"', field, '"');
}

}  // namespace

Result<> run(const ScatterOptions& options) {
    KARST_ASSIGN(const Stage stage, Stage::open(options.world));
    KARST_ASSIGN(const Terrain terrain, stage.make_terrain());
    KARST_ASSIGN(const std::vector<Instance> instances, terrain.snapshot().instances(options.box));
    if (stage.setup.palette.models.empty()) {
        warn("this world has no instances; add a RenderMesh node to its graph");
    }
    std::cout.precision(9);
    std::cout << "id,x,y,z,layer,qx,qy,qz,qw,scale_x,scale_y,scale_z,data0,data1,data2,data3,"
                 "home_x,home_y,home_z\n";
    const auto print = [](const auto& numbers, int count) {
        for (int i = 0; i < count; ++i) {
            std::cout << ',' << numbers[i];
        }
    };
    for (const Instance& instance : instances) {
        std::cout << instance.id << ',';
        print_position(instance.position, stage.generator().precision());
        std::cout << ',' << csv_text(stage.setup.palette.models[instance.layer].name);
        print(instance.rotation, 4);
        print(instance.scale, 3);
        print(instance.data, 4);
        std::cout << ',';
        print_position(instance.home, stage.generator().precision());
        std::cout << '\n';
    }
    return {};
}

}  // namespace karst::cli
