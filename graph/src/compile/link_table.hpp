// Looking up what a link names.
#pragma once

#include <string>
#include <unordered_map>

#include "graph/src/compile/resolved_graph.hpp"

namespace karst::graph {

/// The nodes and parameters of one graph by name: exactly, or else in another letter case.
class LinkTable {
public:
    /// Fails on a name that is taken twice or could not be linked to.
    [[nodiscard]] static Result<LinkTable> create(const Graph& graph, Faults* faults);

    /// For "node", "node.pin", a parameter, or x, y or z. `nodes` must have their outputs.
    [[nodiscard]] Result<Source> find(std::string_view link,
                                      std::span<const ResolvedNode> nodes) const;

    /// For the part of a link before its ".".
    [[nodiscard]] Result<Source> find_name(std::string_view name) const;

private:
    Result<> add(const std::string& name, Source source);

    std::vector<std::string_view> names_;
    std::unordered_map<std::string_view, Source> exact_;
    std::unordered_map<std::string, Source> lowered_;  ///< Kind::missing where two names collide.
};

/// The position along "x", "y" or "z".
[[nodiscard]] std::optional<Source> find_axis(std::string_view name);

}  // namespace karst::graph
