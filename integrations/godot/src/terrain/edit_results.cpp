#include "integrations/godot/src/terrain/edit_results.hpp"

#include <functional>
#include <glm/geometric.hpp>

#include "core/src/voxel_range.hpp"
#include "integrations/godot/src/drawing/cooked_chunk.hpp"
#include "integrations/godot/src/drawing/mesh_arrays.hpp"
#include "integrations/godot/src/voxels/buffer.hpp"

namespace karst::godot {
namespace {

/// By block type in a blocky world, and otherwise by material.
Variant amounts_of(const std::map<std::uint8_t, double>& volumes,
                   const std::map<std::uint16_t, std::size_t>& blocks, bool is_blocky) {
    Variant amounts = Variant::dictionary();
    const auto add_all = [&](const auto& by_number) {
        for (const auto& [number, amount] : by_number) {
            amounts.set(number, static_cast<std::int64_t>(amount));
        }
    };
    if (is_blocky) {
        add_all(blocks);
    } else {
        add_all(volumes);
    }
    return amounts;
}

/// The outermost vertex in each of 124 directions, which is enough for a body's shape.
std::vector<Vec3> hull_of(const Mesh& mesh, const Vec3& offset) {
    std::vector<Vec3> points;
    for (const Vec3i& step : VoxelRange{Vec3i(-2), Vec3i(2)}) {
        if (step == Vec3i(0) || mesh.positions.empty()) {
            continue;
        }
        const auto is_less_far = [&](const Vec3& a, const Vec3& b) {
            return glm::dot(a, Vec3(step)) < glm::dot(b, Vec3(step));
        };
        const Vec3 point =
            *std::max_element(mesh.positions.begin(), mesh.positions.end(), is_less_far) + offset;
        if (std::find(points.begin(), points.end(), point) == points.end()) {
            points.push_back(point);
        }
    }
    return points;
}

}  // namespace

Variant describe_edit(const EditResult& result, bool is_blocky) {
    // A box that ends at the last voxel would be flat for a single one.
    const Aabb bounds =
        result.bounds ? Aabb::of({result.bounds->min, result.bounds->max + 1.0}) : Aabb{};
    return Variant::dictionary(
        {{"bounds", bounds},
         {"added", amounts_of(result.added, result.blocks_added, is_blocky)},
         {"removed", amounts_of(result.removed, result.blocks_removed, is_blocky)}});
}

Variant describe_piece(const LoosePiece& piece) {
    const Variant buffer = ScriptClass<Buffer>::create();
    ScriptClass<Buffer>::in(buffer).voxels = *piece.voxels.voxels;
    const Vec3i position = piece.voxels.position;
    const Vec3i anchor = anchor_near(position);
    const std::vector<Vec3> hull = hull_of(piece.mesh, Vec3d(position) - piece.center);
    return Variant::dictionary({{"voxels", buffer},
                                {"position", position},
                                {"center", Vec3(piece.center)},
                                {"voxel_count", piece.voxel_count},
                                {"hull", Variant::array_of(hull, std::identity())},
                                {"anchor", anchor},
                                {"surfaces", mesh_arrays(piece.mesh, position - anchor)}});
}

}  // namespace karst::godot
