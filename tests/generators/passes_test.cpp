// Passes against a plain evaluator that asks about one cell at a time.
#include <map>
#include <thread>

#include <unordered_map>
#include "core/src/voxel_range.hpp"
#include "generators/node_tests.hpp"
#include "karst/core/chunk_key.hpp"
#include "karst/generators/pass_generator.hpp"

namespace karst::test {
namespace {

using Previous = std::function<int(const Vec3i&)>;
using CellFormula = std::function<float(const Vec3i&, const Previous&)>;

/// Builds a random graph and the plain function that it should equal.
class RandomPass {
public:
    RandomPass(Dice& dice, bool is_flat) : dice_(dice), depth_(is_flat ? 0 : 1) {
        for (int axis = 0; axis < 3; ++axis) {
            terms_.push_back(
                {std::string(1, "xyz"[axis]), [axis](const Vec3i& at, const Previous&) {
                     return static_cast<float>(at[axis]);
                 }});
        }
        for (int i = 0; i < 9; ++i) {
            i % 3 == 0 ? add_query() : add_operator();
        }
        const Term value = terms_.back();
        const Term query = terms_[terms_.size() - 3];
        graph.add("tile", "Expression",
                  {{"expression", "floor(wrap(a + b, 3))"}, {"a", value.link}, {"b", query.link}});
        graph.add("out", "OutputType", {{"value", "tile"}});
        graph.add("clear", "Equal", {{"a", query.link}, {"b", 2}});
        graph.add("air", "OutputAir", {{"condition", "clear"}});
        tile = [value, query](const Vec3i& at, const Previous& previous) {
            const int own =
                (static_cast<int>(value.formula(at, previous) + query.formula(at, previous)) % 3 +
                 3) %
                3;
            return query.formula(at, previous) == 2 ? 0 : own != 0 ? own : previous(at);
        };
    }

    Graph graph;
    std::function<int(const Vec3i&, const Previous&)> tile;

private:
    struct Term {
        std::string link;
        CellFormula formula;
    };

    void add(const char* type, std::vector<NodeInput> inputs, CellFormula formula) {
        terms_.push_back({graph.add("n" + std::to_string(terms_.size()), type, std::move(inputs)),
                          std::move(formula)});
    }

    void add_query() {
        const int id = dice_.whole(0, 2);
        const Vec3i low(dice_.whole(-2, 1), dice_.whole(-2, 1), depth_ * dice_.whole(-1, 1));
        const Vec3i high = low + Vec3i(dice_.whole(0, 2), dice_.whole(0, 2), depth_);
        const int reach = dice_.whole(0, 3 - depth_);
        std::vector<NodeInput> offset{
            {"offset_x", low.x}, {"offset_y", low.y}, {"offset_z", low.z}};
        switch (dice_.whole(0, 3)) {
            case 0:
                return add("GetPreviousTile", offset,
                           [low](const Vec3i& at, const Previous& previous) {
                               return previous(at + low);
                           });
            case 1:
                offset.push_back({"tile", id});
                return add("QueryTile", offset, [=](const Vec3i& at, const Previous& previous) {
                    return previous(at + low) == id;
                });
            case 2:
                return add("QueryRange",
                           {{"tile", id},
                            {"min_x", low.x},
                            {"min_y", low.y},
                            {"min_z", low.z},
                            {"max_x", high.x},
                            {"max_y", high.y},
                            {"max_z", high.z}},
                           [=](const Vec3i& at, const Previous& previous) {
                               int found = 0;
                               for (const Vec3i& cell : VoxelRange{at + low, at + high}) {
                                   found += previous(cell) == id ? 1 : 0;
                               }
                               return found;
                           });
            default:
                return add("QueryDistance", {{"tile", id}, {"max_distance", reach}},
                           [id, reach, span = Vec3i(reach, reach, depth_ * reach)](
                               const Vec3i& at, const Previous& previous) {
                               int nearest = reach + 1;
                               for (const Vec3i& step : VoxelRange{-span, span}) {
                                   if (step != Vec3i(0) && previous(at + step) == id) {
                                       nearest = std::min(
                                           nearest, std::max({std::abs(step.x), std::abs(step.y),
                                                              std::abs(step.z)}));
                                   }
                               }
                               return nearest;
                           });
        }
    }

