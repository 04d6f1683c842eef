#include <map>

#include "editor/drafts.hpp"

namespace karst::test {
namespace {

std::vector<float> values_at(const Desk& desk, const PinName& pin, std::span<const Vec3> points,
                             std::size_t graph = 0) {
    return must(must(desk.draft->preview(desk.graph(graph).root)).sample({&pin, 1}, points)).at(0);
}

std::map<std::string, NodeReport> reports_in(const Desk& desk, const Box& box) {
    std::map<std::string, NodeReport> by_node;
    for (const NodeReport& report :
         must(must(desk.draft->preview(desk.graph().root)).report(box))) {
        by_node[report.node] = report;
    }
    return by_node;
}

TEST(Previews, AnyPinGivesItsValuesEvenWhileOtherNodesAreWrong) {
    const Desk desk(graph_with(R"(
        "v": {"type": "MakeVector", "x": "z", "y": 2, "z": "x"},
        "parts": {"type": "BreakVector", "vector": "v"},
        "ball": {"type": "MakeSphereSurface", "radius": 5},
        "wrong": {"type": "Abs", "x": "oops"},
        "after": {"type": "Add", "a": "wrong", "b": "y"},
        "seed": {"type": "GetPointSeed"},
        "call": {"type": "Function", "function": "f", "in": 10, "x": "y"},
        "out": {"type": "OutputSDF", "sdf": "after"})",
                               R"("functions": {"f": {"nodes": {"in": {"type": "CustomInput"},
        "loose": {"type": "Add", "a": "in", "b": "x"}, "r": {"type": "CustomOutput"}}}})"));
    const std::array points{Vec3(3, 4, 0), Vec3(0, 12, 5)};
    EXPECT_EQ(values_at(desk, {"v"}, points), (std::vector<float>{0, 2, 3, 5, 2, 0}));
    EXPECT_EQ(values_at(desk, {"parts", "z"}, points), (std::vector<float>{3, 0}));
    EXPECT_EQ(values_at(desk, {"ball"}, points), (std::vector<float>{0, 8}));
    EXPECT_EQ(values_at(desk, {"call/loose"}, points), (std::vector<float>{14, 22}));

    const Preview preview = must(desk.draft->preview(desk.graph().root));
    for (const char* const node : {"wrong", "after", "out", "seed", "nothing"}) {
        EXPECT_FALSE(preview.shape_of({node})) << node;
    }
    EXPECT_FALSE(preview.shape_of({"v"})->varies_with_height);
    EXPECT_TRUE(preview.shape_of({"ball"})->varies_with_height);
    EXPECT_TRUE(fails_with(preview.sample({}, std::array{Vec3(1e30F)}), {"within"}));
}

TEST(Previews, EachRangeHoldsItsNodesValuesInTheBox) {
    for (const char* const name : {"hills.json", "caves.json", "biomes.json", "valley.json"}) {
        Desk desk;
        desk.open_example(name);
        const std::vector<Vec3> points = Dice(2).points(200, 40);
        int checked = 0;
        for (const auto& [node, report] : reports_in(desk, {Vec3d(-40), Vec3d(40)})) {
            for (const float value : values_at(desk, {node}, points)) {
                ASSERT_TRUE(report.ranges.at(0)->contains(value)) << name << ": " << node;
                ++checked;
            }
        }
        EXPECT_GT(checked, 1000);
    }
}

TEST(Previews, ABranchThatCannotMatterInTheBoxIsSkippedAndCostsNothing) {
    const Desk desk(graph_with(R"(
        "west": {"type": "Noise3D"}, "east": {"type": "Noise3D", "seed": 1}, "spare": {"type": "Noise2D"},
        "pick": {"type": "Select", "t": "x", "a": "west", "b": "east"}, "out": {"type": "OutputSDF", "sdf": "pick"})"));
    const auto reports = reports_in(desk, {{100, 0, 0}, {164, 64, 64}});
    EXPECT_EQ(reports.at("west").state, NodeState::skipped);
    EXPECT_EQ(reports.at("east").state, NodeState::computed);
    EXPECT_EQ(reports.at("spare").state, NodeState::unused);
    EXPECT_EQ(reports.at("west").time.count(), 0);
    EXPECT_GT(reports.at("east").time.count(), 0);
    EXPECT_EQ(reports_in(desk, {Vec3d(-9), Vec3d(9)}).at("west").state, NodeState::computed);
}

TEST(Previews, APassSeesThePassesBeforeIt) {
    Desk desk;
    desk.open_example("tiles.json");
    const Graph first = std::get<Graph>(desk.draft->world()->world.passes.at(0));
    const std::vector<std::int32_t> tiles =
        must(must(TileGenerator::create({first})).generate({-30, -20}, {60, 55}));
    std::vector<Vec3> points;
    std::vector<float> air_above;
    for (int y = 0; y < 50; ++y) {
        for (int x = 0; x < 60; ++x) {
            points.emplace_back(x - 30, y - 20, 0);
            air_above.push_back(0);
            for (int up = 1; up <= 5; ++up) {
                air_above.back() += tiles[(y + up) * 60 + x] == 0 ? 1.0F : 0.0F;
            }
        }
    }
    EXPECT_EQ(values_at(desk, {"air_above"}, points, 1), air_above);
    EXPECT_GT(std::count(air_above.begin(), air_above.end(), 3.0F), 20);
}

}  // namespace
}  // namespace karst::test
