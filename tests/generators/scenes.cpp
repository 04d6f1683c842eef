#include "generators/scenes.hpp"

#include "karst/generators/pass_generator.hpp"
#include "karst/scatter/scatter.hpp"
#include "support/random_graphs.hpp"
#include "support/simd_levels.hpp"

namespace karst::test {
namespace {

struct SceneText {
    const char* nodes;  ///< They may link to "v", a random number from -4 to 4.
    const char* rest = "";
    bool is_pass = false;
};

constexpr std::array scene_texts{SceneText{R"(
        "sdf": {"type": "Add", "a": "y", "b": "v"},
        "out": {"type": "OutputSDF", "sdf": "sdf"},
        "lod": {"type": "GetLOD"},
        "kind": {"type": "Add", "a": "lod", "b": "v"},
        "type": {"type": "OutputType", "value": "kind"},
        "paint": {"type": "OutputSingleTexture", "index": "kind"},
        "look": {"type": "SdfPreview", "value": "v"},
        "note": {"type": "Comment"})"},
                                 SceneText{R"x(
        "last": {"type": "GetPreviousOutput"},
        "next": {"type": "Expression", "expression": "min(last * 0.7 + v, y)"},
        "loop": {"type": "Repeat", "value": "next", "start": "x", "count": 3},
        "out": {"type": "OutputSDF", "sdf": "loop"},
        "first": {"type": "OutputWeight", "weight": "v", "layer": 3},
        "second": {"type": "OutputWeight", "weight": "loop", "layer": 9})x"},
                                 SceneText{R"(
        "base": {"type": "RegisterToChannel", "channel": "h", "value": "v", "bounds": [-9, -99, -30, 20, 99, 9]},
        "call": {"type": "Function", "function": "f"},
        "go": {"type": "Execute", "execution": "call.run"},
        "height": {"type": "QueryChannel", "channel": "h", "default": -1},
        "ground": {"type": "MakeHeightSurface", "height": "height"},
        "wet": {"type": "SetSurfaceAttribute", "surface": "ground", "name": "wet", "value": "v"},
        "far": {"type": "MakeScreenSizeChunkSpawner", "screen_size": 0.3},
        "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "wet", "spawner": "far"},
        "sea": {"type": "MakeHeightSurface", "height": "v"},
        "water": {"type": "RenderSurface", "surface": "sea", "material": 2},
        "fog": {"type": "WriteVolumeTexture", "value": "height", "bounds": [0, 0, 0, 30, 9, 9], "size_y": 3, "size_z": 3})",
                                           R"("functions": {"f": {"nodes": {
        "below": {"type": "QueryChannel", "channel": "h"},
        "raised": {"type": "Add", "a": "below", "b": 3},
        "give": {"type": "RegisterToChannel", "channel": "h", "value": "raised", "priority": 1, "bounds": [0, -99, -9, 40, 99, 20]},
        "near": {"type": "MakeInvokerChunkSpawner", "distance": 90},
        "solid": {"type": "GenerateCollision", "spawner": "near"},
        "both": {"type": "MergeExecs", "a": "give", "b": "solid"},
        "run": {"type": "CustomOutput", "value": "both"}}}})"},
                                 SceneText{R"(
        "ground": {"type": "MakeHeightSurface", "height": "v"},
        "spots": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 5},
        "few": {"type": "DensityFilter", "points": "spots", "density": 0.3},
        "apart": {"type": "PruneByDistance", "points": "few", "distance": 6},
        "around": {"type": "ScatterPoints", "points": "apart", "count": 3, "max_radius": 5},
        "sunk": {"type": "RaymarchDistanceField", "points": "around", "surface": "ground"},
        "both": {"type": "MergePoints", "a": "sunk", "b": "around"},
        "parent": {"type": "GetParentPointAttribute", "name": "position"},
        "moved": {"type": "ApplyTranslation", "points": "both", "by": "parent"},
        "normal": {"type": "GetPointNormal"},
        "up": {"type": "MakeRotationFromUp", "up": "normal"},
        "turned": {"type": "ApplyRotation", "points": "moved", "by": "up"},
        "clear": {"type": "PruneByBounds", "points": "spots", "obstacles": "apart", "radius": 2},
        "all": {"type": "MergePoints", "a": "turned", "b": "clear"},
        "layer": {"type": "RenderMesh", "points": "all"})"},
                                 SceneText{R"(
        "sites": {"type": "MakePoints", "count": 9},
        "column": {"type": "GetChunkBounds"},
        "corners": {"type": "BreakBox", "box": "column"},
        "placed": {"type": "ApplyScale", "points": "sites", "by": "corners.min"},
        "seed": {"type": "GetPointSeed"},
        "chance": {"type": "RandFloat", "seed": "seed", "min": "v", "max": 9},
        "noted": {"type": "SetPointAttribute", "points": "placed", "name": "luck", "value": "chance"},
        "luck": {"type": "GetPointAttribute", "name": "luck"},
        "lucky": {"type": "Greater", "a": "luck", "b": 5},
        "kept": {"type": "FilterPoints", "points": "noted", "keep": "lucky"},
        "grid": {"type": "MakeChunkedPoints", "points": "kept", "chunk_size": 11},
        "layer": {"type": "RenderMesh", "points": "grid"})"},
                                 SceneText{R"x(
        "listed": {"type": "ListPoints", "rows": [[-9, 0, 3, 40, 1], [4, -2, -5, 0, 1.5], [5, 1, -4, 90, 0.5]]},
        "noted": {"type": "SetParentPointAttribute", "points": "listed", "name": "luck", "value": "v"},
        "luck": {"type": "GetParentPointAttribute", "name": "luck"},
        "under": {"type": "GetStampGround"},
        "mound": {"type": "Expression", "expression": "under / 2 + luck - abs(x) / 3"},
        "sites": {"type": "StampHeight", "height": "v", "points": "noted", "stamp": "mound", "radius": 4,
                  "falloff": 3, "mode": "raise", "smoothness": 2, "on_ground": 1, "priority": "luck"},
        "road": {"type": "StampHeightAlongSpline", "height": "sites", "stamp": "under", "strength": 0.8, "falloff": 4,
                 "spline": [[-30, 2, -9, 3], [0, -1, 4, 6], [9, 0, -20, 2]]},
        "ground": {"type": "MakeHeightSurface", "height": "road"},
        "spots": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 9},
        "left": {"type": "Less", "a": "x"},
        "mixed": {"type": "SetPointMesh", "points": "spots", "mesh": "other", "condition": "left"},
        "layer": {"type": "RenderMesh", "points": "mixed"},
        "box": {"type": "MakeBoxSurface", "half_size": [3, 2, 1]},
        "brick": {"type": "SetSurfaceMaterial", "surface": "box", "material": 4},
        "built": {"type": "StampSurface", "surface": "ground", "points": "listed", "stamp": "brick", "radius": 5,
                  "falloff": 2, "smoothness": 1},
        "bored": {"type": "StampSurfaceAlongSpline", "surface": "built", "mode": "subtract", "width": 5, "falloff": 2,
                  "spline": [[-20, -3, 0], [0, -2, 0], [6, 9, 6]]},
        "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "bored"})x"},
                                 SceneText{R"x(
        "hills": {"type": "Expression", "expression": "5 * sin(x / 31) + 4 * cos(z / 23) + v / 4"},
        "worn": {"type": "Erode", "height": "hills", "period": 14, "depth": 3, "flat": "v"},
        "wet": {"type": "Rivers", "height": "worn", "follow": "hills", "sea_level": -7, "cell_size": 16, "width": 8,
                "source": 1, "valley": 6, "sink": 1},
        "round": {"type": "ErodePlanet", "height": "hills", "center": [3, -50, 0], "radius": 48, "period": 9, "depth": 2},
        "sdf": {"type": "Expression", "expression": "y - wet + round.creeks + worn.ridges + round / 3"},
        "out": {"type": "OutputSDF", "sdf": "sdf"},
        "sea": {"type": "MakeHeightSurface", "height": "wet.water"},
        "water": {"type": "RenderSurface", "surface": "sea"})x"},
                                 SceneText{R"(
        "beside": {"type": "GetPreviousTile", "offset_x": 2},
        "above": {"type": "QueryTile", "tile": 1, "offset_y": 1},
        "many": {"type": "QueryRange", "tile": 2, "min_x": -1, "max_y": 2, "max_z": 1},
        "steps": {"type": "QueryDistance", "tile": 0, "max_distance": 3},
        "kind": {"type": "Expression", "expression": "max(beside + many, v) + steps"},
        "out": {"type": "OutputType", "value": "kind"},
        "air": {"type": "OutputAir", "condition": "above"})",
                                           "", true}};

