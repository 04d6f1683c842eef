// Erosion, rivers, and the surfaces that show their water.
#include <cmath>
#include <map>

#include "generators/node_tests.hpp"
#include "graph/src/compile/compiler.hpp"
#include "graph/src/routines/river_network.hpp"

namespace karst::test {
namespace {

/// How much a generator changes over a short step, on average and at most.
struct Changes {
    double mean = 0;
    double most = 0;
};

Changes changes_over(const Generator& generator, std::span<const Vec3d> places, const Vec3d& step) {
    std::vector<Vec3d> moved(places.begin(), places.end());
    for (Vec3d& place : moved) {
        place += step;
    }
    const std::vector<float> before = distances_at(generator, places);
    const std::vector<float> after = distances_at(generator, moved);
    Changes changes;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const double slope =
            static_cast<double>(std::abs(after[i] - before[i])) / glm::length(step);
        changes = {changes.mean + slope / static_cast<double>(places.size()),
                   std::max(changes.most, slope)};
    }
    return changes;
}

std::vector<Vec3d> places_within(float reach, int how_many, const Vec3d& center = Vec3d(0)) {
    std::vector<Vec3d> places;
    for (const Vec3& point : Dice(1).points(how_many, reach)) {
        places.push_back(center + Vec3d(point));
    }
    return places;
}

NODE_TEST(Erosion, RunsDownTheSlopeAndBranchesOff, "Erode") {
    const auto relief = [](const std::string& height, int octaves) {
        return number_of("relief", R"("relief": {"type": "Subtract", "a": "n", "b": "h"},
            "h": {"type": "Expression", "expression": ")" +
                                       height + R"("},
            "n": {"type": "Erode", "height": "h", "period": 100, "depth": 10, "octaves": )" +
                                       std::to_string(octaves) + '}');
    };
    const std::vector<Vec3d> places = places_within(2000, 4000);
    const auto along_over_across = [&](const Generator& generator, const Vec3d& down) {
        return changes_over(generator, places, down * 0.1).mean /
               changes_over(generator, places, Vec3d(down.z, 0, -down.x) * 0.1).mean;
    };
    EXPECT_LT(along_over_across(*relief("x / 2", 1), {1, 0, 0}), 0.4);
    EXPECT_LT(along_over_across(*relief("(x - z) / 3", 1), {1, 0, -1}), 0.4);
    EXPECT_GT(along_over_across(*relief("x / 2", 4), {1, 0, 0}), 0.45);
    EXPECT_EQ(changes_over(*relief("7", 4), places, {9, 0, 0}).most, 0);

    const std::vector<float> values = distances_at(*relief("x / 2", 4), places);
    const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
    EXPECT_TRUE(*lowest >= -10.01F && *lowest < -8.5F && *highest <= 10.01F && *highest > 8.5F);
}

TEST(Erosion, MarksItsRidgesAndCreeks) {
    const std::string nodes = R"("h": {"type": "Expression", "expression": "x / 2"},
        "n": {"type": "Erode", "height": "h", "depth": 1}, "relief": {"type": "Subtract", "a": "n", "b": "h"})";
    const std::vector<Vec3d> places = places_within(2000, 4000);
    const std::vector<float> relief = distances_at(*number_of("relief", nodes), places);
    for (const auto& [mask, sign] : {std::pair("n.ridges", 1.0F), std::pair("n.creeks", -1.0F)}) {
        const std::vector<float> marks = distances_at(*number_of(mask, nodes), places);
        float marked = 0;
        float sum = 0;
        for (std::size_t i = 0; i < places.size(); ++i) {
            marked += marks[i];
            sum += marks[i] * relief[i] * sign;
        }
        EXPECT_TRUE(marked > 100 && marked < 1000) << marked;
        EXPECT_GT(sum / marked, 0.35F);
    }
}

