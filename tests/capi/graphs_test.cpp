// Further surfaces, doubles, priorities, custom nodes and parameters, through the C interface.
#include <atomic>
#include <vector>

#include "capi/fixture.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

class CGraphs : public CInterface {
protected:
    /// Starts afresh with another world.
    void adopt(karst_world next, const karst_terrain_settings* settings = nullptr) {
        OK(karst_terrain_destroy(terrain));
        OK(karst_world_destroy(world));
        world = next;
        OK(karst_terrain_create(world, settings, &terrain));
    }

    void use_graph(const char* json, const karst_terrain_settings* settings = nullptr) {
        karst_world next{};
        OK(karst_world_from_graph(json, &next));
        adopt(next, settings);
    }

    [[nodiscard]] float distance_at(double x, double y, double z) const {
        const std::array point{x, y, z};
        float distance = 0;
        const karst_voxels voxels{.sdf = &distance};
        EXPECT_EQ(karst_terrain_sample(terrain, point.data(), 1, &voxels), KARST_OK)
            << karst_last_error();
        return distance;
    }
};

constexpr const char* lagoon = R"({"karst": 1, "nodes": {
    "bed": {"type": "MakeHeightSurface", "height": -40.5},
    "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "bed"},
    "level": {"type": "MakeHeightSurface", "height": 2.5},
    "lagoon": {"type": "RenderSurface", "surface": "level", "material": 6}}})";

TEST_F(CGraphs, HandsOverFurtherSurfacesWithTheirLooks) {
    use_graph(lagoon);
    const karst_update update = whole_view(70);
    std::size_t triangles = 0;
    std::size_t wet_triangles = 0;
    for (std::size_t change = 0; change < info_of(update).change_count; ++change) {
        karst_change facts{};
        const void* items = nullptr;
        std::size_t count = 0;
        OK(karst_update_change(update, change, &facts));
        OK(karst_update_array(update, change, KARST_INDICES, &items, &count));
        triangles += count / 3;
        OK(karst_update_surface_mesh_count(update, change, &count));
        karst_surface_mesh mesh{};
        for (std::size_t index = 0; index < count; ++index) {
            OK(karst_update_surface_mesh(update, change, index, &mesh));
            EXPECT_EQ(mesh.triangles.positions[1] + static_cast<float>(facts.origin[1]), 2.5F);
            EXPECT_EQ(mesh.normals[1], 1);
            wet_triangles += mesh.triangles.index_count / 3;
        }
        EXPECT_EQ(karst_update_surface_mesh(update, change, count, &mesh), KARST_FAILED);
    }
    OK(karst_update_destroy(update));
    EXPECT_GT(wet_triangles, 1000U);
    EXPECT_EQ(stats().shown_triangles, triangles + wet_triangles);

    const char* name = nullptr;
    karst_surface_look look{};
    OK(karst_terrain_name(terrain, KARST_NAME_SURFACE_LAYER, 0, &name));
    EXPECT_STREQ(name, "lagoon");
    OK(karst_terrain_surface_look(terrain, 0, &look));
    EXPECT_EQ(look.material, 6U);
    EXPECT_LT(look.opacity, 1);
    EXPECT_EQ(karst_terrain_surface_look(terrain, 1, &look), KARST_FAILED);
}

TEST_F(CGraphs, PacksFurtherSurfacesIntoTheHostsMemory) {
    using Memory = std::vector<std::uint16_t>;
    const karst_packing packing{
        .allocate =
            [](void*, const int32_t*, const karst_packed_layout* layout,
               karst_packed_buffers* buffers) {
                auto* const memory =
                    new Memory(layout->index_count + layout->vertex_count * layout->stride);
                *buffers = {memory->data() + layout->index_count, memory->data(), memory};
            },
        .discard = [](void* owner, void*) { delete static_cast<Memory*>(owner); }};
    const karst_terrain_settings settings{.size = sizeof settings, .packing = &packing};
    use_graph(lagoon, &settings);
    const karst_update update = whole_view(20);
    std::size_t taken = 0;
    for (std::size_t change = 0; change < info_of(update).change_count; ++change) {
        karst_surface_mesh mesh{};
        void* owner = nullptr;
        if (karst_update_surface_mesh(update, change, 0, &mesh) == KARST_OK) {
            OK(karst_update_take_surface_buffers(update, change, 0, &owner));
            const std::unique_ptr<Memory> memory(static_cast<Memory*>(owner));
            EXPECT_EQ(mesh.packed.indices, memory->data());
            EXPECT_EQ(mesh.triangles.index_count, 0U);
            ++taken;
        }
    }
    EXPECT_GT(taken, 0U);
    OK(karst_update_destroy(update));
}

