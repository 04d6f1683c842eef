// Each allocation of each public function that returns a Result fails in turn.
#include "errors/system_faults.hpp"
#include "karst/formats/image_files.hpp"
#include "karst/formats/mesh_files.hpp"
#include "karst/formats/world_file.hpp"
#include "karst/graph/custom_node.hpp"
#include "karst/modifiers/edit_json.hpp"
#include "karst/noise/noise.hpp"
#include "karst/noise/warp.hpp"
#include "karst/scatter/scatter.hpp"
#include "karst/streaming/save.hpp"
#include "support/graphs.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

/// Calls `call(arguments...)` until it no longer runs out of memory. Each try has fresh copies of
/// the arguments, and gets further.
template <class Call, class... Arguments>
testing::AssertionResult reports_no_memory(const Call& call, const Arguments&... arguments) {
    for (const bool stays_out : {false, true}) {
        // Long calls repeat themselves, so the steps grow.
        for (long allowed = 0;; allowed += 1 + allowed / 300) {
            std::tuple copies(arguments...);
            system_faults() = {allowed, stays_out};
            const auto result = std::apply(call, std::move(copies));
            const bool was_refused = std::exchange(system_faults(), {}).has_refused_memory;
            if (!result && (!was_refused || result.error().code != ErrorCode::out_of_memory)) {
                return testing::AssertionFailure()
                       << "after " << allowed << " allocations: " << result.error().message;
            }
            if (!was_refused) {
                break;
            }
        }
    }
    return testing::AssertionSuccess();
}

#define EXPECT_REPORTED(...) EXPECT_TRUE(reports_no_memory([&] { return __VA_ARGS__; }))

class OutOfMemory : public testing::Test {
protected:
    void TearDown() override { system_faults() = {}; }

    const TemporaryFolder folder;
    const std::filesystem::path worlds = KARST_SOURCE_DIR "/examples/worlds";
    const Graph graph = must(parse_nodes(R"(
        "noise": {"type": "Noise2D"},
        "give": {"type": "RegisterToChannel", "channel": "height", "value": "noise"},
        "ground": {"type": "MakeHeightSurface", "height": "noise"},
        "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "ground"},
        "spots": {"type": "GenerateSurfacePoints", "surface": "ground"},
        "posts": {"type": "RenderMesh", "points": "spots"},
        "fog": {"type": "WriteVolumeTexture", "value": "z", "bounds": [0, 0, 0, 8, 8, 8], "size_z": 2})"));
};

TEST_F(OutOfMemory, IsAnErrorInCoreAndNoise) {
    const Mesh mesh{.positions = {{0, 0, 0}, {12, 0, 0}, {0, 12, 0}, {0, 0, 12}},
                    .indices = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3}};
    EXPECT_REPORTED(MeshShape::bake(mesh, 8));
    EXPECT_REPORTED(Noise<3>::create({}));
    EXPECT_REPORTED(Warp<2>::create({}));
    EXPECT_TRUE(reports_no_memory(MeshShape::create, baked_tetrahedron()->grid()));
    EXPECT_TRUE(reports_no_memory(Image::create, 2, 2, std::vector<float>(4)));
    EXPECT_TRUE(reports_no_memory(Curve::create, std::vector<CurvePoint>(1), Interval{0, 1}, 9));
}

TEST_F(OutOfMemory, IsAnErrorInGraphsGeneratorsAndScatter) {
    const std::string text = must(graph_to_json(graph));
    const auto generator = compiled(graph);
    const Scatter scatter(*generator);
    EXPECT_REPORTED(check_graph(graph));
    EXPECT_REPORTED(graph_to_json(graph));
    EXPECT_REPORTED(graph_from_json(text));
    EXPECT_REPORTED(generator->with_parameters({}));
    EXPECT_REPORTED(generator->channel("height"));
    EXPECT_REPORTED(generator->volume_texture("fog"));
    EXPECT_REPORTED(scatter.instances({Vec3d(-9), Vec3d(9)}));
    EXPECT_TRUE(reports_no_memory(GraphGenerator::create, graph, ParameterValues(),
                                  EvaluationOptions(), GraphEnvironment()));
    EXPECT_TRUE(reports_no_memory(GraphShape::create, formula_graph("y"), Box{Vec3d(0), Vec3d(9)},
                                  ParameterValues()));
    EXPECT_TRUE(reports_no_memory(make_custom_nodes,
                                  std::vector<CustomNode>{{.name = "Own", .lower = [](NodeInputs&) {
                                                               return graph::Scalar();
                                                           }}}));
    EXPECT_TRUE(
        reports_no_memory([](Graph own) { return own.connect("x", "ground", "height"); }, graph));

    const std::vector<Graph> passes{must(parse_nodes(
        R"("n": {"type": "QueryRange", "max_x": 2}, "out": {"type": "OutputType", "value": "n"})"))};
    const std::vector<Pass> block_passes{passes[0]};
    const TileGenerator tiles = must(TileGenerator::create(passes));
    EXPECT_REPORTED(TileGenerator::create(passes));
    EXPECT_REPORTED(make_pass_generator(block_passes));
    EXPECT_REPORTED(tiles.generate({0, 0}, {9, 9}));
}

