// Public functions that the pins do not call directly, in each floating-point mode of a host.
#include "pins/host_modes.hpp"

#include "karst/formats/mesh_files.hpp"
#include "karst/formats/world_file.hpp"
#include "karst/generators/builtin_graphs.hpp"
#include "karst/graph/scalar.hpp"
#include "karst/modifiers/edit_json.hpp"
#include "karst/noise/noise.hpp"
#include "karst/noise/warp.hpp"
#include "karst/scatter/scatter.hpp"
#include "pins/digest.hpp"
#include "support/graphs.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

/// `call` does no arithmetic of its own, and adds what Karst gives it to a digest. The standard
/// modes come last, so that whatever is built on first use is built in another.
void expect_same_in_every_mode(const std::function<void(Digest&)>& call) {
    std::map<std::string, std::string> digests;
    for (const HostModes& modes : other_host_modes()) {
        Digest digest;
        const InHostModes host(modes);
        call(digest);
        EXPECT_TRUE(host.are_as_set()) << modes.name;
        digests[modes.name] = digest.text();
    }
    Digest expected;
    call(expected);
    for (const auto& [name, digest] : digests) {
        EXPECT_EQ(digest, expected.text()) << name;
    }
}

class HostFloatModes : public testing::Test {
protected:
    HostFloatModes() {
        points.emplace_back(1e-40F, -1e-41F, 3e-39F);
        for (const Vec3& point : points) {
            x.push_back(point.x);
            y.push_back(point.y);
            z.push_back(point.z);
        }
    }

    std::vector<Vec3> points = Dice(1).points(63, 30);
    std::vector<float> x;
    std::vector<float> y;
    std::vector<float> z;
    const std::filesystem::path worlds = KARST_SOURCE_DIR "/examples/worlds";
};

TEST_F(HostFloatModes, DoNotChangeNoiseOrWarps) {
    expect_same_in_every_mode([&](Digest& digest) {
        std::array<std::array<float, 64>, 4> out{};
        const auto noise = must(Noise<3>::create({.frequency = 0.013F, .gain = 0.3F}));
        noise.sample({x.data(), y.data(), z.data()}, 64, out[0].data());
        noise.bound({{{x.data(), x.data()}, {y.data(), y.data()}, {z.data(), z.data()}}}, 64,
                    {out[1].data(), out[2].data()});
        digest.add(out);
        const auto warp = must(Warp<2>::create({.frequency = 0.013F, .gain = 0.3F}));
        warp.apply({x.data(), y.data()}, 64, {out[0].data(), out[1].data()});
        digest.add(out);
        warp.bound({{{x.data(), x.data()}, {y.data(), y.data()}}}, 64,
                   {{{out[0].data(), out[1].data()}, {out[2].data(), out[3].data()}}});
        digest.add(out);
    });
}

TEST_F(HostFloatModes, DoNotChangeCurvesImagesOrBakedMeshes) {
    const Mesh mesh{.positions = {{0.1, 0, 0}, {12.3, 0, 0}, {0, 11.7, 0}, {0, 0, 9.9}},
                    .indices = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3}};
    expect_same_in_every_mode([&](Digest& digest) {
        digest.add(must(Curve::create({{0, 0.1F, 0, 0.7F}, {1, 0.9F, 0.3F, 0}})).samples());
        const Interval range = must(Image::create(2, 1, {2e-40F, 1e-40F})).range(0, 0, 1, 0);
        digest.add(range.min, range.max);
        const MeshShape::Pointer shape = must(MeshShape::bake(mesh, 9));
        digest.add(shape->grid().distances, shape->steepness(), shape->bounds().max);
        for (const Vec3& point : points) {
            digest.add(shape->distance(point));
        }
    });
}

TEST_F(HostFloatModes, DoNotChangeGeneratorsOrShapes) {
    const Box box{Vec3d(0.1), Vec3d(9.7)};
    expect_same_in_every_mode([&](Digest& digest) {
        for (const Graph& graph : {make_graph(WaveGround{.size = {30.1F, 7.7F}}),
                                   make_graph(NoiseVolume{}), formula_graph("x * 0.3")}) {
            digest.add(must(graph_to_json(graph)));
            const auto generator = compiled(graph);
            VoxelBuffer block;
            generator->generate({{-3, -3, -3}, Vec3i(6)}, block);
            const Interval bounds = generator->sdf_bounds(box);
            digest.add(block, sample(*generator, points), bounds.min, bounds.max);
            std::vector<float> distances(64);
            must(GraphShape::create(graph, box))
                ->evaluate({x.data(), y.data(), z.data(), x.data()}, distances);
            digest.add(distances);
        }
        digest.add((graph::Scalar(1) / graph::Scalar(3)).constant());
    });
}

TEST_F(HostFloatModes, DoNotChangeInstancesAttributesOrTiles) {
    expect_same_in_every_mode([&](Digest& digest) {
        const auto generator = must(compile_nodes(R"(
            "noise": {"type": "Noise2D", "period": 7.7},
            "ground": {"type": "MakeHeightSurface", "height": "noise"},
            "wet": {"type": "SetSurfaceAttribute", "surface": "ground", "name": "wet", "value": "noise"},
            "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "wet"},
            "spots": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 3.3},
            "posts": {"type": "RenderMesh", "points": "spots"},
            "fog": {"type": "WriteVolumeTexture", "value": "noise", "bounds": [0, 0, 0, 7, 7, 7], "size_x": 3, "size_y": 3})"));
        digest.add(must(Scatter(*generator).instances({Vec3d(-20), Vec3d(20)})),
                   generator->sample_attributes(points),
                   must(generator->volume_texture("fog")).values);

        // Ids this large show the last bit of a float.
        const Graph pass = must(parse_nodes(
            R"("n": {"type": "Expression", "expression": "9e6 + x * 0.7"}, "out": {"type": "OutputType", "value": "n"})"));
        digest.add(must(must(TileGenerator::create({pass})).generate({0, 0}, {20, 2})));
    });
}

TEST_F(HostFloatModes, DoNotChangeWhatIsReadOrWritten) {
    const TemporaryFolder folder;
    expect_same_in_every_mode([&](Digest& digest) {
        digest.add(must(edit_to_json(must(edit_from_json(
            R"({"op": "sphere", "center": [0.1, 0.7, 1e-310], "radius": 3.3, "strength": 0.3})")))));
        digest.add(
            must(modifier_from_json(
                     R"({"shape": "sphere", "center": [0, 0, 0], "radius": 2, "smoothness": 0.3})"))
                .smoothness);

        const Palette palette =
            must(set_up_world(must(load_world(worlds / "valley.json")))).palette;
        const Color color{90, 130, 201};
        digest.add(to_linear(color), to_srgb(to_linear(color)), palette.color_of(77),
                   palette.color_of(MaterialBlend{{0, 1, 2, 3}, {100, 70, 50, 35}}),
                   palette.tint_of({.light = 99}));
        const ChunkMesh chunk{{}, {}, std::make_shared<Mesh>(palette.models.at(0).mesh)};
        for (const char* const name : {"a.obj", "a.glb"}) {
            must(save_meshes({&chunk, 1}, palette, folder.path / name));
            digest.add(must(load_mesh(folder.path / name)));
        }
    });
}

}  // namespace
}  // namespace karst::test
