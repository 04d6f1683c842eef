#include "editor/src/edits/graph_editor.hpp"

#include <algorithm>
#include <glm/common.hpp>

#include "core/src/fail.hpp"
#include "graph/src/document/layout.hpp"

namespace karst::editor {

graph::UniqueNames reserved_names() {
    graph::UniqueNames names;
    for (const char* const reserved : {"x", "y", "z", "position", "type", "function"}) {
        names.reserve(reserved);
    }
    return names;
}

graph::UniqueNames function_names(const Json& document) {
    graph::UniqueNames names;
    for (const JsonMember& function : members_in(document, "functions")) {
        names.reserve(function.key);
    }
    return names;
}

Json to_layout(const glm::dvec2& pixels) {
    // Adding 0 turns -0 into 0.
    return graph::write_pair(glm::round(glm::clamp(pixels, -1e7, 1e7)) + 0.0);
}

Result<GraphEditor> GraphEditor::create(const Analysis& analysis, const std::string& id,
                                        Changes& changes) {
    KARST_ASSIGN(const std::size_t index, analysis.find_graph(id));
    if (analysis.outline.graphs[index].is_foreign) {
        return fail(analysis.outline.graphs[index].file,
                    ": it is another program's file; convert it to edit it");
    }
    return GraphEditor(analysis, index, changes);
}

GraphEditor::GraphEditor(const Analysis& analysis, std::size_t index, Changes& changes)
    : analysis_(&analysis), index_(index), changes_(&changes), names_(reserved_names()) {
    const Graph& graph = *read().graph;
    for (const auto& names : {names_of(graph.nodes), names_of(graph.parameters)}) {
        for (const std::string_view name : names) {
            names_.reserve(name);
        }
    }
}

Result<const DraftNode*> GraphEditor::find_node(const std::string& name) const {
    for (const DraftNode& node : outline().nodes) {
        if (node.name == name) {
            return &node;
        }
    }
    return fail("no node is called ", quote(name), "; ", suggest(name, names_of(outline().nodes)));
}

const DraftParameter* GraphEditor::find_parameter(const std::string& name) const {
    for (const DraftParameter& declared : outline().parameters) {
        if (declared.parameter.name == name) {
            return &declared;
        }
    }
    return nullptr;
}

Result<const DraftInput*> GraphEditor::find_input(const PinName& name) const {
    KARST_ASSIGN(const DraftNode* const node, find_node(name.node));
    std::vector<std::string_view> names;
    for (const DraftInput& input : node->inputs) {
        if (input.pin.name == name.pin) {
            return &input;
        }
        names.emplace_back(input.pin.name);
    }
    return fail("node ", quote(name.node), " has no input ", quote(name.pin), "; ",
                suggest(name.pin, names));
}

Result<const PinInfo*> GraphEditor::find_output(const PinName& name) const {
    KARST_ASSIGN(const DraftNode* const node, find_node(name.node));
    if (name.pin.empty() && !node->outputs.empty()) {
        return &node->outputs.front();
    }
    KARST_ASSIGN(const std::uint32_t index, within("the outputs of node " + quote(name.node),
                                                   graph::find_pin(node->outputs, name.pin)));
    return &node->outputs[index];
}

Result<Json> GraphEditor::link_to(const PinName& output) const {
    KARST_ASSIGN(const DraftNode* const node, find_node(output.node));
    KARST_ASSIGN(const PinInfo* const pin, find_output(output));
    return Json{node->outputs.size() > 1 ? concat(node->name, '.', pin->name) : node->name};
}

std::string GraphEditor::claim_name(const std::string& wanted) {
    std::string name = wanted.empty() ? "node" : wanted;
    std::replace_if(
        name.begin(), name.end(), [](char c) { return c == '.' || c == '/'; }, '_');
    return names_.claim(name);
}

Result<> GraphEditor::check_new_name(const std::string& name, const std::string& old_name) {
    if (name.empty() || name.find_first_of("./") != std::string::npos) {
        return fail("a name cannot be empty or hold \".\" or \"/\"; choose another");
    }
    if (!same_name(name, old_name) && claim_name(name) != name) {
        return fail("the name ", quote(name), " is taken; choose another");
    }
    return {};
}

Result<Json*> GraphEditor::section(std::string_view key) const {
    KARST_ASSIGN(Json* const graph, body());
    auto& members = std::get<JsonObject>(graph->value);
    // People write the parameters above the nodes.
    if (key == "parameters" && graph->find(key) == nullptr) {
        const auto nodes =
            std::find_if(members.begin(), members.end(),
                         [](const JsonMember& member) { return same_name(member.key, "nodes"); });
        members.insert(nodes, {"parameters", {JsonObject()}});
    }
    return object_in(*graph, key);
}

Result<Json*> GraphEditor::node(const std::string& name) const {
    KARST_ASSIGN(Json* const nodes, section("nodes"));
    return object_in(*nodes, name);
}

Result<std::string> GraphEditor::key_of(const PinName& input) const {
    KARST_TRY(find_input(input));
    if (same_name(input.pin, "type")) {
        return fail("a pin cannot be called \"type\"; give it another name");
    }
    std::vector<std::string> pins;
    for (const DraftInput& known : (*find_node(input.node))->inputs) {
        pins.push_back(known.pin.name);
    }
    KARST_ASSIGN(const Json* const json, node(input.node));
    for (const JsonMember& member : *json->as<JsonObject>()) {
        const std::optional<std::size_t> pin = find_key(pins, member.key);
        if (pin && pins[*pin] == input.pin) {
            return member.key;
        }
    }
    return input.pin;
}

Result<> GraphEditor::set_input(const PinName& input, Json value) const {
    KARST_ASSIGN(const std::string key, key_of(input));
    KARST_ASSIGN(Json* const json, node(input.node));
    set_member(*json, key, std::move(value));
    return {};
}

Result<> GraphEditor::set_position(const std::string& node, const glm::dvec2& position) const {
    if (!std::isfinite(position.x) || !std::isfinite(position.y)) {
        return fail("the position of node ", quote(node), " is not finite; give it one in pixels");
    }
    KARST_ASSIGN(Json* const layout, section("layout"));
    KARST_ASSIGN(Json* const positions, object_in(*layout, "nodes"));
    set_member(*positions, node, to_layout(position));
    return {};
}

Result<> GraphEditor::set_bypassed(const std::string& node, bool is_bypassed) const {
    KARST_ASSIGN(Json* const graph, body());
    if (graph->find("bypassed") == nullptr) {
        set_member(*graph, "bypassed", {JsonArray()});
    }
    auto* const names = std::get_if<JsonArray>(&child_of(*graph, "bypassed")->value);
    if (names == nullptr) {
        return fail("\"bypassed\" is not a list in the file; mend that in a text editor");
    }
    const Json name{node};
    if (!is_bypassed) {
        std::erase(*names, name);
    } else if (std::find(names->begin(), names->end(), name) == names->end()) {
        names->push_back(name);
    }
    erase_if_empty(*graph, "bypassed");
    return {};
}

Result<> GraphEditor::erase(const std::string& name) const {
    KARST_TRY(set_bypassed(name, false));
    KARST_ASSIGN(Json* const graph, body());
    Json* const layout = child_of(*graph, "layout");
    for (Json* const holder : {child_of(*graph, "nodes"), child_of(*graph, "parameters"),
                               layout != nullptr ? child_of(*layout, "nodes") : nullptr}) {
        if (holder != nullptr) {
            erase_member(*holder, name);
        }
    }
    if (layout != nullptr) {
        erase_if_empty(*layout, "nodes");
    }
    erase_if_empty(*graph, "layout");
    erase_if_empty(*graph, "parameters");
    return {};
}

Result<> GraphEditor::for_each_link(const LinkVisitor& visit) const {
    KARST_ASSIGN(Json* const nodes, section("nodes"));
    for (JsonMember& node : std::get<JsonObject>(nodes->value)) {
        for (const LinkText& link :
             links_of(node.value, custom_nodes(), read().function_of(node.key))) {
            if (const std::optional<std::string> target = read().target_of(link.name)) {
                visit(node, link, *target);
            }
        }
    }
    return {};
}

}  // namespace karst::editor