TEST_F(CGraphs, RunsAHostsGeneratorInDoublesABillionVoxelsOut) {
    std::int32_t reach = 0;
    OK(karst_world_reach(world, &reach));
    EXPECT_EQ(reach, 1 << 23);
    const karst_double_generator wall{
        .channels = KARST_CHANNEL_SDF,
        .sample = [](void*, const double* points, size_t count, const karst_voxels* out,
                     karst_reply*) {
            for (std::size_t i = 0; i < count; ++i) {
                out->sdf[i] = static_cast<float>(points[3 * i] - 1'000'000'000.5);
            }
        }};
    karst_world next{};
    OK(karst_world_from_double_generator(&wall, &next));
    adopt(next);
    OK(karst_world_reach(world, &reach));
    EXPECT_EQ(reach, 1 << 30);
    EXPECT_EQ(distance_at(1'000'000'000.625, 0, 0), 0.125F);
    const std::array<double, 3> start{1'000'000'010, 0.25, 0.25};
    const std::array<double, 3> west{-1, 0, 0};
    karst_hit hit{};
    OK(karst_terrain_raycast(terrain, start.data(), west.data(), 30, &hit));
    EXPECT_NEAR(hit.distance, 9.5, 1e-6);
    OK(karst_terrain_dig(terrain, hit.position, 3, nullptr));
    OK(karst_terrain_raycast(terrain, start.data(), west.data(), 30, &hit));
    EXPECT_NEAR(hit.distance, 12.5, 0.1);
}

TEST_F(CGraphs, OrdersModifiersByPriorityAndPaintsWithThem) {
    karst_brush brush = karst_default_brush();
    brush.from[1] = 20;
    brush.radius = 4;
    karst_modifier rock{};
    karst_modifier other{};
    OK(karst_modifier_add_brush(terrain, &brush, &rock));
    karst_brush hole = brush;
    hole.mode = KARST_BRUSH_REMOVE;
    OK(karst_modifier_add_brush(terrain, &hole, &other));
    EXPECT_GT(distance_at(0, 20, 0), 0);
    OK(karst_modifier_set_priority(rock, 1));
    EXPECT_EQ(distance_at(0, 20, 0), -4);
    brush.radius = 3;
    OK(karst_modifier_set_brush(rock, &brush));
    EXPECT_EQ(distance_at(0, 20, 0), -3);

    brush.from[1] = 3;
    brush.mode = KARST_BRUSH_PAINT;
    brush.material = 9;
    OK(karst_modifier_set_brush(rock, &brush));
    karst_hit hit{};
    OK(karst_terrain_raycast(terrain, above.data(), down.data(), 99, &hit));
    EXPECT_EQ(hit.material, 9U);
    EXPECT_EQ(ground_height(), 3.5);
}

/// Its output "over" is the height of `at` over `a + b + c`, and "under" is the opposite.
struct LevelNode {
    std::atomic<int> releases = 0;
    std::atomic<bool> fails = false;
    std::array<karst_node_input, 4> inputs{{{"a", KARST_INPUT_NUMBER, {1}},
                                            {"at", KARST_INPUT_POSITION},
                                            {"b", KARST_INPUT_NUMBER, {2}},
                                            {"c", KARST_INPUT_NUMBER, {0}}}};
    std::array<const char*, 2> outputs{"under", "over"};

    static void evaluate(void* context, const float* const* in, float* const* out, size_t count,
                         karst_reply* reply) {
        if (static_cast<LevelNode*>(context)->fails) {
            karst_reply_error(reply, KARST_ERROR_OTHER, "the level is lost");
        }
        for (std::size_t i = 0; i < count; ++i) {
            out[1][i] = in[2][i] - (in[0][i] + in[4][i] + in[5][i]);
            out[0][i] = -out[1][i];
        }
    }

    static void bounds(void* /*context*/, const float* in, float* out) {
        out[2] = in[4] - (in[1] + in[9] + in[11]);
        out[3] = in[5] - (in[0] + in[8] + in[10]);
    }

    karst_custom_node describe() {
        return {"Level",
                inputs.data(),
                inputs.size(),
                outputs.data(),
                outputs.size(),
                evaluate,
                bounds,
                [](void* context) { ++static_cast<LevelNode*>(context)->releases; },
                this};
    }
};

constexpr const char* with_level = R"({"karst": 1, "nodes": {
    "level": {"type": "Level", "c": 4.5}, "out": {"type": "OutputSDF", "sdf": "level.over"}}})";

TEST_F(CGraphs, RunsCustomNodesWithManyInputsAndOutputs) {
    LevelNode level;
    karst_custom_node node = level.describe();
    const TemporaryFolder folder;
    const std::string path = folder.write("level.json", with_level).string();
    std::vector<std::uint64_t> built;
    for (const bool has_bounds : {true, false}) {
        karst_world next{};
        node.bounds = has_bounds ? node.bounds : nullptr;
        OK(has_bounds ? karst_world_from_graph_with_nodes(with_level, &node, 1, &next)
                      : karst_world_load_with_nodes(nullptr, path.c_str(), &node, 1, &next));
        adopt(next);
        EXPECT_EQ(ground_height(), 7.5);
        OK(karst_update_destroy(whole_view(70)));
        built.push_back(stats().built_chunks);
    }
    EXPECT_LT(2 * built[0], built[1]);

    level.fails = true;
    karst_hit hit{};
    EXPECT_EQ(karst_terrain_raycast(terrain, above.data(), down.data(), 99, &hit), KARST_FAILED);
    EXPECT_TRUE(mentions(karst_last_error(), {"the level is lost"}));
    EXPECT_EQ(level.releases, 1);
    use_graph(plane);
    EXPECT_EQ(level.releases, 2);
}

TEST_F(CGraphs, RefusesIncompleteCustomNodesAndKeepsNoContext) {
    LevelNode level;
    const auto refuses = [&](const karst_custom_node* node, std::string_view text) {
        karst_world next{};
        EXPECT_EQ(karst_world_from_graph_with_nodes(with_level, node, 1, &next), KARST_FAILED);
        return mentions(karst_last_error(), {text});
    };
    karst_custom_node node = level.describe();
    EXPECT_TRUE(refuses(nullptr, "null"));
    node.name = "Add";
    EXPECT_TRUE(refuses(&node, "taken"));
    level.inputs[2].kind = 7;
    EXPECT_TRUE(refuses(&node, "\"b\" is 7"));
    node.evaluate = nullptr;
    EXPECT_TRUE(refuses(&node, "evaluate"));
    EXPECT_EQ(level.releases, 0);
}

TEST_F(CGraphs, SetsRowsOfNumbersAndCurves) {
    use_graph(R"({"karst": 1, "parameters": {"lift": 0, "center": [0, 0, 0],
        "profile": {"type": "curve", "value": [[0, 0], [1, 0]]}}, "nodes": {
        "ball": {"type": "MakeSphereSurface", "center": "center", "radius": 1},
        "gap": {"type": "GetSurfaceDistance", "surface": "ball"},
        "bent": {"type": "Curve", "x": 0.5, "curve": {"parameter": "profile"}},
        "sum": {"type": "Expression", "expression": "gap + bent + lift"},
        "out": {"type": "OutputSDF", "sdf": "sum"}}})");
    const auto distance = [&] {
        EXPECT_EQ(karst_terrain_set_generator(terrain, world), KARST_OK);
        return distance_at(0, 0, 0);
    };
    const std::array<double, 3> center{3, 0, 4};
    OK(karst_world_set_numbers(world, "center", center.data(), 3));
    EXPECT_EQ(distance(), 4);
    const karst_curve_point high{0, 10};
    OK(karst_world_set_curve(world, "profile", &high, 1, 0, 1));
    OK(karst_world_set_parameter(world, "lift", 100));
    EXPECT_EQ(distance(), 114);
    OK(karst_world_set_numbers(world, "lift", center.data(), 1));
    EXPECT_EQ(distance(), 17);

    EXPECT_EQ(karst_world_set_numbers(world, "center", std::array<double, 5>{}.data(), 5),
              KARST_FAILED);
    EXPECT_EQ(karst_world_set_curve(world, "center", &high, 1, 0, 1), KARST_FAILED);
    EXPECT_EQ(karst_world_set_numbers(world, "centre", center.data(), 3), KARST_FAILED);
    EXPECT_TRUE(mentions(karst_last_error(), {"centre", "center"}));
    EXPECT_EQ(karst_world_set_image(world, "center", nullptr, 1, 1), KARST_NULL_POINTER);
    EXPECT_EQ(distance(), 17);
}

