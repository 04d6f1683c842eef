// Two voxels of matter hold together if they share a face. The meshers see it the same way, so a
// piece is just what looks separate. A flood fill gives each voxel the number of its piece. One
// that reaches a side of the box may go on beyond it, and so counts as held, as does one with
// matter that cannot be dug.
#include "world/src/loose_pieces.hpp"

#include "core/src/channels.hpp"
#include "core/src/fail.hpp"
#include "modifiers/src/stroke.hpp"
#include "world/src/piece_mesh.hpp"

namespace karst::world {
namespace {

constexpr std::array<Vec3i, 6> face_steps{
    {{-1, 0, 0}, {1, 0, 0}, {0, -1, 0}, {0, 1, 0}, {0, 0, -1}, {0, 0, 1}}};

/// How far from the surface the smooth mesher reads distances, for its normals.
constexpr int shell_width = 2;

class PieceFinder {
public:
    /// `voxels` start at `origin`, and hold `inner` with a margin of twice the shell's width.
    PieceFinder(const WorldState& world, const Undiggable& undiggable, const Vec3i& origin,
                const VoxelBuffer& voxels, const VoxelRange& inner)
        : world_(world),
          blocks_(world.drawing.blocks.get()),
          undiggable_(undiggable),
          origin_(origin),
          voxels_(voxels),
          inner_(inner),
          owners_(voxels.voxel_count(), nobody) {}

    Result<LoosePieces> find() {
        std::vector<std::vector<Vec3i>> loose;
        for (const Vec3i& voxel : inner_) {
            if (owner_of(voxel) == nobody && bears_weight(voxels_.index(voxel))) {
                std::vector<Vec3i> members = flood(voxel, static_cast<Owner>(loose.size()));
                if (!members.empty()) {
                    loose.push_back(std::move(members));
                }
            }
        }
        LoosePieces found;
        for (std::size_t number = 0; number < loose.size(); ++number) {
            KARST_ASSIGN(LoosePiece piece, lift(loose[number], static_cast<Owner>(number)));
            found.pieces.push_back(std::move(piece));
        }
        if (!loose.empty()) {
            found.removal = removal_of(loose);
        }
        return found;
    }

private:
    /// The number of a loose piece, or one of these two.
    using Owner = std::int32_t;
    static constexpr Owner nobody = -1;
    static constexpr Owner held = -2;

    [[nodiscard]] Owner owner_of(const Vec3i& voxel) const { return owners_[voxels_.index(voxel)]; }

    /// Water and plants have no collision, and hold nothing up.
    [[nodiscard]] bool bears_weight(std::size_t index) const {
        return blocks_ != nullptr ? !blocks_->collision_of(voxels_.type[index]).empty()
                                  : is_matter(voxels_.sdf[index]);
    }

    [[nodiscard]] bool is_fixed(const Vec3i& voxel) const {
        const std::size_t index = voxels_.index(voxel);
        return (VoxelRange{voxel, voxel} & inner_.expanded(-1)).empty() ||
               undiggable_.types.contains(voxels_.type[index]) ||
               (blocks_ == nullptr && modifiers::is_hard(undiggable_, voxels_.materials[index]));
    }

    /// The voxels of the piece that has this one, or none if it is held.
    std::vector<Vec3i> flood(const Vec3i& start, Owner number) {
        std::vector<Vec3i> members{start};
        owners_[voxels_.index(start)] = number;
        bool is_held = false;
        // Once it is known to be held, the rest of it finds that out by touching these.
        for (std::size_t next = 0; next < members.size() && !is_held; ++next) {
            const Vec3i voxel = members[next];
            is_held = is_fixed(voxel);
            for (std::size_t side = 0; side < face_steps.size() && !is_held; ++side) {
                const Vec3i neighbour = voxel + face_steps[side];
                const std::size_t index = voxels_.index(neighbour);
                is_held = owners_[index] == held;
                if (owners_[index] == nobody && bears_weight(index)) {
                    owners_[index] = number;
                    members.push_back(neighbour);
                }
            }
        }
        if (is_held) {
            for (const Vec3i& voxel : std::exchange(members, {})) {
                owners_[voxels_.index(voxel)] = held;
            }
        }
        add_plants(members, number);
        return members;
    }

    /// What grows on a piece goes with it, but not the water round it.
    void add_plants(std::vector<Vec3i>& members, Owner number) {
        for (std::size_t next = 0; next < members.size() && blocks_ != nullptr; ++next) {
            const Vec3i above = members[next] + Vec3i(0, 1, 0);
            const std::size_t index = voxels_.index(above);
            const auto is_this_plant = [&](const BlockDefinition& block) {
                return block.id == voxels_.type[index] && block.opacity != Opacity::transparent;
            };
            if (owners_[index] == nobody && voxels_.type[index] != 0 && !bears_weight(index) &&
                !is_fixed(above) &&
                std::any_of(blocks_->blocks().begin(), blocks_->blocks().end(), is_this_plant)) {
                owners_[index] = number;
                members.push_back(above);
            }
        }
    }

    [[nodiscard]] int margin() const { return blocks_ != nullptr ? 0 : shell_width; }

