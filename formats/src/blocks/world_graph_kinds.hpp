// WorldGraph's nodes, and those of Karst that they stand for.
#pragma once

#include <string_view>
#include <vector>

namespace karst::formats {

struct WorldGraphKind {
    /// A number that the node itself holds.
    struct Field {
        std::string_view key;  ///< It is read in any letter case, so it may end in Id or ID.
        std::string_view pin;
    };

    std::string_view name;                ///< In WorldGraph.
    std::string_view type;                ///< In Karst.
    std::vector<std::string_view> slots;  ///< The pin for each of its inputs.
    std::vector<Field> fields;
};

/// Of several with one type, the first is the one to write.
[[nodiscard]] std::vector<WorldGraphKind> world_graph_kinds();

}  // namespace karst::formats
