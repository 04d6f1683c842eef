#include "karst/generators/generator.hpp"

#include <vector>

#include "core/src/standard_floats.hpp"
#include "karst/generators/graph_generator.hpp"

namespace karst {

void Generator::generate(const BlockRequest& block, VoxelBuffer& out) const {
    const StandardFloats standard_floats;
    out.reset(block.size);
    std::vector<Vec3d> points;
    points.reserve(out.voxel_count());
    for (int y = 0; y < block.size.y; ++y) {
        for (int z = 0; z < block.size.z; ++z) {
            for (int x = 0; x < block.size.x; ++x) {
                points.emplace_back(block.position({x, y, z}));
            }
        }
    }
    sample_doubles(points, out);
}

void Generator::sample_doubles(std::span<const Vec3d> points, VoxelBuffer& out) const {
    const StandardFloats standard_floats;
    sample(std::vector<Vec3>(points.begin(), points.end()), out);
}

Interval Generator::sdf_bounds(const Box& /*box*/) const {
    return {};
}

std::optional<std::uint64_t> Generator::formula_hash() const {
    const GraphGenerator* const graph = as_graph();
    return graph != nullptr ? graph->formula_hash() : std::nullopt;
}

}  // namespace karst
