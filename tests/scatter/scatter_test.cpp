// What each node of points gives is tested with the other nodes, in tests/generators.
#include "support/point_graphs.hpp"
#include "support/simd_levels.hpp"

namespace karst::test::point_graphs {
namespace {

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
