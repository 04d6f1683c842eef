// Typed brushes, boxes of voxels, and a world's size.
#include <numeric>

#include "capi/fixture.hpp"

namespace karst::test {
namespace {

using Point = std::array<std::int32_t, 3>;

/// Every channel of the voxels round the origin.
struct Cube {
    static constexpr Point origin{-12, -8, -12};
    static constexpr Point size{24, 24, 24};
    static constexpr std::size_t count = std::size_t{24} * 24 * 24;

    std::vector<float> sdf = std::vector<float>(count);
    std::vector<std::uint16_t> type = std::vector<std::uint16_t>(count);
    std::vector<std::uint8_t> materials = std::vector<std::uint8_t>(8 * count);
    std::vector<std::uint8_t> color = std::vector<std::uint8_t>(4 * count);

    explicit Cube(karst_terrain terrain) {
        const karst_voxels arrays{sdf.data(), type.data(), materials.data(), color.data()};
        EXPECT_EQ(karst_terrain_read(terrain, origin.data(), size.data(), 0, &arrays), KARST_OK);
    }

    friend bool operator==(const Cube&, const Cube&) = default;
};

TEST_F(CInterface, QueuedEditsComeBackInOrderWithTheirResultsOrErrors) {
    karst_brush dig = karst_default_brush();
    dig.mode = KARST_BRUSH_REMOVE;
    dig.radius = 4;
    karst_edit_result expected{};
    ASSERT_EQ(karst_terrain_brush(terrain, &dig, &expected), KARST_OK);
    ASSERT_EQ(karst_terrain_undo(terrain, nullptr), KARST_OK);
    std::array<std::uint64_t, 2> numbers{};
    ASSERT_EQ(karst_terrain_queue_brush(terrain, &dig, numbers.data()), KARST_OK);
    ASSERT_EQ(karst_terrain_queue_edit(
                  terrain, R"({"op": "sphere", "radius": 2, "center": [0, 40, 0]})", &numbers[1]),
              KARST_OK);
    EXPECT_EQ(karst_terrain_queue_edit(terrain, "{", nullptr), KARST_FAILED);

    karst_update update{};
    ASSERT_EQ(karst_terrain_wait(terrain, nullptr, 60, &update), KARST_OK);
    std::size_t count = 0;
    ASSERT_EQ(karst_update_edit_count(update, &count), KARST_OK);
    ASSERT_EQ(count, 2U);
    std::uint64_t number = 0;
    karst_edit_result result{};
    ASSERT_EQ(karst_update_edit(update, 0, &number, &result), KARST_OK);
    EXPECT_EQ(number, numbers[0]);
    EXPECT_GT(result.removed[0], 50);
    EXPECT_EQ(result.removed[0], expected.removed[0]);
    ASSERT_EQ(karst_update_edit(update, 1, &number, nullptr), KARST_OK);
    EXPECT_EQ(number, numbers[1]);
    EXPECT_EQ(karst_update_edit(update, 2, &number, nullptr), KARST_FAILED);
    karst_update_destroy(update);
}

TEST_F(CInterface, ALoosePieceIsLiftedOutWithItsMeshAndCanBePutBack) {
    karst_edit_result built{};
    ASSERT_EQ(karst_terrain_edit(
                  terrain, R"({"op": "sphere", "center": [1, 40, 2], "radius": 2.5})", &built),
              KARST_OK);
    const karst_box box{{-10, 30, -10}, {10, 50, 10}};
    karst_pieces pieces{};
    std::size_t count = 0;
    karst_edit_result result{};
    ASSERT_EQ(karst_terrain_detach_loose_pieces(terrain, &box, &pieces, &count, &result), KARST_OK);
    ASSERT_EQ(count, 1U);
    EXPECT_EQ(result.removed[0], built.added[0]);
    karst_piece piece{};
    ASSERT_EQ(karst_pieces_describe(pieces, 0, &piece), KARST_OK);
    EXPECT_EQ(piece.voxel_count, 81U);
    EXPECT_NEAR(piece.center[1], 40, 1e-6);
    const void* items = nullptr;
    ASSERT_EQ(karst_pieces_array(pieces, 0, KARST_POSITIONS, &items, &count), KARST_OK);
    EXPECT_EQ(count, 126U);  // Both ends of the ball's 21 rows along each axis.

    std::vector<float> sdf(static_cast<std::size_t>(piece.size[0]) * piece.size[1] * piece.size[2]);
    std::vector<std::uint8_t> mask(sdf.size());
    const karst_voxels voxels{sdf.data()};
    ASSERT_EQ(karst_pieces_read(pieces, 0, &voxels, mask.data()), KARST_OK);
    ASSERT_EQ(karst_terrain_write(terrain, piece.origin, piece.size, &voxels, mask.data(), &result),
              KARST_OK);
    EXPECT_EQ(result.added[0], 81);
    EXPECT_EQ(karst_pieces_describe(pieces, 1, &piece), KARST_FAILED);
    EXPECT_EQ(karst_pieces_destroy(pieces), KARST_OK);
    EXPECT_EQ(karst_pieces_describe(pieces, 0, &piece), KARST_BAD_HANDLE);
}

TEST_F(CInterface, TypedBrushesDoWhatTheirScriptLinesDo) {
    const std::array<double, 8> points{-5, 3, 0, 2, 5, 4, 1, 3};
    std::vector<std::pair<karst_brush, std::string>> cases;
    karst_brush brush = karst_default_brush();
    brush.from[1] = 4;
    brush.radius = 5;
    brush.smoothness = 2;
    brush.material = 7;
    cases.emplace_back(brush, R"({"op": "sphere", "mode": "add", "center": [0, 4, 0], "radius": 5,
                                  "smoothness": 2, "material": 7})");
    brush = karst_default_brush();
    brush.shape = KARST_BOX;
    brush.mode = KARST_BRUSH_PAINT;
    std::fill_n(brush.to, 3, 6);
    brush.has_color = 1;
    brush.color[1] = 0;
    brush.strength = 0.5F;
    cases.emplace_back(brush, R"({"op": "box", "mode": "paint", "min": [0, 0, 0], "max": [6, 6, 6],
                                  "color": "#ff00ff", "strength": 0.5})");
    brush = karst_default_brush();
    brush.shape = KARST_CAPSULE;
    brush.mode = KARST_BRUSH_GROW;
    brush.to[0] = 4;
    brush.radius = 6;
    brush.amount = 2;
    brush.falloff = 1;
    cases.emplace_back(brush,
                       R"({"op": "capsule", "mode": "grow", "from": [0, 0, 0], "to": [4, 0, 0],
                                  "radius": 6, "amount": 2, "falloff": 1})");
    brush = karst_default_brush();
    brush.shape = KARST_PATH;
    brush.mode = KARST_BRUSH_REMOVE;
    brush.points = points.data();
    brush.point_count = 2;
    cases.emplace_back(
        brush,
        R"({"op": "path", "mode": "remove", "points": [[-5, 3, 0], [5, 4, 1]], "radius": [2, 3]})");

    const Cube untouched(terrain);
    for (const auto& [typed, line] : cases) {
        OK(karst_terrain_edit(terrain, line.c_str(), nullptr));
        const Cube expected(terrain);
        OK(karst_terrain_undo(terrain, nullptr));
        OK(karst_terrain_brush(terrain, &typed, nullptr));
        EXPECT_TRUE(Cube(terrain) == expected) << line;
        EXPECT_FALSE(expected == untouched) << line;
        OK(karst_terrain_undo(terrain, nullptr));
    }
    brush.material = 256;
    EXPECT_EQ(karst_terrain_brush(terrain, &brush, nullptr), KARST_FAILED);
    EXPECT_TRUE(mentions(karst_last_error(), {"material is 256", "0 to 255"}));
}

