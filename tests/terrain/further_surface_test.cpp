#include "support/host.hpp"

namespace karst::test {
namespace {

/// A graph whose ground has the distance `ground`, if any, and whose sea has the distance `water`.
Graph with_sea(const std::string& ground, const std::string& water) {
    Graph graph = ground.empty() ? Graph() : formula_graph(ground);
    graph.add("water", "Expression", {{"expression", water}});
    graph.add("body", "MakeVolumetricSurface", {{"distance", "water"}});
    graph.add("sea", "RenderSurface", {{"surface", "body"}, {"material", 3}});
    return graph;
}

struct SeaScene {
    Terrain terrain;
    std::map<ChunkKey, ChunkMesh> chunks;
    std::vector<ChunkMesh> collision;

    SeaScene(Graph graph, const Viewer& viewer, TerrainSettings settings = {})
        : terrain([&] {
              settings.generator = compiled(std::move(graph));
              settings.lod = small_lods;
              settings.threading = {0};
              return must(Terrain::create(settings));
          }()) {
        must(terrain.add_viewer(viewer));
        settle();
    }

    void settle() {
        const Update update = terrain.wait_until_idle();
        EXPECT_TRUE(update.errors.empty());
        for (const ChangeGroup& group : update.groups) {
            for (const ChunkKey& key : group.removed) {
                chunks.erase(key);
            }
            for (const ChunkMesh& chunk : group.added) {
                chunks[chunk.key] = chunk;
            }
        }
        for (const ChangeGroup& group : update.collision) {
            collision.insert(collision.end(), group.added.begin(), group.added.end());
        }
    }

    /// The corners of the sea's triangles, in the world.
    [[nodiscard]] std::vector<std::array<Vec3d, 3>> triangles() const {
        std::vector<std::array<Vec3d, 3>> all;
        for (const auto& [key, chunk] : chunks) {
            for (const SurfaceMesh& surface : chunk.surface_meshes) {
                const Mesh& mesh = *surface.mesh;
                EXPECT_TRUE(is_sound(mesh));
                for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
                    (i % 3 == 0 ? all.emplace_back() : all.back())[i % 3] =
                        Vec3d(chunk.origin) + Vec3d(mesh.positions[mesh.indices[i]]);
                }
            }
        }
        return all;
    }

