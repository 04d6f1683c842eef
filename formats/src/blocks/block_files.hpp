// Block libraries in JSON; docs/blocks.md has the format.
#pragma once

#include "graph/src/document/json.hpp"
#include "karst/formats/world_file.hpp"

namespace karst::formats {

/// From an object of blocks by name, or the path of a file that has one as its "blocks". Sets the
/// world's library, its textures, and which types cannot be dug.
[[nodiscard]] Result<> read_blocks(const graph::Json& json, const std::filesystem::path& folder,
                                   World& world);

/// From an id, "air", or the name of a block in the library, which may be null.
[[nodiscard]] Result<std::uint16_t> read_block_id(const graph::Json& json,
                                                  const BlockLibrary* library);

}  // namespace karst::formats
