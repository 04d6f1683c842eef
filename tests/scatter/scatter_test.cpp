// What each node of points gives is tested with the other nodes, in tests/generators.
#include <glm/geometric.hpp>

#include "graph/src/points/pruning.hpp"
#include "support/point_graphs.hpp"
#include "support/simd_levels.hpp"

namespace karst::test::point_graphs {
namespace {

TEST(Pruning, KeepsJustThePointsThatNoNearOneOutranks) {
    Dice dice(2);
    graph::points::Points all;
    for (std::uint64_t id = 0; id < 900; ++id) {
        const Vec3 place(dice.wide(-60, 60), dice.wide(-9, 9), dice.wide(-60, 60));
        all.emplace_back(id, Vec3d(place), Precision::floats);
    }
    const Box wanted{Vec3d(-50), Vec3d(55)};
    for (const float distance : {1.0F, 7.0F, 30.0F}) {
        std::vector<std::uint64_t> expected;
        for (const graph::points::Point& point : all) {
            const auto outranks = [&](const graph::points::Point& other) {
                return hash_of(other.id, 99) > hash_of(point.id, 99) &&
                       glm::distance(other.home, point.home) < distance;
            };
            if (graph::points::holds(wanted, point.home) &&
                std::none_of(all.begin(), all.end(), outranks)) {
                expected.push_back(point.id);
            }
        }
        graph::points::Points kept = all;
        graph::points::prune_by_distance(kept, distance, wanted);
        ASSERT_EQ(kept.size(), expected.size());
        ASSERT_FALSE(kept.empty());
        for (std::size_t i = 0; i < kept.size(); ++i) {
            EXPECT_EQ(kept[i].id, expected[i]);
        }
    }
}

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

}  // namespace
}  // namespace karst::test::point_graphs
