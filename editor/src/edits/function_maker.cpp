// Every link that crosses the border of the selection becomes a pin. One that comes in ends at a
// new CustomInput, and the call takes over what it was linked to. One that goes out starts at a new
// CustomOutput, and the nodes outside are linked to the call instead. Links to the position need no
// pin, since a function runs where its caller is. A curve, an image, a mesh or a table cannot go
// along a wire, so the function gets a parameter for it.
#include <glm/common.hpp>
#include <set>

#include "core/src/fail.hpp"
#include "editor/src/edits/edits.hpp"
#include "graph/src/nodes/value.hpp"

namespace karst::editor {
namespace {

constexpr glm::dvec2 pin_spacing{280, 170};

class FunctionMaker {
public:
    FunctionMaker(GraphEditor& editor, const MakeFunction& edit)
        : editor_(editor),
          members_(edit.nodes.begin(), edit.nodes.end()),
          names_(reserved_names()) {
        for (const std::string& member : members_) {
            names_.reserve(member);
        }
    }

    Result<Names> make(const std::string& wanted_name) {
        KARST_TRY(check_members());
        KARST_ASSIGN(const Json* const document, editor_.changes().at(editor_.read().document));
        const std::string call =
            editor_.claim_name(wanted_name == "function" ? "call" : wanted_name);
        std::string function = wanted_name.empty() ? call : wanted_name;
        if (function.find('.') != std::string::npos) {
            return fail("a function's name cannot hold \".\"; choose another");
        }
        function = function_names(*document).claim(function);
        call_ = {JsonObject{{"type", {"Function"}}, {"function", {function}}}};

        KARST_TRY(editor_.for_each_link(
            [&](JsonMember& node, const LinkText& link, const std::string& target) {
                if (members_.contains(node.key) && !members_.contains(target)) {
                    redirect(node.value, link, input_for(target, link.output), "");
                } else if (!members_.contains(node.key) && members_.contains(target)) {
                    redirect(node.value, link, call, output_for(target, link.output));
                }
            }));
        if (outputs_.empty()) {
            add_loose_ends();
        }
        KARST_ASSIGN(Json body, take_members());
        KARST_ASSIGN(Json* const nodes, editor_.section("nodes"));
        set_member(*nodes, call, call_);
        if (is_laid_out()) {
            KARST_TRY(editor_.set_position(call, (low_ + high_) / 2.0));
        }
        KARST_ASSIGN(Json* const holder, editor_.changes().at(editor_.read().document));
        KARST_ASSIGN(Json* const functions, object_in(*holder, "functions"));
        set_member(*functions, function, std::move(body));
        return Names{call};
    }

private:
    /// A node at the border, with what it stands for.
    struct Port {
        std::string name;
        std::string link;
    };

    [[nodiscard]] bool is_laid_out() const { return low_.x <= high_.x; }

    Result<> check_members() {
        if (members_.empty()) {
            return fail("no node is selected; select those that are to become the function");
        }
        for (const std::string& name : members_) {
            KARST_ASSIGN(const DraftNode* const node, editor_.find_node(name));
            const auto* const definition = static_cast<const graph::NodeDefinition*>(node->kind);
            using graph::NodeForm;
            if (definition != nullptr &&
                (definition->writes_voxels || definition->form == NodeForm::execution ||
                 definition->form == NodeForm::function_input ||
                 definition->form == NodeForm::function_output)) {
                return fail("node ", quote(name), " is one of this graph's own inputs or outputs; ",
                            "leave it out of the selection");
            }
            if (node->position) {
                low_ = glm::min(low_, *node->position);
                high_ = glm::max(high_, *node->position);
            }
        }
        return {};
    }

    std::string port_for(std::vector<Port>& ports, const std::string& target,
                         const std::string& output, const std::string& ending) {
        const std::string link = output.empty() ? target : concat(target, '.', output);
        for (const Port& port : ports) {
            if (port.link == link) {
                return port.name;
            }
        }
        const std::string name = output.empty() ? target + ending : concat(target, '_', output);
        return ports.emplace_back(Port{names_.claim(name), link}).name;
    }

