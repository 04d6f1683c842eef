#include <thread>

#include "karst/streaming/save.hpp"
#include "support/fragile_folder.hpp"
#include "support/host.hpp"

namespace karst::test {
namespace {

TEST(Hooks, OpenAndCloseNestedZonesOnTheThreadsThatDoTheWork) {
    std::mutex mutex;
    std::map<std::thread::id, std::vector<std::uint64_t>> open;
    std::set<std::string> names;
    std::uint64_t count = 0;
    TerrainSettings settings{compiled(planet_graph()), small_lods, {2}};
    settings.save.store = make_memory_store();
    settings.meshes.detail.texels_per_cell = 2;
    settings.hooks.begin_zone = [&](const char* name) {
        const std::lock_guard lock(mutex);
        names.insert(name);
        return open[std::this_thread::get_id()].emplace_back(++count);
    };
    EXPECT_TRUE(fails_with(Terrain::create(settings), {"both or neither"}));
    settings.hooks.end_zone = [&](std::uint64_t token) {
        const std::lock_guard lock(mutex);
        std::vector<std::uint64_t>& stack = open[std::this_thread::get_id()];
        ASSERT_FALSE(stack.empty());
        EXPECT_EQ(stack.back(), token);
        stack.pop_back();
    };
    {
        Terrain terrain = must(Terrain::create(settings));
        must(terrain.add_viewer(on_top));
        must(terrain.edit(Brush{Sphere{on_top.position, 4}}));
        Host().settle(terrain);
    }
    EXPECT_EQ(names,
              (std::set<std::string>{"karst: bake detail", "karst: build chunk", "karst: commit",
                                     "karst: edit", "karst: plan", "karst: update"}));
    for (const auto& [thread, stack] : open) {
        EXPECT_TRUE(stack.empty());
    }
}

TEST(Hooks, LogCommitsAndErrorsAndTheFailureThatADestructorCannotReturn) {
    const auto folder = std::make_shared<FragileFolder>();
    std::vector<LogLevel> levels;
    std::string last;
    TerrainSettings settings{.threading = {0}, .save = {must(open_save(folder))}};
    settings.hooks.log = [&](LogLevel level, std::string_view message) {
        levels.push_back(level);
        last = message;
    };
    {
        Terrain terrain = must(Terrain::create(settings));
        must(terrain.edit(SetVoxel{{1, 2, 3}, -1.0F}));
        must(terrain.commit_and_wait());
        std::ignore = terrain.update();
        EXPECT_EQ(last, "commit 1 is durable");

        must(terrain.edit(SetVoxel{{1, 2, 4}, -1.0F}));
        folder->changes_left = 0;
        EXPECT_FALSE(terrain.commit_and_wait());
        const Update update = terrain.update();
        EXPECT_EQ(last, update.errors.at(0).message);
        last.clear();
    }
    EXPECT_EQ(levels, (std::vector{LogLevel::info, LogLevel::error, LogLevel::error}));
    EXPECT_TRUE(mentions(last, {"cannot commit"}));
}

}  // namespace
}  // namespace karst::test