    /// Whether the sea lies above or below a place.
    [[nodiscard]] bool is_wet(double x, double z) const {
        const std::vector<std::array<Vec3d, 3>> all = triangles();
        return std::any_of(all.begin(), all.end(), [&](const std::array<Vec3d, 3>& corners) {
            const auto is_left_of = [&](int from, int to) {
                return glm::cross(corners[to] - corners[from], Vec3d(x, 0, z) - corners[from]).y >=
                       0;
            };
            return is_left_of(0, 1) && is_left_of(1, 2) && is_left_of(2, 0);
        });
    }
};

TEST(FurtherSurfaces, AreClosedAcrossLodsWhenSimplifiedAndPacked) {
    const Graph graph = with_sea("sqrt(x^2 + y^2 + z^2) - 20", "sqrt(x^2 + y^2 + z^2) - 48.3");
    std::size_t plain_triangles = 0;
    for (const MeshSettings& meshes :
         {MeshSettings{}, MeshSettings{.simplify = 0.25F, .packing = PackSettings{}}}) {
        const SeaScene scene(graph, on_top, {.meshes = meshes});
        Weld weld;
        std::set<int> lods;
        std::size_t triangles = 0;
        std::size_t bytes = 0;
        for (const auto& [key, chunk] : scene.chunks) {
            triangles +=
                chunk.packed ? chunk.packed->triangle_count() : chunk.mesh->triangle_count();
            bytes += chunk.packed ? chunk.packed->byte_size() : chunk.mesh->byte_size();
            for (const SurfaceMesh& surface : chunk.surface_meshes) {
                ASSERT_EQ(surface.packed != nullptr, meshes.packing.has_value());
                const Mesh mesh =
                    surface.packed ? must(unpack_mesh(*surface.packed)) : *surface.mesh;
                weld.add(mesh, chunk.origin);
                lods.insert(key.lod);
                triangles += mesh.triangle_count();
                bytes += surface.packed ? surface.packed->byte_size() : mesh.byte_size();
            }
        }
        EXPECT_TRUE(weld.is_closed());
        EXPECT_NEAR(weld.volume() / (4.18879 * 48.3 * 48.3 * 48.3), 1, 0.04);
        EXPECT_GE(lods.size(), 3U);
        EXPECT_EQ(scene.terrain.stats().shown_triangles, triangles);
        EXPECT_EQ(scene.terrain.stats().shown_bytes, bytes);
        EXPECT_TRUE(plain_triangles == 0 || triangles < plain_triangles);
        plain_triangles = triangles;
    }
}

TEST(FurtherSurfaces, EndJustBehindTheShoreAndFillWhatIsDugThere) {
    SeaScene scene(with_sea("y - x", "y - 0.5"), {{0, 0, 0}, 100, 20});
    EXPECT_TRUE(scene.is_wet(-60.3, 7.1));
    EXPECT_TRUE(scene.is_wet(0.6, 0.2));
    EXPECT_FALSE(scene.is_wet(2.3, 0.2));
    EXPECT_FALSE(scene.is_wet(10.3, 0.2));
    must(scene.terrain.edit(Brush{.shape = Sphere{{10, 0, 0}, 3}, .mode = BrushMode::remove}));
    scene.settle();
    EXPECT_TRUE(scene.is_wet(10.3, 0.2));
    EXPECT_FALSE(scene.is_wet(4.3, 0.2));

    ASSERT_FALSE(scene.collision.empty());
    for (const ChunkMesh& chunk : scene.collision) {
        EXPECT_TRUE(chunk.surface_meshes.empty());
    }
}

TEST(FurtherSurfaces, CostNoChunksWhereTheyAreBuried) {
    const SeaScene dry(formula_graph("y - 200.5"), {{0, 0, 0}, 400});
    const SeaScene buried(with_sea("y - 200.5", "y - 0.5"), {{0, 0, 0}, 400});
    EXPECT_TRUE(buried.triangles().empty());
    EXPECT_EQ(buried.terrain.stats().built_chunks, dry.terrain.stats().built_chunks);
}

TEST(FurtherSurfaces, CoverExactlyTheWorldsBounds) {
    const Box bounds{{-37, -50, -5}, {70, 50, 43}};
    const SeaScene scene(with_sea("", "y - 0.5"), {{0, 0, 0}, 400},
                         {.meshes = {.simplify = 0.5F}, .space = {.bounds = bounds}});
    double covered = 0;
    for (const auto& [a, b, c] : scene.triangles()) {
        covered += std::abs(glm::cross(b - a, c - a).y) / 2;
        EXPECT_EQ(bounds.joined({a, a}).joined({b, b}).joined({c, c}), bounds);
    }
    EXPECT_NEAR(covered, 107 * 48, 1e-6);
}

TEST(FurtherSurfaces, LieAmongBlocks) {
    Graph graph = with_sea("", "y - 0.5");
    graph.add("cliff", "Expression", {{"expression", "clamp(floor(x) - 3, 0, 1)"}});
    graph.add("out", "OutputType", {{"value", "cliff"}});
    SeaScene scene(graph, {{0, 0, 0}, 60});
    EXPECT_TRUE(scene.is_wet(-40.3, 0.2));
    EXPECT_TRUE(scene.is_wet(3.7, 0.2));
    EXPECT_FALSE(scene.is_wet(4.3, 0.2));
    must(scene.terrain.edit(SetVoxel{.position = {4, 0, 0}, .type = 0}));
    scene.settle();
    EXPECT_TRUE(scene.is_wet(4.3, 0.2));
}

TEST(FurtherSurfaces, FollowANewGenerator) {
    SeaScene scene(with_sea("y + 30", "y - 0.5"), {{0, 0, 0}, 60});
    scene.terrain.set_generator(compiled(with_sea("y + 30", "y - 20.5")));
    scene.settle();
    ASSERT_FALSE(scene.triangles().empty());
    for (const auto& [a, b, c] : scene.triangles()) {
        EXPECT_NEAR(a.y, 20.5, 0.01);
    }
}

}  // namespace
}  // namespace karst::test
