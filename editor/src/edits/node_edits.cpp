// The edits of nodes and parameters that are there already.
#include <algorithm>
#include <cmath>
#include <set>

#include "core/src/fail.hpp"
#include "editor/src/edits/edits.hpp"
#include "graph/src/compile/pin_binding.hpp"

namespace karst::editor {
namespace {

Result<> check_exists(const GraphEditor& editor, const std::string& name) {
    return editor.find_parameter(name) != nullptr
               ? Result<>()
               : editor.find_node(name).map([](auto /*node*/) {});
}

/// A function's inputs, outputs and parameters are pins of its calls, in any graph.
Result<> rename_in_calls(const GraphEditor& function, const RenameNode& edit) {
    for (const DraftGraph& graph : function.analysis().outline.graphs) {
        for (const DraftNode& call : graph.nodes) {
            if (call.function != function.outline().id) {
                continue;
            }
            KARST_ASSIGN(const GraphEditor caller,
                         GraphEditor::create(function.analysis(), graph.id, function.changes()));
            const Result<const DraftInput*> input = caller.find_input({call.name, edit.name});
            if (input && *input - call.inputs.data() >= std::ssize(call.kind->inputs)) {
                KARST_ASSIGN(const std::string key, caller.key_of({call.name, edit.name}));
                KARST_ASSIGN(Json* const json, caller.node(call.name));
                rename_member(*json, key, edit.new_name);
            }
            KARST_TRY(caller.for_each_link(
                [&](JsonMember& node, const LinkText& link, const std::string& target) {
                    if (target == call.name && same_name(link.output, edit.name)) {
                        redirect(node.value, link, link.name, edit.new_name);
                    }
                }));
        }
    }
    return {};
}

/// After a formula has changed, the pins of variables that it no longer has would be errors.
void drop_lost_variables(Json& node, const std::string& formula_key) {
    const std::optional<std::vector<std::string>> variables = variables_of(node);
    if (!variables) {
        return;
    }
    std::erase_if(std::get<JsonObject>(node.value), [&](const JsonMember& member) {
        return member.key != formula_key && !same_name(member.key, "type") &&
               !find_key(*variables, member.key);
    });
}

Json write_frame(const DraftFrame& frame) {
    JsonObject object{{"text", {frame.text}},
                      {"position", to_layout(frame.position)},
                      {"size", to_layout(frame.size)}};
    if (!frame.color.empty()) {
        object.push_back({"color", {frame.color}});
    }
    return {std::move(object)};
}

}  // namespace

Result<Names> perform(GraphEditor& editor, const RemoveNodes& edit) {
    const std::set<std::string> gone(edit.names.begin(), edit.names.end());
    for (const std::string& name : gone) {
        KARST_TRY(check_exists(editor, name));
        KARST_TRY(editor.erase(name));
    }
    KARST_TRY(editor.for_each_link(
        [&](JsonMember& node, const LinkText& link, const std::string& target) {
            if (!gone.contains(target)) {
                return;
            }
            // A pin keeps the value that a parameter gave it.
            reset_input(node.value, link.key);
            if (const DraftParameter* const declared = editor.find_parameter(target)) {
                set_member(node.value, link.key,
                           declared->value.empty() ? Json{declared->parameter.value}
                                                   : *graph::parse_json(declared->value));
            }
        }));
    return Names();
}

Result<Names> perform(GraphEditor& editor, const RenameNode& edit) {
    KARST_TRY(check_exists(editor, edit.name));
    KARST_TRY(editor.check_new_name(edit.new_name, edit.name));
    KARST_TRY(editor.for_each_link(
        [&](JsonMember& node, const LinkText& link, const std::string& target) {
            if (target == edit.name) {
                redirect(node.value, link, edit.new_name, link.output);
            }
        }));
    const bool is_of_node = editor.find_parameter(edit.name) == nullptr;
    KARST_ASSIGN(Json* const section, editor.section(is_of_node ? "nodes" : "parameters"));
    rename_member(*section, edit.name, edit.new_name);
    KARST_ASSIGN(Json* const graph, editor.body());
    if (Json* const layout = child_of(*graph, "layout");
        layout != nullptr && layout->find("nodes") != nullptr) {
        rename_member(*child_of(*layout, "nodes"), edit.name, edit.new_name);
    }
    if (is_of_node && (*editor.find_node(edit.name))->is_bypassed) {
        KARST_TRY(editor.set_bypassed(edit.name, false));
        KARST_TRY(editor.set_bypassed(edit.new_name, true));
    }
    KARST_TRY(rename_in_calls(editor, edit));
    return Names{edit.new_name};
}

Result<Names> perform(GraphEditor& editor, const SetInput& edit) {
    KARST_ASSIGN(const std::string key, editor.key_of(edit.input));
    KARST_ASSIGN(Json* const node, editor.node(edit.input.node));
    if (edit.value.empty()) {
        reset_input(*node, key);
        return Names();
    }
    KARST_ASSIGN(Json value, within(quote(edit.input.pin), graph::parse_json(edit.value)));
    set_member(*node, key, std::move(value));
    if ((*editor.find_input(edit.input))->pin.type == PinType::text) {
        drop_lost_variables(*node, key);
    }
    return Names();
}

Result<Names> perform(GraphEditor& editor, const SetBypassed& edit) {
    for (const std::string& name : edit.nodes) {
        KARST_ASSIGN(const DraftNode* const node, editor.find_node(name));
        const auto* const definition = static_cast<const graph::NodeDefinition*>(node->kind);
        if (edit.is_bypassed && definition != nullptr) {
            KARST_TRY(within("node " + quote(name), graph::check_can_be_bypassed(*definition)));
        }
        KARST_TRY(editor.set_bypassed(name, edit.is_bypassed));
    }
    return Names();
}

Result<Names> perform(GraphEditor& editor, const SetLayout& edit) {
    std::size_t found = 0;
    // In the order of the nodes, which is how the file will list them.
    for (const DraftNode& node : editor.outline().nodes) {
        if (const auto position = edit.positions.find(node.name);
            position != edit.positions.end()) {
            KARST_TRY(editor.set_position(node.name, position->second));
            ++found;
        }
    }
    for (auto given = edit.positions.begin(); found < edit.positions.size(); ++given) {
        KARST_TRY(editor.find_node(given->first));
    }
    if (edit.frames) {
        JsonArray frames;
        for (const DraftFrame& frame : *edit.frames) {
            if (std::isnan(frame.position.x + frame.position.y + frame.size.x + frame.size.y)) {
                return fail("frame ", frames.size() + 1,
                            " is not finite; give it a place in pixels");
            }
            frames.push_back(write_frame(frame));
        }
        KARST_ASSIGN(Json* const layout, editor.section("layout"));
        set_member(*layout, "frames", {std::move(frames)});
        erase_if_empty(*layout, "frames");
        erase_if_empty(**editor.body(), "layout");
    }
    return Names();
}

}  // namespace karst::editor
