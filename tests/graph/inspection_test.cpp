#include "graph/src/inspect/inspection.hpp"

#include <gtest/gtest.h>

#include "graph/src/inspect/dot.hpp"
#include "support/graphs.hpp"

namespace karst::test {
namespace {

using graph::Inspection;
using graph::PinState;

/// Plains in the west, and mountains from a function in the east.
Graph two_biomes() {
    return must(parse_nodes(R"(
        "plains": {"type": "Noise2D"},
        "peaks": {"type": "Function", "function": {"nodes": {
            "rough": {"type": "Noise3D", "octaves": 8}, "o": {"type": "OutputSDF", "sdf": "rough"}}}},
        "border": {"type": "Smoothstep", "x": "x", "edge0": -10, "edge1": 10},
        "blend": {"type": "Mix", "a": "plains", "b": "peaks", "ratio": "border"},
        "spare \"&\\": {"type": "Normalize"},
        "broken": {"type": "Curve"},
        "out": {"type": "OutputSDF", "sdf": "blend"})"));
}

graph::PinRange range_of(const Inspection& inspection, const Box& box, const std::string& label) {
    for (const graph::PinRange& pin : inspection.ranges(box)) {
        if (pin.probe->label() == label) {
            return pin;
        }
    }
    throw std::runtime_error("no pin " + label);
}

TEST(Inspection, ShowsWhichBranchABoxSkips) {
    const Inspection inspection = must(Inspection::create(two_biomes(), {}));
    const Box west{{-90, 0, 0}, {-60, 30, 30}};
    const Box across{{-9, 0, 0}, {9, 30, 30}};
    EXPECT_EQ(range_of(inspection, west, "plains").state, PinState::computed);
    EXPECT_EQ(range_of(inspection, west, "peaks/rough").state, PinState::skipped);
    EXPECT_EQ(range_of(inspection, west, "border").state, PinState::constant);
    EXPECT_EQ(range_of(inspection, west, "border").range, (Interval{0, 0}));
    EXPECT_EQ(range_of(inspection, west, "spare \"&\\.len").state, PinState::unused);
    EXPECT_EQ(range_of(inspection, across, "peaks/rough").state, PinState::computed);
}

TEST(Inspection, ChargesTimeToTheNodesThatRan) {
    const Inspection inspection = must(Inspection::create(two_biomes(), {}));
    const auto time_in = [&](const std::string& node, int x) {
        for (const graph::NodeTime& time :
             inspection.profile(std::array{BlockRequest{{x, 0, 0}}})) {
            if (time.node == node) {
                return time.total.count();
            }
        }
        throw std::runtime_error("no node " + node);
    };
    EXPECT_EQ(time_in("peaks/rough", -99), 0);
    EXPECT_EQ(time_in("plains", 99), 0);
    EXPECT_GT(time_in("peaks/rough", 99), 0);
    EXPECT_GT(time_in("peaks", 99), 0);
}

TEST(Inspection, SamplesAnyPin) {
    const Inspection inspection = must(Inspection::create(two_biomes(), {}));
    const std::vector<Vec3> points{{30, 0, 40}};
    EXPECT_EQ(must(inspection.sample("spare \"&\\.len", points))[0], 50);
    EXPECT_EQ(must(inspection.sample("peaks/rough", points))[0],
              sdf_at(*compiled(two_biomes()), points[0]));
    EXPECT_TRUE(fails_with(inspection.sample("plain", points), {"mean \"plains\""}));
}

TEST(Inspection, PrintsTheTapeAndADrawing) {
    const Graph source = two_biomes();
    const Inspection inspection = must(Inspection::create(source, {}));
    EXPECT_TRUE(mentions(inspection.tape_text(), {"noise2 %0 %2", "xz", "\"peaks/rough\""}));
    const std::string dot =
        must(graph::to_dot(source, inspection.ranges({{50, 0, 0}, {60, 9, 9}})));
    EXPECT_TRUE(
        mentions(dot, {"digraph", "n2 -> n3 [label=\"ratio\"]", R"(spare \"&amp;\\)", "grey"}));
}

}  // namespace
}  // namespace karst::test
