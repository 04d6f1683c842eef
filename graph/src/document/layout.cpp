#include "graph/src/document/layout.hpp"

#include <cmath>
#include <map>

namespace karst::graph {

std::optional<glm::dvec2> read_pair(const Json& json) {
    const auto* const list = json.as<JsonArray>();
    glm::dvec2 pair;
    if (list == nullptr || list->size() != 2 || !list->front().read(pair.x) ||
        !list->back().read(pair.y)) {
        return std::nullopt;
    }
    return pair;
}

Json write_pair(const glm::dvec2& pair) {
    return {JsonArray{{pair.x}, {pair.y}}};
}

void read_positions(const Json& body, Graph& graph) {
    const Json* const layout = body.find("layout");
    const Json* const listed = layout != nullptr ? layout->find("nodes") : nullptr;
    if (listed == nullptr || listed->as<JsonObject>() == nullptr) {
        return;
    }
    std::map<std::string_view, const Json*> positions;
    for (const JsonMember& member : *listed->as<JsonObject>()) {
        positions.emplace(member.key, &member.value);
    }
    for (Node& node : graph.nodes) {
        if (const auto found = positions.find(node.name); found != positions.end()) {
            node.position = read_pair(*found->second);
        }
    }
}

void write_positions(const Graph& graph, JsonObject& body) {
    JsonObject positions;
    for (const Node& node : graph.nodes) {
        if (node.position && std::isfinite(node.position->x) && std::isfinite(node.position->y)) {
            positions.push_back({node.name, write_pair(*node.position)});
        }
    }
    if (!positions.empty()) {
        body.push_back({"layout", {JsonObject{{"nodes", {std::move(positions)}}}}});
    }
}

}  // namespace karst::graph