/// What is left of the 20 largest steps along a line when each is halved ten times, always keeping
/// the steeper half. A seam stays as high as it was, and a steep slope shrinks to nothing.
float largest_jump(const Generator& generator, const Vec3d& start, const Vec3d& way) {
    constexpr double step = 0.02;
    std::vector<Vec3d> line;
    for (int i = 0; i < 100'000; ++i) {
        line.push_back(start + way * (step * i));
    }
    const std::vector<float> heights = distances_at(generator, line);
    std::vector<std::pair<float, std::size_t>> steps;
    for (std::size_t i = 0; i + 1 < line.size(); ++i) {
        steps.emplace_back(std::abs(heights[i + 1] - heights[i]), i);
    }
    std::sort(steps.rbegin(), steps.rend());
    float largest = 0;
    for (auto [jump, i] : std::span(steps).first(20)) {
        std::array<Vec3d, 3> ends{line[i], {}, line[i + 1]};
        for (int halving = 0; halving < 10; ++halving) {
            ends[1] = (ends[0] + ends[2]) / 2.0;
            const std::vector<float> at = distances_at(generator, ends);
            const float first = std::abs(at[1] - at[0]);
            const float second = std::abs(at[2] - at[1]);
            ends[first > second ? 2 : 0] = ends[1];
            jump = std::max(first, second);
        }
        largest = std::max(largest, jump);
    }
    return largest;
}

NODE_TEST(Erosion, HasNoSeamOnPlanesOrPlanets, "ErodePlanet") {
    // Plain simplex noise has faint seams of its own in 3D.
    const std::string hills =
        R"("noise": {"type": "Noise3D", "noise": "perlin", "period": 500, "octaves": 3},
        "h": {"type": "Multiply", "a": "noise", "b": 90},)";
    const auto plane = number_of(
        "n", hills + R"("n": {"type": "Erode", "height": "h", "period": 128, "depth": 10})",
        in_doubles);
    EXPECT_LT(largest_jump(*plane, {-1000, 0, -900}, {0.8, 0, 0.6}), 0.01F);
    EXPECT_LT(largest_jump(*plane, {1e9, 0, -1e9}, {0.6, 0, 0.8}), 0.01F);

    const std::string round =
        hills +
        R"("n": {"type": "ErodePlanet", "height": "h", "period": 128, "depth": 10, "radius": 6371000})";
    const auto planet = number_of("n", round, in_doubles);
    EXPECT_LT(largest_jump(*planet, {-1000, 6371000, -600}, {0.8, 0, 0.6}), 0.01F);
    EXPECT_LT(largest_jump(*planet, Vec3d(3678298), glm::normalize(Vec3d(1, -2, 1))), 0.01F);
    // Over the edge between two faces of the lattice's cube, and then over a corner.
    EXPECT_LT(largest_jump(*planet, {4504977 - 700, 4504977 + 700, 30}, {0.707, -0.707, 0}), 0.01F);
    const Vec3d slant = glm::normalize(Vec3d(1, -3, 2));
    EXPECT_LT(largest_jump(*planet, Vec3d(-3678298) - 1000.0 * slant, slant), 0.01F);
    const Vec3d up = glm::normalize(Vec3d(1, -2, 3));
    EXPECT_NEAR(distance_at(*planet, up * 6371000.0), distance_at(*planet, up * 6379000.0), 1e-3);

    // On top of a planet, ground that rises along x has gullies that run along x.
    const auto relief = number_of("relief", R"("h": {"type": "Expression", "expression": "x / 2"},
        "n": {"type": "ErodePlanet", "height": "h", "octaves": 1, "radius": 6371000},
        "flat": {"type": "ErodePlanet", "height": "h", "depth": 0, "radius": 6371000},
        "relief": {"type": "Subtract", "a": "n", "b": "flat"})",
                                  in_doubles);
    const std::vector<Vec3d> places = places_within(3000, 2000, {0, 6371000, 0});
    EXPECT_LT(changes_over(*relief, places, {0.5, 0, 0}).mean,
              0.4 * changes_over(*relief, places, {0, 0, 0.5}).mean);
}

