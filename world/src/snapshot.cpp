#include "karst/world/snapshot.hpp"

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "modifiers/src/stroke.hpp"
#include "world/src/block_queries.hpp"
#include "world/src/instances.hpp"
#include "world/src/raycast.hpp"

namespace karst {
namespace {

/// A little more than viewers may roam, so that all that they see can be asked about.
Result<> check_place(const Box& box) {
    if (!is_in_world({box.min / 2.0, box.max / 2.0})) {
        return fail("the position ", box.min.x, ',', box.min.y, ',', box.min.z,
                    " is too far out or not a number; keep queries within ", 2 * max_coordinate,
                    " voxels of the origin");
    }
    return {};
}

Result<> check_blocky(const world::WorldState& world) {
    if (world.drawing.blocks == nullptr) {
        return fail("this world is smooth, and has no blocks; use raycast() or collision chunks");
    }
    return {};
}

/// Between the eight values of a cell; `at(corner)` gives each.
template <class Values>
auto interpolate(const Values& at, const Vec3& share) {
    decltype(at(Vec3i())) sum{0};
    for (const Vec3i& corner : VoxelRange::of_size(Vec3i(2))) {
        const Vec3 weights = glm::abs(Vec3(1 - corner) - share);
        // A corner of no weight may hold anything.
        if (const float weight = weights.x * weights.y * weights.z; weight > 0) {
            sum += at(corner) * weight;
        }
    }
    return sum;
}

bool has_edited_distance(const streaming::KeyedBlocks& blocks, const VoxelRange& voxels) {
    for (const auto& [key, block] : blocks) {
        for (const Vec3i& voxel : voxels& VoxelRange::cube(key.index, streaming::block_shift)) {
            if (block->channels[0] &&
                block->channels[0]->mask.has(streaming::voxel_number(voxel))) {
                return true;
            }
        }
    }
    return false;
}

}  // namespace

Result<Voxel> Snapshot::voxel(const Vec3i& position) const {
    const Scratch<VoxelBuffer> one;
    KARST_TRY(read({position, Vec3i(1)}, *one));
    return Voxel{one->sdf[0], one->type[0], one->materials[0], one->color[0], one->data[0]};
}

Result<std::string> Snapshot::attachment(const Vec3i& position) const {
    KARST_TRY(check_place({position, position}));
    KARST_ASSIGN(const streaming::KeyedBlocks blocks, state_->edited_blocks({position, Vec3i(1)}));
    const int number = streaming::voxel_number(position);
    const bool has_one = !blocks.empty() && blocks[0].second->attachments.contains(number);
    return has_one ? blocks[0].second->attachments.at(number) : "";
}

Result<> Snapshot::read(const BlockRequest& block, VoxelBuffer& out) const {
    const Vec3d size(block.size);
    if (block.lod < 0 || block.lod >= max_lod_count || std::min({size.x, size.y, size.z}) < 1 ||
        size.x * size.y * size.z > 1 << 28 || (block.origin & ((1 << block.lod) - 1)) != Vec3i(0)) {
        return fail("cannot read this block; give it 1 to 2^28 voxels, a LOD from 0 to ",
                    max_lod_count - 1, ", and an origin that is a multiple of 2^LOD");
    }
    KARST_TRY(
        check_place({block.origin, Vec3d(block.origin) + (size - 1.0) * std::ldexp(1, block.lod)}));
    return without_exceptions([&] { return state_->read(block, out); });
}

Result<Paste> Snapshot::copy(const Box& box, bool skip_air) const {
    KARST_TRY(modifiers::check_edit_bounds(box));
    const VoxelRange range = VoxelRange::inside(box);
    const auto voxels = std::make_shared<VoxelBuffer>();
    KARST_TRY(read({range.first, range.size()}, *voxels));
    Paste paste{range.first, voxels};
    const VoxelRange all = VoxelRange::of_size(range.size());
    paste.mask.resize(skip_air ? voxels->voxel_count() : 0);
    for (const Vec3i& voxel : skip_air ? all : VoxelRange{}) {
        const std::size_t index = voxels->index(voxel);
        paste.mask[index] = paste.mask[index] || voxels->type[index] != 0;
        // The air next to matter places its surface.
        for (const Vec3i& near : is_matter(voxels->sdf[index])
                                     ? VoxelRange{voxel, voxel}.expanded(1) & all
                                     : VoxelRange{}) {
            paste.mask[voxels->index(near)] = true;
        }
    }
    return paste;
}

Result<> Snapshot::sample(std::span<const Vec3> points, VoxelBuffer& out) const {
    for (const Vec3& point : points) {
        KARST_TRY(check_place({point, point}));
    }
    KARST_TRY(state_->sample_unedited(points, out));
    const Scratch<VoxelBuffer> cell;
    const Scratch<VoxelBuffer> one;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const VoxelRange corners{glm::floor(points[i]), glm::ceil(points[i])};
        const BlockRequest around{corners.first, corners.size()};
        KARST_ASSIGN(const streaming::KeyedBlocks edited, state_->edited_blocks(around));
        if (edited.empty()) {
            continue;
        }
        const Vec3i place(static_cast<int>(i), 0, 0);
        one->reset(Vec3i(1));
        copy_voxels(out, place, Vec3i(1), *one, Vec3i(0), ChannelSet::all());
        for (const auto& [key, block] : edited) {
            block->overlay(key, {corners.first, Vec3i(1)}, *one);
        }
        if (around.size != Vec3i(1) && has_edited_distance(edited, corners)) {
            KARST_TRY(state_->read(around, *cell));
            one->sdf.fill(
                interpolate([&](const Vec3i& corner) { return cell->sdf[cell->index(corner)]; },
                            points[i] - Vec3(corners.first)));
        }
        copy_voxels(*one, Vec3i(0), Vec3i(1), out, place, ChannelSet::all());
    }
    return {};
}

