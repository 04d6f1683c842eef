#include <iostream>
#include <iterator>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/point_list.hpp"

namespace karst::cli {
namespace {

Result<std::vector<Vec3d>> read_points(const std::filesystem::path& path, Precision precision) {
    if (path == "-") {
        const std::string bytes(std::istreambuf_iterator<char>(std::cin), {});
        return within("standard input", formats::parse_points(bytes, precision));
    }
    KARST_ASSIGN(const std::string bytes, formats::read_file(path));
    return within(formats::to_text(path), formats::parse_points(bytes, precision));
}

}  // namespace

Result<> run(const SampleOptions& options) {
    if (options.points == "-" && options.world.script == "-") {
        return fail("the points and the script cannot both be standard input; put one in a file");
    }
    KARST_ASSIGN(const Stage stage, Stage::open(options.world));
    const Precision precision = stage.generator().precision();
    KARST_ASSIGN(const std::vector<Vec3d> points, read_points(options.points, precision));
    KARST_ASSIGN(const Terrain terrain, stage.make_terrain());
    VoxelBuffer voxels;
    KARST_TRY(
        precision == Precision::doubles
            ? terrain.snapshot().sample_doubles(points, voxels)
            : terrain.snapshot().sample(std::vector<Vec3>(points.begin(), points.end()), voxels));

    std::cout.precision(9);
    std::cout << "x,y,z,sdf,type\n";
    for (std::size_t i = 0; i < points.size(); ++i) {
        print_position(points[i], precision);
        std::cout << ',' << voxels.sdf[i] << ',' << voxels.type[i] << '\n';
    }
    return {};
}

}  // namespace karst::cli
