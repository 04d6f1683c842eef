// Most pins mean the same on many nodes, so their help is one table rather than a part of each
// definition. A pin takes the first row that names it. A test checks that none is left out.
#include "graph/src/nodes/pin_help.hpp"

#include <algorithm>

#include "graph/src/nodes/value.hpp"

namespace karst::graph {
namespace {

struct HelpRow {
    /// The name of a group, or those of nodes between spaces. A "*" stands for any start or end.
    std::string_view nodes;
    std::string_view pins;  ///< The same.
    std::string_view description;
    Interval usual{0, 1};
    bool is_advanced = false;
};

constexpr Interval signed_unit{-1, 1};
constexpr Interval modest{-10, 10};
constexpr Interval angles{-360, 360};
constexpr Interval space{-512, 512};
constexpr Interval sizes{0, 256};
constexpr Interval seeds{0, 1000};
constexpr Interval offsets{-8, 8};
constexpr Interval ids{0, 32};

// clang-format off
constexpr HelpRow input_rows[]{
    {"Constant", "value", "The number.", {-100, 100}},
    {"OutputSDF", "sdf", "The distance to the surface: negative in matter, positive in air.", space},
    {"OutputType", "value", "The id of the block or tile.", ids},
    {"OutputWeight", "weight", "How much of the material there is."},
    {"OutputWeight OutputSingleTexture GetMaterialWeight", "layer index", "The index of the material.", {0, 15}},
    {"RenderSurface", "surface", "What to draw. Its own materials and attributes are not used."},
    {"RenderSurface", "material", "The index of its material, among those of the world.", {0, 15}},
    {"OutputAir", "condition", "Air where this is not 0."},

    {"ListPoints", "rows", "A row of numbers for each point."},
    {"ListPoints", "columns", "What the numbers of a row are, in order."},
    {"SetPointMesh", "mesh", "The path of a model, or a name for the host."},
    {"SetPointMesh", "condition", "Only the points at which this is not 0 get the mesh."},
    {"SetParentPointAttribute", "name", "The attribute, as for GetPointAttribute."},
    {"SetParentPointAttribute", "value", "Its new value.", modest},

    {"Stamps", "height", "The ground to change.", space},
    {"Stamps", "surface", "The ground to change."},
    {"Stamps", "points", "Where the stamps go."},
    {"Stamps", "spline", "A row for each control point: x, y, z, and if you like its width, and then the number of its spline."},
    {"Stamps", "stamp", "The shape, round the origin. It can read its point's attributes, and GetStampGround.", {-64, 64}},
    {"Stamps", "mode", "How a stamp meets the ground."},
    {"Stamps", "radius", "How far from its point a stamp of scale 1 has its full weight.", sizes},
    {"Stamps", "width", "Where the rows give none. A stamp has its full weight within it.", {0, 64}},
    {"Stamps", "falloff", "Over how much further it fades out.", sizes},
    {"Stamps", "smoothness", "The width of the fillet where it meets the ground, in voxels.", {0, 32}},
    {"Stamps", "strength", "Its weight, from 0 to 1. It may vary within a stamp."},
    {"Stamps", "on_ground", "If not 0, the y of each point counts from the ground under it."},
    {"Stamps", "priority", "For each point. Higher ones apply later, and so do later rows of a list.", modest},
    {"Stamps", "max_scale", "A stamp is cut off where one of this scale would end. Listed scales raise it.", {1, 8}, true},
    {"Stamps", "lod_cutoff", "Stamps are left out at LODs where they reach fewer cells than this.", {0, 8}, true},

    {"Erosion and rivers", "height", "The ground to carve.", space},
    {"Erosion and rivers", "follow", "A smoother height for the water to follow. By default, `height` itself.", space},
    {"Erosion and rivers", "seed", "Another gives another pattern.", seeds},
    {"ErodePlanet", "center", "The middle of the planet.", space},
    {"ErodePlanet", "radius", "That of the sphere that heights count from.", {1, 10000}},
    {"Erode*", "period", "The distance between the largest gullies.", {16, 2048}},
    {"Erode*", "depth", "The most that the ground is lowered or raised.", sizes},
    {"Erode*", "octaves", "How many sizes of gully there are.", {1, 8}},
    {"Erode*", "lacunarity", "How many times finer each octave is.", {1.5F, 3}, true},
    {"Erode*", "gain", "The depth of each octave over that of the one before."},
    {"Erode*", "branching", "How sharply small gullies turn off from larger ones: 1 is 45 degrees.", {0, 3}},
    {"Erode*", "full_slope", "Gullies fade out on ground that is less steep than this.", {0.05F, 1.5F}},
    {"Erode*", "rounding", "0 gives sharp crests and creeks.", {0, 1}, true},
    {"Erode*", "flat", "What level ground becomes: 1 a peak, and -1 a valley floor. Let it rise with the height.", signed_unit},
    {"Erode*", "lod_cutoff", "Above LOD 0, octaves whose period is fewer cells than this are left out.", {0, 8}, true},
    {"Rivers", "sea_level", "Rivers end at this height.", space},
    {"Rivers", "cell_size", "The distance between the points that rivers run through.", {32, 1024}},
    {"Rivers", "source", "A river starts where this many cells drain.", {1, 64}},
    {"Rivers", "width", "That of a river which drains 256 cells or more.", {1, 96}},
    {"Rivers", "depth", "The most water over the bed.", {0, 16}},
    {"Rivers", "valley", "How far from the water the ground is shaped.", {1, 256}},
    {"Rivers", "bank_slope", "How steeply the ground rises from the water."},
    {"Rivers", "sink", "How far the water lies below the height that it follows.", {0, 32}},
    {"Rivers", "max_cut", "A river cuts through a rim this high to leave a hollow. A deeper one holds a lake.", sizes},
    {"Rivers", "bend", "Moves the rivers' lines along x and z. Noise here makes them wind.", {-64, 64}},
    {"Rivers", "lod_cutoff", "Rivers are left out at LODs where `valley` is fewer cells than this.", {0, 8}, true},

    {"QueryWithPosition", "position", "Where to ask for the value.", space},
    {"QueryWithGradientStep", "step", "The distance between the samples of a gradient.", {0.1F, 16}},
    {"Repeat", "value", "The result of one round.", modest},
    {"Repeat", "start", "What the first round takes as the round before.", modest},
    {"Repeat", "count", "The number of rounds.", {1, 16}},
    {"Query data", "value", "The value to ask for.", modest},

    {"Subtract", "b", "What is taken away.", modest},
    {"Divide Modulo", "b", "The divisor.", modest},
    {"Pow Powi", "p power", "The exponent.", {-4, 8}},
    {"Expression", "expression", "The formula. Each name in it becomes a pin."},
    {"Stepify", "step", "The distance between two results.", {0, 16}},
    {"Wrap", "length", "Where it starts again from 0.", sizes},
    {"Clamp", "min", "The least result.", modest},
    {"Clamp", "max", "The greatest result.", modest},
    {"Mix SafeLerp Interpolate BlendMaterials", "a", "The result at a ratio of 0.", modest},
    {"Mix SafeLerp Interpolate BlendMaterials", "b", "The result at a ratio of 1.", modest},
    {"Mix SafeLerp Interpolate BlendMaterials", "ratio", "How far to go from a to b."},
    {"Interpolate", "exponent", "How slowly it starts or ends; 1 is a straight line.", {1, 8}},
    {"Interpolate", "ease", "Which end is slow."},
    {"BilinearInterpolation", "u", "How far to go from a to b, and from c to d."},
    {"BilinearInterpolation", "v", "How far to go from the first pair to the second."},
    {"BilinearInterpolation", "a b c d", "The value at one corner.", modest},
    {"Remap", "min0 max0", "One end of the range to map from.", modest},
    {"Remap", "min1 max1", "What that end becomes.", {-256, 256}},
    {"MapRangeClamped", "from", "The range to map from.", modest},
    {"MapRangeClamped", "to", "The range to map to.", {-256, 256}},
    {"Smoothstep", "edge0", "Where the result is 0.", {-2, 2}},
    {"Smoothstep", "edge1", "Where the result is 1.", {-2, 2}},
    {"Select", "a", "The result below the threshold.", modest},
    {"Select", "b", "The result from the threshold up.", modest},
    {"Select", "t", "The value to test.", modest},
    {"Select", "threshold", "Where the result changes from a to b.", {-2, 2}},
    {"HeightSplitter", "height", "The value to split.", space},
    {"HeightSplitter", "threshold*", "Where the next layer starts.", space},
    {"HeightSplitter", "falloff*", "The width of the blend at that threshold.", {0, 64}},

    {"SinDegrees CosDegrees TanDegrees DegreesToRadians", "x", "An angle in degrees.", angles},
    {"Sin Cos Tan RadiansToDegrees", "x", "An angle in radians.", {-7, 7}},
    {"Asin* Acos*", "x", "A sine or a cosine.", signed_unit},
    {"Atan2*", "x y", "One coordinate of the point.", modest},
    {"NearlyEqual", "tolerance", "The greatest difference that counts as equal."},
    {"Branch", "condition", "Chooses the result: true where it is not 0."},
    {"Branch", "if_true", "The result where the condition holds.", modest},
    {"Branch", "if_false", "The result elsewhere.", modest},
    {"SelectByIndex", "index", "Which of the inputs to take, from 0.", {0, 3}},
    {"SelectByIndex RandomSelect", "a b c d", "One of the values to choose among.", modest},
    {"Not And Or Xor Nand Nor", "x a b", "True where it is not 0."},
    {"LeftShift RightShift", "b", "By how many bits.", {0, 24}},
    {"Bitwise* LeftShift RightShift", "x a b", "A whole number.", {0, 255}},

    {"MixSeeds", "a b", "A seed.", seeds},
    {"HashPosition", "cell_size", "The width of a cell, in voxels.", {1, 256}},
    {"RandFloat RandomVector", "min", "The least result.", modest},
    {"RandFloat RandomVector", "max", "The result stays below this.", modest},
    {"RandomRotator", "min", "The least degrees about each axis.", angles},
    {"RandomRotator", "max", "The most degrees about each axis.", angles},

    {"MakeVector*", "x y z", "One part of the vector.", modest},
    {"MakeColor", "r g b a", "One channel of the colour."},
    {"BreakColor", "color", "The colour."},
    {"MakeRange", "min max", "One end of the range.", modest},
    {"BreakRange", "range", "The range.", modest},
    {"Distance", "a b", "One of the two points.", space},
    {"Distance2D Distance3D", "x0 y0 z0", "A coordinate of the first point.", space},
    {"Distance2D Distance3D", "x1 y1 z1", "A coordinate of the second point.", space},
    {"DistanceToColor", "distance", "The distance to show.", space},
    {"DistanceToColor", "period", "The width of a band.", {1, 100}},
    {"DotProduct CrossProduct", "a b", "One of the two vectors.", modest},
    {"MakeQuaternion", "x y z", "Degrees about this axis.", angles},
    {"MakeRotationFromUp", "up", "Where the y axis is to point.", signed_unit},
    {"CombineRotation", "first then", "One of the two rotations.", signed_unit},
    {"MakeTransform", "position", "Where the origin goes.", space},
    {"MakeTransform", "scale", "The factor along each axis.", {0, 4}},
    {"MakeBox", "min", "The lowest corner.", space},
    {"MakeBox", "max", "The highest corner.", space},
    {"ExtendBox", "margin", "How much larger, in voxels.", sizes},

    {"SdfPlane", "height", "The height of the ground.", space},
    {"SdfBox", "size_*", "Half the box's side along this axis.", sizes},
    {"SdfTorus", "radius1", "From the middle of the ring to that of the tube.", sizes},
    {"SdfTorus", "radius2", "The radius of the tube.", {0, 64}},
    {"SdfSmoothSubtract", "b", "The distance to the shape to cut out.", modest},
    {"Shapes", "a b", "The distance to a shape.", modest},

    {"Noise", "period", "The size of the largest features, in voxels.", {4, 4096}},
    {"Noise", "frequency", "One over the period. Give only one of the two.", {0.0002F, 0.25F}, true},
    {"Noise2D Noise3D", "noise", "The kind of noise."},
    {"Noise", "noise", "The kind of noise.", {}, true},
    {"Noise", "fractal", "How finer layers, the octaves, are added."},
    {"Noise", "octaves", "The number of layers. Each adds finer detail, and takes as long again.", {1, 12}},
    {"Noise", "lacunarity", "How many times as fine each octave is as the one before.", {1, 4}, true},
    {"Noise", "gain", "How strong each octave is beside the one before. More is rougher."},
    {"Noise", "rotation", "Turns 3D noise so that its lattice shows less on a plane.", {}, true},
    {"Noise", "weighted_strength", "How much low ground damps the finer octaves.", {0, 1}, true},
    {"Noise", "ping_pong_strength", "How often the ping_pong fractal folds back.", {0, 5}, true},
    {"Noise", "cellular_distance", "How cellular noise measures distance.", {}, true},
    {"Noise", "cellular_result", "What cellular noise gives.", {}, true},
    {"Noise", "cellular_jitter", "How far cells stray from a grid.", {0, 1}, true},
    {"Noise", "lod_cutoff", "Distant chunks leave out octaves finer than this many cells.", {0, 4}, true},
    {"Noise", "types", "The kind of each octave, between commas."},
    {"Warp*", "amplitude", "How far points move, in voxels.", sizes},
    {"Noise", "amplitude", "The strength of the first octave.", sizes},
    {"Noise", "spot_radius", "The radius of a spot, in voxels.", {0, 64}},
    {"Noise", "cell_size", "The distance between spots, in voxels.", {1, 512}},

    {"Curve", "x", "Where to read the curve.", signed_unit},
    {"Curve", "curve", "Points, with smooth spans between them."},
    {"Image", "edge", "What lies beyond the image's border."},
    {"SampleHeightmap", "spacing", "The distance between pixels, in voxels.", {0.1F, 32}},
    {"SampleHeightmap MakeCubemapPlanetSurface SdfSphereHeightmap", "height factor", "The height of a white pixel, in voxels.", {0, 1024}},
    {"SdfSphereHeightmap MakeCubemapPlanetSurface", "radius", "The planet's radius at a black pixel.", {1, 4096}},
    {"MakeCubemapPlanetSurface", "positive_* negative_*", "The heightmap of this face of the cube."},

    {"MakeHeightSurface", "height", "The height of the ground.", space},
    {"MakeVolumetricSurface", "distance", "Negative in matter, positive in air.", space},
    {"Surfaces", "bounds", "The box that the surface is cut off at.", space, true},
    {"Surfaces", "margin", "How far outside its bounds the distance is still computed.", {0, 64}, true},
    {"MakeBoxSurface", "half_size", "Half the box's side along each axis.", sizes},
    {"CreateVoxelizedMeshSurface", "mesh", "An OBJ or glTF file."},
    {"CreateVoxelizedMeshSurface", "scale", "Voxels for each unit of the mesh.", {0.1F, 64}},
    {"MergeSurface", "a", "The first surface."},
    {"MergeSurface", "b", "The surface to add, or to cut out."},
    {"MergeSurface", "mode", "Whether b is added or cut out."},
    {"MaskSurface", "mask", "Only what lies inside this is kept."},
    {"Surfaces", "amount", "How far to move it out, in voxels.", {-32, 32}},
    {"DisplaceSurface", "max_amount", "The furthest that it may move. Less is faster.", {0, 64}},
    {"Surfaces", "material", "The index of a material, or a blend.", {0, 15}},
    {"Set* Get*", "name", "The name of the attribute."},
    {"SetSurfaceAttribute SetPointAttribute", "value", "The attribute's value.", modest},

    {"Channels", "channel", "The name of the channel."},
    {"RegisterToChannel", "value", "What it provides.", modest},
    {"RegisterToChannel", "bounds", "Where it provides that.", space},
    {"RegisterToChannel", "priority", "A higher provider covers a lower one.", modest},
    {"RegisterToChannel", "smoothness", "How far the bounds of lower providers are widened.", {0, 32}},
    {"QueryChannel", "max_priority", "Only providers below this count.", modest},
    {"QueryChannel", "default", "The value where nothing provides one.", modest},

    {"GenerateSurfacePoints", "cell_size", "The distance between points, in voxels.", {0.25F, 64}},
    {"MakeChunkedPoints", "chunk_size", "The width of a column, in voxels.", {4, 512}},
    {"MakePoints", "height", "The height of the points.", space},
    {"Points", "count", "How many points to make.", {1, 32}},
    {"MergePoints", "a b c d", "One of the sets to join."},
    {"ScatterPoints", "min_radius", "The least distance of a child from its parent.", {0, 8}},
    {"ScatterPoints", "max_radius", "The greatest.", {0, 64}},
    {"RaymarchDistanceField", "max_distance", "The furthest that a point may move.", sizes},
    {"RaymarchDistanceField", "tolerance", "How near to the surface it must come.", {0.001F, 1}},
    {"RaymarchDistanceField", "direction", "Which way points move."},
    {"FilterPoints", "keep", "A point stays where this is not 0."},
    {"DensityFilter", "density", "The chance that a point stays."},
    {"PruneByDistance", "distance", "The least distance between two points.", {0.1F, 64}},
    {"PruneByBounds", "obstacles", "The points to keep clear of."},
    {"PruneByBounds", "radius", "Half the width of a point's cube.", {0, 32}},
    {"PruneByBounds", "obstacle_radius", "Half the width of an obstacle's cube.", {0.1F, 32}},
    {"ApplyTranslation", "by", "How far, in voxels.", {-16, 16}},
    {"ApplyRotation", "by", "The further rotation.", signed_unit},
    {"ApplyScale", "by", "The factor along each axis.", {0, 4}},

    {"Execution", "spawner", "Says which chunks to make. It may be left out."},
    {"RenderMesh", "mesh", "An OBJ or glTF file, or a name that the host knows."},
    {"RenderMesh", "max_lod", "The coarsest LOD that has these instances.", {0, 8}},
    {"RenderMesh", "collision", "If it is not 0, the instances collide."},
    {"WriteVolumeTexture", "value", "What each texel holds.", modest},
    {"WriteVolumeTexture", "bounds", "The box that the texture covers.", space},
    {"WriteVolumeTexture", "size_*", "The texels along this axis.", {1, 512}},
    {"Execute MergeExecs", "execution a b c d", "Something to run."},
    {"Execution", "screen_size", "A chunk's greatest width, over its distance.", {0.1F, 2}},
    {"Execution", "max_lod", "The coarsest LOD.", {0, 15}},
    {"Execution", "chunk_size", "32 or 16 cells a side."},
    {"Execution", "distance", "How far from the viewers, in voxels.", {1, 2048}},
    {"Execution", "lod", "The LOD of all the chunks.", {0, 8}},

    {"Passes", "tile", "The id of a block or tile.", ids},
    {"Passes", "offset_*", "From this cell to the one to look at.", offsets},
    {"QueryRange", "min_*", "The lowest offset of the box.", offsets},
    {"QueryRange", "max_*", "The highest offset of the box.", offsets},
    {"QueryDistance", "max_distance", "How far to look, in cells.", {0, 32}},

    {"Function", "function", "The graph to run: the name of a function, or a file."},
    {"CustomInput", "default", "The value where the caller gives none.", modest},
    {"CustomOutput", "value", "What the caller gets.", modest},
    {"SdfPreview", "value", "The value to look at.", modest},
    {"SdfPreview", "min_value", "The value that is drawn black.", modest},
    {"SdfPreview", "max_value", "The value that is drawn white.", modest},
    {"Comment", "text", "The note."},

    {"Maths", "x", "The value to work on.", modest},
    {"Relay Truncate Atan*", "in x", "The value to work on.", modest},
    {"*", "x", "The x of the point. Link it to move or bend the result.", space},
    {"*2D Image SampleHeightmap", "y", "The point's second coordinate, which is the world's z unless linked.", space},
    {"*", "y", "The y of the point. Link it to move or bend the result.", space},
    {"*", "z", "The z of the point. Link it to move or bend the result.", space},
    {"*", "a", "The first value.", modest},
    {"*", "b", "The second value.", modest},
    {"*", "position", "The point.", space},
    {"*", "center", "The middle, in voxels.", space},
    {"*", "radius", "The radius, in voxels.", sizes},
    {"*", "smoothness", "How wide the rounding is, in voxels.", {0, 32}},
    {"*", "seed", "Another number gives another pattern.", seeds},
    {"*", "jitter", "How far they stray from a grid."},
    {"*", "vector", "The vector.", modest},
    {"*", "rotation", "The rotation, as a quaternion.", signed_unit},
    {"*", "transform", "A position, a rotation and a scale.", space},
    {"*", "box", "The lowest corner, and the highest.", space},
    {"*", "image", "A PNG, EXR, TIFF, SRTM or raw file."},
    {"*", "filter", "How to read between pixels."},
    {"*", "surface", "The surface."},
    {"*", "points", "The points."},
};

/// For nodes with several outputs. A lone one is described by its node.
constexpr HelpRow output_rows[]{
    {"Stamps", "height surface", "The ground with the stamps."},
    {"Stamps", "mask", "The greatest weight of any stamp here: 0 where the ground is unchanged."},
    {"Erosion and rivers", "height", "The carved ground."},
    {"Erode*", "ridges", "1 on the crest of a ridge, and 0 away from any."},
    {"Erode*", "creeks", "1 at the bottom of a gully, and 0 away from any."},
    {"Rivers", "water", "The height of the river, the lake or the sea. On dry land it is under the ground."},
    {"Rivers", "shore", "The distance to a river or a lake: negative in it, and at most `valley`."},
    {"HeightSplitter", "layer*", "The weight of this layer."},
    {"MakeSeeds", "*", "A seed of its own."},
    {"Normalize", "len", "The length that the three had."},
    {"Normalize", "*", "One part of the direction."},
    {"BreakQuaternion", "*", "The degrees about this axis."},
    {"Break*", "*", "This part of the input."},
    {"Warp*", "*", "This coordinate of the moved point."},
    {"SampleHeightmap", "height", "The height at the point."},
    {"SampleHeightmap", "bounds", "The box that the heightmap covers."},
    {"MergeSurface", "surface", "The two surfaces as one."},
    {"MergeSurface", "share", "0 where the result is all a's, and 1 where it is all b's."},
};
// clang-format on

bool fits_pattern(std::string_view pattern, std::string_view name) {
    if (pattern.ends_with('*')) {
        return name.starts_with(pattern.substr(0, pattern.size() - 1));
    }
    return pattern.starts_with('*') ? name.ends_with(pattern.substr(1)) : name == pattern;
}

bool is_listed(std::string_view patterns, std::string_view name) {
    for (std::size_t start = 0; start < patterns.size();) {
        const std::size_t end = std::min(patterns.find(' ', start), patterns.size());
        if (fits_pattern(patterns.substr(start, end - start), name)) {
            return true;
        }
        start = end + 1;
    }
    return false;
}

bool has_numbers(PinType type) {
    return part_count(type) > 0 || type == PinType::any || type == PinType::material;
}

const HelpRow* find_row(std::span<const HelpRow> rows, const NodeInfo& node, const PinInfo& pin) {
    const auto row = std::find_if(rows.begin(), rows.end(), [&](const HelpRow& known) {
        return (known.nodes == node.group || is_listed(known.nodes, node.name)) &&
               is_listed(known.pins, pin.name);
    });
    return row != rows.end() ? &*row : nullptr;
}

}  // namespace

void add_pin_help(NodeRegistry& registry) {
    for (NodeDefinition& node : registry.definitions()) {
        for (PinInfo& pin : node.inputs) {
            if (const HelpRow* const row = find_row(input_rows, node, pin)) {
                pin.description = row->description;
                pin.is_advanced = row->is_advanced;
                pin.usual = has_numbers(pin.type) ? std::optional(row->usual) : std::nullopt;
            }
        }
        for (PinInfo& pin : node.outputs) {
            const HelpRow* const row = find_row(output_rows, node, pin);
            pin.description = row != nullptr ? row->description : node.description;
        }
    }
}

}  // namespace karst::graph
