// Each query is guarded here, and converted from the host's units to voxels and back.
#include "karst/world/snapshot.hpp"

#include "core/src/fail.hpp"
#include "world/src/block_queries.hpp"
#include "world/src/instances.hpp"
#include "world/src/raycast.hpp"
#include "world/src/units.hpp"
#include "world/src/voxel_queries.hpp"

namespace karst {
namespace {

Result<> check_blocky(const world::WorldState& world) {
    if (world.drawing.blocks == nullptr) {
        return fail("this world is smooth, and has no blocks; use raycast() or collision chunks");
    }
    return {};
}

Result<> check_box_move(const world::WorldState& world, const Box& box, const Vec3d& motion,
                        double step_height) {
    KARST_TRY(world::check_place(world, box));
    constexpr double limit = 64;
    const Vec3d size = box.size();
    for (const double length : {size.x, size.y, size.z, std::abs(motion.x), std::abs(motion.y),
                                std::abs(motion.z), step_height}) {
        if (!(length >= 0 && length <= limit)) {
            return fail("a side of the box, its motion or its step height is ", length,
                        "; keep each from 0 to ", limit, " voxels");
        }
    }
    return {};
}

/// The first collision box, told as if it were a triangle.
Result<std::optional<RayHit>> raycast_boxes(const world::WorldState& state, const Ray& ray) {
    KARST_ASSIGN(const std::optional<BlockHit> hit,
                 world::raycast_blocks(state, ray, BlockFilter::solid));
    if (!hit) {
        return std::nullopt;
    }
    const bool is_inside = hit->face == Vec3i(0);
    return RayHit{.distance = hit->distance,
                  .position = ray.origin + ray.direction * hit->distance,
                  .normal = is_inside ? Vec3(-ray.direction) : Vec3(hit->face),
                  .from_inside = is_inside};
}

}  // namespace

Result<Voxel> Snapshot::voxel(const Vec3i& position) const {
    return public_call([&] { return world::voxel_at(*state_, position); });
}

Result<std::string> Snapshot::attachment(const Vec3i& position) const {
    return public_call([&] { return world::attachment_at(*state_, position); });
}

Result<> Snapshot::read(const BlockRequest& block, VoxelBuffer& out) const {
    return public_call([&] { return world::read_block(*state_, block, out); });
}

Result<Paste> Snapshot::copy(const Box& box, bool skip_air) const {
    return public_call([&] { return world::copy_box(*state_, box, skip_air); });
}

Result<> Snapshot::sample(std::span<const Vec3> points, VoxelBuffer& out) const {
    return public_call([&] { return world::sample_points(*state_, points, out); });
}

Result<> Snapshot::sample_doubles(std::span<const Vec3d> points, VoxelBuffer& out) const {
    return public_call([&] { return world::sample_points(*state_, points, out); });
}

Precision Snapshot::precision() const {
    return state_->precision();
}

Result<std::vector<Instance>> Snapshot::instances(const Box& box) const {
    return public_call(
        [&] { return world::instances_in(*state_, world::Purpose::drawing, box, 0); });
}

Result<DistanceSample> Snapshot::distance(const Vec3d& position) const {
    return public_call([&]() -> Result<DistanceSample> {
        const world::Units units{state_->voxel_size};
        KARST_ASSIGN(DistanceSample sample, world::distance_at(*state_, units.to_voxels(position)));
        sample.distance = units.from_voxels(sample.distance);
        return sample;
    });
}

Result<std::optional<RayHit>> Snapshot::raycast(const Ray& ray) const {
    return public_call([&]() -> Result<std::optional<RayHit>> {
        const world::Units units{state_->voxel_size};
        KARST_ASSIGN(const Ray checked, world::normalized(units.to_voxels(ray), precision()));
        const bool is_blocky = state_->drawing.blocks != nullptr;
        KARST_ASSIGN(std::optional<RayHit> hit, is_blocky ? raycast_boxes(*state_, checked)
                                                          : world::raycast(*state_, checked));
        if (hit) {
            hit->distance = units.from_voxels(hit->distance);
            hit->position = units.from_voxels(hit->position);
        }
        return hit;
    });
}

Result<std::optional<BlockHit>> Snapshot::raycast_blocks(const Ray& ray, BlockFilter filter) const {
    return public_call([&]() -> Result<std::optional<BlockHit>> {
        const world::Units units{state_->voxel_size};
        KARST_TRY(check_blocky(*state_));
        KARST_ASSIGN(const Ray checked, world::normalized(units.to_voxels(ray), precision()));
        KARST_ASSIGN(std::optional<BlockHit> hit, world::raycast_blocks(*state_, checked, filter));
        if (hit) {
            hit->distance = units.from_voxels(hit->distance);
        }
        return hit;
    });
}

Result<BoxMove> Snapshot::move_box(const Box& box, const Vec3d& motion, double step_height) const {
    return public_call([&]() -> Result<BoxMove> {
        const world::Units units{state_->voxel_size};
        const Box start = units.to_voxels(box);
        const Vec3d way = units.to_voxels(motion);
        const double step = units.to_voxels(step_height);
        KARST_TRY(check_blocky(*state_));
        KARST_TRY(check_box_move(*state_, start, way, step));
        KARST_ASSIGN(BoxMove move, world::move_box(*state_, start, way, step));
        move.motion = units.from_voxels(move.motion);
        return move;
    });
}

}  // namespace karst
