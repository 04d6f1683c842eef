// Files that people give as a world, and that are something else.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "karst/formats/file_source.hpp"
#include "karst/graph/graph.hpp"

namespace karst::formats {

/// For a file that could not be read as a world: how to use it if it is an image, a mesh or a
/// save, and otherwise `error` itself.
[[nodiscard]] Error explain_mistaken_world(const FileSource& files,
                                           const std::filesystem::path& path, Error error);

/// A warning if the graph was made for a brush. It is no error, since such a graph does generate.
[[nodiscard]] std::optional<std::string> warn_of_brush(const Graph& graph,
                                                       const std::filesystem::path& path);

}  // namespace karst::formats
