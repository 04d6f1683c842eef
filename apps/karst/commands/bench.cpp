#include <glm/common.hpp>
#include <iomanip>
#include <iostream>

#include "bench/workloads/workloads.hpp"
#include "commands/commands.hpp"
#include "core/src/fail.hpp"

namespace karst::cli {
namespace {

using Workload = Result<> (*)(const bench::Subject&, std::ostream&);

const std::map<std::string, Workload>& workloads() {
    static const std::map<std::string, Workload> by_name{
        {"generate", bench::generate}, {"mesh", bench::mesh}, {"stream", bench::stream},
        {"fly", bench::fly},           {"dig", bench::dig},   {"teleport", bench::teleport},
        {"edit", bench::edit},         {"soak", bench::soak}};
    return by_name;
}

}  // namespace

std::vector<std::string> workload_names() {
    std::vector<std::string> names;
    for (const auto& [name, workload] : workloads()) {
        names.push_back(name);
    }
    return names;
}

Result<> run(const BenchOptions& options) {
    const WorldOptions& given = options.world;
    KARST_ASSIGN(const Stage stage, Stage::open(given));
    const Vec3d distance = glm::abs(options.center);
    const int limit = max_coordinate_for(stage.generator().precision());
    if (std::max({distance.x, distance.y, distance.z}) > limit) {
        return fail("--center is too far out; keep it within ", limit, " on each axis");
    }
    const bench::Subject subject{
        .setup = stage.setup,
        .set_up_again =
            [&] { return set_up_world(stage.world, given.parameters, given.evaluation); },
        .make_terrain =
            [&](const TerrainSettings& settings) { return stage.make_terrain(settings); },
        .show_progress = show_progress,
        .center = options.center,
        .lod = options.lod,
        .threads = given.threads,
        .lod_count = given.lod_count,
        .lod_distance = given.lod_distance,
        .view_distance = given.view_distance,
        .seconds = options.seconds,
        .save = given.save};
    std::cout << std::fixed << std::setprecision(3);
    KARST_TRY(workloads().at(options.workload)(subject, std::cout));
    std::cout << " simd=" << to_string(given.evaluation.simd) << '\n';
    return {};
}

}  // namespace karst::cli
