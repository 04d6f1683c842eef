#include "world/src/block_queries.hpp"

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"

namespace karst::world {
namespace {

/// Reads the cubes of voxels that a walk enters, one at a time.
class TypeReader {
public:
    explicit TypeReader(const WorldState& world) : world_(world) {}

    Result<std::uint16_t> at(const Vec3i& voxel) {
        const VoxelRange cube = VoxelRange::cube(voxel >> shift, shift);
        if (cube.first != first_) {
            KARST_TRY(world_.read(
                {.origin = cube.first, .size = cube.size(), .channels = {.type = true}}, *voxels_));
            first_ = cube.first;
        }
        return voxels_->type[voxels_->index(voxel - cube.first)];
    }

private:
    static constexpr int shift = 3;

    const WorldState& world_;
    Scratch<VoxelBuffer> voxels_;
    std::optional<Vec3i> first_;
};

/// A box holds its lowest faces and not its highest, as a cell does. So a ray along a face between
/// two blocks is in just one of them.
std::optional<BlockHit> hit_box(const Ray& ray, const Box& box) {
    BlockHit hit;
    double exit = std::numeric_limits<double>::infinity();
    for (int axis = 0; axis < 3; ++axis) {
        const double low = box.min[axis] - ray.origin[axis];
        const double high = box.max[axis] - ray.origin[axis];
        const double step = ray.direction[axis];
        if (step == 0) {
            exit = low <= 0 && high > 0 ? exit : -1;
            continue;
        }
        if (const double entry = (step > 0 ? low : high) / step; entry >= hit.distance) {
            hit.distance = entry;
            hit.face = Vec3i(0);
            hit.face[axis] = step > 0 ? -1 : 1;
        }
        exit = std::min(exit, (step > 0 ? high : low) / step);
    }
    return hit.distance < exit && hit.distance <= ray.max_distance ? std::optional(hit)
                                                                   : std::nullopt;
}

std::optional<BlockHit> hit_block(const Ray& ray, const Vec3i& cell, std::span<const Box> boxes) {
    std::optional<BlockHit> nearest;
    for (const Box& box : boxes) {
        const std::optional<BlockHit> hit =
            hit_box(ray, {box.min + Vec3d(cell), box.max + Vec3d(cell)});
        nearest = hit && (!nearest || hit->distance < nearest->distance) ? hit : nearest;
    }
    return nearest;
}

}  // namespace

/// The walk of Amanatides and Woo, from cell to cell.
Result<std::optional<BlockHit>> raycast_blocks(const WorldState& world, const Ray& ray,
                                               BlockFilter filter) {
    static constexpr Box cube{Vec3d(0), Vec3d(1)};
    TypeReader types(world);
    Vec3i cell(glm::floor(ray.origin));
    for (double entered = 0; entered <= ray.max_distance;) {
        KARST_ASSIGN(const std::uint16_t type, types.at(cell));
        std::span<const Box> boxes = world.drawing.blocks->collision_of(type);
        if (boxes.empty() && type != 0 && filter == BlockFilter::any) {
            boxes = {&cube, 1};
        }
        if (const std::optional<BlockHit> hit = hit_block(ray, cell, boxes)) {
            return BlockHit{hit->distance, cell, type, hit->face, cell + hit->face};
        }
        int next = 0;
        entered = std::numeric_limits<double>::infinity();
        for (int axis = 0; axis < 3; ++axis) {
            const double step = ray.direction[axis];
            const double wall = cell[axis] + (step > 0 ? 1 : 0) - ray.origin[axis];
            if (step != 0 && wall / step < entered) {
                entered = wall / step;
                next = axis;
            }
        }
        cell[next] += ray.direction[next] > 0 ? 1 : -1;
    }
    return std::nullopt;
}

}  // namespace karst::world
