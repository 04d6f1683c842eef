#include "formats/src/godot/graph_data.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "core/src/fail.hpp"
#include "graph/src/document/graph_errors.hpp"

namespace karst::formats::godot {
namespace {

Result<std::vector<StoredNode>> read_nodes(const Value& stored) {
    if (!stored.is(Value::Kind::dictionary)) {
        return fail("its \"graph_data\" has no \"nodes\"; add nodes in Godot and save it again");
    }
    KARST_TRY(graph::check_node_count(stored.keys.size()));
    std::vector<StoredNode> nodes;
    for (std::size_t i = 0; i < stored.keys.size(); ++i) {
        StoredNode node{stored.keys[i], stored.items[i]["type"].as_name(), &stored.items[i]};
        KARST_ASSIGN(node.definition, within(node.place(), graph::find_node_definition(node.type)));
        nodes.push_back(std::move(node));
    }
    std::sort(nodes.begin(), nodes.end(), [](const StoredNode& a, const StoredNode& b) {
        return a.id.size() != b.id.size() ? a.id.size() < b.id.size() : a.id < b.id;
    });
    return nodes;
}

bool is_port(const Value& value) {
    return value.is(Value::Kind::number) && value.number >= 0 && value.number < 1e6;
}

Result<> read_connections(const Value& stored, std::vector<StoredNode>& nodes) {
    std::unordered_map<std::string_view, std::size_t> by_id;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (!by_id.emplace(nodes[i].id, i).second) {
            return fail(nodes[i].place(), ": another node has this id; give each its own");
        }
    }
    for (std::size_t i = 0; i < stored.items.size(); ++i) {
        const std::vector<Value>& ends = stored.items[i].items;
        if (ends.size() != 4 || !is_port(ends[1]) || !is_port(ends[3])) {
            return fail("connection ", i + 1, " is malformed; write [from node, output port, ",
                        "to node, input port]");
        }
        for (const Value* const end : {&ends[0], &ends[2]}) {
            if (!by_id.contains(end->as_name())) {
                return fail("connection ", i + 1, " names node ", quote(end->as_name()),
                            ", which is missing; remove the connection");
            }
        }
        StoredNode& target = nodes[by_id.at(ends[2].as_name())];
        const OutputPort from{by_id.at(ends[0].as_name()),
                              static_cast<std::size_t>(ends[1].number)};
        if (!target.connections.emplace(static_cast<std::size_t>(ends[3].number), from).second) {
            return fail(target.place(), ": input port ", ends[3].number,
                        " has two connections; remove one");
        }
    }
    return {};
}

void mark_used(std::vector<StoredNode>& nodes) {
    std::vector<StoredNode*> waiting;
    for (StoredNode& node : nodes) {
        if (node.is_output()) {
            waiting.push_back(&node);
        }
    }
    while (!waiting.empty()) {
        StoredNode& node = *waiting.back();
        waiting.pop_back();
        if (!std::exchange(node.used, true)) {
            for (const auto& [port, from] : node.connections) {
                waiting.push_back(&nodes[from.node]);
            }
        }
    }
}

}  // namespace

std::string StoredNode::place() const {
    return concat("node ", printable(id), " (", printable(type), ')');
}

Result<std::vector<StoredNode>> read_graph_data(const Value& graph_data) {
    KARST_ASSIGN(std::vector<StoredNode> nodes, read_nodes(graph_data["nodes"]));
    KARST_TRY(read_connections(graph_data["connections"], nodes));
    mark_used(nodes);
    return nodes;
}

}  // namespace karst::formats::godot