Result<DistanceSample> Snapshot::distance(const Vec3d& position) const {
    KARST_TRY(check_place({position, position}));
    const Vec3d corner = glm::floor(position);
    const Scratch<VoxelBuffer> voxels;
    KARST_TRY(state_->read(
        {.origin = Vec3i(corner) - 1, .size = Vec3i(4), .channels = {.sdf = true}}, *voxels));
    const auto at = [&](const Vec3i& voxel) { return voxels->sdf[voxels->index(voxel + 1)]; };
    const auto slope_at = [&](const Vec3i& voxel) {
        const auto along = [&](const Vec3i& step) {
            return (at(voxel + step) - at(voxel - step)) / 2;
        };
        return Vec3(along({1, 0, 0}), along({0, 1, 0}), along({0, 0, 1}));
    };
    return DistanceSample{interpolate(at, position - corner),
                          interpolate(slope_at, position - corner)};
}

Result<std::optional<RayHit>> Snapshot::raycast(const Ray& ray) const {
    KARST_ASSIGN(const Ray checked, world::normalized(ray));
    if (state_->drawing.blocks == nullptr) {
        return world::raycast(*state_, checked);
    }
    KARST_ASSIGN(const std::optional<BlockHit> hit, raycast_blocks(ray));
    if (!hit) {
        return std::nullopt;
    }
    const bool is_inside = hit->face == Vec3i(0);
    return RayHit{.distance = hit->distance,
                  .position = checked.origin + checked.direction * hit->distance,
                  .normal = is_inside ? Vec3(-checked.direction) : Vec3(hit->face),
                  .from_inside = is_inside};
}

Result<std::vector<Instance>> Snapshot::instances(const Box& box) const {
    return world::instances_in(*state_, world::Purpose::drawing, box, 0);
}

Result<std::optional<BlockHit>> Snapshot::raycast_blocks(const Ray& ray, BlockFilter filter) const {
    KARST_TRY(check_blocky(*state_));
    KARST_ASSIGN(const Ray checked, world::normalized(ray));
    return world::raycast_blocks(*state_, checked, filter);
}

Result<BoxMove> Snapshot::move_box(const Box& box, const Vec3d& motion, double step_height) const {
    KARST_TRY(check_blocky(*state_));
    KARST_TRY(check_place(box));
    constexpr double limit = 64;
    const Vec3d size = box.size();
    for (const double length : {size.x, size.y, size.z, std::abs(motion.x), std::abs(motion.y),
                                std::abs(motion.z), step_height}) {
        if (!(length >= 0 && length <= limit)) {
            return fail("a side of the box, its motion or its step height is ", length,
                        "; keep each from 0 to ", limit, " voxels");
        }
    }
    return world::move_box(*state_, box, motion, step_height);
}

}  // namespace karst
