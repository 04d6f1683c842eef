// Distances to simple shapes, and smooth ways to join them. The formulas are Inigo Quilez's.
#include "graph/src/nodes/node_context.hpp"

namespace karst::graph {

void add_sdf_nodes(NodeRegistry& registry) {
    registry.start_group("Shapes");
    const auto add = [&](std::string_view name, std::string_view description,
                         std::vector<PinInfo> inputs,
                         NodeDefinition::Lower lower) -> NodeDefinition& {
        NodeDefinition& definition =
            registry.add(name, description, std::move(inputs), std::move(lower));
        definition.outputs = numbers({"sdf"});
        return definition;
    };
    add("SdfPlane", "Level ground at a height.", {position("y", "y"), number("height")},
        [](NodeContext& n) -> Value { return n("y") - n("height"); });
    add("SdfSphere", "A ball around the origin.", at_position(3, {number("radius", 1)}),
        [](NodeContext& n) -> Value { return length(n("x"), n("y"), n("z")) - n("radius"); });
    add("SdfBox", "A box around the origin. The sizes are half its sides.",
        at_position(3, {number("size_x", 10), number("size_y", 10), number("size_z", 10)}),
        [](NodeContext& n) -> Value {
            return box_distance({n("x"), n("y"), n("z")}, {n("size_x"), n("size_y"), n("size_z")});
        });
    add("SdfTorus", "A ring of `radius1` round the y axis, with a tube of `radius2`.",
        at_position(3, {number("radius1", 16), number("radius2", 4)}), [](NodeContext& n) -> Value {
            return length(length(n("x"), n("z")) - n("radius1"), n("y")) - n("radius2");
        });

    const std::vector<PinInfo> two_shapes{number("a"), number("b"), number("smoothness")};
    add("SdfSmoothUnion", "Both shapes, with a fillet about `smoothness` wide.", two_shapes,
        [](NodeContext& n) -> Value { return smooth_min(n("a"), n("b"), n("smoothness")); })
        .aliases = {"SmoothMin"};
    add("SmoothMax", "What both shapes share, with edges rounded by about `smoothness`.",
        two_shapes,
        [](NodeContext& n) -> Value { return -smooth_min(-n("a"), -n("b"), n("smoothness")); });
    add("SdfSmoothSubtract", "`a` with `b` cut out, and edges rounded by about `smoothness`.",
        two_shapes,
        [](NodeContext& n) -> Value { return -smooth_min(-n("a"), n("b"), n("smoothness")); });
}

}  // namespace karst::graph
