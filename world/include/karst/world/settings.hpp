// The settings of a world's voxels, whoever looks at them.
#pragma once

#include <cstddef>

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

}  // namespace karst
