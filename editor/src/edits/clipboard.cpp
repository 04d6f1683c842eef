// What is copied is a graph's JSON like any other, so it can go through a chat or a text editor.
#include <algorithm>
#include <glm/common.hpp>
#include <set>

#include "core/src/fail.hpp"
#include "editor/src/edits/edits.hpp"
#include "graph/src/document/graph_errors.hpp"
#include "graph/src/document/layout.hpp"

namespace karst::editor {
namespace {

using Renames = std::map<std::string, std::string>;

/// Calls `visit` with the name that each call of a graph gives, also in its inline functions.
void for_each_call(Json& body, const std::function<void(std::string& name)>& visit) {
    Json* const nodes = child_of(body, "nodes");
    if (nodes == nullptr || nodes->as<JsonObject>() == nullptr) {
        return;
    }
    for (JsonMember& node : std::get<JsonObject>(nodes->value)) {
        const graph::NodeDefinition* const definition = definition_of(node.value, nullptr);
        if (definition == nullptr || definition->form != graph::NodeForm::call) {
            continue;
        }
        Json* const function = child_of(node.value, definition->inputs[0].name);
        if (function != nullptr && function->as<std::string>() != nullptr) {
            visit(std::get<std::string>(function->value));
        } else if (function != nullptr) {
            for_each_call(*function, visit);
        }
    }
}

/// Adds those of the document's functions that a graph calls, or that those call.
void gather_functions(Json body, const Json& document, Json& gathered) {
    for_each_call(body, [&](const std::string& name) {
        for (const JsonMember& function : members_in(document, "functions")) {
            if (same_name(function.key, name) && gathered.find(name) == nullptr) {
                set_member(gathered, function.key, function.value);
                gather_functions(function.value, document, gathered);
            }
        }
    });
}

class Paster {
public:
    Paster(GraphEditor& editor, Json pasted) : editor_(editor), pasted_(std::move(pasted)) {}

    Result<Names> paste(const glm::dvec2& position) {
        KARST_TRY(graph::check_node_count(members_in(pasted_, "nodes").size()));
        KARST_TRY(add_functions());
        for (const JsonMember& parameter : members_in(pasted_, "parameters")) {
            shape_.parameters.push_back({parameter.key});
        }
        for (const JsonMember& node : members_in(pasted_, "nodes")) {
            shape_.nodes.push_back({node.key});
        }
        KARST_ASSIGN(const graph::LinkTable links, graph::LinkTable::create(shape_, nullptr));
        KARST_TRY(graph::read_bypassed(pasted_, shape_));
        graph::read_positions(pasted_, shape_);
        KARST_TRY(add_parameters());

        Names names;
        glm::dvec2 corner(std::numeric_limits<double>::max());
        for (const Node& node : shape_.nodes) {
            names.push_back(editor_.claim_name(node.name));
            corner = glm::min(corner, node.position.value_or(corner));
        }
        for (std::size_t i = 0; i < names.size(); ++i) {
            Json node = members_in(pasted_, "nodes")[i].value;
            relink(node, links, names);
            KARST_ASSIGN(Json* const nodes, editor_.section("nodes"));
            set_member(*nodes, names[i], std::move(node));
            KARST_TRY(editor_.set_bypassed(names[i], shape_.nodes[i].is_bypassed));
            if (shape_.nodes[i].position) {
                KARST_TRY(
                    editor_.set_position(names[i], position + *shape_.nodes[i].position - corner));
            }
        }
        return names;
    }

private:
    /// One that the document has already, with the same name and contents, is used as it is.
    Result<> add_functions() {
        KARST_ASSIGN(Json* const document, editor_.changes().at(editor_.read().document));
        graph::UniqueNames names = function_names(*document);
        Renames renames;
        JsonObject added;
        for (const JsonMember& function : members_in(pasted_, "functions")) {
            const Json* const functions = document->find("functions");
            const Json* const known =
                functions != nullptr ? functions->find(function.key) : nullptr;
            if (known == nullptr || *known != function.value) {
                added.push_back({names.claim(function.key), function.value});
                renames[lower_case(function.key)] = added.back().key;
            }
        }
        const auto rename = [&](std::string& name) {
            const auto renamed = renames.find(lower_case(name));
            name = renamed != renames.end() ? renamed->second : name;
        };
        for_each_call(pasted_, rename);
        for (JsonMember& function : added) {
            for_each_call(function.value, rename);
            KARST_ASSIGN(Json* const functions, object_in(*document, "functions"));
            set_member(*functions, function.key, std::move(function.value));
        }
        return {};
    }

