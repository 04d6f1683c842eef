// Bounds hold every sample, and nothing that is left out on their word changes a true value.
#include <gtest/gtest.h>

#include <glm/common.hpp>

#include "generators/scenes.hpp"
#include "support/random_graphs.hpp"
#include "support/simd_levels.hpp"

namespace karst::test {
namespace {

Box random_box(Dice& dice) {
    const Vec3 corner = dice.point(dice.among(std::array{3.0F, 100.0F, 100.0F, 5000.0F, 4e6F}));
    const Vec3 size = glm::abs(dice.point(dice.among(std::array{0.01F, 3.0F, 40.0F, 700.0F})));
    const Vec3 min = dice.one_in(3) ? glm::round(corner) : corner;
    return {min, min + size};
}

/// Samples the corners and the inside of a box, then climbs from the extremes found.
Interval observed_range(const Generator& generator, const Box& box, Dice& dice) {
    const Vec3 min(box.min);
    const Vec3 max(box.max);
    std::array<Vec3, 2> best{min, min};
    Interval seen = Interval::empty();
    for (float reach = 1; reach > 0.01F; reach /= 3) {
        std::vector<Vec3> points;
        for (int i = 0; i < 32; ++i) {
            points.push_back(glm::clamp(best[i % 2] + dice.point(reach) * (max - min), min, max));
        }
        const VoxelBuffer voxels = sample(generator, points);
        for (std::size_t i = 0; i < points.size(); ++i) {
            best[0] = voxels.sdf[i] < seen.min ? points[i] : best[0];
            best[1] = voxels.sdf[i] > seen.max ? points[i] : best[1];
            seen = seen.joined({voxels.sdf[i], voxels.sdf[i]});
        }
    }
    return seen;
}

testing::AssertionResult bounds_hold(const Graph& graph, Dice& dice, int box_count) {
    const auto generator = compiled(graph);
    for (int i = 0; i < box_count; ++i) {
        const Box box = random_box(dice);
        const Interval bounds = generator->sdf_bounds(box);
        const Interval seen = observed_range(*generator, box, dice);
        if (!bounds.contains(seen.min) || !bounds.contains(seen.max)) {
            return testing::AssertionFailure()
                   << "saw " << seen.min << " to " << seen.max << " but the bounds are "
                   << bounds.min << " to " << bounds.max << " from " << box.min.x << ','
                   << box.min.y << ',' << box.min.z << " in " << must(graph_to_json(graph));
        }
    }
    return testing::AssertionSuccess();
}

testing::AssertionResult same_bits_at_every_level(const Graph& graph, Dice& dice) {
    std::vector<Vec3> points = dice.points(70, 200);
    for (const Vec3& far : dice.points(13, 8e6F)) {
        points.insert(points.end(), {far, glm::round(far / 1e6F)});
    }
    const VoxelBuffer expected = sample(*compiled(graph, {.simd = SimdLevel::scalar}), points);
    for (const SimdLevel level : simd_levels()) {
        const VoxelBuffer actual = sample(*compiled(graph, {.simd = level}), points);
        for (std::size_t i = 0; i < points.size(); ++i) {
            if (std::bit_cast<int>(actual.sdf[i]) != std::bit_cast<int>(expected.sdf[i]) ||
                actual.type[i] != expected.type[i] ||
                actual.materials[i] != expected.materials[i]) {
                return testing::AssertionFailure() << to_string(level) << " differs at point " << i
                                                   << " of " << must(graph_to_json(graph));
            }
        }
    }
    return testing::AssertionSuccess();
}

/// Checks what Detail promises, against voxels sampled one by one.
class BlockCheck {
public:
    BlockCheck(const GraphGenerator& generator, const BlockRequest& block) : block_(block) {
        generator.generate(block, actual_);
        compiled(generator.graph(), {.buffer_processing = false})->generate(block, truth_);
    }

    [[nodiscard]] testing::AssertionResult result() const {
        for (int y = 0; y < block_.size.y; ++y) {
            for (int z = 0; z < block_.size.z; ++z) {
                for (int x = 0; x < block_.size.x; ++x) {
                    if (const char* const fault = fault_at({x, y, z})) {
                        return testing::AssertionFailure()
                               << fault << " at " << x << ',' << y << ',' << z;
                    }
                }
            }
        }
        return testing::AssertionSuccess();
    }