bool holds_type(const Graph& graph, std::string_view type) {
    compiled_types.clear();
    note_types(graph);
    return compiled_types.contains(std::string(type));
}

/// The first is the reference: no vectors, and no optimisation.
std::vector<EvaluationOptions> option_variants() {
    std::vector<EvaluationOptions> variants{
        {false, false, false, false, false, false, false, SimdLevel::scalar}};
    for (const SimdLevel level : simd_levels()) {
        variants.push_back({.simd = level});
    }
    for (const auto option : {&EvaluationOptions::buffer_processing,
                              &EvaluationOptions::range_analysis, &EvaluationOptions::sdf_clipping,
                              &EvaluationOptions::branch_skipping, &EvaluationOptions::subdivision,
                              &EvaluationOptions::xz_caching, &EvaluationOptions::buffer_reuse}) {
        variants.emplace_back().*option = false;
    }
    return variants;
}

std::shared_ptr<const Generator> generator_of(const Scene& scene,
                                              const EvaluationOptions& options) {
    if (!scene.is_pass) {
        return compiled(scene.graph, options);
    }
    const Graph strata = must(parse_nodes(R"x(
        "kind": {"type": "Expression", "expression": "1 + sin(x / 3) + cos(z / 5) - y / 6"},
        "out": {"type": "OutputType", "value": "kind"})x"));
    return must(make_pass_generator({strata, scene.graph}, {}, options));
}

void expect_same_voxels(const Generator& actual, const Generator& reference,
                        const BlockRequest& block) {
    VoxelBuffer voxels;
    VoxelBuffer expected;
    actual.generate(block, voxels);
    reference.generate(block, expected);
    ASSERT_EQ(sdf_bits(voxels), sdf_bits(expected));
    const Box box{block.origin, block.position(block.size - 1)};
    const Interval distances = actual.sdf_bounds(box);
    const Interval types = actual.type_bounds(box, block.lod);
    for (std::size_t i = 0; i < voxels.voxel_count(); ++i) {
        ASSERT_EQ(voxels.type[i], expected.type[i]);
        ASSERT_EQ(voxels.materials[i], expected.materials[i]);
        ASSERT_TRUE(distances.contains(voxels.sdf[i]));
        ASSERT_TRUE(types.contains(voxels.type[i]));
    }
}

void expect_same_plans(const GraphGenerator& actual, const GraphGenerator& reference,
                       std::span<const Vec3> points) {
    EXPECT_EQ(actual.orders().surface, reference.orders().surface);
    EXPECT_EQ(actual.orders().collision, reference.orders().collision);
    EXPECT_EQ(actual.sample_attributes(points), reference.sample_attributes(points));
    for (std::size_t layer = 0; layer < actual.surface_layers().size(); ++layer) {
        expect_same_voxels(actual.surface_generator(layer), reference.surface_generator(layer),
                           {.origin = Vec3i(-6), .size = Vec3i(11)});
    }
    if (holds_type(actual.graph(), "WriteVolumeTexture")) {
        EXPECT_EQ(must(actual.volume_texture("fog")).values,
                  must(reference.volume_texture("fog")).values);
    }

    const Box box{Vec3d(-15), Vec3d(15)};
    const Scatter scatter(actual);
    const std::vector<Instance> instances = must(scatter.instances(box));
    EXPECT_EQ(instances.empty(), scatter.layers().empty());
    EXPECT_TRUE(instances == must(Scatter(reference).instances(box)));
    for (const Instance& instance : instances) {
        ASSERT_TRUE(scatter.may_hold(Box{instance.home, instance.home}.expanded(0.5)));
    }
}

}  // namespace

