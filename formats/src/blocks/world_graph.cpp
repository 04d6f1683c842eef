#include "formats/src/blocks/world_graph.hpp"

#include <map>
#include <set>

#include "core/src/fail.hpp"
#include "formats/src/blocks/world_graph_kinds.hpp"
#include "graph/src/document/graph_errors.hpp"
#include "graph/src/document/layout.hpp"

namespace karst::formats {
namespace {

using graph::Json;

/// WorldGraph's own serializer stores none. An editor's may add "position", or "x" and "y".
std::optional<glm::dvec2> position_in(const Json& node) {
    const Json* const given = node.find("position");
    const Json& holder = given != nullptr ? *given : node;
    glm::dvec2 position;
    if (holder.require("x", position.x) && holder.require("y", position.y)) {
        return position;
    }
    return graph::read_pair(holder);
}

class Importer {
public:
    Result<> add_node(const Json& json) {
        std::uint32_t id = 0;
        std::string type;
        KARST_TRY(json.require("id", id));
        KARST_TRY(json.require("type", type));
        const auto kind =
            std::find_if(kinds_.begin(), kinds_.end(), [&](const WorldGraphKind& known) {
                return same_name(known.name, type) || same_name(concat(known.name, "Node"), type);
            });
        if (kind == kinds_.end()) {
            return fail("its type is ", quote(type), "; ", suggest(type, names_of(kinds_)));
        }
        if (!places_.try_emplace(id, graph.nodes.size()).second) {
            return fail("another node has the id ", id, "; give each its own");
        }
        Node node{concat(id), std::string(kind->type)};
        node.position = position_in(json);
        for (const std::string_view slot : kind->slots) {
            node.inputs.push_back({std::string(slot), 0});
        }
        for (const WorldGraphKind::Field& field : kind->fields) {
            double value = 0;
            KARST_TRY(json.require(field.key, value));
            node.inputs.push_back({std::string(field.pin), value});
        }
        graph.nodes.push_back(std::move(node));
        slot_counts_.push_back(kind->slots.size());
        ends.insert(id);
        return {};
    }

    Result<> connect(const Json& json) {
        std::uint32_t from = 0;
        std::uint32_t to = 0;
        std::uint32_t slot = 0;
        KARST_TRY(json.require("from", from));
        KARST_TRY(json.require("to", to));
        KARST_TRY(json.require("slot", slot));
        for (const std::uint32_t id : {from, to}) {
            if (!places_.contains(id)) {
                return fail("there is no node ", id, "; add it, or remove the connection");
            }
        }
        const std::size_t place = places_[to];
        if (slot >= slot_counts_[place]) {
            return fail("node ", to, " has no slot ", slot, "; it has ", slot_counts_[place],
                        ", counted from 0");
        }
        graph.nodes[place].inputs[slot].argument = concat(from);
        ends.erase(from);
        return {};
    }

    Graph graph;
    std::set<std::uint32_t> ends;  ///< The nodes that feed no other.

private:
    std::vector<WorldGraphKind> kinds_ = world_graph_kinds();
    std::map<std::uint32_t, std::size_t> places_;
    std::vector<std::size_t> slot_counts_;
};

Result<> read_document(const Json& json, Importer& importer) {
    const graph::JsonArray& nodes = *json.find("nodes")->as<graph::JsonArray>();
    KARST_TRY(graph::check_node_count(nodes.size()));
    if (nodes.empty()) {
        return fail("it has no nodes; add one");
    }
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        KARST_TRY(within(concat("entry ", i + 1, " of \"nodes\""), importer.add_node(nodes[i])));
    }
    const Json* const given = json.find("connections");
    if (given == nullptr || given->as<graph::JsonNull>() != nullptr) {
        return {};
    }
    const auto* const connections = given->as<graph::JsonArray>();
    if (connections == nullptr) {
        return fail("\"connections\" is ", given->describe(), "; write a list");
    }
    for (std::size_t i = 0; i < connections->size(); ++i) {
        KARST_TRY(within(concat("connection ", i + 1), importer.connect((*connections)[i])));
    }
    return {};
}

}  // namespace

bool is_world_graph(const Json& json) {
    const Json* const nodes = json.find("nodes");
    return json.find("karst") == nullptr && nodes != nullptr &&
           nodes->as<graph::JsonArray>() != nullptr;
}

Result<Graph> import_world_graph(const Json& json, const std::string& name,
                                 std::vector<std::string>& warnings) {
    Importer importer;
    KARST_TRY(within(name, read_document(json, importer)));
    importer.graph.name = name;
    KARST_TRY(check_graph(importer.graph));  // Without a cycle, some node feeds no other.
    std::uint32_t output = *importer.ends.rbegin();
    if (json.find("output") != nullptr) {
        KARST_TRY(within(name, json.read("output", output)));
    } else if (importer.ends.size() > 1) {
        warnings.push_back(concat(name, ": several nodes feed no other, and node ", output,
                                  " is taken as the output; to choose, add \"output\": ID"));
    }
    KARST_TRY(set_tile_output(importer.graph, concat(output)));
    return std::move(importer.graph);
}

Result<> set_tile_output(Graph& graph, const std::string& node) {
    const std::string whole = "whole tile";
    std::erase_if(graph.nodes, [&](const Node& other) {
        return other.name == whole || same_name(other.type, "OutputType");
    });
    const std::vector<std::string_view> names = names_of(graph.nodes);
    if (std::find(names.begin(), names.end(), node.substr(0, node.find('.'))) == names.end()) {
        return fail(placed(graph.name, concat("there is no node ", quote(node),
                                              " to be the output; ", suggest(node, names))));
    }
    graph.add("tile output", "OutputType",
              {{"value", graph.add(whole, "Truncate", {{"x", node}})}});
    return check_graph(graph);
}

}  // namespace karst::formats
