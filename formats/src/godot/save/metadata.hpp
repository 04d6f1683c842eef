// A block's metadata, as attachments. docs/godot.md has their form.
#pragma once

#include <map>
#include <string>

#include "formats/src/godot/save/save_blocks.hpp"

namespace karst::formats::godot {

struct Metadata {
    /// By the voxel's index in the block's VoxelBuffer.
    std::map<std::size_t, std::string> attachments;
    /// False if an item is of the game's own type, or cannot be read. Where that one ends is not
    /// known, so it has got all the bytes after it too.
    bool is_split = true;
};

[[nodiscard]] Metadata split_metadata(const SavedBlock& block);

}  // namespace karst::formats::godot
