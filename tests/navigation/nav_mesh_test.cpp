#include "karst/navigation/nav_mesh.hpp"

#include "support/host.hpp"

namespace karst::test {
namespace {

double length_of(const NavPath& path) {
    double length = 0;
    for (std::size_t i = 1; i < path.corners.size(); ++i) {
        length += glm::distance(path.corners[i - 1], path.corners[i]);
    }
    return length;
}

TEST(Navigation, CrossesChunksAndGoesRoundATrenchOnceItIsDug) {
    for (const Vec3d& middle : {Vec3d(0), Vec3d(-40000, 0, 70000)}) {
        Terrain terrain = make_terrain(compiled(formula_graph("y - 2 * sin(x / 9) * cos(z / 11)")));
        const ViewerId viewer = must(terrain.add_viewer({middle, 0, 80}));
        NavMesh mesh = must(NavMesh::create());
        const auto follow = [&] {
            mesh.apply(terrain.wait_until_idle().collision);
            return must(mesh.rebuild());
        };
        const auto dig = [&](double half_length) {
            const Vec3d half(3, 9, half_length);
            must(terrain.edit(
                Brush{Box{middle - half + Vec3d(8, 0, 0), middle + half + Vec3d(8, 0, 0)},
                      BrushMode::remove}));
            return follow();
        };
        const auto path = [&] {
            return mesh.find_path(middle - Vec3d(45, 0, 0), middle + Vec3d(45, 0, 0));
        };
        const std::size_t all_tiles = follow();
        ASSERT_TRUE(path().is_complete);
        EXPECT_NEAR(length_of(path()), 90, 4);

        EXPECT_LT(dig(25), all_tiles / 3);
        ASSERT_TRUE(path().is_complete);
        EXPECT_GT(length_of(path()), 102);
        dig(120);
        EXPECT_FALSE(path().is_complete);
        must(terrain.undo());
        follow();
        EXPECT_TRUE(path().is_complete);

        must(terrain.remove_viewer(viewer));
        follow();
        EXPECT_TRUE(path().corners.empty());
    }
}

TEST(Navigation, WorksFarOutFromAnOriginNearby) {
    const Vec3i corner(1'000'000'000, -900'000'000, 800'000'000);
    const auto floor =
        std::make_shared<Mesh>(Mesh{.positions = {{0, 0, 0}, {0, 0, 32}, {32, 0, 32}, {32, 0, 0}},
                                    .indices = {0, 1, 2, 0, 2, 3}});
    const ChangeGroup group{.added = {{{corner / 32}, corner, floor}}};
    NavMesh mesh = must(NavMesh::create({.origin = corner + 100}));
    mesh.apply({&group, 1});
    must(mesh.rebuild());
    const Vec3d goal = Vec3d(corner) + Vec3d(28.25, 0, 20.5);
    const NavPath path = mesh.find_path(Vec3d(corner) + Vec3d(4, 0, 4), goal);
    ASSERT_TRUE(path.is_complete);
    EXPECT_LT(glm::distance(path.corners.back(), goal), 0.3);

    NavMesh at_zero = must(NavMesh::create());
    at_zero.apply({&group, 1});
    EXPECT_TRUE(fails_with(at_zero.rebuild(), {"NavSettings::origin"}));
}

TEST(Navigation, RefusesBadSettings) {
    EXPECT_TRUE(fails_with(NavMesh::create({.cell_size = 0}), {"cell_size"}));
}

}  // namespace
}  // namespace karst::test
