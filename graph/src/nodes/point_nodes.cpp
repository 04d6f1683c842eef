// Sets of points, for foliage and props. These nodes lower to stages; what varies from point to
// point lowers to the tape, with the point's position as the query's.
#include <algorithm>

#include "core/src/text.hpp"
#include "graph/src/nodes/collected.hpp"
#include "graph/src/nodes/point_attributes.hpp"
#include "graph/src/nodes/point_tables.hpp"

namespace karst::graph {
namespace {

using Kind = PointStage::Kind;

constexpr float farthest = 4096;

PinInfo points_pin(std::string_view name = "points") {
    return required(name, PinType::points);
}

Value finish(NodeContext& node, PointStage stage, std::initializer_list<std::string_view> inputs,
             const std::vector<Scalar>& values = {}) {
    constexpr std::size_t most_stages = 256;
    for (const std::string_view pin : inputs) {
        stage.inputs.push_back(NodeContext::object<PointStage::Pointer>(node.value(pin)));
    }
    if (node.is_waiting() || node.error()) {
        return Scalar::pending();
    }
    for (const PointStage::Pointer& input : stage.inputs) {
        stage.expanded += input->expanded;
        stage.meshes.insert(input->meshes.begin(), input->meshes.end());
    }
    if (stage.expanded > most_stages) {
        return node.fail(
            concat("its points pass through more than ", most_stages, " nodes; use fewer"));
    }
    for (const Scalar& value : values) {
        stage.values.push_back(node.id_of(tame(value)));
    }
    return Value::holding(PinType::points, std::make_shared<const PointStage>(std::move(stage)));
}

Value write(NodeContext& node, const Attribute& attribute, const Value& value,
            std::size_t first = 0) {
    std::vector<Scalar> parts(part_count(attribute.type));
    for (std::size_t i = 0; i < parts.size(); ++i) {
        parts[i] = value[i] - origin_of(node, attribute, i);
    }
    return finish(node, {.kind = Kind::set, .slot = first + attribute.slot}, {"points"}, parts);
}

/// Hidden output 1 is the attribute's new value, which must be lowered under the points' query.
template <class Combine>
NodeDefinition::Lower applying(const Attribute& attribute, Combine combine) {
    return [&attribute, combine](NodeContext& n) -> Value {
        if (n.output() == 1) {
            return combine(read_attribute(n, attribute), n.value("by"));
        }
        return write(n, attribute, n.ask(n.self(), 1, at_points(n)));
    };
}

Value lower_set_attribute(NodeContext& node, std::size_t first) {
    const Attribute attribute = find_attribute(node, node.text("name"));
    const Value value = node.value("value", at_points(node));
    return write(node, attribute, node.convert("value", value, attribute.type), first);
}

Value lower_set_mesh(NodeContext& node) {
    std::vector<std::string>& names = node.collected().mesh_names;
    const std::string name = node.text("mesh");
    const auto mesh = static_cast<int>(std::find(names.begin(), names.end(), name) - names.begin());
    names.resize(std::max(names.size(), static_cast<std::size_t>(mesh) + 1), name);
    PointStage stage{.kind = Kind::set, .slot = slot::mesh};
    if (mesh != 0) {
        stage.meshes = {mesh};
    }
    const Scalar condition = node.value("condition", at_points(node)).number();
    return finish(
        node, std::move(stage), {"points"},
        {select(condition, static_cast<float>(mesh), stored_attribute(node, slot::mesh))});
}

Value lower_point_list(NodeContext& node) {
    PointStage stage{.kind = Kind::list, .list = read_point_list(node)};
    return finish(node, std::move(stage), {});
}

Value lower_density_filter(NodeContext& node) {
    if (node.output() == 1) {
        return less(random(hash(read_attribute(node, seed_attribute).number(), node("seed")), 0),
                    node("density"));
    }
    return finish(node, {Kind::filter}, {"points"},
                  {node.ask(node.self(), 1, at_points(node)).number()});
}

Scalar distance_of(NodeContext& node) {
    const Query plain{node.world_position()};
    return NodeContext::object<Surface>(node.value("surface", plain)).distance;
}

Value lower_merged_points(NodeContext& node) {
    PointStage stage{Kind::merge};
    for (const std::string_view pin : {"a", "b", "c", "d"}) {
        if (node.is_given(pin)) {
            stage.inputs.push_back(NodeContext::object<PointStage::Pointer>(node.value(pin)));
        }
    }
    return finish(node, std::move(stage), {});
}

void add_points(NodeRegistry& registry, std::string_view name, std::string_view description,
                std::vector<PinInfo> pins, NodeDefinition::Lower lower) {
    registry.add(name, description, std::move(pins), std::move(lower)).gives(PinType::points);
}

void add_point_sources(NodeRegistry& registry) {
    const PinInfo seed = integer("seed", 0);
    add_points(registry, "GenerateSurfacePoints",
               "A point on the surface in each cell that it crosses.",
               {required("surface", PinType::surface), constant("cell_size", 4),
                constant("jitter", 1), seed},
               [](NodeContext& n) {
                   return finish(n,
                                 {.kind = Kind::surface,
                                  .seed = n.seed(),
                                  .size = n.constant("cell_size", 0.25F, farthest),
                                  .share = n.constant("jitter", 0, 1)},
                                 {}, {distance_of(n)});
               });
    add_points(registry, "MakeChunkedPoints",
               "Cuts the world into columns `chunk_size` wide, for MakePoints and GetChunkBounds.",
               {points_pin(), constant("chunk_size", 64)}, [](NodeContext& n) {
                   return n.value("points",
                                  n.query().with("chunk size",
                                                 n.constant("chunk_size", 0.25F, max_coordinate)));
               });
    add_points(registry, "MakePoints",
               "`count` points in each column, at `height`, from its middle (a `jitter` of 0) to "
               "anywhere in it (1).",
               {integer("count", 1), constant("height", 0), constant("jitter", 1), seed},
               [](NodeContext& n) {
                   return finish(n,
                                 {.kind = Kind::grid,
                                  .seed = n.seed(),
                                  .size = n.datum("chunk size", "MakeChunkedPoints").constant(),
                                  .share = n.constant("jitter", 0, 1),
                                  .height = n.constant("height", -max_coordinate, max_coordinate),
                                  .count = n.integer("count", 0, 4096)},
                                 {});
               });
    add_points(
        registry, "ListPoints",
        "A point for each row. `columns` names a row's numbers: `x`, `y`, `z`; `pitch`, `yaw` "
        "and `roll` in degrees; `scale`, or `scale_x` and so on; `seed`; or attributes of "
        "your own.",
        {required("rows", PinType::table), {"columns", PinType::text, "x y z yaw scale"}},
        lower_point_list);
    add_points(registry, "MergePoints", "The points of all the inputs that are given.",
               {points_pin("a"), points_pin("b"), points_pin("c"), points_pin("d")},
               lower_merged_points);
    NodeDefinition& scatter = registry.add(
        "ScatterPoints",
        "`count` children round each point, across its normal. The points themselves are left out.",
        {points_pin(), integer("count", 4), constant("min_radius", 0), constant("max_radius", 8),
         seed},
        [](NodeContext& n) {
            const float most = n.constant("max_radius", 0, farthest);
            const float least = n.constant("min_radius", 0, most);
            return finish(n,
                          {.kind = Kind::scatter,
                           .seed = n.seed(),
                           .size = most,
                           .share = most > 0 ? least / most : 0,
                           .count = n.integer("count", 0, 4096)},
                          {"points"});
        });
    scatter.gives(PinType::points).aliases = {"MakeRadialPointSpawner"};
    add_points(registry, "RaymarchDistanceField",
               "Moves each point onto a surface, along its gradient or straight up or down. It "
               "drops those that it cannot "
               "bring within `tolerance` in `max_distance`.",
               {points_pin(), required("surface", PinType::surface), constant("max_distance", 16),
                constant("tolerance", 0.05), choice("direction", {"gradient", "vertical"})},
               [](NodeContext& n) {
                   return finish(n,
                                 {.kind = Kind::raymarch,
                                  .size = n.constant("max_distance", 0, farthest),
                                  .share = n.constant("tolerance", 0.001F, 16),
                                  .is_vertical = n.choice<int>("direction") == 1},
                                 {"points"}, {distance_of(n)});
               });
}

void add_filters(NodeRegistry& registry) {
    add_points(registry, "FilterPoints", "The points at which `keep` is not 0.",
               {points_pin(), number("keep", 1)}, [](NodeContext& n) {
                   return finish(n, {Kind::filter}, {"points"},
                                 {n.value("keep", at_points(n)).number()});
               });
    add_points(registry, "DensityFilter", "Keeps each point with a chance of `density`.",
               {points_pin(), number("density", 0.5), number("seed")}, lower_density_filter);
    add_points(
        registry, "PruneByDistance",
        "Of points nearer than `distance` to each other, drops all but the one with the highest "
        "hash.",
        {points_pin(), constant("distance", 4)}, [](NodeContext& n) {
            return finish(
                n, {.kind = Kind::prune_distance, .size = n.constant("distance", 0.01F, farthest)},
                {"points"});
        });
    add_points(
        registry, "PruneByBounds",
        "Drops the points whose cube of half width `radius` overlaps one of `obstacles`.",
        {points_pin(), points_pin("obstacles"), constant("radius", 0),
         constant("obstacle_radius", 1)},
        [](NodeContext& n) {
            const float reach =
                n.constant("radius", 0, farthest) + n.constant("obstacle_radius", 0.01F, farthest);
            return finish(n, {.kind = Kind::prune_bounds, .size = reach}, {"points", "obstacles"});
        });
}

void add_attributes(NodeRegistry& registry) {
    const PinInfo name = required("name", PinType::text);
    registry
        .add("GetPointAttribute",
             "A point's `position`, `normal`, `rotation`, `scale`, `seed` or `data` (four numbers "
             "for the host), or a "
             "number with a name of your own.",
             {name},
             [](NodeContext& n) { return read_attribute(n, find_attribute(n, n.text("name"))); })
        .gives(PinType::any);
    registry
        .add("GetParentPointAttribute",
             "The same, of the point that ScatterPoints put this one round.", {name},
             [](NodeContext& n) {
                 return read_attribute(n, find_attribute(n, n.text("name")), slot::parent);
             })
        .gives(PinType::any);
    registry.add("GetPointSeed", "A seed of the point's own.", {},
                 [](NodeContext& n) { return read_attribute(n, seed_attribute); });
    registry
        .add("GetPointNormal", "The normal of the surface that the point was put on.", {},
             [](NodeContext& n) { return read_attribute(n, normal_attribute); })
        .gives(PinType::vector);
    add_points(registry, "SetPointAttribute", "Sets an attribute of each point.",
               {points_pin(), name, generic("value")},
               [](NodeContext& n) { return lower_set_attribute(n, 0); });
    add_points(registry, "SetParentPointAttribute",
               "Sets what GetParentPointAttribute gives for each point. No other point changes.",
               {points_pin(), name, generic("value")},
               [](NodeContext& n) { return lower_set_attribute(n, slot::parent); });
    add_points(registry, "SetPointMesh",
               "Where `condition` is not 0, RenderMesh draws this `mesh` in place of its own.",
               {points_pin(), required("mesh", PinType::text), number("condition", 1)},
               lower_set_mesh);
    add_points(registry, "ApplyTranslation",
               "Moves each point, in the world's axes. It still belongs to the place where it was.",
               {points_pin(), vector("by")},
               applying(position_attribute, [](const Value& a, const Value& b) -> Value {
                   return a.vector() + b.vector();
               }));
    add_points(registry, "ApplyRotation", "Turns each point further.",
               {points_pin(), typed("by", PinType::rotation)},
               applying(rotation_attribute, combine_rotations));
    add_points(registry, "ApplyScale", "Multiplies each point's scale.",
               {points_pin(), vector("by", Vec3d(1))},
               applying(scale_attribute, [](const Value& a, const Value& b) -> Value {
                   return a.vector() * b.vector();
               }));
}

}  // namespace

void add_point_nodes(NodeRegistry& registry) {
    registry.start_group("Points");
    add_point_sources(registry);
    add_filters(registry);
    add_attributes(registry);
}

}  // namespace karst::graph