TEST_F(CInterface, ABrushServesAsAModifierThatItsTransformMoves) {
    karst_brush brush = karst_default_brush();
    brush.radius = 2;
    brush.basis[4] = 3;
    brush.origin[0] = brush.origin[2] = 0.5;
    brush.origin[1] = 4;
    karst_modifier modifier{};
    OK(karst_modifier_add_brush(terrain, &brush, &modifier));
    EXPECT_NEAR(ground_height(), 10, 0.5);
    brush.origin[1] = 7;
    OK(karst_modifier_set_brush(modifier, &brush));
    EXPECT_NEAR(ground_height(), 13, 0.5);
    brush.mode = KARST_BRUSH_SMOOTH;
    EXPECT_EQ(karst_modifier_set_brush(modifier, &brush), KARST_FAILED);
}

TEST_F(CInterface, WritesAndReadsBoxesOfVoxels) {
    const Point origin{-2, 40, 6};
    const Point size{4, 3, 2};
    std::array<std::uint32_t, 24> numbers{};
    std::iota(numbers.begin(), numbers.end(), 100);
    std::array<std::uint8_t, 24> mask{};
    mask.fill(1);
    mask[5] = 0;
    const karst_voxels given{.data = numbers.data()};
    OK(karst_terrain_write(terrain, origin.data(), size.data(), &given, mask.data(), nullptr));

    karst_voxel voxel{};
    OK(karst_terrain_voxel(terrain, Point{1, 42, 6}.data(), &voxel));
    EXPECT_EQ(voxel.data, 100U + (2 * 2 + 0) * 4 + 3);
    std::array<std::uint32_t, 24> back{};
    std::array<float, 24> distances{};
    const karst_voxels wanted{.sdf = distances.data(), .data = back.data()};
    OK(karst_terrain_read(terrain, origin.data(), size.data(), 0, &wanted));
    numbers[5] = 0;
    EXPECT_EQ(back, numbers);
    EXPECT_EQ(distances[23], 42 - 3.5F);
    OK(karst_terrain_read(terrain, origin.data(), size.data(), 1, &wanted));
    EXPECT_EQ(back[1], 102U);

    EXPECT_EQ(karst_terrain_write(terrain, origin.data(), Point{4, -3, 2}.data(), &given, nullptr,
                                  nullptr),
              KARST_FAILED);
    EXPECT_EQ(karst_terrain_read(terrain, origin.data(), Point{4, -3, 2}.data(), 0, &wanted),
              KARST_FAILED);
}

TEST_F(CInterface, HasAVoxelSizeAndBounds) {
    const karst_box bounds{{-8, -8, -8}, {8, 8, 8}};
    reopen({.size = sizeof(karst_terrain_settings), .voxel_size = 0.5, .bounds = &bounds});
    karst_hit hit{};
    OK(karst_terrain_raycast(terrain, std::array{3.2, 9.0, 0.0}.data(), down.data(), 99, &hit));
    EXPECT_NEAR(hit.position[1], 1.75, 0.01);
    EXPECT_EQ(hit.block[0], 6);
    OK(karst_terrain_raycast(terrain, std::array{4.5, 9.0, 0.0}.data(), down.data(), 99, &hit));
    EXPECT_LT(hit.distance, 0);
}

TEST_F(CInterface, TakesTheShorterSettingsOfTheFirstRelease) {
    // Whatever follows them in memory is not read.
    reopen({.size = 72, .lod_count = 1, .voxel_size = -1});
    karst_update_destroy(whole_view(20));
    EXPECT_EQ(stats().shown_chunks, 4U);
    EXPECT_EQ(stats().shown_triangles, 4U * 32 * 32 * 2);
}

}  // namespace
}  // namespace karst::test
