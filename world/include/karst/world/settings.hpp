// The settings of a world's voxels, whoever looks at them.
#pragma once

#include <cstddef>
#include <optional>

#include "karst/mesher/block_library.hpp"
#include "karst/modifiers/edit.hpp"

namespace karst {

struct EditSettings {
    Undiggable undiggable;
    /// The memory for undo and redo. The oldest steps are dropped to stay within it.
    std::size_t undo_bytes = std::size_t{64} << 20U;
};

/// A world is blocky if it has a library, or if its generator gives types and no distances.
struct BlockSettings {
    BlockLibrary::Pointer library;  ///< By default, a plain cube for each type.
    bool merge_faces = true;        ///< See BlockyChunk.
};

/// How large a world is. docs/embedding.md lists what is in the host's units, and what in voxels.
struct SpaceSettings {
    /// The width of a voxel in the host's units, such as metres. Viewers, areas, brushes, rays and
    /// moving boxes are then given in those units. From 2^-20 to 2^20.
    double voxel_size = 1;
    /// In voxels, and widened to whole ones. Outside, there is only air and nothing can be edited,
    /// so the ground ends in a closed wall. A side may be infinite.
    std::optional<Box> bounds;
};

}  // namespace karst