    void add_operator() {
        using Operator = std::pair<const char*, float (*)(float, float)>;
        static const std::array<Operator, 6> operators{
            {{"Add", [](float a, float b) { return a + b; }},
             {"Subtract", [](float a, float b) { return a - b; }},
             {"Modulo", [](float a, float b) { return b != 0 ? std::fmod(a, b) : 0; }},
             {"Less", [](float a, float b) { return a < b ? 1.0F : 0; }},
             {"GreaterEqual", [](float a, float b) { return a >= b ? 1.0F : 0; }},
             {"And", [](float a, float b) { return a != 0 && b != 0 ? 1.0F : 0; }}}};
        const Operator chosen = dice_.among(operators);
        const Term a = dice_.among(terms_);
        const Term b = dice_.among(terms_);
        add(chosen.first, {{"a", a.link}, {"b", b.link}},
            [=](const Vec3i& at, const Previous& previous) {
                return chosen.second(a.formula(at, previous), b.formula(at, previous));
            });
    }

    Dice& dice_;
    int depth_;
    std::vector<Term> terms_;
};

std::pair<std::vector<Graph>, Previous> random_passes(Dice& dice, bool is_flat) {
    std::vector<Graph> graphs;
    Previous plain = [](const Vec3i& /*at*/) { return 0; };
    for (int i = 0; i < 3; ++i) {
        const RandomPass pass(dice, is_flat);
        note_types(pass.graph);
        graphs.push_back(pass.graph);
        plain = [tile = pass.tile, plain,
                 known = std::make_shared<std::unordered_map<ChunkKey, int>>()](const Vec3i& at) {
            const auto found = known->find({at});
            return found != known->end() ? found->second : (*known)[{at}] = tile(at, plain);
        };
    }
    return {graphs, plain};
}

NODE_TEST(Tiles, EqualThoseOfAPlainEvaluator, "GetPreviousTile", "QueryTile", "QueryRange",
          "QueryDistance", "OutputAir") {
    Dice dice(1);
    for (int round = 0; round < 60; ++round) {
        const auto [graphs, plain] = random_passes(dice, true);
        const Vec3i origin(dice.whole(-30, 5), dice.whole(-30, 5), 0);
        const Vec3i size(dice.whole(1, 40), dice.whole(1, 40), 1);
        const std::vector<int> tiles =
            must(must(TileGenerator::create(graphs)).generate(origin, size));
        for (const Vec3i& at : VoxelRange::of_size(size)) {
            ASSERT_EQ(tiles[at.y * size.x + at.x], plain(origin + at)) << round;
        }
    }
}

TEST(Passes, EqualAPlainEvaluatorAndStayInsideTheirBounds) {
    Dice dice(2);
    for (int round = 0; round < 40; ++round) {
        const auto [graphs, plain] = random_passes(dice, false);
        const auto generator = must(make_pass_generator({graphs.begin(), graphs.end()}));
        const BlockRequest block{Vec3i(dice.point(12)),
                                 {dice.whole(1, 11), dice.whole(1, 11), dice.whole(1, 7)}};
        VoxelBuffer voxels;
        generator->generate(block, voxels);
        const Interval bounds = generator->type_bounds(bounds_of(block), 0);
        for (const Vec3i& at : VoxelRange::of_size(block.size)) {
            ASSERT_EQ(voxels.type[voxels.index(at)], plain(block.origin + at)) << round;
            ASSERT_TRUE(bounds.contains(voxels.type[voxels.index(at)])) << round;
        }
    }
}

TEST(Passes, RefusePaddingPastTheLimitAndCycles) {
    Graph graph = must(parse_nodes(
        R"("near": {"type": "QueryDistance", "max_distance": 40}, "a": {"type": "Add", "a": "near"},
                                      "b": {"type": "Add", "a": "a"}, "out": {"type": "OutputType", "value": "b"})"));
    EXPECT_TRUE(make_pass_generator({graph}));
    EXPECT_TRUE(fails_with(make_pass_generator({graph, graph}), {"pass 2", "padding of 80", "64"}));
    EXPECT_TRUE(fails_with(graph.connect("b", "a", "b"), {"\"a\"", "\"b\""}));
    EXPECT_TRUE(graph.connect("near", "b", "b"));
    EXPECT_TRUE(check_graph(graph));
}

/// Hills of block 1, with beams of block 2 that are 100 long, where x is above -200.
std::shared_ptr<const Generator> hills_with_beams() {
    StructurePass beams{
        .structures = {{{100, 4, 4}, std::vector<std::uint16_t>(1600, 2), {50, -40, 0}}},
        .spacing = 300,
        .rotate = false};
    beams.condition = must(parse_nodes(
        R"("east": {"type": "Add", "a": "x", "b": 200}, "out": {"type": "CustomOutput", "value": "east"})"));
    return must(make_pass_generator(
        {must(parse_nodes(
             R"x("h": {"type": "Expression", "expression": "9 * sin(x / 9) * cos(z / 7)"},
        "is": {"type": "Less", "a": "y", "b": "h"}, "out": {"type": "OutputType", "value": "is"})x")),
         beams}));
}

/// Fault 12.
TEST(Structures, AreWholeAcrossChunksInAnyOrderAndOnAnyThreads) {
    const BlockRequest area{{-704, 16, -320}, {1088, 48, 320}};
    VoxelBuffer whole;
    hills_with_beams()->generate(area, whole);
    const auto count = std::count(whole.type.array().begin(), whole.type.array().end(), 2);
    EXPECT_TRUE(count == 1600 || count == 3200) << count;

    std::vector<Vec3i> corners;
    for (const Vec3i& index : VoxelRange::of_size(area.size / Vec3i(32, 16, 32))) {
        corners.push_back(index * Vec3i(32, 16, 32));
    }
    std::shuffle(corners.begin(), corners.end(), std::mt19937(1));
    const auto generator = hills_with_beams();
    const auto compare = [&](std::size_t first) {
        VoxelBuffer chunk;
        for (std::size_t i = first; i < corners.size(); i += 2) {
            generator->generate({area.origin + corners[i], {32, 16, 32}}, chunk);
            for (const Vec3i& at : VoxelRange::of_size(chunk.size())) {
                ASSERT_TRUE(chunk.type[chunk.index(at)] ==
                            whole.type[whole.index(corners[i] + at)]);
            }
        }
    };
    std::thread other(compare, 1);
    compare(0);
    other.join();

    VoxelBuffer coarse;
    generator->generate({area.origin, area.size / 4, 2}, coarse);
    EXPECT_EQ(std::count(coarse.type.array().begin(), coarse.type.array().end(), 2), count / 64);
}

TEST(Structures, AreWholeWhereTheyReachIntoOtherSquares) {
    const StructurePass slabs{
        .structures = {{{21, 1, 3}, std::vector<std::uint16_t>(63, 2), {4, 0, 1}}},
        .spacing = 8,
        .chance = 0.2F,
        .min_y = 0,
        .max_y = 3,
        .on_ground = false};
    const auto generator = must(make_pass_generator({slabs}));
    const BlockRequest area{{-48, 0, -48}, {96, 4, 96}};
    VoxelBuffer whole;
    generator->generate(area, whole);
    EXPECT_GT(std::count(whole.type.array().begin(), whole.type.array().end(), 2), 500);
    VoxelBuffer chunk;
    for (const Vec3i& index : VoxelRange::of_size({12, 1, 12})) {
        generator->generate({area.origin + index * 8, {8, 4, 8}}, chunk);
        for (const Vec3i& at : VoxelRange::of_size(chunk.size())) {
            ASSERT_EQ(chunk.type[chunk.index(at)], whole.type[whole.index(index * 8 + at)]);
        }
    }
}

}  // namespace
}  // namespace karst::test
