#include <atomic>
#include <future>
#include <map>
#include <thread>

#include "capi/fixture.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

TEST_F(CInterface, StreamsMeshesInstancesAndCookedShapes) {
    std::atomic<int> living = 0;
    reopen({.size = sizeof(karst_terrain_settings),
            .cook = [](const karst_triangles* triangles, void* count) -> void* {
                ++*static_cast<std::atomic<int>*>(count);
                return new std::size_t(triangles->index_count);
            },
            .discard =
                [](void* shape, void* count) {
                    --*static_cast<std::atomic<int>*>(count);
                    delete static_cast<std::size_t*>(shape);
                },
            .context = &living});
    karst_viewer viewer{};
    karst_update update{};
    karst_update_info info{};
    const std::array<double, 3> middle{16, 4, 16};
    OK(karst_viewer_add(terrain, middle.data(), 9, 12, &viewer));
    OK(karst_terrain_wait(terrain, nullptr, 60, &update));
    OK(karst_update_describe(update, &info));
    ASSERT_EQ(info.change_count, 6U);  // One to draw, and it and four neighbours to collide with.

    karst_change change{};
    const void* items = nullptr;
    std::size_t count = 0;
    OK(karst_update_change(update, 5, &change));
    EXPECT_FALSE(change.is_collision || change.is_removal);
    OK(karst_update_array(update, 5, KARST_POSITIONS, &items, &count));
    EXPECT_EQ(count, 33U * 33);
    EXPECT_EQ(static_cast<const float*>(items)[4], 3.5F);
    OK(karst_update_array(update, 5, KARST_INSTANCES, &items, &count));
    ASSERT_EQ(count, 4U);
    const auto& instance = static_cast<const karst_instance*>(items)[3];
    const char* name = nullptr;
    EXPECT_NEAR(instance.position[1], 3.5, 1e-4);
    OK(karst_terrain_name(terrain, KARST_NAME_LAYER, instance.layer, &name));
    EXPECT_STREQ(name, "posts");

    void* shape = nullptr;
    OK(karst_update_take_cooked(update, 0, &shape));
    const std::unique_ptr<std::size_t> taken(static_cast<std::size_t*>(shape));
    EXPECT_EQ(*taken, 32U * 32 * 6);
    OK(karst_update_destroy(update));
    EXPECT_EQ(living, 1);

    OK(karst_viewer_remove(viewer));
    OK(karst_terrain_wait(terrain, nullptr, 60, &update));
    OK(karst_update_change(update, 5, &change));
    EXPECT_TRUE(change.is_removal);
    OK(karst_update_destroy(update));
}

TEST_F(CInterface, EditsModifiesAndSaves) {
    const TemporaryFolder folder;
    const std::string path = (folder.path / "save").string();
    const karst_terrain_settings settings{
        .size = sizeof settings, .save_folder = path.c_str(), .threads = -1};
    reopen(settings);
    karst_modifier modifier{};
    OK(karst_modifier_add(terrain, R"({"shape": "box", "min": [-5, 0, -5], "max": [5, 8.5, 5]})",
                          &modifier));
    EXPECT_EQ(ground_height(), 8.5);
    OK(karst_modifier_set(modifier, R"({"shape": "box", "min": [-5, 0, -5], "max": [5, 6.5, 5]})"));
    EXPECT_EQ(ground_height(), 6.5);
    OK(karst_modifier_remove(modifier));
    OK(karst_world_set_parameter(world, "height", 0.5));
    OK(karst_terrain_set_generator(terrain, world));
    EXPECT_EQ(ground_height(), 0.5);

    karst_edit_result result{};
    OK(karst_terrain_edit(
        terrain,
        R"({"op": "box", "mode": "remove", "min": [-4.5, -4.5, -4.5], "max": [4.5, 9, 4.5]})",
        &result));
    EXPECT_EQ(result.removed[0], 9 * 9 * 5);
    OK(karst_terrain_undo(terrain, nullptr));
    EXPECT_EQ(ground_height(), 0.5);
    OK(karst_terrain_redo(terrain, nullptr));
    OK(karst_terrain_set_data(terrain, "a\0b", 3));
    reopen(settings);
    EXPECT_EQ(ground_height(), -4.5);
    std::string data(2, ' ');
    std::size_t size = 0;
    OK(karst_terrain_data(terrain, data.data(), data.size(), &size));
    EXPECT_EQ(size, 3U);
    EXPECT_EQ(data, std::string("a\0", 2));
    OK(karst_terrain_destroy(terrain));
}

