// Worlds whose generators use doubles: what happens far out must be what happens at the origin.
#include "karst/modifiers/edit_json.hpp"
#include "karst/streaming/save.hpp"
#include "support/host.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

/// A ball, smooth or of blocks. Those have type 2 on top.
class DoubleBall final : public Generator {
public:
    DoubleBall(const Vec3d& center, double radius, bool is_blocky = false)
        : center_(center), radius_(radius), is_blocky_(is_blocky) {}

    [[nodiscard]] ChannelSet channels() const override { return {!is_blocky_, is_blocky_}; }
    [[nodiscard]] Precision precision() const override { return Precision::doubles; }

    void sample(std::span<const Vec3> points, VoxelBuffer& out) const override {
        sample_doubles(std::vector<Vec3d>(points.begin(), points.end()), out);
    }

    void sample_doubles(std::span<const Vec3d> points, VoxelBuffer& out) const override {
        for (std::size_t i = 0; i < points.size(); ++i) {
            const double distance = glm::distance(points[i], center_) - radius_;
            if (is_blocky_) {
                out.type.edit()[i] = distance >= 0 ? 0 : distance > -1.5 ? 2 : 1;
            } else {
                out.sdf.edit()[i] = static_cast<float>(distance);
            }
        }
    }

    [[nodiscard]] Interval sdf_bounds(const Box& box) const override {
        const double middle = glm::distance(box.center(), center_) - radius_;
        const double spread = glm::length(box.size()) * 0.501;
        return {static_cast<float>(middle - spread), static_cast<float>(middle + spread)};
    }

    [[nodiscard]] Interval type_bounds(const Box& box, int /*lod*/) const override {
        return {0, sdf_bounds(box).min > 0 ? 0.0F : 2.0F};
    }

private:
    Vec3d center_;
    double radius_;
    bool is_blocky_;
};

