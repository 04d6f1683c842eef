// Arithmetic, on numbers and on vectors.
#include "graph/nodes/node_context.hpp"

namespace karst::graph {
namespace {

void add_arithmetic(NodeRegistry& registry) {
    const std::vector<PinInfo> x{number("x")};
    const std::vector<PinInfo> a_b{number("a"), number("b")};
    registry.add("Add", "`a + b`.", a_b, [](NodeContext& n) -> Value { return n("a") + n("b"); });
    registry.add("Subtract", "`a - b`.", a_b,
                 [](NodeContext& n) -> Value { return n("a") - n("b"); });
    registry.add("Multiply", "`a * b`.", a_b,
                 [](NodeContext& n) -> Value { return n("a") * n("b"); });
    registry.add("Divide", "`a / b`, or 0 where `b` is 0.", {number("a"), number("b", 1)},
                 [](NodeContext& n) -> Value { return n("a") / n("b"); });
    registry.add("Min", "The lesser of `a` and `b`: the union of two shapes.", a_b,
                 [](NodeContext& n) -> Value { return min(n("a"), n("b")); });
    registry.add("Max", "The greater of `a` and `b`: the intersection of two shapes.", a_b,
                 [](NodeContext& n) -> Value { return max(n("a"), n("b")); });
    registry.add("Abs", "`x` without its sign.", x,
                 [](NodeContext& n) -> Value { return abs(n("x")); });
    registry.add("Sqrt", "The square root of `x`, or 0 where `x` is negative.", x,
                 [](NodeContext& n) -> Value { return sqrt(n("x")); });
    registry.add("Sin", "The sine of `x` radians.", x,
                 [](NodeContext& n) -> Value { return sin(n("x")); });
    registry.add("Cos", "The cosine of `x` radians.", x,
                 [](NodeContext& n) -> Value { return cos(n("x")); });
    registry.add("Pow", "`x` to the power `p`. A negative `x` needs a whole `p`.",
                 {number("x"), number("p", 2)},
                 [](NodeContext& n) -> Value { return pow(n("x"), n("p")); });
    registry.add("Powi", "`x` to a whole power, by multiplying.",
                 {number("x"), integer("power", 2)},
                 [](NodeContext& n) -> Value { return powi(n("x"), n.integer("power")); });
    registry
        .add("Expression",
             "A formula, such as `y - 40 * hills^2`. Each variable is an input; one that is not "
             "given is a link to whatever has its name.",
             {required("expression", PinType::text)},
             [](NodeContext& n) -> Value { return n.lower_expression(); })
        .form = NodeForm::expression;
}

void add_shaping(NodeRegistry& registry) {
    const std::vector<PinInfo> x{number("x")};
    registry.add("Floor", "`x` rounded down.", x,
                 [](NodeContext& n) -> Value { return floor(n("x")); });
    registry.add("Fract", "`x - floor(x)`.", x,
                 [](NodeContext& n) -> Value { return fract(n("x")); });
    registry.add("Stepify", "`x` rounded to a multiple of `step`, or `x` for a step of 0.",
                 {number("x"), number("step", 1)},
                 [](NodeContext& n) -> Value { return stepify(n("x"), n("step")); });
    registry.add("Wrap", "`x` wrapped into 0 to `length`, or 0 for a length of 0.",
                 {number("x"), number("length", 1)},
                 [](NodeContext& n) -> Value { return wrap(n("x"), n("length")); });
    registry
        .add("Clamp", "`x` limited to `min` to `max`.",
             {number("x"), number("min", -1), number("max", 1)},
             [](NodeContext& n) -> Value { return clamp(n("x"), n("min"), n("max")); })
        .aliases = {"ClampC"};
    registry.add("Mix", "`a` at a ratio of 0, `b` at 1, and a straight line through both.",
                 {number("a"), number("b"), number("ratio")},
                 [](NodeContext& n) -> Value { return mix(n("a"), n("b"), n("ratio")); });
    registry.add(
        "Remap", "The straight line that takes `min0` to `min1` and `max0` to `max1`.",
        {number("x"), number("min0", -1), number("max0", 1), number("min1", -1), number("max1", 1)},
        [](NodeContext& n) -> Value {
            const Scalar slope = (n("max1") - n("min1")) / (n("max0") - n("min0"));
            return n("x") * slope + (n("min1") - n("min0") * slope);
        });
    registry.add("Smoothstep", "An S-curve from 0 at `edge0` to 1 at `edge1`, in either order.",
                 {number("x"), number("edge0"), number("edge1", 1)}, [](NodeContext& n) -> Value {
                     return smoothstep(n("edge0"), n("edge1"), n("x"));
                 });
    registry.add("Select", "`a` where `t` is below `threshold`, else `b`.",
                 {number("a"), number("b"), number("t"), number("threshold")},
                 [](NodeContext& n) -> Value {
                     return select(less(n("t"), n("threshold")), n("a"), n("b"));
                 });
}

void add_vectors(NodeRegistry& registry) {
    registry.start_group("Vectors");
    registry.add(
        "Distance2D", "The distance between two points in a plane.",
        {number("x0"), number("y0"), position("x1", "x"), position("y1", "z")},
        [](NodeContext& n) -> Value { return length(n("x1") - n("x0"), n("y1") - n("y0")); });
    registry.add("Distance3D", "The distance between two points.",
                 {number("x0"), number("y0"), number("z0"), position("x1", "x"),
                  position("y1", "y"), position("z1", "z")},
                 [](NodeContext& n) -> Value {
                     return length(n("x1") - n("x0"), n("y1") - n("y0"), n("z1") - n("z0"));
                 });
    NodeDefinition& normalize =
        registry.add("Normalize", "A vector scaled to length 1, and the length that it had.",
                     at_position(3), [](NodeContext& n) -> Value {
                         const Scalar size = length(n("x"), n("y"), n("z"));
                         return n.pick({n("x") / size, n("y") / size, n("z") / size, size});
                     });
    normalize.outputs = numbers({"nx", "ny", "nz", "len"});
    normalize.aliases = {"Normalize3D"};
    registry
        .add("MakeVector", "Three numbers as a vector.", {number("x"), number("y"), number("z")},
             [](NodeContext& n) -> Value {
                 return std::array{n("x"), n("y"), n("z")};
             })
        .outputs = {required("vector", PinType::vector)};
    registry
        .add("BreakVector", "The three numbers of a vector.", {vector("vector")},
             [](NodeContext& n) -> Value { return n.value("vector").vector()[n.output()]; })
        .outputs = numbers({"x", "y", "z"});
}

}  // namespace

void add_math_nodes(NodeRegistry& registry) {
    registry.start_group("Maths");
    add_arithmetic(registry);
    add_shaping(registry);
    add_vectors(registry);
}

}  // namespace karst::graph
