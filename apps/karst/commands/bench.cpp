#include <glm/common.hpp>
#include <iomanip>
#include <iostream>

#include "bench/workloads/workloads.hpp"
#include "core/src/fail.hpp"

namespace karst::cli {

Result<> run(const BenchOptions& options) {
    const Vec3d distance = glm::abs(options.center);
    if (std::max({distance.x, distance.y, distance.z}) > max_coordinate) {
        return fail("--center is too far out; keep it within ", max_coordinate, " on each axis");
    }
    KARST_ASSIGN(Stage stage, Stage::open(options.world));
    std::cout << std::fixed << std::setprecision(3);
    KARST_TRY(options.workload == "generate" ? bench_generate(options, stage)
              : options.workload == "mesh"   ? bench_mesh(options, stage)
              : options.workload == "soak"   ? bench_soak(options, stage)
              : options.workload == "edit"   ? bench_edit(options, stage)
                                             : bench_stream(options, stage));
    std::cout << " simd=" << to_string(options.world.evaluation.simd) << '\n';
    return {};
}

}  // namespace karst::cli
