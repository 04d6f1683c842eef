// A voxel's value: the generator's, then the modifiers in order, then the edits, cut off at the
// world's bounds.
#pragma once

#include "karst/generators/generator.hpp"
#include "karst/mesher/block_library.hpp"
#include "karst/scatter/scatter.hpp"
#include "modifiers/src/modifier_stack.hpp"
#include "world/src/edit_layer.hpp"
#include "world/src/world_bounds.hpp"

namespace karst::world {

enum class Purpose : std::uint8_t { drawing, collision };

/// What a world's voxels become, for one purpose.
struct Look {
    BlockLibrary::Pointer blocks;    ///< Null in a smooth world.
    std::optional<Scatter> scatter;  ///< None if there are no instances.
    bool merge_faces = true;
    /// The distances of each further surface. The world's generator owns them.
    std::vector<const Generator*> surfaces{};
};

/// Immutable. No member lets an exception from the generator out.
struct WorldState {
    std::shared_ptr<const Generator> generator;  ///< May be null.
    ChannelSet channels{.sdf = true};            ///< The generator's.
    modifiers::ModifierStack modifiers;
    std::shared_ptr<const EditSnapshot> edits;  ///< May be null.
    SimdLevel simd = default_simd_level();
    Look drawing;
    Look collision;
    std::optional<WorldBounds> bounds;
    double voxel_size = 1;  ///< Only the public interface uses it.

    /// The same generator and modifiers. It keeps no snapshot of edits alive.
    [[nodiscard]] WorldState unedited() const {
        WorldState ground = *this;
        ground.edits = nullptr;
        return ground;
    }

    [[nodiscard]] Precision precision() const {
        return generator != nullptr ? generator->precision() : Precision::floats;
    }

    [[nodiscard]] const Look& look(Purpose purpose) const {
        return purpose == Purpose::drawing ? drawing : collision;
    }

    /// If there are edits, the origin must lie on the lattice of the block's LOD.
    [[nodiscard]] Result<> read(const BlockRequest& block, VoxelBuffer& out) const;

    /// The two halves of read(), for the layers of streaming/src/blocks/stored_channels.hpp.
    /// `edited` is from edited_blocks(). The second also cuts the voxels off at the bounds.
    [[nodiscard]] Result<> read_ground(const BlockRequest& block, const KeyedBlocks& edited,
                                       VoxelBuffer& out) const;
    void add_built(const BlockRequest& block, const KeyedBlocks& edited, VoxelBuffer& voxels) const;

    /// Without the edits.
    [[nodiscard]] Result<> sample_unedited(std::span<const Vec3> points, VoxelBuffer& out) const;
    [[nodiscard]] Result<> sample_unedited(std::span<const Vec3d> points, VoxelBuffer& out) const;

    /// The edited blocks that hold voxels of a block. From max_lod_count on, there are none.
    [[nodiscard]] Result<KeyedBlocks> edited_blocks(const BlockRequest& block) const;

    /// Whether it is proven that no smooth surface passes through a box, at any LOD up to one. It
    /// never reads the store.
    [[nodiscard]] bool has_no_surface(const Box& box, int coarsest_lod) const;

    /// False if it is proven that one of `drawing.surfaces` does not pass through a box, at any LOD
    /// up to one.
    [[nodiscard]] bool may_hold_surface(std::size_t layer, const Box& box, int coarsest_lod) const;

    /// Like has_no_surface() for a chunk's bounds, at its own LOD and at that of a coarser
    /// neighbour. It goes for the faces of blocks, for instances and for further surfaces too.
    [[nodiscard]] bool is_vacant(const Box& box, int chunk_size, Purpose purpose) const;
};

}  // namespace karst::world
