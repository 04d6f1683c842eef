// Where values enter and leave a graph.
#include <algorithm>

#include "core/src/text.hpp"
#include "graph/src/nodes/collected.hpp"

namespace karst::graph {
namespace {

/// Limits a value to a range; NaN gives 0.
Scalar from_zero_to(float most, Scalar x) {
    return min(max(x, 0), most);
}

/// Adding a half to a large whole number would change it. NaN gives 0.
Scalar as_tile(Scalar x) {
    const Scalar whole = select(equal(x, floor(x)), x, round(x));
    return select(equal(x, x), clamp(whole, -0x1p24F, 0x1p24F), 0);
}

/// Records the value of an output that a graph has at most one of.
Scalar write_once(NodeContext& node, ValueId& target, Scalar value) {
    if (node.is_waiting()) {
        return value;
    }
    if (target != no_value) {
        return node.fail("the graph has another node of this type; remove one");
    }
    target = node.id_of(value);
    return value;
}

Scalar refuse_both_material_outputs(NodeContext& node) {
    return node.fail("OutputWeight and OutputSingleTexture cannot be mixed; use one kind");
}

Value write_weight(NodeContext& node) {
    const Scalar weight = from_zero_to(1, node("weight"));
    const int layer = node.integer("layer");
    std::vector<Outputs::Layer>& layers = node.collected().outputs.layers;
    if (layer < 0 || layer > 255) {
        return node.fail(concat("\"layer\" is ", layer, "; use 0 to 255"));
    }
    if (std::any_of(layers.begin(), layers.end(),
                    [&](const Outputs::Layer& other) { return other.material == layer; })) {
        return node.fail(concat("another OutputWeight has layer ", layer, "; give each its own"));
    }
    if (node.collected().outputs.material != no_value) {
        return refuse_both_material_outputs(node);
    }
    if (!node.is_waiting()) {
        layers.push_back({static_cast<std::uint8_t>(layer), node.id_of(weight)});
    }
    return weight;
}

Value write_single_material(NodeContext& node) {
    if (!node.collected().outputs.layers.empty()) {
        return refuse_both_material_outputs(node);
    }
    return write_once(node, node.collected().outputs.material,
                      from_zero_to(255, round(node("index"))));
}

void add_inputs(NodeRegistry& registry) {
    registry.start_group("Inputs");
    registry
        .add("Constant", "A number.", {constant("value", 0)},
             [](NodeContext& n) { return n.value("value"); })
        .outputs = numbers({"value"});
    registry
        .add("InputX", "The x coordinate. A link to \"x\" gives the same.", {},
             [](NodeContext& n) -> Value { return n.query().position[0]; })
        .outputs = numbers({"x"});
    registry
        .add("InputY", "The y coordinate, which is the height.", {},
             [](NodeContext& n) -> Value { return n.query().position[1]; })
        .outputs = numbers({"y"});
    registry
        .add("InputZ", "The z coordinate.", {},
             [](NodeContext& n) -> Value { return n.query().position[2]; })
        .outputs = numbers({"z"});
    registry
        .add("InputSDF",
             "In a brush or a modifier, the distance that is there already. In a generator, 0.", {},
             [](NodeContext& n) -> Value { return n.given_distance(); })
        .outputs = numbers({"sdf"});
}

void add_outputs(NodeRegistry& registry) {
    registry.start_group("Outputs");
    const auto add = [&](std::string_view name, std::string_view description,
                         std::vector<PinInfo> inputs, NodeDefinition::Lower lower) -> auto& {
        NodeDefinition& definition =
            registry.add(name, description, std::move(inputs), std::move(lower));
        definition.outputs.clear();
        definition.writes_voxels = true;
        return definition;
    };
    add("OutputSDF",
        "Sets the distance to the surface, negative in matter. NaN is air. In a function it is an "
        "output, like CustomOutput.",
        {position("sdf", "y")},
        [](NodeContext& n) -> Value {
            return write_once(n, n.collected().outputs.sdf, tame(n("sdf")));
        })
        .form = NodeForm::function_output;
    add("OutputType",
        "Sets the kind of block, rounded and limited to 0 (air) to 65,535. In a tile grid it may "
        "be any whole number.",
        {number("value")}, [](NodeContext& n) -> Value {
            const Scalar type = n("value");
            const Role role = n.collected().role;
            return write_once(
                n, n.collected().outputs.type,
                role == Role::tiles
                    ? as_tile(type)
                    : from_zero_to(role == Role::pass ? air_block - 1 : 65535, round(type)));
        });
    add("OutputWeight",
        "Sets how much of material `layer` (0 to 255) there is, from 0 to 1. A voxel keeps its "
        "four heaviest, scaled to sum to 1; where all are 0 it has the lowest layer.",
        {number("weight"), integer("layer", 0)}, write_weight);
    add("OutputSingleTexture", "Sets the one material of a voxel, rounded and limited to 0 to 255.",
        {number("index")}, write_single_material);
}

}  // namespace

void add_input_output_nodes(NodeRegistry& registry) {
    add_inputs(registry);
    add_outputs(registry);
}

}  // namespace karst::graph
