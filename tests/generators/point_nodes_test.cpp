// The instances that each node of points gives.
#include <glm/geometric.hpp>

#include "generators/node_tests.hpp"
#include "support/point_graphs.hpp"

namespace karst::test::point_graphs {
namespace {

/// Fault 21.
NODE_TEST(Instances, SitOnTheSurfaceWithNoPatchLeftBare, "GenerateSurfacePoints",
          "RaymarchDistanceField", "RenderMesh") {
    for (const std::string& nodes : {pipelines[0], pipelines[2], pipelines[4]}) {
        for (const Instance& instance : instances_of(nodes)) {
            ASSERT_NEAR(instance.position.y, height_at(instance.position), 0.02) << nodes;
            ASSERT_TRUE(instance.is_grounded);
        }
    }
    std::set<std::pair<double, double>> columns;
    for (const Instance& instance : instances_of(all_spots)) {
        columns.emplace(std::floor(instance.position.x / 3), std::floor(instance.position.z / 3));
    }
    EXPECT_EQ(columns.size(), 40U * 40);
    EXPECT_FALSE(scatter_of(all_spots).may_hold({{0, 30, 0}, {32, 62, 32}}));
}

NODE_TEST(Pruning, KeepsPointsApart, "PruneByDistance", "PruneByBounds") {
    const Instances kept = instances_of(spaced);
    for (const Instance& a : kept) {
        for (const Instance& b : kept) {
            ASSERT_TRUE(a.id == b.id || glm::distance(a.position, b.position) >= 7);
        }
    }
    const Instances obstacles =
        instances_of(rings + R"("n": {"type": "Relay", "in": "around"})", area.expanded(9));
    Instances expected = instances_of(all_spots);
    std::erase_if(expected, [&](const Instance& spot) {
        return std::any_of(obstacles.begin(), obstacles.end(), [&](const Instance& obstacle) {
            return Box{spot.home, spot.home}.expanded(3).distance_squared(obstacle.home) == 0;
        });
    });
    EXPECT_TRUE(instances_of(pipelines[3]) == expected);
}

NODE_TEST(Filters, KeepTheirShare, "DensityFilter", "FilterPoints") {
    const auto all = static_cast<double>(instances_of(all_spots).size());
    EXPECT_NEAR(
        static_cast<double>(
            instances_of(R"("n": {"type": "DensityFilter", "points": "spots", "density": 0.3})")
                .size()),
        0.3 * all, 0.03 * all);
    Instances expected = instances_of(all_spots);
    std::erase_if(expected, [](const Instance& one) { return one.position.y <= 2; });
    EXPECT_TRUE(
        instances_of(
            R"("high": {"type": "Greater", "a": "y", "b": 2}, "n": {"type": "FilterPoints", "points": "spots", "keep": "high"})") ==
        expected);
}

NODE_TEST(Attributes, AreSetAppliedAndPassedToChildren, "ScatterPoints", "GetPointAttribute",
          "GetParentPointAttribute", "GetPointSeed", "GetPointNormal", "SetPointAttribute",
          "ApplyTranslation", "ApplyRotation", "ApplyScale") {
    const Instances children = instances_of(rings + R"(
        "centre": {"type": "GetParentPointAttribute", "name": "position"},
        "radius": {"type": "Distance", "a": "centre", "b": "position"},
        "noted": {"type": "SetPointAttribute", "points": "around", "name": "reach", "value": "radius"},
        "reach": {"type": "GetPointAttribute", "name": "reach"},
        "normal": {"type": "GetPointNormal"},
        "upright": {"type": "DotProduct", "a": "normal", "b": [0, 1, 0]},
        "seed": {"type": "GetPointSeed"},
        "data": {"type": "MakeColor", "r": "reach", "g": "upright", "b": "seed"},
        "tagged": {"type": "SetPointAttribute", "points": "noted", "name": "data", "value": "data"},
        "lifted": {"type": "ApplyTranslation", "points": "tagged", "by": [0, 5, 0]},
        "half": {"type": "MakeQuaternion", "y": 180},
        "turned": {"type": "ApplyRotation", "points": "lifted", "by": "half"},
        "n": {"type": "ApplyScale", "points": "turned", "by": [1, 2, 3]})");
    std::set<float> seeds;
    for (const Instance& child : children) {
        EXPECT_TRUE(child.data[0] >= 3.999F && child.data[0] <= 9.001F) << child.data[0];
        EXPECT_TRUE(child.data[1] > 0.8F && child.data[1] <= 1) << child.data[1];
        EXPECT_NEAR(child.position.y, child.home.y + 5, 1e-5);
        EXPECT_NEAR(child.rotation[1], 1, 1e-6);
        EXPECT_EQ(child.scale, Vec3(1, 2, 3));
        seeds.insert(child.data[2]);
    }
    EXPECT_GT(seeds.size(), 200U);
}

NODE_TEST(ChunkedPoints, ComeAtAnySpacing, "MakePoints", "MakeChunkedPoints", "GetChunkBounds") {
    const Instances towns = instances_of(R"(
        "sites": {"type": "MakePoints"},
        "column": {"type": "GetChunkBounds"},
        "corners": {"type": "BreakBox", "box": "column"},
        "corner": {"type": "BreakVector", "vector": "corners.min"},
        "tagged": {"type": "SetPointAttribute", "points": "sites", "name": "scale", "value": "corner.x"},
        "n": {"type": "MakeChunkedPoints", "points": "tagged", "chunk_size": 5000})",
                                         {{-20000, -9, -10000}, {20000, 9, 10000}});
    EXPECT_EQ(towns.size(), 32U);
    for (const Instance& town : towns) {
        EXPECT_EQ(town.scale.x, std::floor(town.position.x / 5000) * 5000);
    }
    EXPECT_TRUE(fails_with(scatter_of(villages + R"("n": {"type": "Relay", "in": "grid"})")
                               .instances({Vec3d(-1e6), Vec3d(1e6)}),
                           {"\"layer\"", "smaller box"}));
}

NODE_TEST(ListedPoints, HaveWhatTheirColumnsSay, "ListPoints", "SetParentPointAttribute") {
    Instances listed = instances_of(R"(
        "list": {"type": "ListPoints", "columns": "kind, z x yaw scale_y",
                 "rows": [[7, 1, 2, 180, 3], [8, -5, 6, 0, 1], [9, -5, 6, 0, 1], [1, 0, 900, 0, 1]]},
        "kind": {"type": "GetPointAttribute", "name": "kind"},
        "handed": {"type": "SetParentPointAttribute", "points": "list", "name": "seed", "value": "kind"},
        "taken": {"type": "GetParentPointAttribute", "name": "seed"},
        "n": {"type": "SetPointAttribute", "points": "handed", "name": "data", "value": "taken"})");
    std::sort(listed.begin(), listed.end(),
              [](const auto& a, const auto& b) { return a.data < b.data; });
    ASSERT_EQ(listed.size(), 3U);
    EXPECT_EQ(listed[0].data[0], 7);
    EXPECT_EQ(listed[0].position, Vec3d(2, 0, 1));
    EXPECT_EQ(listed[0].scale, Vec3(1, 3, 1));
    EXPECT_NEAR(listed[0].rotation[1], 1, 1e-6);
    EXPECT_EQ(listed[1].position, listed[2].position);
    EXPECT_NE(listed[1].id, listed[2].id);

    const auto list = [](const std::string& keys) {
        return compile_nodes(
            R"("m": {"type": "RenderMesh", "points": "n"}, "n": {"type": "ListPoints", )" + keys +
            '}');
    };
    EXPECT_TRUE(
        fails_with(list(R"("rows": [[1, 2, 3], [1, 2]])"), {"\"n\"", "row 2", "give it 3"}));
    EXPECT_TRUE(
        fails_with(list(R"("rows": [[1, 2, 3]], "columns": "x z")"), {"\"n\"", "3 numbers"}));
    EXPECT_TRUE(fails_with(list(R"("rows": [[1e9, 2, 3]])"), {"row 1", "too far out"}));
    EXPECT_TRUE(list(R"("rows": [])"));
}

NODE_TEST(PointMeshes, SplitALayerAndKeepItsIds, "SetPointMesh") {
    const Scatter scatter = scatter_of(R"(
        "high": {"type": "Greater", "a": "y", "b": 2}, "left": {"type": "Less", "a": "x"},
        "pines": {"type": "SetPointMesh", "points": "spots", "mesh": "pine", "condition": "high"},
        "n": {"type": "SetPointMesh", "points": "pines", "mesh": "oak", "condition": "left"})");
    const Instances instances = must(scatter.instances(area));
    const Instances plain = instances_of(all_spots);
    ASSERT_EQ(scatter.layers().size(), 3U);
    ASSERT_EQ(instances.size(), plain.size());
    for (std::size_t i = 0; i < plain.size(); ++i) {
        const Vec3d& at = plain[i].position;
        const InstanceLayer& layer = scatter.layers()[instances[i].layer];
        ASSERT_EQ(instances[i].id, plain[i].id);
        ASSERT_EQ(layer.mesh, at.x < 0 ? "oak" : at.y > 2 ? "pine" : "");
        ASSERT_EQ(layer.name, layer.mesh.empty() ? "layer" : "layer:" + layer.mesh);
    }
}

NODE_TEST(MergedPoints, AreThoseOfEachInput, "MergePoints") {
    const auto homes_of = [](const std::string& node) {
        std::multiset<std::array<double, 3>> homes;
        for (const Instance& one : instances_of(villages + R"("n": )" + node)) {
            homes.insert({one.home.x, one.home.y, one.home.z});
        }
        return homes;
    };
    auto expected = homes_of(R"({"type": "Relay", "in": "grid"})");
    EXPECT_EQ(expected.size(), 32U);
    expected.merge(homes_of(R"({"type": "Relay", "in": "spots"})"));
    EXPECT_EQ(homes_of(R"({"type": "MergePoints", "a": "grid", "c": "spots"})"), expected);
}

}  // namespace
}  // namespace karst::test::point_graphs
