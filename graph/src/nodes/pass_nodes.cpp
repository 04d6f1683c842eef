// Nodes for passes: questions about the pass before, and ways to write over it.
#include "core/src/text.hpp"
#include "graph/src/nodes/collected.hpp"

namespace karst::graph {
namespace {

bool is_pass(Role role) {
    return role == Role::pass || role == Role::tiles;
}

Scalar ask_previous(NodeContext& node, PassQuery query) {
    if (!is_pass(node.collected().role)) {
        return node.fail(
            "it asks about the pass before; list the graph under \"passes\" in a world file");
    }
    const Vector here = node.world_position();
    if (!are_same(node.query().position, here)) {
        return node.fail(
            "it cannot be asked at another position, since the padding must be known; use its "
            "offsets");
    }
    if (node.collected().role == Role::tiles) {
        query.min.z = query.max.z = 0;
    }
    Native native{.query = query};
    native.values = [query](const OperandArrays& cells, std::span<float> out,
                            const RunContext& context) {
        if (context.previous != nullptr) {
            context.previous->answer(query, cells, out);
        } else {
            std::fill(out.begin(), out.end(), 0.0F);
        }
    };
    native.range = [query](const OperandRanges& cells, const RunContext& context) {
        return context.previous != nullptr ? context.previous->bound(query, cells) : Interval{};
    };
    return node.emit_native(
        concat("pass ", static_cast<int>(query.kind), ' ', query.tile, ' ', query.min.x, ' ',
               query.min.y, ' ', query.min.z, ' ', query.max.x, ' ', query.max.y, ' ', query.max.z),
        here, std::move(native));
}

/// Far more than any padding allows; that limit gives the error.
constexpr int max_offset = 1 << 20;

Vec3i offset_of(NodeContext& node, const std::string& prefix) {
    const auto part = [&](char axis) {
        return node.integer(prefix + axis, -max_offset, max_offset);
    };
    return {part('x'), part('y'), part('z')};
}

std::vector<PinInfo> with_offsets(std::initializer_list<const char*> prefixes,
                                  std::vector<PinInfo> others = {}) {
    for (const std::string prefix : prefixes) {
        for (const char axis : {'x', 'y', 'z'}) {
            others.push_back(integer(prefix + axis, 0));
        }
    }
    return others;
}

Scalar previous_tile(NodeContext& node) {
    const Vec3i offset = offset_of(node, "offset_");
    return ask_previous(node, {PassQuery::Kind::tile, offset, offset});
}

Value lower_range(NodeContext& node) {
    const PassQuery query{PassQuery::Kind::count, offset_of(node, "min_"), offset_of(node, "max_"),
                          node.integer("tile")};
    const bool is_empty =
        query.max.x < query.min.x || query.max.y < query.min.y || query.max.z < query.min.z;
    return is_empty ? Scalar(0) : ask_previous(node, query);
}

Value lower_distance(NodeContext& node) {
    const Vec3i reach(node.integer("max_distance", 0, max_offset));
    return ask_previous(node, {PassQuery::Kind::distance, -reach, reach, node.integer("tile")});
}

Value write_air(NodeContext& node) {
    const Scalar condition = node("condition");
    std::optional<Scalar>& air = node.collected().air;
    if (!node.is_waiting()) {
        air = select(condition, 1, air.value_or(0));
    }
    return condition;
}

}  // namespace

void add_pass_nodes(NodeRegistry& registry) {
    registry.start_group("Passes");
    const PinInfo tile = integer("tile", 0);
    registry.add("GetPreviousTile", "The id that the pass before has at an offset.",
                 with_offsets({"offset_"}),
                 [](NodeContext& n) -> Value { return previous_tile(n); });
    registry.add("QueryTile", "1 if the pass before has `tile` at an offset, else 0.",
                 with_offsets({"offset_"}, {tile}), [](NodeContext& n) -> Value {
                     return equal(previous_tile(n), static_cast<float>(n.integer("tile")));
                 });
    registry.add("QueryRange",
                 "How many cells have `tile` in a box of offsets, with both ends included.",
                 with_offsets({"min_", "max_"}, {tile}), lower_range);
    registry.add("QueryDistance",
                 "The steps, diagonal ones too, to the nearest other cell with `tile`; or "
                 "`max_distance` + 1.",
                 {tile, integer("max_distance", 1)}, lower_distance);
    NodeDefinition& air = registry.add("OutputAir",
                                       "Makes a cell air where `condition` is not 0. In a pass, an "
                                       "OutputType of 0 keeps what is there.",
                                       {number("condition")}, write_air);
    air.outputs.clear();
    air.writes_voxels = true;
}

}  // namespace karst::graph
