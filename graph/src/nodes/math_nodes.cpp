// Arithmetic. Where a pin takes any type, vectors and colours are worked on part by part.
#include "graph/src/nodes/node_context.hpp"

namespace karst::graph {
namespace {

/// A node whose formula has a parameter for each pin.
template <class Formula, class... Pins>
NodeDefinition& add_each(NodeRegistry& registry, std::string_view name,
                         std::string_view description, Formula formula, const Pins&... pins) {
    return registry
        .add(name, description, {pins...},
             [=](NodeContext& n) { return n.each(formula, std::string_view(pins.name)...); })
        .gives(PinType::any);
}

void add_arithmetic(NodeRegistry& registry) {
    registry.add_formula("Add", "`a + b`.", [](Scalar a, Scalar b) { return a + b; });
    registry.add_formula("Subtract", "`a - b`.", [](Scalar a, Scalar b) { return a - b; });
    registry.add_formula("Multiply", "`a * b`.", [](Scalar a, Scalar b) { return a * b; });
    add_each(
        registry, "Divide", "`a / b`, or 0 where `b` is 0.",
        [](Scalar a, Scalar b) { return a / b; }, generic("a"), generic("b", 1));
    registry.add_formula("Min", "The lesser of `a` and `b`: the union of two shapes.", min);
    registry.add_formula("Max", "The greater of `a` and `b`: the intersection of two shapes.", max);
    registry.add_formula("Abs", "`x` without its sign.", [](Scalar x) { return abs(x); });
    registry.add_formula("Sign", "-1, 0 or 1.", [](Scalar x) { return less(0, x) - less(x, 0); });
    registry.add_formula("OneMinus", "`1 - x`.", [](Scalar x) { return 1 - x; });
    registry.add_formula("Sqrt", "The square root of `x`, or 0 where `x` is negative.", sqrt);
    add_each(registry, "Pow", "`x` to the power `p`. A negative `x` needs a whole `p`.", pow,
             generic("x"), generic("p", 2))
        .aliases = {"Power"};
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

void add_rounding(NodeRegistry& registry) {
    registry.add_formula("Floor", "`x` rounded down.", floor);
    registry.add_formula("Ceil", "`x` rounded up.", [](Scalar x) { return -floor(-x); });
    registry.add_formula("Round", "The nearest whole number; halves go up.", round);
    registry.add_formula("Fract", "`x - floor(x)`.", fract).aliases = {"Frac"};
    add_each(registry, "Stepify", "`x` rounded to a multiple of `step`, or `x` for a step of 0.",
             stepify, generic("x"), generic("step", 1));
    add_each(registry, "Wrap", "`x` wrapped into 0 to `length`, or 0 for a length of 0.", wrap,
             generic("x"), generic("length", 1));
    add_each(registry, "Clamp", "`x` limited to `min` to `max`.", clamp, generic("x"),
             generic("min", -1), generic("max", 1))
        .aliases = {"ClampC"};
}

Value lower_interpolate(NodeContext& node) {
    const Scalar t = clamp(node("ratio"), 0, 1);
    const Scalar power = node("exponent");
    const Scalar both_ends =
        select(less(t, 0.5F), pow(2 * t, power) * 0.5F, 1 - pow(2 - 2 * t, power) * 0.5F);
    const Scalar eased = std::array{pow(t, power), 1 - pow(1 - t, power),
                                    both_ends}[node.choice<std::size_t>("ease")];
    return node.each([&](Scalar a, Scalar b) { return mix(a, b, eased); }, "a", "b");
}

/// Each layer takes its share of what the layers above it leave.
Value lower_height_splitter(NodeContext& node) {
    Scalar weight = 1;
    for (std::size_t layer = 4; layer > 0 && layer >= node.output(); --layer) {
        const std::string number = std::to_string(layer);
        const Scalar middle = node("threshold" + number);
        const Scalar half = node("falloff" + number) * 0.5F;
        const Scalar above = node.is_given("threshold" + number)
                                 ? smoothstep(middle - half, middle + half, node("height"))
                                 : 0;
        weight = weight * (layer == node.output() ? above : 1 - above);
    }
    return weight;
}

void add_blending(NodeRegistry& registry) {
    const PinInfo a = generic("a");
    const PinInfo b = generic("b");
    add_each(registry, "Mix", "`a` at a ratio of 0, `b` at 1, and a straight line through both.",
             mix, a, b, generic("ratio"))
        .aliases = {"Lerp"};
    add_each(
        registry, "SafeLerp", "Mix, with the ratio limited to 0 to 1.",
        [](Scalar from, Scalar to, Scalar ratio) { return mix(from, to, clamp(ratio, 0, 1)); }, a,
        b, generic("ratio"));
    registry
        .add("Interpolate", "SafeLerp that starts or ends slowly, by a power.",
             {a, b, number("ratio"), number("exponent", 2),
              choice("ease", {"in", "out", "in_out"}, 2)},
             lower_interpolate)
        .gives(PinType::any);
    add_each(
        registry, "BilinearInterpolation",
        "Between four corners: `a` to `b` and `c` to `d` by `u`, and then by `v`.",
        [](Scalar p, Scalar q, Scalar r, Scalar s, Scalar u, Scalar v) {
            return mix(mix(p, q, u), mix(r, s, u), v);
        },
        a, b, generic("c"), generic("d"), generic("u"), generic("v"));
    registry.add(
        "Remap", "The straight line that takes `min0` to `min1` and `max0` to `max1`.",
        {number("x"), number("min0", -1), number("max0", 1), number("min1", -1), number("max1", 1)},
        [](NodeContext& n) -> Value {
            const Scalar slope = (n("max1") - n("min1")) / (n("max0") - n("min0"));
            return n("x") * slope + (n("min1") - n("min0") * slope);
        });
    registry.add("MapRangeClamped", "Remap from one range to another, and no further.",
                 {number("x"), typed("from", PinType::range), typed("to", PinType::range)},
                 [](NodeContext& n) -> Value {
                     const Value from = n.value("from");
                     const Value to = n.value("to");
                     return mix(to[0], to[1],
                                clamp((n("x") - from[0]) / (from[1] - from[0]), 0, 1));
                 });
    add_each(
        registry, "Smoothstep", "An S-curve from 0 at `edge0` to 1 at `edge1`, in either order.",
        [](Scalar x, Scalar from, Scalar to) { return smoothstep(from, to, x); }, generic("x"),
        generic("edge0"), generic("edge1", 1));
    registry
        .add("Select", "`a` where `t` is below `threshold`, else `b`.",
             {a, b, number("t"), number("threshold")},
             [](NodeContext& n) {
                 const Scalar below = less(n("t"), n("threshold"));
                 return n.each([&](Scalar low, Scalar high) { return select(below, low, high); },
                               "a", "b");
             })
        .gives(PinType::any);

    std::vector<PinInfo> pins{position("height", "y")};
    for (const std::string layer : {"1", "2", "3", "4"}) {
        pins.insert(pins.end(), {number("threshold" + layer), number("falloff" + layer, 4)});
    }
    registry
        .add("HeightSplitter",
             "Weights that sum to 1: the first below all the thresholds that are given, and one "
             "above each.",
             pins, lower_height_splitter)
        .outputs = numbers({"layer0", "layer1", "layer2", "layer3", "layer4"});
}

}  // namespace

void add_math_nodes(NodeRegistry& registry) {
    registry.start_group("Maths");
    add_arithmetic(registry);
    add_rounding(registry);
    add_blending(registry);
}

}  // namespace karst::graph
