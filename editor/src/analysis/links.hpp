// The links of a node, read from its JSON. That works whatever else is wrong with the node.
#pragma once

#include "editor/src/files/json_places.hpp"
#include "graph/src/nodes/node_definition.hpp"

namespace karst::editor {

struct LinkText {
    std::string key;     ///< Of the node's member that holds it.
    std::string name;    ///< Of a node, a parameter or an axis, in any letter case.
    std::string output;  ///< What follows the ".", if anything does.
    /// It is a variable of an expression that has no member, and so links to its own name.
    bool is_implied = false;
    bool is_wrapped = false;  ///< It is written as {"parameter": name}.
};

/// Null if the node has no type, or one that is unknown.
[[nodiscard]] const graph::NodeDefinition* definition_of(const Json& node,
                                                         const CustomNodes* custom);

/// None unless it is an expression that can be parsed.
[[nodiscard]] std::optional<std::vector<std::string>> variables_of(const Json& node);

/// Among pins of these names, the one that a key means: exactly, or else in another letter case.
[[nodiscard]] std::optional<std::size_t> find_key(std::span<const std::string> names,
                                                  std::string_view key);

/// On a call, a string may also be the file for one of its function's images or meshes. Without
/// the `function`, one that ends like such a file is taken for that.
[[nodiscard]] std::vector<LinkText> links_of(const Json& node, const CustomNodes* custom,
                                             const Graph* function);

/// How a pin that takes a curve, an image, a mesh or a table names a parameter.
[[nodiscard]] Json wrapped_link(const std::string& name);

[[nodiscard]] bool may_be_named_by_a_graph(const std::filesystem::path& path);

/// Makes a link lead to another name and output. An implied one gets a member if it needs one.
void redirect(Json& node, const LinkText& link, const std::string& name, const std::string& output);

/// Gives a pin its default. A variable has none, and becomes 0.
void reset_input(Json& node, const std::string& key);

}  // namespace karst::editor
