// Reading the attributes of a point, in the formulas that are worked out at each.
#pragma once

#include "graph/src/nodes/node_context.hpp"
#include "graph/src/plan/point_stage.hpp"

namespace karst::graph {

struct Attribute {
    std::string_view name;
    std::size_t slot = 0;
    PinType type = PinType::number;
};

inline constexpr Attribute position_attribute{"position", slot::position, PinType::vector};
inline constexpr Attribute normal_attribute{"normal", slot::normal, PinType::vector};
inline constexpr Attribute rotation_attribute{"rotation", slot::rotation, PinType::rotation};
inline constexpr Attribute scale_attribute{"scale", slot::scale, PinType::vector};
inline constexpr Attribute seed_attribute{"seed", slot::seed};

/// For inputs that are worked out at each point.
[[nodiscard]] Query at_points(NodeContext& node);

/// Any name that is not built in is a number, which starts as 0.
[[nodiscard]] Attribute find_attribute(NodeContext& node, const std::string& name);

/// Fails unless the node's query is that of points. `first` is 0, or slot::parent.
[[nodiscard]] Value read_attribute(NodeContext& node, const Attribute& attribute,
                                   std::size_t first = 0);

// These three are for the nodes that run formulas at points themselves, and so check nothing.

[[nodiscard]] Value point_attribute(NodeContext& node, const Attribute& attribute,
                                    std::size_t first = 0);
[[nodiscard]] Scalar stored_attribute(NodeContext& node, std::size_t place);
/// What one part of an attribute is stored relative to: 0, but for a position in double precision.
[[nodiscard]] Scalar origin_of(NodeContext& node, const Attribute& attribute, std::size_t part);

}  // namespace karst::graph
