#include "world/src/instances.hpp"

#include <glm/geometric.hpp>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"

namespace karst::world {
namespace {

/// As docs/save-format.md has it. A voxel's records follow each other.
struct ChangeRecord {
    static constexpr std::uint32_t removed = 1;
    static constexpr std::uint32_t has_scale = 2;
    static constexpr std::uint32_t has_data = 4;

    std::uint64_t id = 0;
    std::uint32_t flags = 0;
    std::array<float, 3> scale{};
    std::array<float, 4> data{};
};
static_assert(sizeof(ChangeRecord) == 40);

Vec3i voxel_of(const Vec3d& home) {
    return glm::floor(home);
}

int key_of(const Vec3d& home) {
    return streaming::instance_attachments + streaming::voxel_number(voxel_of(home));
}

/// `edited` is the block that holds the home, or none.
std::vector<ChangeRecord> records_at(const KeyedBlocks& edited, const Vec3d& home) {
    std::vector<ChangeRecord> records;
    if (!edited.empty() && edited[0].second->attachments.contains(key_of(home))) {
        ByteReader reader(edited[0].second->attachments.at(key_of(home)));
        while (reader.rest().size() >= sizeof(ChangeRecord)) {
            records.push_back(reader.read<ChangeRecord>());
        }
    }
    return records;
}

/// False if it is removed.
bool apply_change(const KeyedBlocks& edited, Instance& instance) {
    for (const ChangeRecord& record : records_at(edited, instance.home)) {
        if (record.id != instance.id) {
            continue;
        }
        if ((record.flags & ChangeRecord::has_scale) != 0) {
            instance.scale = {record.scale[0], record.scale[1], record.scale[2]};
        }
        instance.data = (record.flags & ChangeRecord::has_data) != 0 ? record.data : instance.data;
        return (record.flags & ChangeRecord::removed) == 0;
    }
    return true;
}

/// How far a point in a buffer is above the surface, going by the corners of its cell.
double clearance(const VoxelBuffer& voxels, const Vec3d& point) {
    const Vec3i cell = voxel_of(point);
    double distance = 0;
    Vec3d gradient(0);
    for (const Vec3i& corner : VoxelRange::of_size(Vec3i(2))) {
        const auto value = static_cast<double>(voxels.sdf[voxels.index(cell + corner)]);
        const Vec3d weights = 1.0 - glm::abs(point - Vec3d(cell + corner));
        distance += value * weights.x * weights.y * weights.z;
        gradient += Vec3d(corner * 2 - 1) * (value / 4);
    }
    return distance / std::max(glm::length(gradient), 1e-9);
}

/// `point` is within the buffers.
bool has_lost_ground(const WorldState& world, const VoxelBuffer& now, const VoxelBuffer& generated,
                     const Vec3d& point) {
    if (world.channels.sdf) {
        return std::abs(clearance(now, point) - clearance(generated, point)) >= 1.0 / 3;
    }
    const std::size_t below = now.index(voxel_of(point - Vec3d(0, 0.5, 0)));
    return now.type[below] == 0 && generated.type[below] != 0;
}

}  // namespace

Result<std::vector<Instance>> instances_in(const WorldState& world, Purpose purpose, const Box& box,
                                           int lod) {
    const std::optional<Scatter>& scatter = world.look(purpose).scatter;
    if (!scatter) {
        return {};
    }
    KARST_ASSIGN(std::vector<Instance> all, scatter->instances(box, lod));
    if (world.bounds) {
        std::erase_if(all, [&](const Instance& one) {
            return world.bounds->excludes({one.home, one.home});
        });
    }
    const auto is_changed = [&](const Box& place) {
        return (world.edits && world.edits->may_touch(place)) ||
               !world.modifiers.touching(place).empty();
    };
    if (!is_changed(box.expanded(2))) {
        return all;
    }
    std::map<ChunkKey, std::vector<std::size_t>> by_block;
    for (std::size_t i = 0; i < all.size(); ++i) {
        by_block[{voxel_of(all[i].home) >> block_shift}].push_back(i);
    }
    const WorldState untouched{
        .generator = world.generator, .channels = world.channels, .bounds = world.bounds};
    const Scratch<VoxelBuffer> now;
    const Scratch<VoxelBuffer> generated;
    std::vector<bool> is_gone(all.size());
    for (const auto& [key, members] : by_block) {
        VoxelRange homes;
        for (const std::size_t i : members) {
            homes = homes | VoxelRange{voxel_of(all[i].home), voxel_of(all[i].home)};
        }
        const VoxelRange around = homes.expanded(1);
        if (!is_changed(around.box())) {
            continue;
        }
        const BlockRequest request{around.first,
                                   around.size(),
                                   0,
                                   Detail::exact,
                                   {world.channels.sdf, !world.channels.sdf}};
        KARST_TRY(world.read(request, *now));
        KARST_TRY(untouched.read(request, *generated));
        KARST_ASSIGN(const KeyedBlocks edited, world.edited_blocks({homes.first, Vec3i(1)}));
        for (const std::size_t i : members) {
            const Vec3d point = all[i].home - Vec3d(around.first);
            is_gone[i] = !apply_change(edited, all[i]) ||
                         (all[i].is_grounded && has_lost_ground(world, *now, *generated, point));
        }
    }
    std::vector<Instance> left;
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (!is_gone[i]) {
            left.push_back(all[i]);
        }
    }
    return left;
}

Result<Patches> patches_for(const WorldState& world, const ChangeInstance& change) {
    const Vec3i voxel = voxel_of(change.home);
    KARST_ASSIGN(const KeyedBlocks edited, world.edited_blocks({voxel, Vec3i(1)}));
    std::vector<ChangeRecord> records = records_at(edited, change.home);
    std::erase_if(records, [&](const ChangeRecord& record) { return record.id == change.id; });
    const std::uint32_t flags = (change.removed ? ChangeRecord::removed : 0) |
                                (change.scale ? ChangeRecord::has_scale : 0) |
                                (change.data ? ChangeRecord::has_data : 0);
    if (flags != 0) {
        const Vec3 scale = change.scale.value_or(Vec3(0));
        records.push_back({change.id,
                           flags,
                           {scale.x, scale.y, scale.z},
                           change.data.value_or(std::array<float, 4>{})});
    }
    Patches patches;
    patches[{voxel >> block_shift, 0}].attachments[key_of(change.home)] =
        bytes_of(std::span<const ChangeRecord>(records));
    return patches;
}

}  // namespace karst::world
