// Nodes that make something happen, so that one graph can describe a whole world.
#include <algorithm>

#include "core/src/text.hpp"
#include "graph/src/nodes/collected.hpp"

namespace karst::graph {
namespace {

Value gather(NodeContext& node, std::initializer_list<std::string_view> pins) {
    Executions all;
    for (const std::string_view pin : pins) {
        if (node.is_given(pin)) {
            const auto some = NodeContext::object<Executions>(node.value(pin));
            all.insert(all.end(), some.begin(), some.end());
        }
    }
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return Value::holding(PinType::execution, std::move(all));
}

std::optional<ChunkSpawner> spawner_of(NodeContext& node) {
    return node.is_given("spawner")
               ? std::optional(NodeContext::object<ChunkSpawner>(node.value("spawner")))
               : std::nullopt;
}

Value run_surface(NodeContext& node) {
    const Surface surface = node.surface("surface");
    const std::optional<ChunkSpawner> spawner = spawner_of(node);
    Collected& collected = node.collected();
    if (node.is_waiting()) {
        return Scalar::pending();
    }
    if (collected.outputs.channels().sdf ||
        (!surface.materials.empty() && collected.outputs.channels().materials)) {
        return node.fail(
            "the graph has a surface already; join the two with MergeSurface, or draw "
            "this one with RenderSurface");
    }
    collected.outputs.sdf = node.id_of(tame(surface.distance));
    for (const auto& [material, weight] : surface.materials) {
        collected.outputs.layers.push_back(
            {static_cast<std::uint8_t>(material), node.id_of(min(max(weight, 0), 1))});
    }
    for (const auto& [name, value] : surface.attributes) {
        collected.plan.attributes[name] = node.id_of(tame(value));
    }
    collected.plan.orders.surface = spawner;
    return Scalar(0);
}

Value run_collision(NodeContext& node) {
    const ChunkSpawner spawner = spawner_of(node).value_or(ChunkSpawner{32, false, 0, 64});
    if (spawner.by_screen_size) {
        return node.fail("collision has one LOD; give it a MakeInvokerChunkSpawner");
    }
    node.collected().plan.orders.collision = spawner;
    return Scalar(0);
}

Value run_render_mesh(NodeContext& node) {
    const InstanceLayer layer{node.path(), node.text("mesh"),
                              node.integer("max_lod", 0, max_lod_count - 1),
                              node.constant("collision") != 0};
    const auto points = NodeContext::object<PointStage::Pointer>(node.value("points"));
    if (node.is_waiting()) {
        return Scalar(0);
    }
    Collected& collected = node.collected();
    collected.plan.layers.push_back({layer, points});
    for (const int mesh : points != nullptr ? points->meshes : std::set<int>()) {
        InstanceLayer other = layer;
        other.mesh = collected.mesh_names[mesh];
        other.name = concat(layer.name, ':', other.mesh);
        collected.plan.layers.push_back({std::move(other), points, mesh});
    }
    return Scalar(0);
}

Value run_render_surface(NodeContext& node) {
    constexpr std::size_t most_surfaces = 16;
    const Scalar distance = tame(node.surface("surface").distance);
    const SurfaceLayer layer{node.path(),
                             static_cast<std::uint8_t>(node.integer("material", 0, 255))};
    std::vector<PlannedSurface>& surfaces = node.collected().plan.surfaces;
    if (node.collected().role != Role::generator) {
        return node.fail("only a world's generator can have further surfaces; remove the node");
    }
    if (surfaces.size() == most_surfaces) {
        return node.fail(concat("a world can have ", most_surfaces,
                                " further surfaces; join some with MergeSurface"));
    }
    if (!node.is_waiting()) {
        surfaces.push_back({layer, node.id_of(distance)});
    }
    return Scalar(0);
}

Value run_volume_texture(NodeContext& node) {
    const Scalar value = tame(node("value"));
    const std::optional<Box> bounds = constant_box(node.value("bounds"));
    const Vec3i size{node.integer("size_x", 1, 512), node.integer("size_y", 1, 512),
                     node.integer("size_z", 1, 512)};
    if (!bounds || bounds == constant_box(infinite_box())) {
        return node.fail("\"bounds\" must be one finite box; give it [x, y, z, x, y, z]");
    }
    if (!node.is_waiting()) {
        node.collected().plan.textures[node.path()] = {*bounds, size, node.id_of(value)};
    }
    return Scalar(0);
}

int chunk_size_of(NodeContext& node) {
    return node.choice<int>("chunk_size") == 0 ? 32 : 16;
}

}  // namespace

void add_execution_nodes(NodeRegistry& registry) {
    registry.start_group("Execution");
    const PinInfo spawner = required("spawner", PinType::spawner);
    registry.add_execution("GenerateMarchingCubeSurface",
                           "Makes a surface the world's, with its materials and attributes. "
                           "`spawner` may be left out.",
                           {required("surface", PinType::surface), spawner}, run_surface);
    registry.add_execution("GenerateCollision",
                           "Asks for collision chunks of the world's surface; without a `spawner`, "
                           "of LOD 0 within 64 voxels.",
                           {spawner}, run_collision);
    registry.add_execution(
        "RenderMesh",
        "Puts an instance at each point, in chunks up to `max_lod`. `mesh` is a "
        "path, or a name for the host. Each mesh that SetPointMesh gives is a further layer, "
        "called `node:mesh`.",
        {required("points", PinType::points),
         {"mesh", PinType::text, ""},
         integer("max_lod", 2),
         constant("collision", 0)},
        run_render_mesh);
    registry.add_execution("RenderSurface",
                           "Draws a further surface, such as a sea, as meshes of its own with one "
                           "`material`. It has no collision, and edits do not change it.",
                           {required("surface", PinType::surface), integer("material", 0)},
                           run_render_surface);
    registry.add_execution("WriteVolumeTexture",
                           "Offers the host a grid of `value`, under this node's name.",
                           {number("value"), typed("bounds", PinType::box), integer("size_x", 32),
                            integer("size_y", 32), integer("size_z", 32)},
                           run_volume_texture);

    const auto execution = [](std::string_view name) { return required(name, PinType::execution); };
    NodeDefinition& execute = registry.add(
        "Execute", "Runs what is linked to it, such as an output of a function.",
        {execution("execution")}, [](NodeContext& n) { return gather(n, {"execution"}); });
    execute.outputs.clear();
    execute.form = NodeForm::execution;
    registry
        .add("MergeExecs", "All of the inputs that are given.",
             {execution("a"), execution("b"), execution("c"), execution("d")},
             [](NodeContext& n) {
                 return gather(n, {"a", "b", "c", "d"});
             })
        .gives(PinType::execution)
        .form = NodeForm::execution;

    const PinInfo chunk_size = choice("chunk_size", {"large", "small"});
    registry
        .add("MakeScreenSizeChunkSpawner",
             "Splits a chunk when its width is more than `screen_size` times its distance. Chunks "
             "are 32 or 16 cells wide.",
             {constant("screen_size", 0.5), integer("max_lod", 5), chunk_size},
             [](NodeContext& n) {
                 const double distance = 2.0 * chunk_size_of(n) /
                                         static_cast<double>(n.constant("screen_size", 0.01F, 100));
                 return Value::holding(
                     PinType::spawner,
                     ChunkSpawner{chunk_size_of(n), true,
                                  n.integer("max_lod", 0, max_view_lod_count - 1), distance});
             })
        .gives(PinType::spawner);
    registry
        .add("MakeInvokerChunkSpawner", "Chunks of one LOD, within `distance` of the viewers.",
             {constant("distance", 64), integer("lod", 0), chunk_size},
             [](NodeContext& n) {
                 const auto distance =
                     static_cast<double>(n.constant("distance", 1, max_coordinate / 2.0F));
                 return Value::holding(
                     PinType::spawner,
                     ChunkSpawner{chunk_size_of(n), false, n.integer("lod", 0, max_lod_count - 1),
                                  distance});
             })
        .gives(PinType::spawner);
}

}  // namespace karst::graph
