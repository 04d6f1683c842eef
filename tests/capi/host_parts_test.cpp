// A host's own files, generator, store, executor and hooks.
#include <atomic>
#include <deque>
#include <map>
#include <mutex>
#include <set>
#include <span>

#include "capi/fixture.hpp"

namespace karst::test {
namespace {

/// Counts how often Karst lets go of it.
struct Part {
    std::atomic<int> releases = 0;
};

template <class Kind>
void release(void* part) {
    ++static_cast<Kind*>(part)->releases;
}

struct Terrace : Part {
    std::atomic<int> blocks = 0;
    std::atomic<bool> is_broken = false;

    karst_generator generator() {
        return {.channels = KARST_CHANNEL_SDF | KARST_CHANNEL_DATA,
                .sample =
                    [](void* self, const float* points, std::size_t count, const karst_voxels* out,
                       karst_reply* reply) {
                        ++static_cast<Terrace*>(self)->blocks;
                        if (static_cast<Terrace*>(self)->is_broken) {
                            karst_reply_error(reply, KARST_ERROR_NOT_FOUND, "no map of this place");
                        }
                        for (std::size_t i = 0; i < count; ++i) {
                            out->sdf[i] = points[3 * i + 1] - 9.5F;
                            out->data[i] = 42;
                        }
                    },
                .sdf_bounds =
                    [](void* /*self*/, const karst_box* box, float* range) {
                        range[0] = static_cast<float>(box->min[1] - 9.5);
                        range[1] = static_cast<float>(box->max[1] - 9.5);
                    },
                .release = release<Terrace>,
                .context = this};
    }
};

TEST_F(CInterface, RunsAHostsGeneratorWhereItsBoundsAllowASurface) {
    Terrace terrace;
    karst_generator generator = terrace.generator();
    karst_world own{};
    OK(karst_world_from_generator(&generator, &own));
    OK(karst_terrain_set_generator(terrain, own));
    OK(karst_world_destroy(own));
    karst_update_destroy(whole_view(20));
    EXPECT_EQ(terrace.blocks, 4);
    EXPECT_EQ(ground_height(), 9.5);
    karst_voxel voxel{};
    OK(karst_terrain_voxel(terrain, std::array{1, 2, 3}.data(), &voxel));
    EXPECT_EQ(voxel.data, 42U);

    terrace.is_broken = true;
    EXPECT_EQ(karst_terrain_voxel(terrain, std::array{1, 2, 3}.data(), &voxel), KARST_FAILED);
    EXPECT_STREQ(karst_last_error(), "no map of this place");
    EXPECT_EQ(karst_last_error_code(), KARST_ERROR_NOT_FOUND);
    EXPECT_EQ(terrace.releases, 0);
    OK(karst_terrain_destroy(terrain));
    EXPECT_EQ(terrace.releases, 1);

    generator.channels = 0;
    EXPECT_EQ(karst_world_use_generator(world, &generator), KARST_FAILED);
    EXPECT_EQ(terrace.releases, 1);
}

TEST_F(CInterface, PrefersAGeneratorsWholeBlocks) {
    Terrace terrace;
    karst_generator generator = terrace.generator();
    generator.generate = [](void* /*self*/, const std::int32_t* origin, const std::int32_t* size,
                            std::int32_t lod, const karst_voxels* out, karst_reply* /*reply*/) {
        const int layer = size[0] * size[2];
        for (int i = 0; i < layer * size[1]; ++i) {
            out->sdf[i] = static_cast<float>(origin[1] + (i / layer << lod)) - 9.5F;
        }
    };
    OK(karst_world_use_generator(world, &generator));
    reopen({.size = sizeof(karst_terrain_settings)});
    EXPECT_EQ(ground_height(), 9.5);
    EXPECT_EQ(terrace.blocks, 0);
    TearDown();
    EXPECT_EQ(terrace.releases, 1);
}

struct Database : Part {
    using Key = std::array<std::int32_t, 4>;
    std::mutex mutex;
    std::map<Key, std::string> rows;
    bool is_full = false;

    static void read(void* self, const std::int32_t* key, karst_reply* reply) {
        Database& base = *static_cast<Database*>(self);
        const std::lock_guard lock(base.mutex);
        if (const auto row = base.rows.find({key[0], key[1], key[2], key[3]});
            row != base.rows.end()) {
            karst_reply_bytes(reply, row->second.data(), row->second.size());
        }
    }

