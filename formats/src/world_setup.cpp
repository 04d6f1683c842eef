#include <glm/geometric.hpp>

#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "karst/formats/godot_save.hpp"
#include "karst/formats/mesh_files.hpp"
#include "karst/formats/world_file.hpp"
#include "karst/formats/world_parameters.hpp"
#include "karst/scatter/scatter.hpp"
#include "karst/streaming/save.hpp"

namespace karst {
namespace {

/// Each triangle gets vertices of its own, with its normal. Those with no area are left out.
Result<Mesh> faceted(const Mesh& source) {
    Mesh mesh;
    for (std::size_t first = 0; first + 2 < source.indices.size(); first += 3) {
        const auto corner = [&](std::size_t i) {
            return source.positions[source.indices[first + i]];
        };
        const Vec3 area = glm::cross(corner(1) - corner(0), corner(2) - corner(0));
        for (std::size_t i = 0; i < 3 && std::isnormal(glm::length(area)); ++i) {
            mesh.indices.push_back(static_cast<std::uint32_t>(mesh.positions.size()));
            mesh.positions.push_back(corner(i));
            mesh.normals.push_back(glm::normalize(area));
            mesh.colors.push_back(source.colors.empty() ? Color{190, 190, 190}
                                                        : source.colors[source.indices[first + i]]);
        }
    }
    return mesh.empty() ? fail("it has no triangles; export it with some") : Result<Mesh>(mesh);
}

Result<Mesh> load_model(const std::string& name, const World& world) {
    const std::filesystem::path path = formats::resolve_path(world.folder, name);
    const std::string extension = formats::extension_of(path);
    if (extension == ".obj" || extension == ".gltf" || extension == ".glb") {
        KARST_ASSIGN(const Mesh mesh, load_mesh(world.files, path));
        return within(formats::to_text(path), faceted(mesh));
    }
    return faceted({.positions = {{0, 2, 0}, {0.5, 0, 0}, {-0.25, 0, -0.43}, {-0.25, 0, 0.43}},
                    .indices = {0, 1, 2, 0, 2, 3, 0, 3, 1, 1, 3, 2},
                    .colors = std::vector(4, Color{255, 0, 220})});
}

void follow(const GraphOrders& orders, WorldSetup& setup) {
    LodSettings& lod = setup.settings.lod;
    if (const std::optional<ChunkSpawner>& spawner = orders.surface) {
        lod.chunk_size = spawner->chunk_size;
        lod.lod_count = spawner->lod + 1;
        lod.finest_lod = spawner->by_screen_size ? 0 : spawner->lod;
        (spawner->by_screen_size ? lod.lod_distance : setup.viewer.view_distance) =
            spawner->distance;
    }
    if (orders.collision) {
        setup.settings.collision.lod = orders.collision->lod;
        setup.viewer.collision_distance = orders.collision->distance;
    }
}

/// Whether a graph has the parameter or the node that a path starts with.
bool has_start_of(const Graph& graph, std::string_view path) {
    const std::size_t slash = path.find('/');
    const auto is_named = [&](const auto& item) {
        return same_name(item.name, path.substr(0, slash));
    };
    return slash == std::string_view::npos
               ? std::any_of(graph.parameters.begin(), graph.parameters.end(), is_named)
               : std::any_of(graph.nodes.begin(), graph.nodes.end(), is_named);
}

Result<> set_in_passes(std::vector<Pass>& passes, std::string_view path, const Argument& value) {
    bool is_found = false;
    for (Pass& pass : passes) {
        Graph* graph = std::get_if<Graph>(&pass);
        if (graph == nullptr && std::get<StructurePass>(pass).condition) {
            graph = &*std::get<StructurePass>(pass).condition;
        }
        if (graph != nullptr && has_start_of(*graph, path)) {
            KARST_TRY(graph->set_parameter(path, value));
            is_found = true;
        }
    }
    if (!is_found) {
        return fail("no pass has a parameter ", quote(path), "; name one that a pass declares");
    }
    return {};
}

}  // namespace

Result<> set_parameter(World& world, std::string_view path, const Argument& value) {
    return public_call([&]() -> Result<> {
        if (world.passes.empty()) {
            return world.graph.set_parameter(path, value);
        }
        std::vector<Pass> changed = world.passes;
        KARST_TRY(set_in_passes(changed, path, value));
        world.passes = std::move(changed);
        return {};
    });
}

Result<std::shared_ptr<Store>> open_world_save(const World& world,
                                               std::vector<std::string>& warnings) {
    return public_call([&]() -> Result<std::shared_ptr<Store>> {
        if (!world.save) {
            return nullptr;
        }
        if (!is_godot_save(*world.save)) {
            KARST_ASSIGN(std::shared_ptr<Store> base, open_save(*world.save, SaveAccess::read));
            return layer_stores(std::move(base), make_memory_store());
        }
        std::shared_ptr<Store> store = make_memory_store();
        KARST_ASSIGN(const ImportedSave imported, import_godot_save_to_store(*world.save, store));
        for (const std::string& warning : imported.warnings) {
            warnings.push_back(placed(formats::to_text(*world.save), warning));
        }
        return store;
    });
}

Result<WorldSetup> set_up_world(const World& world, const ParameterValues& parameters,
                                const EvaluationOptions& options) {
    return public_call([&]() -> Result<WorldSetup> {
        WorldSetup setup{.settings = {.lod = world.lod,
                                      .edits = {world.undiggable},
                                      .blocks = world.blocks,
                                      .modifiers = world.modifiers,
                                      .space = {.bounds = world.bounds}},
                         .viewer = {world.view.viewer.value_or(Vec3d(0)), world.view.view_distance},
                         .palette = world.palette};
        if (!world.passes.empty()) {
            KARST_ASSIGN(setup.settings.generator,
                         make_pass_generator(world.passes, parameters, options, world.environment));
            return setup;
        }
        const Graph air{.nodes = {{"air", "OutputType"}}};
        const bool is_empty = world.graph.nodes.empty() && world.blocks.library != nullptr;
        KARST_ASSIGN(const GraphGenerator::Pointer generator,
                     GraphGenerator::create(is_empty ? air : world.graph, parameters, options,
                                            world.environment));
        setup.settings.generator = generator;
        follow(generator->orders(), setup);
        setup.palette.attribute_names = generator->attribute_names();
        const std::span<const SurfaceLayer> surfaces = generator->surface_layers();
        setup.palette.surface_layers.assign(surfaces.begin(), surfaces.end());
        const Scatter scatter(*generator);
        for (const InstanceLayer& layer : scatter.layers()) {
            KARST_ASSIGN(Mesh mesh, within(placed(world.graph.name, "node " + quote(layer.name)),
                                           load_model(layer.mesh, world)));
            setup.palette.models.push_back({layer.name, std::move(mesh)});
        }
        return setup;
    });
}

}  // namespace karst