TEST_F(CGraphs, SetsImagesMeshesAndTables) {
    const TemporaryFolder folder;
    folder.write("small.obj",
                 "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
    const std::string path = folder
                                 .write("w.json", R"({"karst": 1, "parameters": {
        "map": {"type": "image", "value": {"width": 1, "height": 1, "pixels": [0]}},
        "rock": {"type": "mesh", "value": {"file": "small.obj", "resolution": 8}},
        "places": {"type": "table", "value": [[0, 0, 0]]}}, "nodes": {
        "body": {"type": "CreateVoxelizedMeshSurface", "mesh": {"parameter": "rock"}},
        "gap": {"type": "GetSurfaceDistance", "surface": "body"},
        "pixel": {"type": "Image", "x": 0, "y": 1, "image": {"parameter": "map"}},
        "sum": {"type": "Add", "a": "gap", "b": "pixel"},
        "out": {"type": "OutputSDF", "sdf": "sum"}}})")
                                 .string();
    karst_world next{};
    OK(karst_world_load(path.c_str(), &next));
    adopt(next);
    const auto distance = [&] {
        EXPECT_EQ(karst_terrain_set_generator(terrain, world), KARST_OK);
        return distance_at(2, 6, 6);
    };
    EXPECT_GT(distance(), 5);
    const std::array<float, 12> corners{0, 0, 0, 30, 0, 0, 0, 30, 0, 0, 0, 30};
    const std::array<std::uint32_t, 12> indices{0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};
    const karst_triangles large{corners.data(), 4, indices.data(), 12};
    OK(karst_world_set_mesh(world, "rock", &large, 30));
    EXPECT_NEAR(distance(), -2, 0.1);
    const std::array<float, 6> pixels{1, 2, 3, 4, 5, 6};
    OK(karst_world_set_image(world, "map", pixels.data(), 3, 2));
    EXPECT_NEAR(distance(), 2, 0.1);
    EXPECT_EQ(karst_world_set_image(world, "map", pixels.data(), -3, 2), KARST_FAILED);
    EXPECT_EQ(karst_world_set_mesh(world, "rock", &large, 2), KARST_FAILED);

    const std::array<double, 6> rows{};
    OK(karst_world_set_table(world, "places", rows.data(), 2, 3));
    OK(karst_world_set_table(world, "places", nullptr, 0, 3));
    EXPECT_EQ(karst_world_set_table(world, "places", rows.data(), 2, 0), KARST_FAILED);
    EXPECT_EQ(karst_world_set_table(world, "map", rows.data(), 2, 3), KARST_FAILED);
}

}  // namespace
}  // namespace karst::test