std::vector<Scene> scenes_with(std::string_view type, unsigned seed) {
    std::vector<Scene> scenes;
    for (const SceneText& text : scene_texts) {
        Graph graph = must(parse_nodes(
            std::string(text.nodes) + R"(, "v": {"type": "Clamp", "min": -4, "max": 4})",
            text.rest));
        if (holds_type(graph, type)) {
            GraphDealer dealer(seed);
            const std::string link = dealer.deal_any(4);
            graph.nodes.insert(graph.nodes.end(), dealer.graph.nodes.begin(),
                               dealer.graph.nodes.end());
            must(graph.connect(link, "v", "x"));
            scenes.push_back({std::move(graph), text.is_pass});
        }
    }
    return scenes;
}

void expect_conformance(const Scene& scene, Dice& dice) {
    const std::vector<EvaluationOptions> variants = option_variants();
    const auto reference = generator_of(scene, variants.front());
    for (const EvaluationOptions& options : std::span(variants).subspan(1)) {
        const auto actual = generator_of(scene, options);
        // Some are thinner than a brick along y or z, and so have trimmed bricks.
        BlockRequest block{.size = {dice.whole(1, 19), dice.whole(1, 9), dice.whole(1, 9)},
                           .lod = dice.whole(0, 2),
                           .detail = Detail::exact};
        block.origin =
            Vec3i(dice.whole(-20, 9), dice.whole(-5, 1), dice.whole(-9, 9)) * (1 << block.lod);
        expect_same_voxels(*actual, *reference, block);
        if (!scene.is_pass) {
            expect_same_plans(*actual->as_graph(), *reference->as_graph(), dice.points(20, 30));
        }
    }
}

}  // namespace karst::test