    [[nodiscard]] std::size_t clipped_count() const {
        std::size_t count = 0;
        for (std::size_t i = 0; i < truth_.voxel_count(); ++i) {
            count += actual_.sdf[i] != truth_.sdf[i] ? 1 : 0;
        }
        return count;
    }

private:
    template <class Test>
    [[nodiscard]] bool any_neighbour(const Vec3i& voxel, const Test& test) const {
        for (int side = 0; side < 6; ++side) {
            Vec3i other = voxel;
            other[side / 2] += side % 2 * 2 - 1;
            if (other[side / 2] >= 0 && other[side / 2] < block_.size[side / 2] && test(other)) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] bool at_surface(const Vec3i& voxel) const {
        return any_neighbour(voxel, [&](const Vec3i& other) {
            return is_matter(truth_.sdf[truth_.index(other)]) !=
                   is_matter(truth_.sdf[truth_.index(voxel)]);
        });
    }

    [[nodiscard]] const char* fault_at(const Vec3i& voxel) const {
        const std::size_t i = truth_.index(voxel);
        const bool exact = block_.detail == Detail::exact;
        if (actual_.type[i] != truth_.type[i]) {
            return "wrong type";
        }
        if (actual_.materials[i] != truth_.materials[i] && (exact || at_surface(voxel))) {
            return "wrong materials";
        }
        if (std::bit_cast<int>(actual_.sdf[i]) == std::bit_cast<int>(truth_.sdf[i])) {
            return nullptr;
        }
        if (exact || actual_.sdf[i] != (is_matter(truth_.sdf[i]) ? -far_distance : far_distance)) {
            return "wrong distance";
        }
        const bool needed =
            any_neighbour(voxel, [&](const Vec3i& other) { return at_surface(other); });
        return needed ? "filler where the mesher reads" : nullptr;
    }

    BlockRequest block_;
    VoxelBuffer actual_;
    VoxelBuffer truth_;
};

BlockRequest random_block(Dice& dice) {
    BlockRequest block{.size = {dice.whole(1, 35), dice.whole(1, 35), dice.whole(1, 20)},
                       .lod = dice.whole(0, 3),
                       .detail = dice.one_in(4) ? Detail::exact : Detail::surface};
    block.origin = Vec3i(dice.whole(-60, 60), dice.whole(-9, 9), dice.whole(-60, 60)) -
                   block.size * (1 << block.lod) / 2;
    return block;
}

/// In double precision, near the origin or up to a billion voxels out.
void check_in_doubles(Graph graph, Dice& dice) {
    graph.precision = Precision::doubles;
    SCOPED_TRACE("in doubles");
    EXPECT_TRUE(bounds_hold(graph, dice, 4));
    EXPECT_TRUE(same_bits_at_every_level(graph, dice));

    BlockRequest block = random_block(dice);
    block.size = glm::min(block.size, 13);
    block.origin += Vec3i(dice.point(dice.among(std::array{0.0F, 1e9F, 1e9F})));
    const auto generator = compiled(graph, {.simd = dice.among(simd_levels())});
    EXPECT_TRUE(BlockCheck(*generator, block).result()) << must(graph_to_json(graph));
    block.detail = Detail::exact;
    VoxelBuffer voxels;
    generator->generate(block, voxels);
    const Interval bounds = generator->sdf_bounds({block.origin, block.position(block.size - 1)});
    for (std::size_t i = 0; i < voxels.voxel_count(); ++i) {
        ASSERT_TRUE(bounds.contains(voxels.sdf[i])) << must(graph_to_json(graph));
    }
}

/// Returns how many graphs it checked: none for a node that gives no number by itself.
int check_dealt(const NodeInfo& kind, unsigned& seed, Dice& dice) {
    if (!GraphDealer::can_deal(kind)) {
        return 0;
    }
    const bool has_choices = std::any_of(kind.inputs.begin(), kind.inputs.end(),
                                         [](const PinInfo& pin) { return !pin.choices.empty(); });
    int checked = 0;
    for (std::size_t option = 0; option < (has_choices ? 120U : 24U); ++option) {
        GraphDealer dealer(++seed);
        for (const std::string& output : dealer.deal(kind, option)) {
            Graph graph = dealer.graph;
            graph.add("out", "OutputSDF", {{"sdf", output}});
            EXPECT_TRUE(bounds_hold(graph, dice, 12));
            EXPECT_TRUE(same_bits_at_every_level(graph, dice));
            EXPECT_TRUE(BlockCheck(*compiled(graph), random_block(dice)).result()) << seed;
            if (option % 2 == 0 || has_choices) {
                check_in_doubles(graph, dice);
            }
            ++checked;
        }
    }
    return checked;
}

int check_in_scenes(const NodeInfo& kind, unsigned& seed, Dice& dice) {
    int checked = 0;
    for (int round = 0; round < 3; ++round) {
        for (const Scene& scene : scenes_with(kind.name, ++seed)) {
            SCOPED_TRACE(seed);
            expect_conformance(scene, dice);
            if (round == 0 && !scene.is_pass) {
                Scene precise = scene;
                precise.graph.precision = Precision::doubles;
                expect_conformance(precise, dice);
            }
            ++checked;
        }
    }
    return checked;
}

TEST(EveryNode, StaysInsideItsBoundsAndKeepsItsBitsWithEveryOption) {
    Dice dice(1);
    unsigned seed = 0;
    for (const NodeInfo* const kind : node_library()) {
        SCOPED_TRACE(kind->name);
        if (check_dealt(*kind, seed, dice) == 0) {
            EXPECT_GT(check_in_scenes(*kind, seed, dice), 0) << "put it in a scene, in scenes.cpp";
        }
        ASSERT_FALSE(HasFailure());
    }
}

TEST(RandomGraphs, StayInsideTheirBoundsAndKeepTheirBits) {
    Dice dice(2);
    for (unsigned seed = 0; seed < 500; ++seed) {
        const Graph graph = random_world(seed);
        ASSERT_TRUE(bounds_hold(graph, dice, 10));
        ASSERT_TRUE(same_bits_at_every_level(graph, dice));
    }
}

TEST(RandomGraphs, ConformInDoublePrecision) {
    Dice dice(5);
    for (unsigned seed = 0; seed < 400 && !HasFailure(); ++seed) {
        check_in_doubles(random_world(seed), dice);
    }
}

TEST(RandomGraphs, GiveBlocksThatEqualTheirSamplesWhereItMatters) {
    Dice dice(3);
    std::size_t clipped = 0;
    for (unsigned seed = 0; seed < 500; ++seed) {
        const auto generator = compiled(random_world(seed), {.simd = dice.among(simd_levels())});
        BlockRequest block = random_block(dice);
        for (int floor = 0; floor < 2; ++floor) {  // The second takes its planes from the cache.
            const BlockCheck check(*generator, block);
            ASSERT_TRUE(check.result()) << "seed " << seed;
            clipped += check.clipped_count();
            block.origin.y += dice.whole(-20, 20);
        }
    }
    EXPECT_GT(clipped, 100'000U);
}

TEST(Options, EachCanBeSwitchedOffWithoutChangingAValue) {
    Dice dice(4);
    for (const auto option : {&EvaluationOptions::buffer_processing,
                              &EvaluationOptions::range_analysis, &EvaluationOptions::sdf_clipping,
                              &EvaluationOptions::branch_skipping, &EvaluationOptions::subdivision,
                              &EvaluationOptions::xz_caching, &EvaluationOptions::buffer_reuse}) {
        EvaluationOptions options;
        options.*option = false;
        for (unsigned seed = 0; seed < 20; ++seed) {
            const auto generator = compiled(random_world(seed), options);
            ASSERT_TRUE(BlockCheck(*generator, random_block(dice)).result()) << "seed " << seed;
            const std::vector<Vec3> points = dice.points(20, 90);
            EXPECT_EQ(sdf_bits(sample(*generator, points)),
                      sdf_bits(sample(*compiled(random_world(seed)), points)));
        }
    }
}

TEST(Clipping, LeavesOutWholeBlocksAndBricksUnlessItIsOff) {
    const auto clipped = [](const EvaluationOptions& options, int y) {
        const BlockRequest block{.origin = {0, y, 0}, .detail = Detail::surface};
        const BlockCheck check(*compiled(formula_graph("y - 3.5"), options), block);
        EXPECT_TRUE(check.result());
        return check.clipped_count() / (std::size_t{32} * 32);
    };
    EXPECT_EQ(clipped({}, 64), 32U);
    EXPECT_EQ(clipped({}, 0), 24U);  // The surface lies between two bricks, and both are needed.
    EXPECT_EQ(clipped({.subdivision = false}, 0), 0U);
    EXPECT_EQ(clipped({.sdf_clipping = false}, 64), 0U);
    EXPECT_EQ(clipped({.range_analysis = false}, 64), 0U);
}

TEST(Blocks, MayBeWiderThanAnyChunk) {
    const auto generator = compiled(formula_graph("y - 9 * sin(x / 20) * cos(z / 9)"));
    for (const int width : {248, 300}) {
        EXPECT_TRUE(
            BlockCheck(*generator, {{-99, -12, -7}, {width, 24, 21}, 0, Detail::surface}).result());
    }
}

TEST(Bounds, AreTightOnImagesAndCurves) {
    std::vector<float> ramp(std::size_t{512} * 512);
    for (std::size_t i = 0; i < ramp.size(); ++i) {
        ramp[i] = static_cast<float>(i % 512);
    }
    Graph graph;
    graph.add("pixel", "Image",
              {{"image", std::make_shared<const Image>(must(Image::create(512, 512, ramp)))}});
    const Curve line = must(Curve::create({{0, 0, 2, 2}, {512, 1024, 2, 2}}, {0, 512}));
    graph.add("doubled", "Curve", {{"x", "pixel"}, {"curve", std::make_shared<const Curve>(line)}});
    graph.add("out", "OutputSDF", {{"sdf", "doubled"}});
    const Interval bounds = compiled(graph)->sdf_bounds({{100, 0, 9}, {131, 0, 40}});
    EXPECT_NEAR(bounds.min, 200, 16);
    EXPECT_NEAR(bounds.max, 262, 16);
}

}  // namespace
}  // namespace karst::test
