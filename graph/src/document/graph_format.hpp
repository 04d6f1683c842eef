// Between graphs and JSON, for callers that can reach other files.
#pragma once

#include <array>
#include <functional>

#include "graph/src/document/json.hpp"
#include "karst/graph/graph.hpp"

namespace karst::graph {

/// The version in the "karst" key of graph and world files.
inline constexpr int format_version = 1;

/// The keys of a function that stands inside a document, and those of the document's own graph.
inline constexpr std::array<std::string_view, 6> function_keys{
    "nodes", "parameters", "bypassed", "layout", "precision", "use_world_seed"};
inline constexpr std::array<std::string_view, 8> document_keys{
    "nodes",  "parameters", "functions",      "bypassed",
    "layout", "precision",  "use_world_seed", "karst"};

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

// Steps of read_graph(), for a reader that carries on after a fault.

/// The members of `json[key]`, an object that maps names to things.
[[nodiscard]] Result<std::span<const JsonMember>> members_of(const Json& json,
                                                             std::string_view key);
/// "precision" and "use_world_seed".
[[nodiscard]] Result<> read_options(const Json& json, Graph& graph);

/// Marks the nodes that the graph's "bypassed" names.
[[nodiscard]] Result<> read_bypassed(const Json& json, Graph& graph);
/// Adds those whose names are free.
void add_constants(Graph& graph, std::span<const Parameter> constants);

/// Stores an image elsewhere and returns what refers to it, or returns null to have it inline.
using ImageSaver = std::function<Result<Json>(const Image&)>;

[[nodiscard]] Result<Json> write_graph(const Graph& graph, const ImageSaver& save_image);

// Steps of write_graph().

/// An image is written inline.
[[nodiscard]] Json write_parameter(const Parameter& parameter);

/// Adds those that are not as by default.
void write_options(const Graph& graph, JsonObject& body);
/// Adds "bypassed" if any node is.
void write_bypassed(const Graph& graph, JsonObject& body);

}  // namespace karst::graph