/// The bounds of a planet's gullies come from its lattice, which is bent, and has edges.
TEST(Erosion, PrunesNoGroundOfAPlanet) {
    const auto planet = number_of("ground", R"x(
        "h": {"type": "Expression", "expression": "4 * sin(x / 9) + 4 * sin(y / 11)"},
        "n": {"type": "ErodePlanet", "height": "h", "period": 24, "depth": 30, "octaves": 3, "radius": 6371000},
        "ball": {"type": "SdfSphere", "radius": 6371000}, "ground": {"type": "Subtract", "a": "ball", "b": "n"})x",
                                  in_doubles);
    for (const Vec3d& way : {Vec3d(0, 1, 0), Vec3d(-1, 0, 1), Vec3d(1, -1, -1), Vec3d(2, 1, -3)}) {
        for (const int lod : {0, 2}) {
            const Vec3i origin =
                ((Vec3i(glm::normalize(way) * 6371000.0) >> lod) - 16) * (1 << lod);
            VoxelBuffer exact;
            VoxelBuffer pruned;
            planet->generate({origin, Vec3i(32), lod, Detail::exact}, exact);
            planet->generate({origin, Vec3i(32), lod, Detail::surface}, pruned);
            int clipped = 0;
            int wrong = 0;
            for (std::size_t i = 0; i < exact.voxel_count(); ++i) {
                const bool is_clipped = std::abs(pruned.sdf[i]) == far_distance;
                clipped += is_clipped ? 1 : 0;
                const bool fits = is_clipped ? is_matter(pruned.sdf[i]) == is_matter(exact.sdf[i])
                                             : pruned.sdf[i] == exact.sdf[i];
                wrong += fits ? 0 : 1;
            }
            EXPECT_EQ(wrong, 0) << way.x << " at LOD " << lod;
            // At LOD 0, bounds of the whole depth would settle no brick of this block.
            EXPECT_GT(clipped, 0) << way.x << " at LOD " << lod;
        }
    }
}

const std::string river_land = R"(
    "noise": {"type": "Noise2D", "period": 6000, "octaves": 5},
    "land": {"type": "Expression", "expression": "60 + 200 * noise"})";

/// The stretches of nine tiles by where they start; lakes are apart.
struct RiverMap {
    using Place = std::pair<double, double>;

    std::multimap<Place, graph::RiverStretch> streams;
    std::vector<graph::RiverStretch> lakes;

    static Place place_of(const graph::RiverStretch::End& end) {
        return {std::round(end.place.x * 16), std::round(end.place.y * 16)};
    }

    RiverMap() {
        const Graph land =
            must(parse_nodes(river_land + R"(, "out": {"type": "OutputSDF", "sdf": "land"})"));
        graph::Tape tape = must(graph::compile(land, {})).program.tape();
        const graph::ValueId height = tape.size() - 1;
        const graph::RiverNetwork network(
            graph::finish_program(std::move(tape), {.sdf = height, .values = {height}}, {}),
            {.cell_size = 192, .sink = 3, .max_cut = 40, .source = 6, .width = 32});
        for (int tile = 0; tile < 9; ++tile) {
            for (const graph::RiverStretch& stretch :
                 *network.stretches({tile % 3 - 1, tile / 3 - 1})) {
                if (stretch.from.place == stretch.to.place) {
                    lakes.push_back(stretch);
                } else {
                    streams.emplace(place_of(stretch.from), stretch);
                }
            }
        }
    }
};

