// A world file's passes and their structures; docs/passes.md has the format.
#pragma once

#include "formats/src/graph_files.hpp"
#include "karst/generators/pass_generator.hpp"
#include "karst/mesher/block_library.hpp"

namespace karst::formats {

/// `json` stands in the file at `path`. The library may be null.
[[nodiscard]] Result<std::vector<Pass>> read_passes(const graph::Json& json,
                                                    const std::filesystem::path& path,
                                                    const BlockLibrary* library,
                                                    GraphLoader& graphs);

}  // namespace karst::formats
