#include "karst/scatter/scatter.hpp"

#include <glm/geometric.hpp>
#include <set>

#include "support/graphs.hpp"
#include "support/simd_levels.hpp"

namespace karst::test {
namespace {

using Instances = std::vector<Instance>;

constexpr Box area{{-60, -40, -60}, {60, 40, 60}};

double height_at(const Vec3d& at) {
    return 9 * std::sin(at.x / 13) * std::cos(at.z / 17);
}

/// The instances of the points "n", which may start from "spots" on "ground".
Scatter scatter_of(const std::string& nodes, SimdLevel simd = default_simd_level()) {
    return Scatter(*compiled(must(parse_nodes(R"x(
        "height": {"type": "Expression", "expression": "9 * sin(x / 13) * cos(z / 17)"},
        "ground": {"type": "MakeHeightSurface", "height": "height"},
        "spots": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 3},
        "layer": {"type": "RenderMesh", "points": "n"},)x" +
                                              nodes)),
                             {.simd = simd}));
}

Instances instances_of(const std::string& nodes, const Box& box = area) {
    return must(scatter_of(nodes).instances(box));
}

const std::string all_spots = R"("n": {"type": "Relay", "in": "spots"})";
const std::string spaced = R"("n": {"type": "PruneByDistance", "points": "spots", "distance": 7})";
const std::string rings = R"(
    "few": {"type": "DensityFilter", "points": "spots", "density": 0.03},
    "around": {"type": "ScatterPoints", "points": "few", "count": 5, "min_radius": 4, "max_radius": 9},)";
const std::string villages = R"(
    "sites": {"type": "MakePoints", "count": 2, "height": 3},
    "grid": {"type": "MakeChunkedPoints", "points": "sites", "chunk_size": 30},)";
const std::array pipelines{
    all_spots,
    spaced,
    rings + R"("n": {"type": "RaymarchDistanceField", "points": "around", "surface": "ground"})",
    rings +
        R"("n": {"type": "PruneByBounds", "points": "spots", "obstacles": "around", "radius": 2})",
    villages +
        R"("n": {"type": "RaymarchDistanceField", "points": "grid", "surface": "ground", "direction": "vertical"})",
    villages + R"("moved": {"type": "ApplyTranslation", "points": "grid", "by": [40, 0, 0]},
                  "n": {"type": "MergePoints", "a": "moved", "b": "spots", "c": "spots"})"};

/// Fault 12.
TEST(Instances, OfABoxAreThoseOfItsPartsOnEveryInstructionSet) {
    Dice dice(1);
    for (const std::string& nodes : pipelines) {
        const Instances whole = instances_of(nodes);
        ASSERT_GT(whole.size(), 20U) << nodes;
        EXPECT_EQ(std::adjacent_find(whole.begin(), whole.end(),
                                     [](const auto& a, const auto& b) { return a.id >= b.id; }),
                  whole.end());
        for (const SimdLevel simd : simd_levels()) {
            const Scatter scatter = scatter_of(nodes, simd);
            const Vec3d cut(dice.whole(-30, 30), dice.wide(-5, 5), dice.wide(-30, 30));
            Instances joined;
            for (int octant = 0; octant < 8; ++octant) {
                Box part = area;
                for (int axis = 0; axis < 3; ++axis) {
                    ((octant >> axis & 1) != 0 ? part.min : part.max)[axis] = cut[axis];
                }
                const Instances some = must(scatter.instances(part));
                EXPECT_TRUE(some.empty() || scatter.may_hold(part));
                joined.insert(joined.end(), some.begin(), some.end());
            }
            std::sort(joined.begin(), joined.end(),
                      [](const auto& a, const auto& b) { return a.id < b.id; });
            EXPECT_TRUE(joined == whole) << nodes;
        }
    }
}

/// Fault 21.
TEST(Instances, SitOnTheSurfaceWithNoPatchLeftBare) {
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

TEST(Pruning, KeepsPointsApart) {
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

TEST(Filters, KeepTheirShare) {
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

TEST(Attributes, AreSetAppliedAndPassedToChildren) {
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

TEST(ChunkedPoints, ComeAtAnySpacing) {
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

}  // namespace
}  // namespace karst::test
