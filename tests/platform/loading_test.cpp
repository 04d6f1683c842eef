// The shared libraries, loaded as an engine's plugin system does it.
#include <gtest/gtest.h>

#include <array>
#include <chrono>
#include <filesystem>
#include <thread>

#include "karst/karst.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace karst::test {
namespace {

class Library {
public:
#ifdef _WIN32
    explicit Library(const std::filesystem::path& path) : handle_(LoadLibraryW(path.c_str())) {}
    ~Library() {
        FreeLibrary(handle_);
    }
    void* address_of(const char* name) const {
        return reinterpret_cast<void*>(GetProcAddress(handle_, name));
    }
#else
    explicit Library(const char* path) : handle_(dlopen(path, RTLD_NOW | RTLD_LOCAL)) {}
    ~Library() {
        dlclose(handle_);
    }
    void* address_of(const char* name) const {
        return dlsym(handle_, name);
    }
#endif
    Library(const Library&) = delete;
    Library& operator=(const Library&) = delete;

    [[nodiscard]] bool is_loaded() const {
        return handle_ != nullptr;
    }

private:
#ifdef _WIN32
    HMODULE handle_;
#else
    void* handle_;
#endif
};

#define CALL(name) reinterpret_cast<decltype(&(name))>(library.address_of(#name))

void stream_hills(const Library& library) {
    karst_world world{};
    karst_terrain terrain{};
    karst_viewer viewer{};
    karst_update update{};
    karst_update_info info{};
    const std::array<double, 3> eye{0, 0, 0};
    ASSERT_EQ(CALL(karst_world_load)("none.json", &world), KARST_FAILED);
    ASSERT_EQ(CALL(karst_world_load)(KARST_SOURCE_DIR "/examples/worlds/hills.json", &world),
              KARST_OK);
    ASSERT_EQ(CALL(karst_terrain_create)(world, nullptr, &terrain), KARST_OK);
    ASSERT_EQ(CALL(karst_viewer_add)(terrain, eye.data(), 100, 0, &viewer), KARST_OK);
    ASSERT_EQ(CALL(karst_terrain_wait)(terrain, nullptr, 200, &update), KARST_OK);
    ASSERT_EQ(CALL(karst_update_describe)(update, &info), KARST_OK);
    EXPECT_GT(info.change_count, 0U);
    EXPECT_EQ(CALL(karst_update_destroy)(update), KARST_OK);
    EXPECT_EQ(CALL(karst_terrain_destroy)(terrain), KARST_OK);
    EXPECT_EQ(CALL(karst_world_destroy)(world), KARST_OK);
}

TEST(Loading, TheCLibraryMayBeUsedOnAThreadThatEndsAndThenBeClosed) {
    for (int round = 0; round < 3; ++round) {
        {
            const Library library(KARST_C_LIBRARY);
            ASSERT_TRUE(library.is_loaded());
            std::thread([&] { stream_hills(library); }).join();
        }
        // A worker whose code was unloaded would crash now.
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
}

#ifdef KARST_ADDON
TEST(Loading, TheAddonHasItsEntryPointAndRefusesAHostThatIsNotGodot) {
    const Library library(KARST_ADDON);
    ASSERT_TRUE(library.is_loaded());
    using Find = void* (*)(const char*);
    using Entry = unsigned char (*)(Find, void*, void*);
    const auto entry = reinterpret_cast<Entry>(library.address_of("karst_godot_init"));
    ASSERT_NE(entry, nullptr);
    EXPECT_EQ(entry([](const char* /*name*/) -> void* { return nullptr; }, nullptr, nullptr), 0);
    EXPECT_EQ(library.address_of("karst_version"), nullptr);
}
#endif

}  // namespace
}  // namespace karst::test