TEST_F(CInterface, QueriesBlocks) {
    OK(karst_terrain_destroy(terrain));
    OK(karst_world_destroy(world));
    OK(karst_world_from_graph(R"({"karst": 1, "nodes": {"out": {"type": "OutputType"}}})", &world));
    OK(karst_terrain_create(world, nullptr, &terrain));
    const std::array<std::int32_t, 3> block{0, -3, 0};
    OK(karst_terrain_set_block(terrain, block.data(), 300));
    karst_voxel voxel{};
    karst_hit hit{};
    OK(karst_terrain_voxel(terrain, block.data(), &voxel));
    OK(karst_terrain_raycast(terrain, above.data(), down.data(), 99, &hit));
    EXPECT_EQ(std::tuple(voxel.type, hit.material, hit.block[1]), std::tuple(300, 300U, -3));

    const karst_box body{{0, 0, 0}, {1, 2, 1}};
    std::array<double, 3> motion{0, -9, 0};
    int on_ground = 0;
    OK(karst_terrain_move_box(terrain, &body, motion.data(), 0, &on_ground));
    EXPECT_NEAR(motion[1], -2, 1e-9);
    EXPECT_EQ(on_ground, 1);
}

/// Each call that takes a handle, by the kind that it needs. Their pointers are all null.
std::multimap<std::string, karst_status (*)(std::uint64_t)> calls_by_kind() {
#define CALL(kind, function, ...)                                                         \
    {                                                                                     \
#kind, [](std::uint64_t id) { return function({id} __VA_OPT__(, ) __VA_ARGS__); } \
    }
    return {CALL(world, karst_world_set_parameter, nullptr, 0),
            CALL(world, karst_terrain_create, nullptr, nullptr),
            CALL(terrain, karst_terrain_name, 0, 0, nullptr),
            CALL(terrain, karst_viewer_add, nullptr, 1, 1, nullptr),
            CALL(terrain, karst_terrain_update, 0, nullptr),
            CALL(terrain, karst_terrain_wait, nullptr, 0, nullptr),
            CALL(terrain, karst_terrain_is_ready, nullptr, nullptr),
            CALL(terrain, karst_terrain_edit, nullptr, nullptr),
            CALL(terrain, karst_terrain_dig, nullptr, 1, nullptr),
            CALL(terrain, karst_terrain_set_block, nullptr, 1),
            CALL(terrain, karst_modifier_add, nullptr, nullptr),
            CALL(terrain, karst_terrain_raycast, nullptr, nullptr, 1, nullptr),
            CALL(terrain, karst_terrain_voxel, nullptr, nullptr),
            CALL(terrain, karst_terrain_distance, nullptr, nullptr, nullptr),
            CALL(terrain, karst_terrain_move_box, nullptr, nullptr, 0, nullptr),
            CALL(terrain, karst_terrain_set_data, nullptr, 1),
            CALL(terrain, karst_terrain_data, nullptr, 1, nullptr),
            CALL(viewer, karst_viewer_move, nullptr),
            CALL(modifier, karst_modifier_set, nullptr),
            CALL(update, karst_update_describe, nullptr),
            CALL(update, karst_update_change, 0, nullptr),
            CALL(update, karst_update_array, 0, 0, nullptr, nullptr),
            CALL(update, karst_update_message, 0, nullptr),
            CALL(update, karst_update_error_code, 0, nullptr),
            CALL(update, karst_update_take_cooked, 0, nullptr)};
#undef CALL
}