/// Near the edge of the world on each axis, and on the lattice of every LOD that these tests use.
constexpr Vec3i far_shift{(1 << 30) - 4096, -(1 << 30) + 8192, 1'000'001'536};

/// A small planet round `shift`, with a viewer on top.
struct ShiftedWorld {
    explicit ShiftedWorld(const Vec3i& by, bool is_blocky = false,
                          std::shared_ptr<Store> store = nullptr)
        : shift(by),
          terrain(must(Terrain::create(
              {.generator = std::make_shared<DoubleBall>(at({0.25, 0.5, -0.125}), 48, is_blocky),
               .lod = small_lods,
               .threading = {0},
               .save = {std::move(store)},
               .meshes = {.detail = {2}}}))) {
        must(terrain.add_viewer({at({0, 50, 0}), 300}));
        settle();
    }

    [[nodiscard]] Vec3d at(const Vec3d& offset) const { return Vec3d(shift) + offset; }

    void settle() {
        const Update update = terrain.wait_until_idle();
        host.apply(update);
        for (const ChunkDetail& detail : update.details) {
            details[detail.key] = detail.texture;
        }
    }

    void dig_and_build() {
        const Edit dig = Brush{Sphere{at({3.25, 47, 1.5}), 6}, BrushMode::remove};
        must(terrain.edit(must(edit_from_json(must(edit_to_json(dig))))));
        must(terrain.edit(
            Brush{.shape = Box{at({-40, 20, -30}), at({-31.5, 44, 30})}, .material = 4}));
        must(terrain.edit(Freeze{{at({-8, -52, -8}), at({8, -40, 8})}}));
        settle();
    }

    Vec3i shift;
    Terrain terrain;
    Host host;
    std::map<ChunkKey, std::shared_ptr<const DetailTexture>> details;
};

testing::AssertionResult looks_the_same(const ShiftedWorld& home, const ShiftedWorld& away) {
    if (home.host.chunks.empty() || home.host.chunks.size() != away.host.chunks.size()) {
        return testing::AssertionFailure()
               << home.host.chunks.size() << " chunks, and " << away.host.chunks.size();
    }
    for (const auto& [key, chunk] : home.host.chunks) {
        const ChunkKey moved{key.index + away.shift / (small_lods.chunk_size << key.lod), key.lod};
        if (!away.host.chunks.contains(moved) ||
            !same_mesh(*chunk.mesh, *away.host.chunks.at(moved).mesh)) {
            return testing::AssertionFailure() << "a chunk of LOD " << key.lod << " differs";
        }
    }
    return testing::AssertionSuccess();
}

TEST(FarWorlds, AreMeshedDugUndoneAndSavedAsAtTheOrigin) {
    for (const bool is_blocky : {false, true}) {
        const TemporaryFolder folder;
        ShiftedWorld home(Vec3i(0), is_blocky);
        auto away =
            std::make_unique<ShiftedWorld>(far_shift, is_blocky, must(open_save(folder.path)));
        ASSERT_TRUE(looks_the_same(home, *away));
        home.dig_and_build();
        away->dig_and_build();
        ASSERT_TRUE(looks_the_same(home, *away));
        EXPECT_TRUE(is_blocky || away->host.weld.is_closed());

        must(away->terrain.commit_and_wait());
        for (int step = 0; step < 3; ++step) {
            ASSERT_TRUE(must(away->terrain.undo()));
        }
        away->settle();
        EXPECT_TRUE(looks_the_same(ShiftedWorld(Vec3i(0), is_blocky), *away));
        EXPECT_FALSE(looks_the_same(home, *away));
        for (int step = 0; step < 3; ++step) {
            ASSERT_TRUE(must(away->terrain.redo()));
        }
        away.reset();
        EXPECT_TRUE(
            looks_the_same(home, ShiftedWorld(far_shift, is_blocky, must(open_save(folder.path)))));
    }
}

TEST(FarWorlds, HaveTheDetailTexturesOfTheOrigin) {
    const ShiftedWorld home(Vec3i(0));
    const ShiftedWorld away(far_shift);
    ASSERT_FALSE(home.details.empty());
    for (const auto& [key, texture] : home.details) {
        const ChunkKey moved{key.index + far_shift / (16 << key.lod), key.lod};
        const std::vector<std::uint8_t>& normals = away.details.at(moved)->normals.bytes;
        ASSERT_EQ(normals.size(), texture->normals.bytes.size());
        for (std::size_t i = 0; i < normals.size(); ++i) {
            ASSERT_NEAR(normals[i], texture->normals.bytes[i], 1);
        }
    }
}

TEST(FarWorlds, AnswerQueriesAsAtTheOrigin) {
    ShiftedWorld home(Vec3i(0));
    ShiftedWorld away(far_shift);
    for (ShiftedWorld* const world : {&home, &away}) {
        world->dig_and_build();
        must(world->terrain.add_modifier(
            {Sphere{world->at({30.5, 30, 0}), 12}, ModifierMode::remove}));
    }
    home.settle();
    away.settle();
    ASSERT_TRUE(looks_the_same(home, away));
    const Snapshot here = home.terrain.snapshot();
    const Snapshot there = away.terrain.snapshot();
    std::vector<Vec3d> points;
    std::vector<Vec3d> far_points;
    for (const Vec3& random : Dice(1).points(300, 60)) {
        const Vec3d point = glm::round(Vec3d(random) * 64.0) / 64.0;
        points.push_back(point);
        far_points.push_back(away.at(point));
        const RayHit hit = must(here.raycast({point, -point, 200})).value();
        const RayHit far_hit = must(there.raycast({away.at(point), -point, 200})).value();
        ASSERT_EQ(hit.distance, far_hit.distance);
        ASSERT_LT(glm::distance(away.at(hit.position), far_hit.position), 1e-6);
        ASSERT_EQ(must(here.distance(point)).distance,
                  must(there.distance(away.at(point))).distance);
    }
    VoxelBuffer voxels;
    VoxelBuffer far_voxels;
    must(here.sample_doubles(points, voxels));
    must(there.sample_doubles(far_points, far_voxels));
    EXPECT_EQ(sdf_bits(voxels), sdf_bits(far_voxels));
}

TEST(FarWorlds, MoveBoxesAndLoosenPiecesAsAtTheOrigin) {
    std::vector<std::pair<Vec3d, Vec3d>> outcomes;
    for (const Vec3i& shift : {Vec3i(0), far_shift}) {
        ShiftedWorld world(shift, true);
        must(world.terrain.edit(SetVoxel{.position = shift + Vec3i(0, 60, 0), .type = 1}));
        const Detachment loose =
            must(world.terrain.detach_loose_pieces({world.at({-9, 52, -9}), world.at({9, 70, 9})}));
        ASSERT_EQ(loose.pieces.size(), 1U);
        const Box walker{world.at({20.25, 47.5, 0.25}), world.at({20.75, 49.25, 0.75})};
        const BoxMove move = must(world.terrain.snapshot().move_box(walker, {-7.3, -9.1, 1.7}, 1));
        EXPECT_TRUE(move.on_ground);
        outcomes.emplace_back(move.motion, loose.pieces[0].center - Vec3d(shift));
    }
    EXPECT_EQ(outcomes[0], outcomes[1]);
}

TEST(FarWorlds, ShowAWholePlanetClosedWithAllLodsAndAskTheStoreOnlyForBlocks) {
    for (const double radius : {6'371'000.0, 100'000'000.0}) {
        const Vec3d center(far_shift.x - radius, far_shift.y, 0);
        const Vec3d ground = center + Vec3d(radius, 0, 0);
        Terrain terrain =
            must(Terrain::create({.generator = std::make_shared<DoubleBall>(center, radius),
                                  .lod = {16, max_view_lod_count, 12, 0},
                                  .threading = {0},
                                  .save = {make_memory_store()}}));
        // The record of the world as a whole is then where a block of LOD 16 at the origin would
        // be.
        must(terrain.edit(Brush{Sphere{Vec3d(0), 4}}));
        must(terrain.edit(Brush{Sphere{ground, 4}, BrushMode::remove}));
        must(terrain.commit_and_wait());
        VoxelBuffer coarse;
        must(terrain.snapshot().read({Vec3i(0), Vec3i(2), max_lod_count}, coarse));

        must(terrain.add_viewer({ground + Vec3d(1, 0, 0), 2.5 * radius}));
        Host host;
        host.settle(terrain);
        EXPECT_TRUE(host.weld.is_closed());
        EXPECT_EQ(host.chunks.begin()->first.lod, 0);
        EXPECT_GT(host.chunks.rbegin()->first.lod, max_lod_count);
        EXPECT_NEAR(must(terrain.snapshot().raycast({ground, {-1, 0, 0}}))->distance, 4, 0.05);
    }
}

TEST(FarWorlds, EndWhereTheirPrecisionDoes) {
    Terrain doubles = make_terrain(std::make_shared<DoubleBall>(Vec3d(0), 9), 0, {32, 22});
    const Vec3d edge(max_double_coordinate, -max_double_coordinate, max_double_coordinate);
    must(doubles.add_viewer({edge, 1 << 28, 16}));
    must(doubles.edit(Brush{Sphere{edge - glm::sign(edge) * 4.0, 4}}));
    Host host;
    host.settle(doubles);
    EXPECT_FALSE(host.chunks.empty());
    EXPECT_TRUE(host.weld.is_closed());
    EXPECT_TRUE(doubles.snapshot().distance(edge * 1.5));
    EXPECT_TRUE(fails_with(doubles.add_viewer({edge * 1.001}), {"1073741824"}));
    EXPECT_TRUE(fails_with(doubles.add_viewer({edge, 3e8}), {"268435456"}));
    EXPECT_TRUE(fails_with(doubles.edit(Brush{Sphere{edge, 4}}), {"1073741824"}));
    EXPECT_TRUE(fails_with(doubles.snapshot().distance(edge * 1.6), {"1610612736"}));
    VoxelBuffer voxels;
    EXPECT_TRUE(fails_with(doubles.snapshot().read({Vec3i(-(3 << 29)), {1500, 1, 1}, 21}, voxels),
                           {"in parts"}));

    doubles.set_generator(compiled(formula_graph("y")));
    const Vec3d beyond(1e7, 0, 0);
    EXPECT_TRUE(fails_with(doubles.add_viewer({beyond}), {"8388608"}));
    EXPECT_TRUE(fails_with(doubles.edit(Brush{Sphere{beyond, 4}}), {"8388608"}));
    EXPECT_TRUE(fails_with(doubles.add_modifier({Sphere{beyond, 4}}), {"8388608"}));
    EXPECT_TRUE(fails_with(doubles.snapshot().raycast({beyond}), {"8388608"}));
}

}  // namespace
}  // namespace karst::test
