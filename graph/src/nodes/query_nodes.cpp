// Nodes that read or change the query.
#include "graph/src/nodes/collected.hpp"

namespace karst::graph {
namespace {

constexpr std::string_view gradient_step = "gradient step";

Value lower_gradient(NodeContext& node) {
    const Query query = node.query();
    const Scalar step =
        query.data.contains(gradient_step) ? query.data.find(gradient_step)->second : 1;
    Vector gradient;
    for (std::size_t axis = 0; axis < gradient.size(); ++axis) {
        const auto at = [&](Scalar offset) {
            Vector moved = query.position;
            moved[axis] = moved[axis] + offset;
            return node.value("value", query.at(moved)).number();
        };
        const Scalar ahead = at(step * 0.5F);
        gradient[axis] = (ahead - at(step * -0.5F)) / step;
    }
    return gradient;
}

Value lower_lod(NodeContext& node) {
    Native native{.uniform = std::string(lod_uniform)};
    native.values = [](const OperandArrays& /*inputs*/, std::span<float> out,
                       const RunContext& context) {
        std::fill(out.begin(), out.end(), static_cast<float>(context.lod.value_or(0)));
    };
    native.range = [](const OperandRanges& /*inputs*/, const RunContext& context) {
        return Interval{static_cast<float>(context.first_lod()),
                        static_cast<float>(context.last_lod())};
    };
    // With x as an operand it counts as XZ work, which is kept for each LOD apart.
    return node.emit_native("lod", {node.world_position()[0], 0, 0}, std::move(native));
}

Value lower_chunk_bounds(NodeContext& node) {
    const Scalar size = node.datum("chunk size", "MakeChunkedPoints");
    const Vector at = node.query().position;
    const Scalar x = floor(at[0] / size) * size;
    const Scalar z = floor(at[2] / size) * size;
    return make_box({x, -far_distance, z}, {x + size, far_distance, z + size});
}

/// Output 1 is the value after as many rounds as the query says.
Value lower_repeat(NodeContext& node) {
    const NodeRef self = node.self();
    if (node.output() == 0) {
        const auto rounds = static_cast<float>(node.integer("count", 0, 256));
        return node.ask(self, 1,
                        node.query()
                            .with("round", rounds)
                            .with("repeat scope", static_cast<float>(self.scope))
                            .with("repeat node", static_cast<float>(self.node)));
    }
    return node.value(node.datum("round", "Repeat").is(0) ? "start" : "value");
}

Value lower_previous_output(NodeContext& node) {
    const Scalar round = node.datum("round", "Repeat");
    const auto index = [&](std::string_view name) {
        return static_cast<std::uint32_t>(node.datum(name, "Repeat").constant());
    };
    if (round.is(0)) {
        return node.fail(
            "there is no round before the first; feed it to the \"value\" of a Repeat");
    }
    return node.ask({index("repeat scope"), index("repeat node")}, 1,
                    node.query().with("round", round - 1));
}

void add_flag(NodeRegistry& registry, std::string_view name, std::string_view description,
              bool GraphEnvironment::*flag) {
    registry.add(name, description, {}, [flag](NodeContext& n) -> Value {
        return Scalar(n.collected().environment.*flag ? 1 : 0);
    });
}

}  // namespace

void add_query_nodes(NodeRegistry& registry) {
    registry.start_group("Query data");
    registry
        .add("GetPosition3D", "The position. A link to \"position\" gives the same.", {},
             [](NodeContext& n) -> Value { return n.query().position; })
        .outputs = {required("position", PinType::vector)};
    registry
        .add("GetPosition2D", "The x and z of the position.", {},
             [](NodeContext& n) {
                 return Value(PinType::vector2, {n.query().position[0], n.query().position[2]});
             })
        .gives(PinType::vector2);
    registry
        .add("QueryWithPosition",
             "`value` as it is at another position: moves, scales or warps all that feeds it.",
             {generic("value"), vector("position")},
             [](NodeContext& n) { return n.value("value", n.query().at(n.vector("position"))); })
        .gives(PinType::any);
    registry
        .add("GetGradient",
             "How `value` changes along each axis, over a step of 1 unless the query has another.",
             {number("value")}, lower_gradient)
        .gives(PinType::vector);
    registry
        .add("QueryWithGradientStep", "`value`, with every GetGradient that feeds it using `step`.",
             {generic("value"), number("step", 1)},
             [](NodeContext& n) {
                 return n.value("value", n.query().with(gradient_step, n("step")));
             })
        .gives(PinType::any);
    registry.add("GetLOD",
                 "The LOD being generated, so that distant ground can be simpler. It is 0 for "
                 "edits, queries and points.",
                 {}, lower_lod);
    NodeDefinition& bounds =
        registry.add("GetChunkBounds", "The column of MakeChunkedPoints that the point is in.", {},
                     lower_chunk_bounds);
    bounds.gives(PinType::box).aliases = {"GetPointChunkBounds"};
    registry.add("GetSeed", "The world's seed.", {}, [](NodeContext& n) {
        return Value::exactly(n.collected().environment.seed, n.precision());
    });
    add_flag(registry, "IsServer", "1 if the host says that it is a server, else 0.",
             &GraphEnvironment::is_server);
    add_flag(registry, "IsEditor", "1 if the host says that it is an editor, else 0.",
             &GraphEnvironment::is_editor);
    add_flag(registry, "GetCollisionEnabled", "1 if the host says that it uses collision, else 0.",
             &GraphEnvironment::has_collision);
    registry
        .add("Repeat",
             "`value`, worked out `count` times over. GetPreviousOutput gives it the last round's, "
             "at first `start`.",
             {generic("value"), generic("start"), integer("count", 1)}, lower_repeat)
        .gives(PinType::any);
    registry
        .add("GetPreviousOutput", "Inside a Repeat, the result of the round before.", {},
             lower_previous_output)
        .gives(PinType::any);
}

}  // namespace karst::graph