TEST_F(OutOfMemory, IsAnErrorInEditsAndFiles) {
    const Edit edit = Brush{Sphere{}};
    const std::string line = must(edit_to_json(edit));
    EXPECT_REPORTED(edit_to_json(edit));
    EXPECT_REPORTED(edit_from_json(line));
    EXPECT_REPORTED(modifier_from_json(R"({"shape": "sphere", "center": [0, 0, 0], "radius": 2})"));

    const std::filesystem::path hills = worlds / "hills.json";
    const std::filesystem::path stone = worlds / "blocks/stone.png";
    const std::filesystem::path rock = worlds / "models/rock.obj";
    const std::filesystem::path saved = folder.path / "graph.json";
    const std::filesystem::path exported = folder.path / "meshes.obj";
    const World world = must(load_world(hills));
    EXPECT_REPORTED(load_world(hills));
    EXPECT_REPORTED(set_up_world(world));
    EXPECT_REPORTED(load_image(stone));
    EXPECT_REPORTED(load_mesh(rock));
    EXPECT_REPORTED(save_graph(graph, saved));
    EXPECT_REPORTED(save_meshes({}, world.palette, exported));
}

TEST_F(OutOfMemory, IsAnErrorInTheFilesThatAWorldNames) {
    const std::filesystem::path blocky = worlds / "blocky.json";
    const std::filesystem::path biomes = worlds / "biomes.json";
    EXPECT_REPORTED(load_world(blocky));
    EXPECT_REPORTED(load_world(biomes));
    const std::filesystem::path flat = folder.write(
        "flat.tres",
        "[gd_resource type=\"VoxelGeneratorFlat\" format=3]\n[resource]\nheight = 3.5\n");
    EXPECT_REPORTED(load_world(flat));
}

TEST_F(OutOfMemory, IsAnErrorInExr) {
    Graph imaged;
    imaged.add("n", "Image",
               {{"image", std::make_shared<const Image>(
                              must(Image::create(20, 20, std::vector<float>(400))))}});
    const std::filesystem::path saved = folder.path / "g.json";
    const std::filesystem::path exr = folder.path / "g.image1.exr";
    EXPECT_REPORTED(save_graph(imaged, saved));
    EXPECT_REPORTED(load_image(exr));
}

TEST_F(OutOfMemory, IsAnErrorInSavesAndLeavesACommitWholeOrUndone) {
    const std::shared_ptr<Folder> files = system_folder(folder.path / "save");
    EXPECT_REPORTED(open_save(files));
    const ChunkKey near;
    const ChunkKey far{{99, 0, 0}};
    for (const auto& store : {must(open_save(files)), make_memory_store()}) {
        std::vector<Record> records{{near, std::string(40, 'a')}, {far, std::string(40, 'a')}};
        EXPECT_TRUE(reports_no_memory([&] {
            ++records[0].bytes->front();
            ++records[1].bytes->front();
            Result<> committed = store->commit(records);
            const SystemFaults faults = std::exchange(system_faults(), {});
            EXPECT_EQ(must(store->read(near)), must(store->read(far)));
            system_faults() = faults;
            return committed;
        }));
        EXPECT_REPORTED(store->read(far));
    }
}

TEST_F(OutOfMemory, IsNeverTakenForDamage) {
    std::filesystem::copy(KARST_SOURCE_DIR "/tests/frozen/save-1/save", folder.path);
    const std::shared_ptr<Folder> files = system_folder(folder.path);
    const std::size_t blocks = must(check_save(files)).blocks;
    EXPECT_REPORTED(check_save(files));
    EXPECT_REPORTED(repair_save(files));
    EXPECT_REPORTED(compact_save(files));
    const SaveReport after = must(check_save(files));
    EXPECT_EQ(after.blocks, blocks);
    EXPECT_TRUE(after.damage.empty());
}

#undef EXPECT_REPORTED

}  // namespace
}  // namespace karst::test
