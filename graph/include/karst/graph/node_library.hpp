// The kinds of node, for editors and for documentation.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "karst/graph/graph.hpp"

namespace karst {

struct PinInfo {
    std::string name;
    PinType type = PinType::number;
    std::optional<Argument> fallback;  ///< None if it must be given. A string is the position.
    std::vector<std::string_view> choices;
    std::string description{};
    std::optional<Interval> usual{};  ///< The values for a slider to span. It is no limit.
    bool is_advanced = false;         ///< An editor may hide it until it is set.
};

struct NodeInfo {
    std::string_view name;
    std::string_view description;
    std::vector<PinInfo> inputs;
    std::vector<PinInfo> outputs;
    std::vector<std::string_view> aliases;  ///< Other names that graphs may use.
    std::string_view group;
};

/// Every kind of node, by group.
[[nodiscard]] std::span<const NodeInfo* const> node_library();

/// The same, followed by a host's own. Those last as long as `custom_nodes`, which may be null.
[[nodiscard]] std::vector<const NodeInfo*> node_library_with(const CustomNodes* custom_nodes);

/// The names of the functions that an expression may call.
[[nodiscard]] std::vector<std::string_view> expression_functions();

/// Whether an output may be linked to an input. A number that varies with position is `number`,
/// and one that does not is `constant`.
[[nodiscard]] bool can_link(PinType output, PinType input);

}  // namespace karst