    std::string input_for(const std::string& target, const std::string& output) {
        const DraftParameter* const declared = editor_.find_parameter(target);
        const bool is_asset = declared != nullptr && graph::is_asset(declared->parameter.type);
        return port_for(is_asset ? assets_ : inputs_, target, output, "");
    }

    std::string output_for(const std::string& target, const std::string& output) {
        return port_for(outputs_, target, output, "_out");
    }

    /// If nothing outside uses the selection yet, its results are the nodes that feed no other.
    void add_loose_ends() {
        std::set<std::string> feeders;
        for (const DraftNode& node : editor_.outline().nodes) {
            for (const DraftInput& input : node.inputs) {
                feeders.insert(input.link ? input.link->node : "");
            }
        }
        for (const DraftNode& node : editor_.outline().nodes) {
            if (members_.contains(node.name) && !feeders.contains(node.name) &&
                !node.outputs.empty()) {
                output_for(node.name, "");
            }
        }
    }

    /// Takes the members out of the graph, and returns the function.
    Result<Json> take_members() {
        JsonObject nodes;
        JsonObject positions;
        JsonArray bypassed;
        const auto place = [&](const std::string& name, double x, std::size_t row) {
            positions.push_back(
                {name, to_layout({x, low_.y + pin_spacing.y * static_cast<double>(row)})});
        };
        for (std::size_t row = 0; row < inputs_.size(); ++row) {
            nodes.push_back({inputs_[row].name, {JsonObject{{"type", {"CustomInput"}}}}});
            place(inputs_[row].name, low_.x - pin_spacing.x, row);
            set_member(call_, inputs_[row].name, {inputs_[row].link});
        }
        for (const DraftNode& node : editor_.outline().nodes) {
            if (!members_.contains(node.name)) {
                continue;
            }
            KARST_ASSIGN(const Json* const json, editor_.node(node.name));
            nodes.push_back({node.name, *json});
            KARST_TRY(editor_.erase(node.name));
            if (node.position) {
                positions.push_back({node.name, to_layout(*node.position)});
            }
            if (node.is_bypassed) {
                bypassed.push_back({node.name});
            }
        }
        for (std::size_t row = 0; row < outputs_.size(); ++row) {
            const JsonObject output{{"type", {"CustomOutput"}}, {"value", {outputs_[row].link}}};
            nodes.push_back({outputs_[row].name, {output}});
            place(outputs_[row].name, high_.x + pin_spacing.x, row);
        }
        Json body{JsonObject{{"nodes", {std::move(nodes)}}, {"bypassed", {std::move(bypassed)}}}};
        erase_if_empty(body, "bypassed");
        for (const Port& asset : assets_) {
            KARST_ASSIGN(Json* const parameters, object_in(body, "parameters"));
            set_member(*parameters, asset.name,
                       *child_of(*editor_.read().json->find("parameters"), asset.link));
            set_member(call_, asset.name, wrapped_link(asset.link));
        }
        if (is_laid_out()) {
            set_member(body, "layout", {JsonObject{{"nodes", {std::move(positions)}}}});
        }
        return body;
    }

    GraphEditor& editor_;
    std::set<std::string> members_;
    graph::UniqueNames names_;  ///< Inside the function.
    std::vector<Port> inputs_;
    std::vector<Port> assets_;
    std::vector<Port> outputs_;
    Json call_;
    // The corners of the members' positions.
    glm::dvec2 low_{std::numeric_limits<double>::max()};
    glm::dvec2 high_{std::numeric_limits<double>::lowest()};
};

}  // namespace

Result<Names> perform(GraphEditor& editor, const MakeFunction& edit) {
    return FunctionMaker(editor, edit).make(edit.name);
}

}  // namespace karst::editor
