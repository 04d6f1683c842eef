// What MeshSettings make of one chunk.
#include "terrain/src/chunk_builder.hpp"

#include "mesher/meshing.hpp"
#include "support/fields.hpp"
#include "support/host.hpp"
#include "support/watched_store.hpp"
#include "world/src/volume.hpp"

namespace karst::test {
namespace {

std::shared_ptr<const Generator> level_ground() {
    return std::make_shared<Field>([](const Vec3& at) { return at.y - 20.5F; },
                                   [](const Vec3&) { return MaterialBlend::only(1); });
}

terrain::Contents contents_of(const world::Volume& volume, int lod, const MeshSettings& settings) {
    terrain::Job job{{}, std::make_shared<std::atomic<bool>>(false)};
    job.chunk.key.lod = lod;
    return terrain::build_chunk(volume.state(), job, 32, terrain::recipe_for(settings)).contents;
}

void ignore_change(const std::shared_ptr<const world::WorldState>& /*world*/,
                   const streaming::ChangedSpace& /*changed*/) {}

TEST(DetailJob, IsOnlyForCoarseChunksAndHasNoTexelsBelowAVoxel) {
    const world::Volume volume({level_ground()}, ignore_change);
    const MeshSettings settings{.detail = {.texels_per_cell = 8, .first_lod = 2}};
    EXPECT_FALSE(contents_of(volume, 1, settings).bake_detail);
    EXPECT_FALSE(contents_of(volume, 3, {}).bake_detail);
    EXPECT_EQ(must(contents_of(volume, 2, settings).bake_detail(false))->tile_size, 9);
    EXPECT_EQ(must(contents_of(volume, 4, settings).bake_detail(false))->tile_size, 17);
    EXPECT_EQ(must(contents_of(volume, 4, settings).bake_detail(true)), nullptr);
}

TEST(DetailJob, ShowsModifiersAndSavedEditsThatFallBetweenTheVertices) {
    const auto store = std::make_shared<WatchedStore>();
    const Vec3 dent(72, 24, 72);
    const Vec3 bump(136, 17, 136);
    {
        Terrain terrain = must(Terrain::create({level_ground(), {}, {0}, {}, {store}}));
        must(terrain.edit(Brush{Sphere{dent, 8}, BrushMode::remove}));
        must(
            terrain.edit(Brush{.shape = Sphere{dent, 9}, .mode = BrushMode::paint, .material = 6}));
        must(terrain.commit_and_wait());
    }
    store->finest = max_lod_count;
    world::Volume volume({level_ground(), store}, ignore_change);
    must(volume.add_modifier({Sphere{bump, 8}}));
    const terrain::Contents contents = contents_of(volume, 4, {.detail = {8}});
    const auto texture = must(contents.bake_detail(false));
    EXPECT_EQ(store->finest, 1);

    const auto at = [&](float x, float z) {
        return texture->look_up({x, 20.5F, z}, {0, 1, 0}).value();
    };
    EXPECT_GT(at(dent.x - 5, dent.z).normal.x, 0.3);
    EXPECT_LT(at(dent.x + 3, dent.z).normal.x, -0.3);
    EXPECT_EQ(at(dent.x, dent.z).materials.weight_of(6), 255);
    EXPECT_LT(at(bump.x - 5, bump.z).normal.x, -0.3);
    EXPECT_GT(at(bump.x + 3, bump.z).normal.x, 0.3);
    EXPECT_LT(degrees_between(at(100, 100).normal, {0, 1, 0}), 1);
    EXPECT_EQ(at(100, 100).materials.weight_of(1), 255);
}

TEST(MeshSettings, PackAClosedPlanetIntoTheHostsBuffers) {
    struct Upload {
        ChunkKey key;
        std::vector<std::byte> vertices;
        std::vector<std::uint16_t> indices;
    };
    TerrainSettings settings{compiled(planet_graph()), small_lods, {2}};
    settings.meshes = {.triangle_materials = true, .packing = {{Winding::clockwise}}};
    settings.meshes.allocate = [](const ChunkKey& key, const PackedLayout& layout) {
        const auto upload = std::make_shared<Upload>(Upload{key});
        upload->vertices.resize(layout.vertex_bytes() + 64);
        upload->indices.resize(layout.index_count);
        return PackedBuffers{upload->vertices, upload->indices, upload};
    };
    Terrain terrain = must(Terrain::create(settings));
    must(terrain.add_viewer(on_top));
    Weld weld;
    std::size_t triangles = 0;
    for (const ChangeGroup& group : terrain.wait_until_idle().groups) {
        for (const ChunkMesh& chunk : group.added) {
            const auto& upload = *static_cast<const Upload*>(chunk.packed->buffers.owner.get());
            EXPECT_EQ(upload.key, chunk.key);
            EXPECT_EQ(chunk.byte_size(), upload.vertices.size() - 64 + 2 * upload.indices.size());
            EXPECT_TRUE(chunk.mesh->empty());
            weld.add(must(unpack_mesh(*chunk.packed)), chunk.origin);
            triangles += chunk.triangle_count();
        }
    }
    EXPECT_TRUE(weld.is_closed());
    const Host plain = fresh_load(settings.generator, {on_top});
    EXPECT_NEAR(weld.volume(), plain.weld.volume(), 20);
    for (const auto& [key, chunk] : plain.chunks) {
        triangles -= chunk.triangle_count();
    }
    EXPECT_EQ(triangles, 0U);
}

TEST(MeshSettings, SimplifyDrawingAndCollisionEachByItsOwnError) {
    const auto count = [](float drawing, float collision) {
        TerrainSettings settings{compiled(planet_graph()), small_lods, {0}};
        settings.meshes.simplify = drawing;
        settings.collision.simplify = collision;
        Terrain terrain = must(Terrain::create(settings));
        Viewer viewer = on_top;
        viewer.collision_distance = 20;
        must(terrain.add_viewer(viewer));
        const Update update = terrain.wait_until_idle();
        Host host;
        host.apply(update);
        EXPECT_TRUE(host.weld.is_closed());
        const auto triangles = [](const std::vector<ChangeGroup>& groups) {
            std::size_t sum = 0;
            for (const ChangeGroup& group : groups) {
                for (const ChunkMesh& chunk : group.added) {
                    sum += chunk.triangle_count();
                }
            }
            return sum;
        };
        return std::pair(triangles(update.groups), triangles(update.collision));
    };
    const auto [few_drawn, all_solid] = count(0.5F, 0);
    const auto [all_drawn, few_solid] = count(0, 0.5F);
    EXPECT_LT(few_drawn, all_drawn * 2 / 3);
    EXPECT_LT(few_solid, all_solid * 2 / 3);
}

TEST(MeshSettings, ReportAHostsBufferThatIsTooSmall) {
    const world::Volume volume({level_ground()}, ignore_change);
    std::array<std::byte, 8> memory{};
    const MeshSettings settings{.packing = PackSettings{},
                                .allocate = [&](auto, auto) { return PackedBuffers{memory}; }};
    const terrain::Job job{{}, std::make_shared<std::atomic<bool>>(false)};
    const auto report =
        terrain::build_chunk(volume.state(), job, 32, terrain::recipe_for(settings));
    EXPECT_TRUE(mentions(report.error.value().message, {"0,0,0", "meshes.allocate", "8 bytes"}));
    EXPECT_EQ(memory, decltype(memory){});
}

TEST(MeshSettings, AreChecked) {
    const auto create = [](const MeshSettings& meshes) {
        return Terrain::create({.meshes = meshes});
    };
    EXPECT_TRUE(fails_with(create({.simplify = NAN}), {"meshes.simplify", "0 to 4"}));
    EXPECT_TRUE(fails_with(create({.detail = {3}}), {"texels_per_cell is 3"}));
    EXPECT_TRUE(fails_with(create({.detail = {4, 0}}), {"first_lod is 0"}));
    EXPECT_TRUE(fails_with(create({.allocate = [](auto, auto) { return PackedBuffers(); }}),
                           {"set meshes.packing"}));
    EXPECT_TRUE(
        fails_with(Terrain::create({.collision = {.simplify = -1}}), {"collision.simplify"}));
}

}  // namespace
}  // namespace karst::test
