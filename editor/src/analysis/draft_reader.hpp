// Reading the graphs of a world as far as they make sense.
#pragma once

#include <deque>

#include "editor/src/files/file_store.hpp"
#include "formats/src/graph_files.hpp"
#include "graph/src/compile/link_table.hpp"

namespace karst::editor {

/// A graph, with where it stands in the files.
struct ReadGraph {
    std::string id;
    std::string title;
    GraphRole role = GraphRole::function;
    std::size_t pass = 0;
    Place place;
    Place document;              ///< The graph whose "functions" this one may call.
    const Json* json = nullptr;  ///< Null for a foreign graph.

    /// Without the arguments that cannot be read. Its declared parameters come before the
    /// constants.
    std::shared_ptr<Graph> graph = std::make_shared<Graph>();
    std::size_t declared_parameters = 0;
    std::vector<const Json*> node_json;  ///< For each of its nodes.
    std::optional<graph::LinkTable> links;

    std::map<std::string, const ReadGraph*> calls;  ///< By the name of the calling node.
    std::vector<Place> references;                  ///< The values that name its file.
    bool is_being_read = false;

    /// The node or the parameter that a link's name means, as it is spelled there. None for an
    /// axis, and for a name that nothing has.
    [[nodiscard]] std::optional<std::string> target_of(const std::string& name) const;

    /// Null unless that node is a call whose function could be read.
    [[nodiscard]] const Graph* function_of(const std::string& node) const;
};

struct ReadGraphs {
    std::deque<ReadGraph> graphs;
    std::vector<JsonPointer> documents;  ///< What the graphs point into.
    graph::Faults faults;
    std::vector<Error> world_errors;  ///< Those that belong to no graph.
};

/// Where load_world() would stop at a fault, this notes it, leaves that part out, and goes on.
/// `world` is the document at `path`, which may be a bare graph.
void read_graphs(const Json& world, const std::filesystem::path& path, FileStore& files,
                 formats::GraphLoader& loader, ReadGraphs& result);

}  // namespace karst::editor
