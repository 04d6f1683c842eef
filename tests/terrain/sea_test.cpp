// Seas of blocks, and shaped glass, at every LOD.
#include "karst/generators/pass_generator.hpp"
#include "support/host.hpp"

namespace karst::test {
namespace {

constexpr std::uint16_t bed = 1;
constexpr std::uint16_t sea = 2;
constexpr std::uint16_t glass_slab = 3;

BlockLibrary::Pointer sea_blocks(double top) {
    BlockDefinition liquid{
        .name = "sea", .id = sea, .opacity = Opacity::transparent, .collision = std::vector<Box>()};
    if (top < 1) {
        liquid.model = std::vector<Box>{{Vec3d(0), {1, top, 1}}};
    }
    return must(BlockLibrary::create({{"bed", bed},
                                      liquid,
                                      {.name = "glass",
                                       .id = glass_slab,
                                       .opacity = Opacity::transparent,
                                       .model = std::vector<Box>{{Vec3d(0), {1, 0.5, 1}}}}}));
}

/// `depth` is a formula that is negative in the type.
Graph sea_graph(const std::string& depth, std::uint16_t type = sea) {
    Graph graph;
    graph.add("depth", "Expression", {{"expression", depth}});
    graph.add("block", "Select", {{"t", "depth"}, {"a", type}});
    graph.add("out", "OutputType", {{"value", "block"}});
    return graph;
}

struct SeaFace {
    Box box;
    Vec3 normal;
    int lod;
};

std::vector<SeaFace> faces_shown(std::shared_ptr<const Generator> generator, double top,
                                 const Vec3d& eye, const std::vector<Edit>& edits = {}) {
    Terrain terrain =
        must(Terrain::create({.generator = std::move(generator),
                              .lod = {.chunk_size = 16, .lod_count = 5, .lod_distance = 16},
                              .threading = {0},
                              .blocks = {sea_blocks(top)}}));
    for (const Edit& edit : edits) {
        must(terrain.edit(edit));
    }
    must(terrain.add_viewer({eye, 300}));
    Host host;
    host.settle(terrain);
    std::vector<SeaFace> faces;
    for (const auto& [key, chunk] : host.chunks) {
        const Mesh& mesh = *chunk.mesh;
        for (std::size_t first = 0; first < mesh.positions.size(); first += 4) {
            Vec3 low = mesh.positions[first];
            Vec3 high = low;
            for (const Vec3& corner : std::span(mesh.positions).subspan(first, 4)) {
                low = glm::min(low, corner);
                high = glm::max(high, corner);
            }
            faces.push_back({{Vec3d(low) + Vec3d(chunk.origin), Vec3d(high) + Vec3d(chunk.origin)},
                             mesh.normals[first],
                             key.lod});
        }
    }
    return faces;
}

/// Like a script's, it adapts to the LOD and has no formulas.
struct HostSea final : Generator {
    explicit HostSea(int top) : level(top) {}
    [[nodiscard]] ChannelSet channels() const override { return {.type = true}; }
    [[nodiscard]] bool adapts_to_lod() const override { return true; }
    [[nodiscard]] Interval type_bounds(const Box& box, int /*lod*/) const override {
        return box.min.y > level ? Interval{0, 0} : Interval{};
    }
    void sample(std::span<const Vec3> points, VoxelBuffer& out) const override {
        const std::span<std::uint16_t> types = out.type.edit();
        for (std::size_t i = 0; i < points.size(); ++i) {
            types[i] = points[i].y < static_cast<float>(level) ? sea : 0;
        }
    }
    int level;
};

TEST(Seas, AreOneFlatSheetAtEveryLod) {
    int round = 0;
    for (const int level : {5, 0, -37, 63, 17, 64, -1}) {
        for (const double top : {1.0, 0.875}) {
            const Graph graph = sea_graph("y - (" + std::to_string(level) + ")");
            const std::array<std::shared_ptr<const Generator>, 3> generators{
                compiled(graph), must(make_pass_generator({graph})),
                std::make_shared<HostSea>(level)};
            std::set<int> lods;
            for (const SeaFace& face :
                 faces_shown(generators[round++ % 3], top, {3, level + 9, -7})) {
                ASSERT_EQ(face.normal, Vec3(0, 1, 0)) << level << " at LOD " << face.lod;
                ASSERT_EQ(face.box.min.y, level - 1 + top) << level << " at LOD " << face.lod;
                lods.insert(face.lod);
            }
            EXPECT_EQ(lods.size(), 5U);
        }
    }
}

/// Along any line, faces must lead into the water and out of it by turns. But a finer chunk may
/// have a face on a seam where the coarser one has water too, and that one cannot take it away.
TEST(Seas, OfManyLevelsAreClosedAcrossSeams) {
    Dice dice(1);
    for (const double top : {1.0, 0.875, 1.0, 0.25}) {
        const std::vector<SeaFace> faces = faces_shown(
            compiled(
                sea_graph("sqrt(x * x + 4 * y * y + z * z) - 90 + 9 * sin(x / 7) * cos(z / 9)")),
            top, Vec3d(dice.point(40)) + Vec3d(0, 20, 0));
        int crossed = 0;
        for (int round = 0; round < 900; ++round) {
            const int axis = round % 3;
            const Vec3d at = glm::floor(Vec3d(dice.point(80)) * Vec3d(8, 5, 8)) / 8.0 + 1.0 / 16;
            std::map<double, int> steps;
            for (const SeaFace& face : faces) {
                const auto spans = [&](int i) {
                    return face.box.min[i] < at[i] && at[i] < face.box.max[i];
                };
                if (spans((axis + 1) % 3) && spans((axis + 2) % 3)) {
                    steps[face.box.min[axis]] += face.normal[axis] < 0 ? 1 : -1;
                }
            }
            std::set<int> depths{0};
            for (const auto& [place, step] : steps) {
                std::set<int> next;
                for (const int depth : depths) {
                    if (depth + step == 0 || depth + step == 1) {
                        next.insert(depth + step);
                    }
                    if (depth == 1 && std::fmod(place, 32) == 0) {
                        next.insert(1);
                    }
                }
                depths = next;
                ASSERT_FALSE(depths.empty()) << top << ": axis " << axis << " at " << place;
            }
            ASSERT_TRUE(depths.contains(0)) << top << ": axis " << axis;
            crossed += steps.empty() ? 0 : 1;
        }
        EXPECT_GT(crossed, 500);
    }
}

TEST(Seas, StayLevelUnderABlock) {
    for (const SeaFace& face : faces_shown(compiled(sea_graph("y - 5")), 0.875, {0, 8, 0},
                                           {SetVoxel{.position = {1, 5, 1}, .type = bed}})) {
        ASSERT_TRUE(face.box.min.y >= 5 || (face.box.min.y == 4.875 && face.normal.y == 1));
    }
}

TEST(GlassSlabs, HideTheSidesThatMeetAndShowInTheDistance) {
    std::set<int> lods;
    for (const SeaFace& face :
         faces_shown(compiled(sea_graph("abs(y) - 0.5", glass_slab)), 1, Vec3d(0))) {
        ASSERT_TRUE(face.lod > 0 || face.normal.y != 0);
        ASSERT_EQ(face.box.max.y, face.normal.y < 0 ? 0 : face.lod == 0 ? 0.5 : 1);
        lods.insert(face.lod);
    }
    EXPECT_EQ(lods.size(), 5U);
}

}  // namespace
}  // namespace karst::test