TEST_F(CInterface, RefusesNullStaleAndWrongHandlesAndNullPointers) {
    karst_viewer viewer{};
    karst_modifier modifier{};
    karst_update update{};
    OK(karst_viewer_add(terrain, above.data(), 9, 0, &viewer));
    OK(karst_modifier_add(terrain, R"({"shape": "sphere", "center": [0, 0, 0], "radius": 2})",
                          &modifier));
    OK(karst_terrain_update(terrain, 0, &update));
    const std::map<std::string, std::uint64_t> handles{
        {"world", world.id},           {"terrain", terrain.id}, {"viewer", viewer.id},
        {"modifier", modifier.id},     {"update", update.id},   {"none", 0},
        {"made up", ~std::uint64_t{0}}};
    for (const bool are_stale : {false, true}) {
        for (const auto& [needed, call] : calls_by_kind()) {
            for (const auto& [kind, id] : handles) {
                const bool is_right = kind == needed && !are_stale;
                EXPECT_EQ(call(id), is_right ? KARST_NULL_POINTER : KARST_BAD_HANDLE)
                    << needed << ' ' << kind;
                EXPECT_TRUE(mentions(karst_last_error(), {is_right ? "null" : needed}));
            }
        }
        const karst_status expected = are_stale ? KARST_BAD_HANDLE : KARST_OK;
        EXPECT_EQ(karst_terrain_destroy({world.id}), KARST_BAD_HANDLE);
        EXPECT_EQ(karst_terrain_destroy(terrain), expected);
        EXPECT_EQ(karst_world_destroy(world), expected);
        EXPECT_EQ(karst_update_destroy(update), expected);
    }
}

TEST_F(CInterface, AWorldBringsItsSaveItsPlaceAndItsWarnings) {
    const TemporaryFolder folder;
    const std::string save = (folder.path / "dug").string();
    karst_terrain_settings settings{sizeof settings};
    settings.save_folder = save.c_str();
    reopen(settings);
    OK(karst_terrain_edit(
        terrain, R"({"op": "sphere", "mode": "remove", "center": [0.5, 3.5, 0.5], "radius": 3})",
        nullptr));
    const double dug = ground_height();
    ASSERT_LT(dug, 3);
    TearDown();

    folder.write("plane.json", plane);
    OK(karst_world_load(
        folder.write("world.json", R"({"karst": 1, "generator": "plane.json", "save": "dug"})")
            .string()
            .c_str(),
        &world));
    OK(karst_terrain_create(world, nullptr, &terrain));
    EXPECT_EQ(ground_height(), dug);
    TearDown();

    OK(karst_world_load(folder
                            .write("main.tscn", R"([gd_scene format=3]
        [sub_resource type="VoxelGeneratorFlat" id="flat"]
        [node name="Ground" type="VoxelLodTerrain"]
        transform = Transform3D(0, -2, 0, 2, 0, 0, 0, 0, 2, 7, 8, 9)
        lod_fade_duration = 0.5
        generator = SubResource("flat"))")
                            .string()
                            .c_str(),
                        &world));
    std::array<double, 9> basis{};
    std::array<double, 3> origin{};
    OK(karst_world_transform(world, basis.data(), origin.data()));
    EXPECT_EQ(basis, (std::array<double, 9>{0, 2, 0, -2, 0, 0, 0, 0, 2}));
    EXPECT_EQ(origin, (std::array<double, 3>{7, 8, 9}));
    const char* text = nullptr;
    OK(karst_world_warning(world, 0, &text));
    ASSERT_NE(text, nullptr);
    EXPECT_TRUE(mentions(text, {"lod_fade_duration"}));
    OK(karst_world_warning(world, 1, &text));
    EXPECT_EQ(text, nullptr);
}

TEST_F(CInterface, PassesOnErrors) {
    karst_world other{};
    EXPECT_EQ(karst_world_load("nowhere.json", &other), KARST_FAILED);
    EXPECT_TRUE(mentions(karst_last_error(), {"nowhere.json"}));
    EXPECT_EQ(karst_last_error_code(), KARST_ERROR_NOT_FOUND);
    EXPECT_EQ(karst_world_from_graph(R"({"karst": 2})", &other), KARST_FAILED);
    EXPECT_EQ(karst_last_error_code(), KARST_ERROR_NEWER_VERSION);
    EXPECT_EQ(karst_world_set_parameter(world, "hight", 1), KARST_FAILED);
    EXPECT_TRUE(mentions(karst_last_error(), {"height"}));
    EXPECT_EQ(karst_last_error_code(), KARST_ERROR_BAD_INPUT);
    EXPECT_EQ(karst_terrain_commit_and_wait(terrain), KARST_FAILED);
    const karst_terrain_settings unsized{};
    EXPECT_EQ(karst_terrain_create(world, &unsized, &terrain), KARST_FAILED);
    EXPECT_EQ(ground_height(), 3.5);
}

