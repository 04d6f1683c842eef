#include "editor/src/analysis/links.hpp"

#include <algorithm>
#include <array>

#include "core/src/text.hpp"
#include "formats/src/files.hpp"
#include "graph/src/compile/pin_binding.hpp"
#include "graph/src/document/argument_reader.hpp"

namespace karst::editor {

const graph::NodeDefinition* definition_of(const Json& node, const CustomNodes* custom) {
    std::string type;
    if (!node.require("type", type)) {
        return nullptr;
    }
    return graph::find_node_definition(type, custom).value_or(nullptr);
}

std::optional<std::vector<std::string>> variables_of(const Json& node) {
    const graph::NodeDefinition* const definition = definition_of(node, nullptr);
    std::string text;
    if (definition == nullptr || definition->form != graph::NodeForm::expression ||
        !node.require(definition->inputs[0].name, text)) {
        return std::nullopt;
    }
    const Result<graph::Expression> expression = graph::Expression::parse(text);
    if (!expression) {
        return std::nullopt;
    }
    return std::vector(expression->variables().begin(), expression->variables().end());
}

std::optional<std::size_t> find_key(std::span<const std::string> names, std::string_view key) {
    auto found = std::find(names.begin(), names.end(), key);
    if (found == names.end()) {
        found = std::find_if(names.begin(), names.end(),
                             [&](const std::string& name) { return same_name(name, key); });
    }
    return found != names.end() ? std::optional<std::size_t>(found - names.begin()) : std::nullopt;
}

bool may_be_named_by_a_graph(const std::filesystem::path& path) {
    constexpr std::array<std::string_view, 15> extensions{
        ".png", ".exr", ".tif", ".tiff", ".hgt", ".raw",  ".r8",  ".r16",
        ".r32", ".f32", ".obj", ".gltf", ".glb", ".json", ".tres"};
    return std::find(extensions.begin(), extensions.end(), formats::extension_of(path)) !=
           extensions.end();
}

Json wrapped_link(const std::string& name) {
    return {JsonObject{{"parameter", {name}}}};
}

std::vector<LinkText> links_of(const Json& node, const CustomNodes* custom, const Graph* function) {
    std::vector<LinkText> links;
    const auto* const members = node.as<JsonObject>();
    if (members == nullptr) {
        return links;
    }
    const graph::NodeDefinition* const definition = definition_of(node, custom);
    const std::vector<std::string> variables =
        variables_of(node).value_or(std::vector<std::string>());
    std::vector<bool> is_given(variables.size());
    const auto is_link = [&](const std::string& key, const std::string& text) {
        if (definition == nullptr) {
            return true;
        }
        const bool may_be_file = definition->form == graph::NodeForm::call && function == nullptr &&
                                 may_be_named_by_a_graph(formats::from_text(text));
        return !may_be_file && graph::takes_links(graph::type_of_key(*definition, key, function));
    };
    const Json* const type = node.find("type");
    for (const auto& [key, value] : *members) {
        if (&value == type) {
            continue;
        }
        if (const std::optional<std::size_t> variable = find_key(variables, key)) {
            is_given[*variable] = true;
        }
        const Json* const wrapped = value.find("parameter");
        const auto* const text = (wrapped != nullptr ? *wrapped : value).as<std::string>();
        if (text != nullptr && (wrapped != nullptr || is_link(key, *text))) {
            const std::size_t dot = text->find('.');
            links.push_back({.key = key,
                             .name = text->substr(0, dot),
                             .output = dot != std::string::npos ? text->substr(dot + 1) : "",
                             .is_wrapped = wrapped != nullptr});
        }
    }
    for (std::size_t i = 0; i < variables.size(); ++i) {
        if (!is_given[i]) {
            links.push_back({.key = variables[i], .name = variables[i], .is_implied = true});
        }
    }
    return links;
}

void redirect(Json& node, const LinkText& link, const std::string& name,
              const std::string& output) {
    if (name != link.name || output != link.output) {
        const std::string text = output.empty() ? name : concat(name, '.', output);
        set_member(node, link.key, link.is_wrapped ? wrapped_link(text) : Json{text});
    }
}

void reset_input(Json& node, const std::string& key) {
    const std::optional<std::vector<std::string>> variables = variables_of(node);
    if (variables && find_key(*variables, key)) {
        set_member(node, key, {0.0});
    } else {
        erase_member(node, key);
    }
}

}  // namespace karst::editor
