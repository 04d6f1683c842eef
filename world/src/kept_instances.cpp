#include "world/src/kept_instances.hpp"

#include <cstring>
#include <set>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"
#include "core/src/hashing.hpp"
#include "core/src/scratch.hpp"

namespace karst::world {
namespace {

/// As docs/save-format.md has it. Its home and its position are from the origin, or in one of the
/// relative_kept_attachments from the voxel that it is attached to.
struct KeptRecord {
    std::uint64_t id = 0;
    std::uint32_t layer_name = 0;
    Vec3 home{0};
    Vec3 position{0};
    std::array<float, 4> rotation{};
    Vec3 scale{0};
    std::array<float, 4> data{};
    float footing = 0;
};

/// The struct is stored without the padding at its end.
constexpr std::size_t kept_bytes = 84;
static_assert(offsetof(KeptRecord, footing) + sizeof(float) == kept_bytes);

std::vector<KeptRecord> kept_in(std::string_view attachment) {
    std::vector<KeptRecord> kept;
    for (ByteReader reader(attachment); reader.rest().size() >= kept_bytes;) {
        std::memcpy(static_cast<void*>(&kept.emplace_back()), reader.take(kept_bytes).data(),
                    kept_bytes);
    }
    return kept;
}

void add_record(const KeptRecord& record, std::string& attachment) {
    for (const KeptRecord& known : kept_in(attachment)) {
        if (known.id == record.id) {
            return;
        }
    }
    attachment += bytes_of(std::span(&record, 1)).substr(0, kept_bytes);
}

/// What the positions in a block's attachment with this key are counted from.
Vec3d anchor_of(const ChunkKey& block, int key) {
    if (key < streaming::relative_kept_attachments) {
        return Vec3d(0);
    }
    const int number = key - streaming::relative_kept_attachments;
    const Vec3i voxel =
        Vec3i(number, number >> 2 * block_shift, number >> block_shift) & (stored_block_size - 1);
    return block.origin(stored_block_size) + voxel;
}

using BlockSet = std::set<ChunkKey>;

void add_edited_blocks(const EditSnapshot& edits, const VoxelRange& blocks, BlockSet& found) {
    constexpr int side = 1 << block_shift;
    if (!edits.may_touch({blocks.first * side, blocks.last * side + (side - 1)})) {
        return;
    }
    const Vec3i size = blocks.size();
    const int axis = size.y >= std::max(size.x, size.z) ? 1 : size.x >= size.z ? 0 : 2;
    if (size[axis] == 1) {
        found.insert({blocks.first});
        return;
    }
    VoxelRange low = blocks;
    VoxelRange high = blocks;
    high.first[axis] += size[axis] / 2;
    low.last[axis] = high.first[axis] - 1;
    add_edited_blocks(edits, low, found);
    add_edited_blocks(edits, high, found);
}

/// It spares a distant chunk of baked ground from reading all its blocks of LOD 0.
Result<> add_blocks_off_the_generator(const WorldState& world, const VoxelRange& voxels, int lod,
                                      BlockSet& found) {
    const bool is_smooth = world.channels.sdf;
    const int cell = 1 << lod;
    const BlockRequest request{voxels.first - cell,
                               (voxels.size() >> lod) + 3,
                               lod,
                               Detail::surface,
                               {is_smooth, !is_smooth}};
    KARST_ASSIGN(const KeyedBlocks edited, world.edited_blocks(request));
    const auto has_ground = [&](const auto& block) {
        return block.second->channels[is_smooth ? stored::distance : stored::type] != nullptr;
    };
    if (std::none_of(edited.begin(), edited.end(), has_ground)) {
        return {};
    }
    const Scratch<VoxelBuffer> now;
    const Scratch<VoxelBuffer> generated;
    KARST_TRY(world.read_ground(request, edited, *now));
    KARST_TRY(world.read_ground(request, {}, *generated));
    const auto is_solid = [&](std::size_t i) {
        return is_smooth ? is_matter(now->sdf[i]) : now->type[i] != 0;
    };
    // Stored distances have 11 bits.
    const auto differs = [&](std::size_t i) {
        return now->type[i] != generated->type[i] ||
               std::abs(now->sdf[i] - generated->sdf[i]) > 1e-4F + std::abs(now->sdf[i]) / 512;
    };
    const std::array steps{now->index({1, 0, 0}), now->index({0, 1, 0}), now->index({0, 0, 1})};
    for (const Vec3i& voxel : VoxelRange::of_size(request.size - 1)) {
        const std::size_t i = now->index(voxel);
        const auto has_moved = [&](std::size_t step) {
            return is_solid(i) != is_solid(i + step) && (differs(i) || differs(i + step));
        };
        if (std::any_of(steps.begin(), steps.end(), has_moved)) {
            const Vec3i at = request.position(voxel);
            const VoxelRange near = VoxelRange{at - cell, at + cell} & voxels;
            for (const Vec3i& index : near.empty() ? near : near.cubes(block_shift)) {
                found.insert({index});
            }
        }
    }
    return {};
}

}  // namespace

std::uint32_t hash_of_layer(const InstanceLayer& layer) {
    return static_cast<std::uint32_t>(hash_of_text(layer.name));
}

int kept_key_of(const Vec3d& home, Precision precision) {
    const int first = precision == Precision::doubles ? streaming::relative_kept_attachments
                                                      : streaming::kept_attachments;
    return first + streaming::voxel_number(Vec3i(glm::floor(home)));
}

void add_kept(const KeptInstance& instance, Precision precision, std::string& attachment) {
    KeptRecord record{instance.id,       instance.layer_name, instance.home, instance.position,
                      instance.rotation, instance.scale,      instance.data, instance.footing};
    if (precision == Precision::doubles) {
        const Vec3d anchor = glm::floor(instance.home);
        // Rounding must not move the home into the next voxel, here or when it is added back.
        record.home = glm::min(Vec3(instance.home - anchor), 1 - 0x1p-22F);
        record.position = instance.position - anchor;
    }
    add_record(record, attachment);
}

void merge_kept(std::string_view other, std::string& attachment) {
    for (const KeptRecord& record : kept_in(other)) {
        add_record(record, attachment);
    }
}

Result<std::vector<KeptInstance>> find_kept(const WorldState& world, const Box& box, int lod) {
    const VoxelRange voxels{glm::floor(box.min), glm::ceil(box.max) - 1.0};
    if (world.edits == nullptr || voxels.empty()) {
        return {};
    }
    BlockSet blocks;
    if (lod == 0) {
        add_edited_blocks(*world.edits, voxels.cubes(block_shift), blocks);
    } else {
        KARST_TRY(add_blocks_off_the_generator(world, voxels, lod, blocks));
    }
    std::vector<KeptInstance> all;
    for (const ChunkKey& key : blocks) {
        KARST_ASSIGN(const EditBlock::Pointer block, world.edits->block(key));
        if (block == nullptr) {
            continue;
        }
        for (const auto& [number, attachment] : block->attachments) {
            if (number < streaming::kept_attachments) {
                continue;
            }
            const Vec3d anchor = anchor_of(key, number);
            for (const KeptRecord& one : kept_in(attachment)) {
                all.push_back({one.id, one.layer_name, anchor + Vec3d(one.home),
                               anchor + Vec3d(one.position), one.rotation, one.scale, one.data,
                               one.footing});
            }
        }
    }
    return all;
}

}  // namespace karst::world
