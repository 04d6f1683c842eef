// Seeds, and numbers that look random. A seed is any number; the same seed gives the same result.
#include <numbers>

#include "graph/src/nodes/node_context.hpp"

namespace karst::graph {
namespace {

Vector random_between(Scalar seed, const Vector& low, const Vector& high) {
    return low + (high - low) * Vector{random(seed, 1), random(seed, 2), random(seed, 3)};
}

Value lower_unit_vector(NodeContext& node) {
    const Scalar y = 2 * random(node("seed"), 4) - 1;
    const Scalar angle = random(node("seed"), 5) * (2 * std::numbers::pi_v<float>);
    const Scalar across = sqrt(1 - y * y);
    return Vector{across * cos(angle), y, across * sin(angle)};
}

Value lower_random_select(NodeContext& node) {
    float count = 1;
    for (const std::string_view pin : {"b", "c", "d"}) {
        count += node.is_given(pin) ? 1.0F : 0.0F;
    }
    return select_by_index(node, random(node("seed"), 6) * count);
}

}  // namespace

void add_random_nodes(NodeRegistry& registry) {
    registry.start_group("Seeds and random numbers");
    registry.add_formula("MixSeeds", "A new seed from two.",
                         [](Scalar a, Scalar b) { return hash(a, b); });
    registry
        .add("MakeSeeds", "Four unrelated seeds from one.", {number("seed")},
             [](NodeContext& n) -> Value {
                 return hash(n("seed"), -1 - static_cast<float>(n.output()));
             })
        .outputs = numbers({"a", "b", "c", "d"});
    registry.add("HashPosition", "A seed for each cell of a grid.",
                 {at_query("position"), number("seed"), number("cell_size", 1)},
                 [](NodeContext& n) -> Value {
                     const Vector cell = n.vector("position") / all(n("cell_size"));
                     // Height comes last, so that the rest is done once for a column.
                     return hash(hash(hash(n.varying_seed(), floor(cell[0])), floor(cell[2])),
                                 floor(cell[1]));
                 });
    registry.add("RandFloat", "A number from `min` up to `max`.",
                 {number("seed"), number("min"), number("max", 1)}, [](NodeContext& n) -> Value {
                     return n("min") + (n("max") - n("min")) * random(n("seed"), 0);
                 });
    registry
        .add("RandomVector", "A vector with each part from `min` up to `max`.",
             {number("seed"), vector("min"), vector("max", Vec3d(1))},
             [](NodeContext& n) -> Value {
                 return random_between(n("seed"), n.vector("min"), n.vector("max"));
             })
        .gives(PinType::vector);
    registry
        .add("RandUnitVector", "A direction, with all equally likely.", {number("seed")},
             lower_unit_vector)
        .gives(PinType::vector);
    registry
        .add("RandomRotator",
             "A rotation by degrees about x, y and z, each from `min` up to `max`.",
             {number("seed"), vector("min"), vector("max", {0, 360, 0})},
             [](NodeContext& n) {
                 return make_rotation(
                     random_between(hash(n("seed"), 7), n.vector("min"), n.vector("max")));
             })
        .gives(PinType::rotation);
    registry
        .add("RandomSelect", "One of the inputs that are given, with all equally likely.",
             {number("seed"), generic("a"), generic("b"), generic("c"), generic("d")},
             lower_random_select)
        .gives(PinType::any);
}

}  // namespace karst::graph