TEST(Rivers, RunOnlyDownhillJoinAndEndInALakeOrTheSea) {
    const RiverMap map;
    std::map<RiverMap::Place, int> arrivals;
    int at_sea = 0;
    int at_lakes = 0;
    for (const auto& entry : map.streams) {
        const graph::RiverStretch& stretch = entry.second;
        ASSERT_LE(stretch.to.level, stretch.from.level);
        const glm::dvec2 end = stretch.to.place;
        if (std::max(std::abs(end.x - 3072), std::abs(end.y - 3072)) > 8500) {
            continue;  // It may go on in a tile that was not made.
        }
        ++arrivals[RiverMap::place_of(stretch.to)];
        const auto [first, last] = map.streams.equal_range(RiverMap::place_of(stretch.to));
        if (first != last) {
            ASSERT_EQ(std::distance(first, last), 1) << "a river never forks";
            ASSERT_NEAR(first->second.from.level, stretch.to.level, 1e-3);
            ASSERT_GE(first->second.from.half_width, stretch.to.half_width - 1e-3F);
        } else if (stretch.to.level == 0) {
            ++at_sea;
        } else {
            ASSERT_TRUE(std::any_of(map.lakes.begin(), map.lakes.end(),
                                    [&](const graph::RiverStretch& lake) {
                                        return lake.from.level == stretch.to.level &&
                                               glm::distance(lake.from.place, end) <=
                                                   static_cast<double>(lake.from.half_width) + 0.01;
                                    }));
            ++at_lakes;
        }
    }
    EXPECT_GT(at_sea, 20);
    EXPECT_GT(at_lakes, 0);
    EXPECT_GT(std::count_if(arrivals.begin(), arrivals.end(),
                            [](const auto& one) { return one.second > 1; }),
              50);
}

NODE_TEST(Rivers, LieInTheirBedsAndUnderTheirBanks, "Rivers") {
    const std::string nodes = river_land + R"(, "n": {"type": "Rivers", "height": "land"})";
    const auto ground = number_of("n.height", nodes);
    const auto water = number_of("n.water", nodes);
    double greatest_rise = 0;
    for (const auto& [start, stretch] : RiverMap().streams) {
        std::vector<Vec3d> line;
        for (int i = 0; i <= 8; ++i) {
            const glm::dvec2 at = glm::mix(stretch.from.place, stretch.to.place, i / 8.0);
            line.emplace_back(at.x, 0, at.y);
        }
        const std::vector<float> levels = distances_at(*water, line);
        ASSERT_LT(distance_at(*ground, line[4]), levels[4]);
        for (std::size_t i = 1; i < line.size(); ++i) {
            greatest_rise = std::max(greatest_rise, static_cast<double>(levels[i] - levels[i - 1]));
        }
    }
    EXPECT_LT(greatest_rise, 0.1);

    const std::vector<Vec3d> places = places_within(6000, 20'000);
    const std::vector<float> heights = distances_at(*ground, places);
    const std::vector<float> levels = distances_at(*water, places);
    const std::vector<float> shores = distances_at(*number_of("n.shore", nodes), places);
    const std::vector<float> before = distances_at(*number_of("land", nodes), places);
    for (std::size_t i = 0; i < places.size(); ++i) {
        ASSERT_GE(levels[i], 0);
        ASSERT_TRUE(shores[i] < 2 || levels[i] <= heights[i] || levels[i] == 0);
        ASSERT_TRUE(shores[i] < 64 || (heights[i] == before[i] && levels[i] == 0));
        // A point gets the same alone as among points that are far away.
        ASSERT_TRUE(i % 50 != 0 ||
                    distance_at(*ground, places[i]) == static_cast<double>(heights[i]));
    }
    EXPECT_LT(changes_over(*ground, places, {0.05, 0, 0.05}).most, 4);
}

NODE_TEST(FurtherSurfaces, HaveGeneratorsOfTheirOwn, "RenderSurface") {
    const auto with_sea = [](const std::string& level) {
        return number_of("y",
                         R"("water": {"type": "RenderSurface", "surface": "sea", "material": 3},
            "sea": {"type": "MakeHeightSurface", "height": )" +
                             level + '}');
    };
    const auto generator = with_sea("5");
    ASSERT_EQ(generator->surface_layers().size(), 1U);
    EXPECT_EQ(generator->surface_layers()[0], (SurfaceLayer{"water", 3}));
    EXPECT_EQ(sdf_at(generator->surface_generator(0), {0, 7, 0}), 2);
    EXPECT_EQ(sdf_at(*generator, {0, 7, 0}), 7);
    EXPECT_EQ(generator->difference_from(*with_sea("5")), std::vector<Box>());
    EXPECT_EQ(generator->difference_from(*with_sea("6")), std::nullopt);
}

}  // namespace
}  // namespace karst::test