    /// One that the graph has already is shared.
    Result<> add_parameters() {
        const std::vector<std::string_view> known = names_of(editor_.read().graph->parameters);
        for (const JsonMember& parameter : members_in(pasted_, "parameters")) {
            if (std::find(known.begin(), known.end(), parameter.key) != known.end()) {
                parameter_names_.push_back(parameter.key);
                continue;
            }
            parameter_names_.push_back(editor_.claim_name(parameter.key));
            KARST_ASSIGN(Json* const parameters, editor_.section("parameters"));
            set_member(*parameters, parameter_names_.back(), parameter.value);
        }
        return {};
    }

    /// A link to a node that was not copied stays if this graph has one of that name.
    void relink(Json& node, const graph::LinkTable& links, const Names& node_names) const {
        using Kind = graph::Source::Kind;
        for (const LinkText& link : links_of(node, editor_.custom_nodes(), nullptr)) {
            const graph::Source source = links.find_name(link.name).value_or(graph::Source{});
            if (source.kind == Kind::link) {
                redirect(node, link, node_names[source.index], link.output);
            } else if (source.kind == Kind::parameter) {
                redirect(node, link, parameter_names_[source.index], link.output);
            } else if (source.kind == Kind::missing && !editor_.read().target_of(link.name) &&
                       definition_of(node, editor_.custom_nodes()) != nullptr) {
                reset_input(node, link.key);
            }
        }
    }

    GraphEditor& editor_;
    Json pasted_;
    Graph shape_;            ///< Only the names and the layout of what is pasted.
    Names parameter_names_;  ///< Here, for each of its parameters.
};

}  // namespace

Result<std::string> copy_nodes(const GraphEditor& editor, const Names& nodes) {
    const ReadGraph& read = editor.read();
    const std::set<std::string> chosen(nodes.begin(), nodes.end());
    for (const std::string& name : chosen) {
        KARST_TRY(editor.find_node(name));
    }
    Graph shape;
    JsonObject copied;
    std::set<std::string> targets;
    for (std::size_t i = 0; i < read.graph->nodes.size(); ++i) {
        const Node& node = read.graph->nodes[i];
        if (chosen.contains(node.name)) {
            shape.nodes.push_back(
                {.name = node.name, .is_bypassed = node.is_bypassed, .position = node.position});
            copied.push_back({node.name, *read.node_json[i]});
            for (const LinkText& link :
                 links_of(*read.node_json[i], editor.custom_nodes(), read.function_of(node.name))) {
                targets.insert(read.target_of(link.name).value_or(""));
            }
        }
    }
    JsonObject parameters;
    for (const JsonMember& parameter : members_in(*read.json, "parameters")) {
        if (targets.contains(parameter.key)) {
            parameters.push_back(parameter);
        }
    }
    JsonObject members{{"karst", {double{graph::format_version}}},
                       {"parameters", {std::move(parameters)}},
                       {"nodes", {std::move(copied)}}};
    graph::write_bypassed(shape, members);
    graph::write_positions(shape, members);
    Json text{std::move(members)};

    KARST_ASSIGN(const Json* const document, editor.changes().at(read.document));
    Json functions{JsonObject()};
    gather_functions(text, *document, functions);
    set_member(text, "functions", std::move(functions));
    erase_if_empty(text, "functions");
    erase_if_empty(text, "parameters");
    return graph::format_json(text);
}

Result<Names> perform(GraphEditor& editor, const PasteNodes& edit) {
    const Json parsed = graph::parse_json(edit.text).value_or(Json());
    const Json* const generator = parsed.find("generator");
    const Json& pasted = generator != nullptr ? *generator : parsed;
    if (members_in(pasted, "nodes").empty()) {
        return fail("the text has no nodes; copy some from a graph, or the JSON of one");
    }
    return within("the pasted text", Paster(editor, pasted).paste(edit.position));
}

}  // namespace karst::editor
