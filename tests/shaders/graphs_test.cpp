// Graphs as GLSL, run by OpenGL and compared with the CPU.
#include <fstream>

#include "karst/formats/world_file.hpp"
#include "shaders/graph_runs.hpp"
#include "shaders/window.hpp"
#include "support/random_graphs.hpp"

namespace karst::test {
namespace {

/// The tolerance of the peer's cases. One value may miss, since a last bit can cross a step.
testing::AssertionResult nearly_all_match(const std::vector<float>& actual,
                                          const std::vector<float>& expected,
                                          float slack = 0.002F) {
    if (actual.size() != expected.size() || actual.empty()) {
        return testing::AssertionFailure() << actual.size() << " values for " << expected.size();
    }
    testing::AssertionResult failure = testing::AssertionFailure();
    int misses = 0;
    for (std::size_t i = 0; i < actual.size(); ++i) {
        if (!(std::abs(actual[i] - expected[i]) <= slack + 0.0005F * std::abs(expected[i])) &&
            ++misses <= 3) {
            failure << "point " << i << " gave " << actual[i] << " for " << expected[i] << "; ";
        }
    }
    return misses > 1 ? failure << misses << " miss" : testing::AssertionSuccess();
}

std::vector<float> column_of(const std::vector<float>& rows, std::size_t column,
                             std::size_t width) {
    std::vector<float> values;
    for (std::size_t i = column; i < rows.size(); i += width) {
        values.push_back(rows[i]);
    }
    return values;
}

std::vector<float> cpu_distances(const Generator& generator, std::span<const Vec3> points) {
    const VoxelBuffer voxels = sample(generator, points);
    std::vector<float> distances(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        distances[i] = voxels.sdf[i];
    }
    return distances;
}

/// Makes each link an attribute of its own, so that one shader tests them all. Returns the graph.
Graph expect_links_match(Graph graph, const std::vector<std::string>& links, int lod = 0) {
    std::string surface = graph.add("ground", "MakeHeightSurface", {{"height", 0}});
    for (const std::string& link : links) {
        surface = graph.add("set " + std::to_string(graph.nodes.size()), "SetSurfaceAttribute",
                            {{"surface", surface}, {"name", "of " + link}, {"value", link}});
    }
    graph.add("terrain", "GenerateMarchingCubeSurface", {{"surface", surface}});
    std::vector<Vec3> points = Dice(7).points(300, 150);
    for (std::size_t i = 0; i < 60; ++i) {
        points[i] = glm::round(points[i] / static_cast<float>(1 + i % 3 * 20));
    }
    GlslGraph shader = must(graph_to_glsl(graph));
    shader.uniforms[0].value = static_cast<float>(lod);
    const std::vector<float> actual = run_compute_shader(shader, points);
    const GraphGenerator::Pointer generator = compiled(graph);
    const std::vector<std::string> names = generator->attribute_names();
    const std::vector<float> expected = generator->sample_attributes(points, lod);
    EXPECT_EQ(names.size(), links.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
        const auto output =
            std::find(shader.outputs.begin(), shader.outputs.end(), "attribute " + names[i]);
        EXPECT_TRUE(nearly_all_match(
            column_of(actual, output - shader.outputs.begin(), shader.outputs.size()),
            column_of(expected, i, names.size())))
            << names[i] << " at LOD " << lod;
    }
    return graph;
}

/// Of any 2D or 3D noise or warp: each choice of one pin, with the other choices counted through.
void expect_choices_match(const char* type, const std::string& pin,
                          const std::vector<NodeInput>& others) {
    const NodeInfo& kind = **std::find_if(node_library().begin(), node_library().end(),
                                          [&](const NodeInfo* one) { return one->name == type; });
    const auto varied = std::find_if(kind.inputs.begin(), kind.inputs.end(),
                                     [&](const PinInfo& input) { return input.name == pin; });
    ASSERT_NE(varied, kind.inputs.end());
    Graph graph;
    std::vector<std::string> links;
    for (std::size_t option = 0; option < varied->choices.size(); ++option) {
        std::vector<NodeInput> inputs = others;
        std::size_t turn = option;
        for (const PinInfo& input : kind.inputs) {
            const bool is_set =
                std::any_of(others.begin(), others.end(),
                            [&](const NodeInput& other) { return other.pin == input.name; });
            if (input.type == PinType::choice && !is_set) {
                const std::size_t choice = input.name == pin ? option : ++turn;
                inputs.push_back(
                    {input.name, std::string(input.choices[choice % input.choices.size()])});
            }
        }
        const std::string node =
            graph.add(type + (' ' + std::string(varied->choices[option])), type, inputs);
        for (const PinInfo& output : kind.outputs) {
            links.push_back(node + '.' + output.name);
        }
    }
    expect_links_match(graph, links);
}

TEST(GraphShaders, EveryKindOfNoiseAndWarpMatches) {
    const Window window;
    for (const char* const type : {"Noise2D", "Noise3D"}) {
        expect_choices_match(type, "noise", {{"seed", -7}, {"period", 23}});
        expect_choices_match(type, "noise", {{"fractal", "none"}, {"period", 9}});
        expect_choices_match(type, "fractal", {{"weighted_strength", 0.6}, {"gain", -0.7}});
        expect_choices_match(type, "cellular_result", {{"noise", "cellular"}, {"period", 31}});
    }
    for (const char* const type : {"Warp2D", "Warp3D"}) {
        expect_choices_match(type, "noise", {{"seed", 99}, {"period", 37}});
        expect_choices_match(type, "noise", {{"fractal", "progressive"}, {"amplitude", 9}});
    }
}

TEST(GraphShaders, EveryNodeMatchesOrIsRefusedByName) {
    const Window window;
    std::set<std::string_view> refused;
    std::vector<std::string> links;
    unsigned seed = 0;
    GraphDealer dealer(seed);
    for (const NodeInfo* kind : node_library()) {
        if (!GraphDealer::can_deal(*kind) || kind->outputs.empty() || kind->group == "Outputs") {
            continue;
        }
        // Each node gets fresh inputs, so that no other node's rounding reaches it.
        GraphDealer own(++seed);
        const std::vector<std::string> outputs = own.deal(*kind, seed);
        for (const std::string& output : outputs) {
            Graph function = own.graph;
            function.add("out", "OutputSDF", {{"sdf", output}});
            if (const Result<GlslGraph> shader = graph_to_glsl(function); !shader) {
                EXPECT_TRUE(fails_with(shader, {kind->name, "cannot run"}));
                refused.insert(kind->name);
                break;
            }
            links.push_back(dealer.graph.add(
                std::string(kind->name) + ' ' + std::to_string(links.size()), "Function",
                {{"function", std::make_shared<const Graph>(function)}}));
            if (links.size() == 16) {
                expect_links_match(std::exchange(dealer.graph, {}), std::exchange(links, {}));
            }
        }
    }
    expect_links_match(dealer.graph, links);
    EXPECT_EQ(refused, (std::set<std::string_view>{"CreateVoxelizedMeshSurface"}));
}

TEST(GraphShaders, OperationsMatchOnWholeNumbersAndZeros) {
    const Window window;
    Graph graph;
    std::vector<std::string> links;
    graph.add("a", "Round", {{"x", "x"}});
    graph.add("b", "Expression", {{"expression", "floor(z / 20)"}});
    for (const char* const type : {"Divide", "Modulo", "BitwiseAnd", "BitwiseOr", "BitwiseXor",
                                   "LeftShift", "RightShift", "Equal", "Less"}) {
        links.push_back(graph.add(type, type, {{"a", "a"}, {"b", "b"}}));
    }
    for (const char* const formula : {"pow(a / 50, b)", "pow(a, b / 2)", "atan2(a, b)",
                                      "wrap(a + 0.5, b)", "sqrt(a * b)", "sin(a * 100 + b)"}) {
        links.push_back(graph.add("f" + std::to_string(links.size()), "Expression",
                                  {{"expression", formula}, {"a", "a"}, {"b", "b"}}));
    }
    expect_links_match(graph, links);
}

TEST(GraphShaders, ImagesMatchWithEveryFilterAndEdge) {
    const Window window;
    std::vector<float> pixels(std::size_t{97} * 61);  // More than a row of the table.
    Dice dice(3);
    std::generate(pixels.begin(), pixels.end(), [&] { return dice.real(-5, 5); });
    const auto image = std::make_shared<const Image>(must(Image::create(97, 61, pixels)));
    for (const char* const edge : {"repeat", "clamp"}) {
        expect_choices_match("Image", "filter", {{"image", image}, {"edge", edge}});
    }
}

TEST(GraphShaders, TheLodIsAUniform) {
    const Window window;
    Graph graph;
    graph.add("lod", "GetLOD");
    graph.add("flat", "Noise2D", {{"octaves", 6}, {"period", 100}, {"lod_cutoff", 2}});
    graph.add("deep", "Noise3D", {{"octaves", 5}, {"gain", -0.8}, {"lod_cutoff", 3}});
    for (const int lod : {0, 2, 4, 15}) {
        expect_links_match(graph, {"lod", "flat", "deep"}, lod);
    }
}

TEST(GraphShaders, TheWorldsSeedAndTypedParametersReachTheShader) {
    const Window window;
    const Graph graph = must(parse_nodes(
        R"("w": {"type": "Warp2D"}, "n": {"type": "Noise2D", "x": "w.x", "lod_cutoff": 2},
        "a": {"type": "AdvancedNoise3D", "types": "perlin, cellular"}, "s": {"type": "Spots2D", "spot_radius": 12},
        "v": {"type": "BreakVector", "vector": "shift"}, "c": {"type": "Curve", "x": "n", "curve": {"parameter": "bend"}},
        "f": {"type": "Expression", "expression": "c + a + s + up", "up": "v.y"},
        "out": {"type": "OutputSDF", "sdf": "f"})",
        R"("use_world_seed": true,
        "parameters": {"shift": [1, 2, 3], "bend": {"type": "curve", "value": [[-1, 0], [0, 5], [1, 6]]}})"));
    const std::vector<Vec3> points = Dice(2).points(100, 400);
    const GlslGraph shader = must(graph_to_glsl(graph, {.environment = {.seed = 77}}));
    EXPECT_EQ(shader.baked.size(), 2U);
    const std::vector<float> actual = run_compute_shader(shader, points);
    for (const int seed : {77, 78}) {
        const auto generator = must(GraphGenerator::create(graph, {}, {}, {.seed = seed}));
        EXPECT_EQ(bool(nearly_all_match(actual, cpu_distances(*generator, points))), seed == 77);
    }
}

TEST(GraphShaders, TheExamplesMatchInBothFormsWithOtherValuesOfTheirUniforms) {
    const Window window;
    const std::vector<Vec3> points = Dice(1).points(200, 400);
    std::size_t changed = 0;
    for (const char* const name : {"hills", "caves", "island", "valley"}) {
        SCOPED_TRACE(name);
        const World world =
            must(load_world(KARST_SOURCE_DIR "/examples/worlds/" + std::string(name) + ".json"));
        GlslGraph shader = must(graph_to_glsl(world.graph, {.environment = world.environment}));
        ParameterValues values;
        for (GlslUniform& uniform : std::span(shader.uniforms).subspan(1)) {
            uniform.value *= 0.9F;
            values[uniform.parameter] = static_cast<double>(uniform.value);
        }
        changed += values.size();
        const std::vector<float> expected = cpu_distances(
            *must(GraphGenerator::create(world.graph, values, {}, world.environment)), points);
        EXPECT_TRUE(nearly_all_match(
            column_of(run_compute_shader(shader, points), 0, shader.outputs.size()), expected));
        EXPECT_TRUE(nearly_all_match(column_of(run_function(shader, points, 1), 3, 4), expected));
    }
    EXPECT_GE(changed, 4U);
}

TEST(GraphShaders, TheGradientOfAPlaneIsItsSlope) {
    const Window window;
    const GlslGraph shader = must(graph_to_glsl(formula_graph("2 * x - 3 * y + z / 2")));
    const std::vector<float> result = run_function(shader, std::vector{Vec3(5, 6, 8)}, 0.5F);
    EXPECT_EQ(result, (std::vector<float>{2, -3, 0.5F, -4}));
}

struct PeerCase {
    bool has_types = false;
    std::vector<Vec3> points;
    std::vector<float> values;
};

PeerCase read_peer_case(const std::filesystem::path& path) {
    std::ifstream file(path);
    std::string heading;
    std::getline(file, heading);
    PeerCase read{heading.find("sdf") == std::string::npos};
    Vec3 point;
    float value = 0;
    for (char comma = 0;
         file >> point.x >> comma >> point.y >> comma >> point.z >> comma >> value;) {
        read.points.push_back(point);
        read.values.push_back(value);
    }
    return read;
}

TEST(GraphShaders, ThePeersCasesMatchThePeerAndTheCpu) {
    const std::filesystem::path folder = KARST_SOURCE_DIR "/../shared/peer/cases";
    if (!std::filesystem::is_directory(folder)) {
        GTEST_SKIP() << folder << " is absent";
    }
    const Window window;
    int count = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
        std::filesystem::path path = entry.path();
        if (path.extension() != ".csv") {
            continue;
        }
        ++count;
        SCOPED_TRACE(path.string());
        const PeerCase peer = read_peer_case(path);
        const World world = must(load_world(path.replace_extension(".tres")));
        const GlslGraph shader = must(graph_to_glsl(world.graph));
        const auto output = std::find(shader.outputs.begin(), shader.outputs.end(),
                                      peer.has_types ? "type" : "sdf");
        const std::vector<float> actual =
            column_of(run_compute_shader(shader, peer.points), output - shader.outputs.begin(),
                      shader.outputs.size());
        // The planet's graph amplifies rounding.
        const bool is_planet = path.filename().string().find("planet") != std::string::npos;
        const float slack = is_planet ? 0.05F : 0.002F;
        EXPECT_TRUE(nearly_all_match(actual, peer.values, slack));
        if (!peer.has_types) {
            EXPECT_TRUE(nearly_all_match(actual, cpu_distances(*compiled(world.graph), peer.points),
                                         slack));
        }
    }
    EXPECT_GE(count, 116);
}

}  // namespace
}  // namespace karst::test
