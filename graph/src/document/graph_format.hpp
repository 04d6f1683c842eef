// Between graphs and JSON, for callers that can reach other files.
#pragma once

#include <functional>

#include "graph/src/document/json.hpp"
#include "karst/graph/graph.hpp"

namespace karst::graph {

/// The version in the "karst" key of graph and world files.
inline constexpr int format_version = 1;

/// Fails unless `document` is an object with a version that this release reads.
[[nodiscard]] Result<> check_version(const Json& document);

/// How a reader gets what a graph names. Where one is empty, naming a file is an error.
struct GraphFiles {
    /// Gets a path, or an object with a "file".
    std::function<Result<std::shared_ptr<const Image>>(const Json& reference)> load_image;
    std::function<Result<std::shared_ptr<const Graph>>(const std::string& path)> load_function;
    std::function<Result<MeshShape::Pointer>(const std::string& path, int resolution)> load_mesh;

    std::shared_ptr<const CustomNodes> custom_nodes;
    /// Further parameters of the top graph, where their names are free: the ids of blocks.
    std::vector<Parameter> constants;
};

/// Reads and checks a graph. Its version is the caller's to check, since an inline one has none.
[[nodiscard]] Result<Graph> read_graph(const Json& json, std::string name, const GraphFiles& files);

/// Stores an image elsewhere and returns what refers to it, or returns null to have it inline.
using ImageSaver = std::function<Result<Json>(const Image&)>;

[[nodiscard]] Result<Json> write_graph(const Graph& graph, const ImageSaver& save_image);

}  // namespace karst::graph
