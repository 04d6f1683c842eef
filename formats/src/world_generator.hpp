// The part of a world file that makes its voxels.
#pragma once

#include "formats/src/graph_files.hpp"
#include "karst/formats/world_file.hpp"

namespace karst::formats {

/// Parameters that let a graph write "stone" for its id. The library may be null.
[[nodiscard]] std::vector<Parameter> block_names(const BlockLibrary* library);

/// Reads the "generator" or the "passes", after read_sections(). Errors start with the path.
[[nodiscard]] Result<> read_generator(const graph::Json& json, const std::filesystem::path& path,
                                      GraphLoader& loader, World& world);

}  // namespace karst::formats
