#include "world/src/voxel_queries.hpp"

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "modifiers/src/stroke.hpp"
#include "streaming/src/blocks/overlay.hpp"

namespace karst::world {
namespace {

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

bool has_edited_distance(const KeyedBlocks& blocks, const VoxelRange& voxels) {
    for (const auto& [key, block] : blocks) {
        for (const Vec3i& voxel : voxels& VoxelRange::cube(key.index, block_shift)) {
            for (const std::size_t number : {stored::distance, stored::at_least, stored::at_most}) {
                const auto& channel = block->channels[number];
                if (channel != nullptr && channel->mask.has(streaming::voxel_number(voxel))) {
                    return true;
                }
            }
        }
    }
    return false;
}

/// The air next to matter is included, because it places the surface.
std::vector<bool> matter_and_shell(const VoxelBuffer& voxels) {
    std::vector<bool> mask(voxels.voxel_count());
    const VoxelRange all = VoxelRange::of_size(voxels.size());
    for (const Vec3i& voxel : all) {
        const std::size_t index = voxels.index(voxel);
        if (voxels.type[index] != 0) {
            mask[index] = true;
        }
        if (is_matter(voxels.sdf[index])) {
            for (const Vec3i& near : VoxelRange{voxel, voxel}.expanded(1) & all) {
                mask[voxels.index(near)] = true;
            }
        }
    }
    return mask;
}

}  // namespace

Result<> check_place(const WorldState& world, const Box& box) {
    const int limit = max_query_coordinate_for(world.precision());
    if (!is_within(box, limit)) {
        return fail("the position ", box.min.x, ',', box.min.y, ',', box.min.z,
                    " is too far out or not a number; keep queries within ", limit,
                    " voxels of the origin");
    }
    return {};
}

Result<Voxel> voxel_at(const WorldState& world, const Vec3i& position) {
    const Scratch<VoxelBuffer> one;
    KARST_TRY(read_block(world, {position, Vec3i(1)}, *one));
    return Voxel{one->sdf[0], one->type[0], one->materials[0], one->color[0], one->data[0]};
}

Result<std::string> attachment_at(const WorldState& world, const Vec3i& position) {
    KARST_TRY(check_place(world, {position, position}));
    KARST_ASSIGN(const KeyedBlocks blocks, world.edited_blocks({position, Vec3i(1)}));
    const int number = streaming::voxel_number(position);
    const bool has_one = !blocks.empty() && blocks[0].second->attachments.contains(number);
    return has_one ? blocks[0].second->attachments.at(number) : "";
}

Result<> read_block(const WorldState& world, const BlockRequest& block, VoxelBuffer& out) {
    const Vec3d size(block.size);
    const int lods = world.precision() == Precision::doubles ? max_view_lod_count : max_lod_count;
    if (block.lod < 0 || block.lod >= lods || std::min({size.x, size.y, size.z}) < 1 ||
        size.x * size.y * size.z > 1 << 28 || (block.origin & ((1 << block.lod) - 1)) != Vec3i(0)) {
        return fail("cannot read this block; give it 1 to 2^28 voxels, a LOD from 0 to ", lods - 1,
                    ", and an origin that is a multiple of 2^LOD");
    }
    const Vec3d span = (size - 1.0) * std::ldexp(1, block.lod);
    KARST_TRY(check_place(world, {block.origin, Vec3d(block.origin) + span}));
    if (std::max({span.x, span.y, span.z}) > max_double_coordinate) {
        return fail("the block spans more than ", max_double_coordinate,
                    " voxels; read it in parts");
    }
    return world.read(block, out);
}

Result<Paste> copy_box(const WorldState& world, const Box& box, bool skip_air) {
    KARST_TRY(modifiers::check_edit_bounds(box, world.precision()));
    const VoxelRange range = VoxelRange::inside(box);
    const auto voxels = std::make_shared<VoxelBuffer>();
    KARST_TRY(read_block(world, {range.first, range.size()}, *voxels));
    Paste paste{range.first, voxels};
    if (skip_air) {
        paste.mask = matter_and_shell(*voxels);
    }
    return paste;
}

template <class Point>
Result<> sample_points(const WorldState& world, std::span<const Point> points, VoxelBuffer& out) {
    for (const Point& point : points) {
        KARST_TRY(check_place(world, {point, point}));
    }
    KARST_TRY(world.sample_unedited(points, out));
    const Scratch<VoxelBuffer> cell;
    const Scratch<VoxelBuffer> one;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const VoxelRange corners{glm::floor(points[i]), glm::ceil(points[i])};
        const BlockRequest around{corners.first, corners.size()};
        KARST_ASSIGN(const KeyedBlocks edited, world.edited_blocks(around));
        if (edited.empty()) {
            continue;
        }
        const Vec3i place(static_cast<int>(i), 0, 0);
        one->reset(Vec3i(1));
        copy_voxels(out, place, Vec3i(1), *one, Vec3i(0), ChannelSet::all());
        const BlockRequest first{corners.first, Vec3i(1)};
        for (const auto& [key, block] : edited) {
            streaming::overlay_ground(key, *block, {first, *one});
            streaming::overlay_built(key, *block, {first, *one, world.simd});
        }
        if (around.size != Vec3i(1) && has_edited_distance(edited, corners)) {
            KARST_TRY(world.read(around, *cell));
            one->sdf.fill(
                interpolate([&](const Vec3i& corner) { return cell->sdf[cell->index(corner)]; },
                            Vec3(points[i] - Point(corners.first))));
        }
        copy_voxels(*one, Vec3i(0), Vec3i(1), out, place, ChannelSet::all());
    }
    for (std::size_t i = 0; world.bounds && i < points.size(); ++i) {
        world.bounds->cut_off(points[i], world.channels, out, i);  // A save may hold edits outside.
    }
    return {};
}

template Result<> sample_points(const WorldState& world, std::span<const Vec3> points,
                                VoxelBuffer& out);
template Result<> sample_points(const WorldState& world, std::span<const Vec3d> points,
                                VoxelBuffer& out);

Result<DistanceSample> distance_at(const WorldState& world, const Vec3d& position) {
    KARST_TRY(check_place(world, {position, position}));
    const Vec3d corner = glm::floor(position);
    const Scratch<VoxelBuffer> voxels;
    KARST_TRY(world.read({.origin = Vec3i(corner) - 1, .size = Vec3i(4), .channels = {.sdf = true}},
                         *voxels));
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

}  // namespace karst::world