    [[nodiscard]] static VoxelRange range_of(std::span<const Vec3i> members) {
        VoxelRange range;
        for (const Vec3i& voxel : members) {
            range = range | VoxelRange{voxel, voxel};
        }
        return range;
    }

    /// A copy of a part of the voxels, with nothing in its mask yet.
    [[nodiscard]] std::pair<Paste, VoxelBuffer*> copy_of(const VoxelRange& part) const {
        const auto copy = std::make_shared<VoxelBuffer>(part.size());
        copy_voxels(voxels_, part.first, part.size(), *copy, Vec3i(0), ChannelSet::all());
        return {Paste{origin_ + part.first, copy, ChannelSet::all(),
                      std::vector<bool>(copy->voxel_count())},
                copy.get()};
    }

    [[nodiscard]] Result<LoosePiece> lift(std::span<const Vec3i> members, Owner number) const {
        const VoxelRange part = range_of(members).expanded(margin());
        auto [paste, copy] = copy_of(part);
        for (const Vec3i& voxel : part) {
            if (owner_of(voxel) != number) {
                make_air(*copy, copy->index(voxel - part.first));
            }
        }
        Vec3d sum(0);
        for (const Vec3i& member : members) {
            sum += Vec3d(member);
            // The air next to smooth matter places its surface. Other matter there is left alone.
            for (const Vec3i& voxel : VoxelRange{member, member}.expanded(margin() / 2)) {
                if (owner_of(voxel) == number || !bears_weight(voxels_.index(voxel))) {
                    paste.mask[copy->index(voxel - part.first)] = true;
                }
            }
        }
        KARST_ASSIGN(Mesh mesh, mesh_piece(world_, *copy));
        const double to_middle = blocks_ != nullptr ? 0.5 : 0;
        const Vec3d center = Vec3d(origin_) + sum / static_cast<double>(members.size()) + to_middle;
        return LoosePiece{std::move(paste), std::move(mesh), members.size(), center};
    }

    void make_air(VoxelBuffer& voxels, std::size_t index) const {
        if (voxels.type[index] != 0) {
            voxels.type.edit()[index] = 0;
        }
        if (blocks_ == nullptr && is_matter(voxels.sdf[index])) {
            voxels.sdf.edit()[index] = -voxels.sdf[index];
        }
    }

    [[nodiscard]] bool is_near_other_matter(const Vec3i& voxel) const {
        for (const Vec3i& near : VoxelRange{voxel, voxel}.expanded(shell_width)) {
            if (owner_of(near) < 0 && bears_weight(voxels_.index(near))) {
                return true;
            }
        }
        return false;
    }

    /// Small distances would be a ghost of a piece, which a brush that grows would bring back. So
    /// they become large, except where the mesh of the ground that stays depends on them.
    [[nodiscard]] Paste removal_of(std::span<const std::vector<Vec3i>> pieces) const {
        constexpr float open_air = 8;
        VoxelRange part;
        for (const std::vector<Vec3i>& members : pieces) {
            part = part | range_of(members).expanded(margin());
        }
        auto [paste, copy] = copy_of(part);
        paste.channels = {.sdf = blocks_ == nullptr, .type = world_.channels.type};
        std::vector<bool> is_seen(copy->voxel_count());
        for (const std::vector<Vec3i>& members : pieces) {
            for (const Vec3i& member : members) {
                for (const Vec3i& voxel : VoxelRange{member, member}.expanded(margin())) {
                    const std::size_t index = copy->index(voxel - part.first);
                    if (is_seen[index]) {
                        continue;
                    }
                    is_seen[index] = true;
                    if (owner_of(voxel) >= 0) {
                        make_air(*copy, index);
                        paste.mask[index] = true;
                    }
                    if (blocks_ == nullptr && !is_near_other_matter(voxel)) {
                        copy->sdf.edit()[index] = std::max(copy->sdf[index], open_air);
                        paste.mask[index] = true;
                    }
                }
            }
        }
        return paste;
    }

    const WorldState& world_;
    const BlockLibrary* blocks_;  ///< Null in a smooth world.
    const Undiggable& undiggable_;
    Vec3i origin_;
    const VoxelBuffer& voxels_;
    VoxelRange inner_;
    std::vector<Owner> owners_;
};

}  // namespace

Result<LoosePieces> find_loose_pieces(const WorldState& world, const Box& box,
                                      const Undiggable& undiggable) {
    const Vec3d size = box.size();
    if (!is_in_world(box, world.precision()) ||
        std::max({size.x, size.y, size.z}) > max_detach_size) {
        return fail("cannot look for loose pieces in this box; keep it within ",
                    max_coordinate_for(world.precision()),
                    " voxels of the origin, with min below max, and at most ", max_detach_size,
                    " voxels a side");
    }
    // The ground is held where the world ends.
    VoxelRange range = VoxelRange::inside(box);
    if (world.bounds) {
        range = range & world.bounds->voxels(world.channels);
    }
    if (range.empty()) {
        return LoosePieces{};
    }
    const VoxelRange padded = range.expanded(2 * shell_width);
    VoxelBuffer voxels;
    KARST_TRY(world.read({padded.first, padded.size()}, voxels));
    return PieceFinder(world, undiggable, padded.first, voxels, range.moved(-padded.first)).find();
}

}  // namespace karst::world