    static void commit(void* self, const karst_record* records, std::size_t count,
                       karst_reply* reply) {
        Database& base = *static_cast<Database*>(self);
        const std::lock_guard lock(base.mutex);
        if (base.is_full) {
            karst_reply_error(reply, KARST_ERROR_DISK_FULL, "over the quota");
            return;
        }
        for (const karst_record& record : std::span(records, count)) {
            if (record.bytes != nullptr) {
                base.rows[std::to_array(record.key)].assign(static_cast<const char*>(record.bytes),
                                                            record.size);
            } else {
                base.rows.erase(std::to_array(record.key));
            }
        }
    }
};

TEST_F(CInterface, KeepsEditsInAHostsStore) {
    Database base;
    const karst_store store{Database::read, nullptr, Database::commit, release<Database>, &base};
    const karst_terrain_settings settings{.size = sizeof settings, .store = &store};
    reopen(settings);
    OK(karst_terrain_dig(terrain, std::array{0.5, 3.5, 0.5}.data(), 4, nullptr));
    base.is_full = true;
    EXPECT_EQ(karst_terrain_commit_and_wait(terrain), KARST_FAILED);
    EXPECT_EQ(karst_last_error_code(), KARST_ERROR_DISK_FULL);
    base.is_full = false;
    reopen(settings);
    EXPECT_EQ(base.releases, 1);
    EXPECT_EQ(ground_height(), -0.5);
    OK(karst_terrain_destroy(terrain));
}

struct JobSystem : Part {
    std::deque<std::pair<void (*)(void*), void*>> jobs;
    std::set<karst_priority> priorities;
    std::set<std::string> zones;
    int open_zones = 0;

    void run_all() {
        for (; !jobs.empty(); jobs.pop_front()) {
            jobs.front().first(jobs.front().second);
        }
    }
};

TEST_F(CInterface, RunsOnAHostsExecutorAndTellsItsProfiler) {
    JobSystem system;
    const karst_executor executor{
        [](void* self, void (*run)(void*), void* task, karst_priority priority) {
            static_cast<JobSystem*>(self)->jobs.emplace_back(run, task);
            static_cast<JobSystem*>(self)->priorities.insert(priority);
        },
        release<JobSystem>, &system};
    const karst_hooks hooks{.begin_zone = [](void* self, const char* name) -> std::uint64_t {
                                static_cast<JobSystem*>(self)->zones.insert(name);
                                return ++static_cast<JobSystem*>(self)->open_zones;
                            },
                            .end_zone =
                                [](void* self, std::uint64_t token) {
                                    EXPECT_EQ(token, static_cast<JobSystem*>(self)->open_zones--);
                                },
                            .context = &system};
    reopen({.size = sizeof(karst_terrain_settings), .executor = &executor, .hooks = &hooks});
    karst_viewer viewer{};
    OK(karst_viewer_add(terrain, above.data(), 20, 20, &viewer));
    system.run_all();
    EXPECT_GE(stats().built_chunks, 8U);
    EXPECT_TRUE(system.priorities.contains(KARST_PRIORITY_URGENT));
    EXPECT_TRUE(system.priorities.contains(KARST_PRIORITY_NORMAL));
    EXPECT_TRUE(system.zones.contains("karst: build chunk"));

    OK(karst_terrain_dig(terrain, std::array{0.5, 3.5, 0.5}.data(), 4, nullptr));
    OK(karst_terrain_destroy(terrain));
    EXPECT_EQ(system.releases, 1);
    EXPECT_FALSE(system.jobs.empty());
    system.run_all();
    karst_release_thread_memory();
}

TEST_F(CInterface, LoadsAWorldFromAHostsFiles) {
    Part pack;
    const karst_files files{
        [](void* /*self*/, const char* path, karst_reply* reply) {
            const std::map<std::string, std::string> all{
                {"pak://worlds/a.json", R"({"karst": 1, "generator": "../plane.json"})"},
                {"pak://plane.json", plane}};
            if (const auto file = all.find(path); file != all.end()) {
                karst_reply_bytes(reply, file->second.data(), file->second.size());
            }
        },
        release<Part>, &pack};
    karst_world packed{};
    EXPECT_EQ(karst_world_load_from(&files, "pak://worlds/b.json", &packed), KARST_FAILED);
    EXPECT_EQ(karst_last_error_code(), KARST_ERROR_NOT_FOUND);
    OK(karst_world_load_from(&files, "pak://worlds/a.json", &packed));
    OK(karst_world_set_parameter(packed, "height", 7.5));
    OK(karst_terrain_set_generator(terrain, packed));
    EXPECT_EQ(ground_height(), 7.5);
    OK(karst_world_destroy(packed));
    EXPECT_EQ(pack.releases, 1);
}

}  // namespace
}  // namespace karst::test
