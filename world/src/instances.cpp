#include "world/src/instances.hpp"

#include <glm/geometric.hpp>
#include <glm/vector_relational.hpp>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "world/src/kept_instances.hpp"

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

/// How points stand on the ground: a *footing* is 0 on it, more above it and less within it.
class Footings {
public:
    explicit Footings(const WorldState& world)
        : world_(world),
          untouched_{
              .generator = world.generator, .channels = world.channels, .bounds = world.bounds} {}

    /// Prepares for homes in these voxels.
    Result<> read(const VoxelRange& homes) {
        const VoxelRange around = homes.expanded(1);
        const BlockRequest request{around.first,
                                   around.size(),
                                   0,
                                   Detail::exact,
                                   {world_.channels.sdf, !world_.channels.sdf}};
        origin_ = around.first;
        KARST_TRY(world_.read(request, *now_));
        return untouched_.read(request, *generated_);
    }

    [[nodiscard]] double generated(const Vec3d& home) const { return in(*generated_, home); }

    /// For an instance that was placed with this footing. Blocks may bury one, but not drop it.
    [[nodiscard]] bool has_lost_ground(const Vec3d& home, double placed) const {
        const double now = in(*now_, home);
        return world_.channels.sdf ? differ(now, placed) : now > 0 && placed <= 0;
    }

    [[nodiscard]] static bool differ(double a, double b) { return std::abs(a - b) >= 1.0 / 3; }

private:
    [[nodiscard]] double in(const VoxelBuffer& voxels, const Vec3d& home) const {
        const Vec3d point = home - origin_;
        if (world_.channels.sdf) {
            return clearance(voxels, point);
        }
        const Vec3i below = voxel_of(point - Vec3d(0, 0.5, 0));
        if (voxels.type[voxels.index(below)] == 0) {
            return 1;
        }
        return voxels.type[voxels.index(below + Vec3i(0, 1, 0))] == 0 ? 0 : -1;
    }

    const WorldState& world_;
    const WorldState untouched_;
    Vec3d origin_{0};
    Scratch<VoxelBuffer> now_;
    Scratch<VoxelBuffer> generated_;
};

struct Candidate {
    Instance instance;
    std::optional<float> kept_footing;  ///< None for one of the generator's.
};

/// Those of one block.
struct Candidates {
    VoxelRange homes;
    std::vector<Candidate> members;
};
using CandidatesByBlock = std::map<ChunkKey, Candidates>;

void add_candidate(const Candidate& candidate, CandidatesByBlock& blocks) {
    const Vec3i voxel = voxel_of(candidate.instance.home);
    Candidates& block = blocks[{voxel >> block_shift}];
    block.homes = block.homes | VoxelRange{voxel, voxel};
    block.members.push_back(candidate);
}

Result<> add_kept_candidates(const WorldState& world, const Scatter& scatter, const Box& box,
                             int lod, CandidatesByBlock& blocks) {
    std::map<std::uint32_t, std::uint32_t> layers;
    for (std::uint32_t layer = 0; layer < scatter.layers().size(); ++layer) {
        if (lod <= scatter.layers()[layer].max_lod) {
            layers[hash_of_layer(scatter.layers()[layer])] = layer;
        }
    }
    if (layers.empty()) {
        return {};
    }
    KARST_ASSIGN(const std::vector<KeptInstance> all, find_kept(world, box, lod));
    for (const KeptInstance& kept : all) {
        const Vec3d home = kept.home;
        const auto layer = layers.find(kept.layer_name);
        if (layer != layers.end() && glm::all(glm::lessThanEqual(box.min, home)) &&
            glm::all(glm::lessThan(home, box.max)) &&
            !(world.bounds && world.bounds->excludes({home, home}))) {
            add_candidate({{kept.id, layer->second, kept.position, kept.rotation, kept.scale,
                            kept.data, home, true},
                           kept.footing},
                          blocks);
        }
    }
    return {};
}

bool stands(const Candidate& candidate, const Footings& footings) {
    const Vec3d& home = candidate.instance.home;
    if (!candidate.kept_footing) {
        return !candidate.instance.is_grounded ||
               !footings.has_lost_ground(home, footings.generated(home));
    }
    const auto placed = static_cast<double>(*candidate.kept_footing);
    return Footings::differ(footings.generated(home), placed) &&
           !footings.has_lost_ground(home, placed);
}

}  // namespace

Result<std::vector<Instance>> instances_in(const WorldState& world, Purpose purpose, const Box& box,
                                           int lod) {
    const std::optional<Scatter>& scatter = world.look(purpose).scatter;
    // No layer reaches the LODs that are too coarse for edits.
    if (!scatter || lod >= max_lod_count) {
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
    CandidatesByBlock blocks;
    for (const Instance& instance : all) {
        add_candidate({instance}, blocks);
    }
    KARST_TRY(add_kept_candidates(world, *scatter, box, lod, blocks));
    Footings footings(world);
    std::vector<Instance> left;
    for (auto& [key, block] : blocks) {
        const bool is_touched = is_changed(block.homes.expanded(1).box());
        KeyedBlocks edited;
        if (is_touched) {
            KARST_TRY(footings.read(block.homes));
            KARST_ASSIGN(edited, world.edited_blocks({block.homes.first, Vec3i(1)}));
        }
        for (Candidate& candidate : block.members) {
            if (!is_touched ||
                (apply_change(edited, candidate.instance) && stands(candidate, footings))) {
                left.push_back(candidate.instance);
            }
        }
    }
    // A kept instance and the generator's with its id may both stand.
    std::sort(left.begin(), left.end(), [](const Instance& a, const Instance& b) {
        return std::tie(a.id, a.home.y, a.home.x, a.home.z) <
               std::tie(b.id, b.home.y, b.home.x, b.home.z);
    });
    const auto same_id = [](const Instance& a, const Instance& b) { return a.id == b.id; };
    left.erase(std::unique(left.begin(), left.end(), same_id), left.end());
    return left;
}

Result<> keep_instances(const WorldState& world, const VoxelRange& voxels, Patches& patches) {
    const std::optional<Scatter>& scatter = world.drawing.scatter;
    if (!scatter) {
        return {};
    }
    KARST_ASSIGN(const std::vector<Instance> all,
                 scatter->instances({voxels.first, voxels.last + 1}));
    CandidatesByBlock blocks;
    for (const Instance& instance : all) {
        if (instance.is_grounded) {
            add_candidate({instance}, blocks);
        }
    }
    Footings footings(world);
    for (const auto& [key, block] : blocks) {
        KARST_TRY(footings.read(block.homes));
        KARST_ASSIGN(const KeyedBlocks edited, world.edited_blocks({block.homes.first, Vec3i(1)}));
        for (const Candidate& candidate : block.members) {
            if (!stands(candidate, footings)) {
                continue;
            }
            const Instance& one = candidate.instance;
            const int number = kept_key_of(one.home, world.precision());
            const auto [attachment, is_new] = patches[key].attachments.try_emplace(number);
            if (is_new && !edited.empty() && edited[0].second->attachments.contains(number)) {
                attachment->second = edited[0].second->attachments.at(number);
            }
            add_kept({one.id, hash_of_layer(scatter->layers()[one.layer]), one.home, one.position,
                      one.rotation, one.scale, one.data,
                      static_cast<float>(footings.generated(one.home))},
                     world.precision(), attachment->second);
        }
    }
    return {};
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
