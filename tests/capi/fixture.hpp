// A terrain of flat ground, through the C interface.
#pragma once

#include <array>
#include <cmath>

#include "karst/karst.h"
#include "support/results.hpp"

namespace karst::test {

#define OK(call) ASSERT_EQ(call, KARST_OK) << karst_last_error()

inline constexpr const char* plane = R"({"karst": 1, "parameters": {"height": 3.5}, "nodes": {
    "ground": {"type": "MakeHeightSurface", "height": "height"},
    "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "ground"},
    "spots": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 16},
    "posts": {"type": "RenderMesh", "points": "spots"}}})";
inline constexpr std::array<double, 3> above{0.5, 20, 0.5};
inline constexpr std::array<double, 3> down{0, -1, 0};

class CInterface : public testing::Test {
protected:
    void SetUp() override {
        OK(karst_world_from_graph(plane, &world));
        OK(karst_terrain_create(world, nullptr, &terrain));
    }
    void TearDown() override {
        karst_terrain_destroy(terrain);
        karst_world_destroy(world);
    }

    void reopen(const karst_terrain_settings& settings) {
        OK(karst_terrain_destroy(terrain));
        OK(karst_terrain_create(world, &settings, &terrain));
    }

    [[nodiscard]] double ground_height() const {
        karst_hit hit{};
        EXPECT_EQ(karst_terrain_raycast(terrain, above.data(), down.data(), 99, &hit), KARST_OK);
        return std::round(hit.position[1] * 2) / 2;
    }

    /// Adds a viewer above the origin, and waits for all that it sees.
    [[nodiscard]] karst_update whole_view(double view_distance) const {
        karst_viewer viewer{};
        karst_update update{};
        EXPECT_EQ(karst_viewer_add(terrain, above.data(), view_distance, 0, &viewer), KARST_OK);
        EXPECT_EQ(karst_terrain_wait(terrain, nullptr, 60, &update), KARST_OK);
        return update;
    }

    [[nodiscard]] karst_stats stats() const {
        karst_stats all{sizeof all};
        EXPECT_EQ(karst_terrain_stats(terrain, &all), KARST_OK);
        return all;
    }

    karst_world world{};
    karst_terrain terrain{};
};

inline karst_update_info info_of(karst_update update) {
    karst_update_info info{};
    EXPECT_EQ(karst_update_describe(update, &info), KARST_OK);
    return info;
}

}  // namespace karst::test
