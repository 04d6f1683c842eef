// Vectors, colours and ranges.
#include "graph/src/nodes/node_context.hpp"

namespace karst::graph {
namespace {

/// A node that joins numbers into a row, and one that takes such a row apart.
void add_make_and_break(NodeRegistry& registry, std::string_view make, std::string_view split,
                        std::string_view pin, PinType type, const std::vector<PinInfo>& parts) {
    registry
        .add(make, "Joins its inputs.", parts,
             [type, parts](NodeContext& n) {
                 std::vector<Scalar> scalars(parts.size());
                 std::transform(parts.begin(), parts.end(), scalars.begin(),
                                [&](const PinInfo& part) { return n(part.name); });
                 return Value(type, std::move(scalars));
             })
        .outputs = {required(pin, type)};
    NodeDefinition& definition =
        registry.add(split, "Takes its input apart.", {typed(pin, type)},
                     [pin](NodeContext& n) -> Value { return n.value(pin)[n.output()]; });
    definition.outputs.clear();
    for (const PinInfo& part : parts) {
        definition.outputs.push_back(required(part.name, PinType::number));
    }
}

void add_geometry(NodeRegistry& registry) {
    const std::vector<PinInfo> a_b{vector("a"), vector("b")};
    registry.add("DotProduct", "The sum of the products of the parts.", a_b,
                 [](NodeContext& n) -> Value { return dot(n.vector("a"), n.vector("b")); });
    registry
        .add("CrossProduct", "At right angles to both.", a_b,
             [](NodeContext& n) -> Value { return cross(n.vector("a"), n.vector("b")); })
        .gives(PinType::vector);
    registry.add("Length", "The length of a vector.", {vector("vector")},
                 [](NodeContext& n) -> Value { return length(n.vector("vector")); });
    registry.add("LengthXZ", "The length of a vector, seen from above.", {vector("vector")},
                 [](NodeContext& n) -> Value {
                     return length(n.vector("vector")[0], n.vector("vector")[2]);
                 });
    registry
        .add("NormalizeVector", "The vector scaled to length 1, or 0 if it has none.",
             {vector("vector")},
             [](NodeContext& n) -> Value { return normalize(n.vector("vector")); })
        .gives(PinType::vector);
    registry.add("Distance", "The distance between two points.", a_b,
                 [](NodeContext& n) -> Value { return length(n.vector("a") - n.vector("b")); });
    registry.add(
        "Distance2D", "The distance between two points in a plane, given as numbers.",
        {number("x0"), number("y0"), position("x1", "x"), position("y1", "z")},
        [](NodeContext& n) -> Value { return length(n("x1") - n("x0"), n("y1") - n("y0")); });
    registry.add("Distance3D", "The distance between two points, given as numbers.",
                 {number("x0"), number("y0"), number("z0"), position("x1", "x"),
                  position("y1", "y"), position("z1", "z")},
                 [](NodeContext& n) -> Value {
                     return length(n("x1") - n("x0"), n("y1") - n("y0"), n("z1") - n("z0"));
                 });
    NodeDefinition& unit =
        registry.add("Normalize", "Three numbers scaled to length 1, and the length that they had.",
                     at_position(3), [](NodeContext& n) {
                         const Scalar size = length(n("x"), n("y"), n("z"));
                         return n.pick({n("x") / size, n("y") / size, n("z") / size, size});
                     });
    unit.outputs = numbers({"nx", "ny", "nz", "len"});
    unit.aliases = {"Normalize3D"};
}

/// Red inside, blue outside, and a band for every `period`.
Value lower_distance_to_color(NodeContext& node) {
    const Scalar inside = less(node("distance"), 0);
    const Scalar band = 0.75F + 0.25F * cos(node("distance") / node("period") * 6.2831853F);
    return {PinType::color, {inside * band, 0.25F * band, (1 - inside) * band, 1}};
}

}  // namespace

void add_vector_nodes(NodeRegistry& registry) {
    registry.start_group("Vectors, colours and ranges");
    add_make_and_break(registry, "MakeVector", "BreakVector", "vector", PinType::vector,
                       {number("x"), number("y"), number("z")});
    add_make_and_break(registry, "MakeVector2D", "BreakVector2D", "vector", PinType::vector2,
                       {number("x"), number("y")});
    add_make_and_break(registry, "MakeColor", "BreakColor", "color", PinType::color,
                       {number("r"), number("g"), number("b"), number("a", 1)});
    add_make_and_break(registry, "MakeRange", "BreakRange", "range", PinType::range,
                       {number("min"), number("max", 1)});
    add_geometry(registry);
    registry
        .add("DistanceToColor", "Red inside and blue outside, with a band for every `period`.",
             {number("distance"), number("period", 10)}, lower_distance_to_color)
        .gives(PinType::color);
}

}  // namespace karst::graph