class CSaves : public CInterface {
protected:
    void dig() const {
        const std::array<double, 3> center{0.5, 3.5, 0.5};
        OK(karst_terrain_dig(terrain, center.data(), 4, nullptr));
    }

    const TemporaryFolder folder;
    const std::string path = (folder.path / "save").string();
    karst_terrain_settings settings{
        .size = sizeof settings, .save_folder = path.c_str(), .threads = -1};
};

TEST_F(CSaves, GiveTheCodesOfALockAndOfAnUpdatesErrors) {
    reopen(settings);
    karst_terrain second{};
    EXPECT_EQ(karst_terrain_create(world, &settings, &second), KARST_FAILED);
    EXPECT_EQ(karst_last_error_code(), KARST_ERROR_LOCKED);

    dig();
    OK(karst_terrain_commit_and_wait(terrain));
    folder.write("save/world.1.region", "damage");
    reopen(settings);
    karst_update update{};
    karst_error_code code{};
    OK(karst_terrain_update(terrain, 0, &update));
    OK(karst_update_error_code(update, 0, &code));
    EXPECT_EQ(code, KARST_ERROR_DAMAGED);
    EXPECT_EQ(karst_update_error_code(update, 1, &code), KARST_FAILED);
    OK(karst_update_destroy(update));
    OK(karst_terrain_destroy(terrain));
}

TEST_F(CSaves, DestroyReportsAFailedCommitAndStillClosesTheSave) {
    reopen(settings);
    dig();
    const std::filesystem::path obstacle = folder.path / "save/manifest.new";
    std::filesystem::create_directory(obstacle);
    EXPECT_EQ(karst_terrain_destroy(terrain), KARST_FAILED);
    EXPECT_TRUE(mentions(karst_last_error(), {"destroyed", "cannot commit"}));
    EXPECT_EQ(karst_terrain_destroy(terrain), KARST_BAD_HANDLE);
    std::filesystem::remove(obstacle);
    OK(karst_terrain_create(world, &settings, &terrain));
    OK(karst_terrain_destroy(terrain));
}

TEST_F(CSaves, DestroyWaitsForACallInFlightAndThenCommitsAndCloses) {
    struct Call {
        karst_terrain terrain{};
        std::atomic<bool> has_begun = false;
        std::atomic<bool> has_ended = false;
        karst_status destroying_itself = KARST_OK;
    } call;
    karst_terrain_settings cooking = settings;
    cooking.context = &call;
    // It keeps karst_terrain_work() in flight until some time after the handle is gone.
    cooking.cook = [](const karst_triangles* /*triangles*/, void* context) -> void* {
        Call& own = *static_cast<Call*>(context);
        own.destroying_itself = karst_terrain_destroy(own.terrain);
        own.has_begun = true;
        float distance = 0;
        while (karst_terrain_distance(own.terrain, above.data(), &distance, nullptr) == KARST_OK) {
            std::this_thread::yield();
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
        own.has_ended = true;
        return nullptr;
    };
    reopen(cooking);
    call.terrain = terrain;
    dig();
    const double dug = ground_height();
    karst_viewer viewer{};
    OK(karst_viewer_add(terrain, above.data(), 0, 30, &viewer));
    const std::future<void> worker = std::async(std::launch::async, [&] {
        while (karst_terrain_work(call.terrain, nullptr) == KARST_OK) {
        }
    });
    while (!call.has_begun) {
        std::this_thread::yield();
    }
    OK(karst_terrain_destroy(terrain));
    EXPECT_TRUE(call.has_ended);
    EXPECT_EQ(call.destroying_itself, KARST_FAILED);
    OK(karst_terrain_create(world, &settings, &terrain));
    EXPECT_EQ(ground_height(), dug);
    EXPECT_LT(dug, 3);
    OK(karst_terrain_destroy(terrain));
}

}  // namespace
}  // namespace karst::test
