// Each node against its formula in doubles.
#include <cmath>
#include <numbers>

#include "generators/node_tests.hpp"
#include "karst/graph/node_library.hpp"

namespace karst::test {
namespace {

using Formula = double (*)(double x, double y, double z);

/// Which number of the output is compared. A rotation or a transform is applied to the position.
enum class Read {
    number,
    z,
    second,
    blue,
    range_max,
    rotated_z,
    moved_z,
    box_max_z,
    distance,
    weight_of_5
};

struct Case {
    const char* type;
    const char* inputs;
    Formula expected;
    const char* output = "";
    Read read = Read::number;
};

double smooth_union(double a, double b, double s) {
    const double h = std::clamp(0.5 + 0.5 * (b - a) / s, 0.0, 1.0);
    return std::lerp(b, a, h) - s * h * (1 - h);
}

constexpr double degree = std::numbers::pi / 180;

int whole(double number) {
    return static_cast<int>(std::floor(number));
}

/// From 1 to 6, in the order +x, -x, +y, -y, +z, -z.
int cube_face(double x, double y, double z) {
    const std::array sides{x, -x, y, -y, z, -z};
    return static_cast<int>(std::max_element(sides.begin(), sides.end()) - sides.begin()) + 1;
}

double s_curve(double t) {
    t = std::clamp(t, 0.0, 1.0);
    return t * t * (3 - 2 * t);
}

#define F(...)                                               \
    []([[maybe_unused]] double x, [[maybe_unused]] double y, \
       [[maybe_unused]] double z) -> double { return __VA_ARGS__; }

const std::vector<Case> cases{
    {"Constant", R"("value": 2.5)", F(2.5)},
    {"InputX", "", F(x)},
    {"InputY", "", F(y)},
    {"InputZ", "", F(z)},
    {"InputSDF", "", F(0)},
    {"Add", R"("a": "x", "b": "y")", F(x + y)},
    {"Subtract", R"("a": "x", "b": "y")", F(x - y)},
    {"Multiply", R"("a": "x", "b": "y")", F(x* y)},
    {"Divide", R"("a": "x", "b": "y")", F(x / y)},
    {"Divide", R"("a": "x", "b": 0)", F(0)},
    {"Min", R"("a": "x", "b": "y")", F(std::min(x, y))},
    {"Max", R"("a": "x", "b": "y")", F(std::max(x, y))},
    {"Abs", R"("x": "x")", F(std::abs(x))},
    {"Sqrt", R"("x": "x")", F(std::sqrt(std::max(x, 0.0)))},
    {"Sin", R"("x": "x")", F(std::sin(x))},
    {"Cos", R"("x": "x")", F(std::cos(x))},
    {"Pow", R"("x": 1.5, "p": "y")", F(std::pow(1.5, y))},
    {"Pow", R"("x": "x", "p": 3)", F(x* x* x)},
    {"Powi", R"("x": "x", "power": 5)", F(std::pow(x, 5))},
    {"Powi", R"("x": "x", "power": -2)", F(1 / (x * x))},
    {"Powi", R"("x": "x", "power": 0)", F(1)},
    {"Floor", R"("x": "x")", F(std::floor(x))},
    {"Fract", R"("x": "x")", F(x - std::floor(x))},
    {"Stepify", R"("x": "x", "step": 4)", F(std::floor(x / 4 + 0.5) * 4)},
    {"Stepify", R"("x": "x", "step": 0)", F(x)},
    {"Wrap", R"("x": "x", "length": -4)", F(x + 4 * std::floor(x / -4))},
    {"Wrap", R"("x": "x", "length": 0)", F(0)},
    {"Clamp", R"("x": "x", "min": -3, "max": 8)", F(std::clamp(x, -3.0, 8.0))},
    {"Mix", R"("a": "x", "b": "y", "ratio": "z")", F(std::lerp(x, y, z))},
    {"Remap", R"("x": "x", "min0": 2, "max0": 6, "min1": 9, "max1": 1)", F(9 - 2 * (x - 2))},
    {"Smoothstep", R"("x": "x", "edge0": -5, "edge1": 5)", F(s_curve((x + 5) / 10))},
    {"Smoothstep", R"("x": "x", "edge0": 5, "edge1": -5)", F(s_curve((5 - x) / 10))},
    {"Smoothstep", R"("x": "x", "edge0": 2, "edge1": 2)", F(x > 2 ? 1 : 0)},
    {"Select", R"("a": "x", "b": "y", "t": "z", "threshold": 2)", F(z < 2 ? x : y)},
    {"Distance2D", R"("x0": 3)", F(std::hypot(x - 3, z))},
    {"Distance3D", R"("y0": 3)", F(std::hypot(x, y - 3, z))},
    {"Normalize", "", F(y / std::hypot(x, y, z)), ".ny"},
    {"Normalize", "", F(std::hypot(x, y, z)), ".len"},
    {"BreakVector", R"("vector": "swapped")", F(x), ".z"},
    {"BreakVector", R"("vector": "here")", F(y), ".y"},
    {"BreakVector", R"("vector": [1, 2, 3])", F(2), ".y"},
    {"QueryWithPosition", R"("value": "slope", "position": "swapped")", F(z + 2 * y)},
    {"SdfPlane", R"("height": 4)", F(y - 4)},
    {"SdfSphere", R"("radius": 7)", F(std::hypot(x, y, z) - 7)},
    {"SdfTorus", "", F(std::hypot(std::hypot(x, z) - 16, y) - 4)},
    {"SdfBox", R"("size_x": 99, "size_y": 5, "size_z": 99)", F(std::abs(y) - 5)},
    {"SdfBox", R"("size_x": 0, "size_y": 0, "size_z": 99)", F(std::hypot(x, y))},
    {"SdfSmoothUnion", R"("a": "x", "b": "y", "smoothness": 9)", F(smooth_union(x, y, 9))},
    {"SdfSmoothUnion", R"("a": "x", "b": "y")", F(std::min(x, y))},
    {"SdfSmoothSubtract", R"("a": "x", "b": "y", "smoothness": 9)", F(-smooth_union(-x, y, 9))},
    {"SmoothMax", R"("a": "x", "b": "y", "smoothness": 9)", F(-smooth_union(-x, -y, 9))},
    {"Relay", R"("in": "z")", F(z)},
    {"CustomInput", R"("default": 6)", F(6)},
    {"Curve", R"("x": "x", "curve": [[-8, 1], [8, 5]])", F(3 + std::clamp(x, -8.0, 8.0) / 4)},
    {"Curve", R"("x": "x", "curve": {"points": [[0, 0, 0, 0], [9, 1, 0, 0]], "resolution": 999})",
     F(s_curve(x / 9))},
    {"Image", R"("image": {"width": 3, "height": 1, "pixels": [0, 1, 2]})",
     F((static_cast<int>(x) % 3 + 3) % 3)},
    {"Image", R"("image": {"width": 1, "height": 3, "pixels": [0, 1, 2]}, "filter": "bilinear",
                 "edge": "clamp")",
     F(std::clamp(z, 0.0, 2.0))},
    {"Image", R"("image": {"width": 2, "height": 1, "pixels": [0, 3]}, "filter": "smooth")",
     F(1 + s_curve(1 - std::abs(x - 2 * std::floor(x / 2) - 1)))},
    {"SdfSphereHeightmap", R"("image": {"width": 1, "height": 1, "pixels": [2]}, "factor": 3)",
     F(std::hypot(x, y, z) - 16)},
    {"Spots2D", R"("jitter": 0, "cell_size": 8, "spot_radius": 3)",
     F(std::hypot(std::remainder(x - 4, 8), std::remainder(z - 4, 8)) < 3)},
    {"Spots3D", R"("jitter": 0, "cell_size": 8, "spot_radius": 4)",
     F(std::hypot(std::remainder(x - 4, 8), std::remainder(y - 4, 8), std::remainder(z - 4, 8)) <
       4)},
    {"Expression", R"("expression": "-x^2 + 2^-1 * (y - -z) / 4 - 2^3^2")",
     F(-x* x + 0.5 * (y + z) / 4 - 64)},
    {"Expression", R"x("expression": "ATAN2(y, x) + lerp(a, slope, .25e1)", "a": "z")x",
     F(std::atan2(y, x) + std::lerp(z, x + 2 * y, 2.5))},

    {"Sign", R"("x": "x")", F(x < 0 ? -1 : 1)},
    {"OneMinus", R"("x": "x")", F(1 - x)},
    {"Ceil", R"("x": "x")", F(std::ceil(x))},
    {"Round", R"("x": "x")", F(std::round(x))},
    {"SafeLerp", R"("a": "x", "b": "y", "ratio": "z")",
     F(std::lerp(x, y, std::clamp(z, 0.0, 1.0)))},
    {"Interpolate", R"("a": "x", "b": "y", "ratio": 0.25, "ease": "in")",
     F(std::lerp(x, y, 0.0625))},
    {"Interpolate", R"("a": "x", "b": "y", "ratio": 0.25, "ease": "out")",
     F(std::lerp(x, y, 0.4375))},
    {"Interpolate", R"("a": "x", "b": "y", "ratio": 0.75)", F(std::lerp(x, y, 0.875))},
    {"BilinearInterpolation", R"("a": "x", "b": "y", "c": "z", "u": 0.25, "v": 0.5)",
     F(0.375 * (x + z) + 0.125 * y)},
    {"MapRangeClamped", R"("x": "x", "from": [2, 6], "to": [9, 1])",
     F(std::clamp(13 - 2 * x, 1.0, 9.0))},
    {"HeightSplitter", R"("threshold1": -9, "threshold2": 9)",
     F(s_curve((y + 11) / 4) - s_curve((y - 7) / 4)), ".layer1"},
    {"Add", R"("a": "swapped", "b": 2)", F(x + 2), "", Read::z},
    {"Multiply", R"("a": "swapped", "b": [1, 2, 3])", F(3 * x), "", Read::z},

    {"Tan", R"("x": "small")", F(std::tan(x / 20))},
    {"Asin", R"("x": "small")", F(std::asin(x / 20))},
    {"Acos", R"("x": "small")", F(std::acos(x / 20))},
    {"Atan", R"("x": "x")", F(std::atan(x))},
    {"Atan2", R"("y": "y", "x": "x")", F(std::atan2(y, x))},
    {"SinDegrees", R"("x": "x")", F(std::sin(x* degree))},
    {"CosDegrees", R"("x": "x")", F(std::cos(x* degree))},
    {"TanDegrees", R"("x": "x")", F(std::tan(x* degree))},
    {"AsinDegrees", R"("x": "small")", F(std::asin(x / 20) / degree)},
    {"AcosDegrees", R"("x": "small")", F(std::acos(x / 20) / degree)},
    {"AtanDegrees", R"("x": "x")", F(std::atan(x) / degree)},
    {"Atan2Degrees", R"("y": "y", "x": "x")", F(std::atan2(y, x) / degree)},
    {"GetPi", "", F(std::numbers::pi)},
    {"RadiansToDegrees", R"("x": "x")", F(x / degree)},
    {"DegreesToRadians", R"("x": "x")", F(x* degree)},

    {"Less", R"("a": "i", "b": "j")", F(whole(x) < whole(y))},
    {"Greater", R"("a": "i", "b": "j")", F(whole(x) > whole(y))},
    {"LessEqual", R"("a": "i", "b": "j")", F(whole(x) <= whole(y))},
    {"GreaterEqual", R"("a": "i", "b": "j")", F(whole(x) >= whole(y))},
    {"Equal", R"("a": "i", "b": "j")", F(whole(x) == whole(y))},
    {"NotEqual", R"("a": "i", "b": "j")", F(whole(x) != whole(y))},
    {"NearlyEqual", R"("a": "x", "b": "y", "tolerance": 5)", F(std::abs(x - y) < 5)},
    {"Not", R"("x": "i")", F(whole(x) == 0)},
    {"And", R"("a": "i", "b": "j")", F(whole(x) != 0 && whole(y) != 0)},
    {"Or", R"("a": "i", "b": 0)", F(whole(x) != 0)},
    {"Xor", R"("a": "i", "b": "j")", F((whole(x) != 0) != (whole(y) != 0))},
    {"Nand", R"("a": "i", "b": "j")", F(whole(x) == 0 || whole(y) == 0)},
    {"Nor", R"("a": "i", "b": 0)", F(whole(x) == 0)},
    {"Branch", R"("condition": "i", "if_true": "y", "if_false": "z")", F(whole(x) != 0 ? y : z)},
    {"SelectByIndex", R"("index": "x", "a": 5, "b": "y", "c": "z")",
     F(x < 1   ? 5
       : x < 2 ? y
               : z)},
    {"Truncate", R"("x": "x")", F(std::trunc(x))},
    {"Modulo", R"("a": "x", "b": "y")", F(std::fmod(x, y))},
    {"Modulo", R"("a": "x", "b": 0)", F(0)},
    {"BitwiseAnd", R"("a": "i", "b": "j")", F(whole(x) & whole(y))},
    {"BitwiseOr", R"("a": "i", "b": "j")", F(whole(x) | whole(y))},
    {"BitwiseXor", R"("a": "i", "b": "j")", F(whole(x) ^ whole(y))},
    {"BitwiseNot", R"("x": "i")", F(~whole(x))},
    {"LeftShift", R"("a": "i", "b": 3)", F(whole(x) * 8)},
    {"RightShift", R"("a": "i", "b": 2)", F(whole(x) >> 2)},

    {"MakeVector", R"("x": "z", "z": "y")", F(y), "", Read::z},
    {"GetPosition3D", "", F(z), "", Read::z},
    {"MakeVector2D", R"("x": "z", "y": "x")", F(x), "", Read::second},
    {"GetPosition2D", "", F(z), "", Read::second},
    {"BreakVector2D", R"("vector": [4, 5])", F(4), ".x"},
    {"MakeColor", R"("b": "y")", F(y), "", Read::blue},
    {"BreakColor", R"("color": [1, 2, 3, 4])", F(4), ".a"},
    {"DistanceToColor", R"("distance": "x", "period": 8)",
     F(x < 0 ? 0 : 0.75 + 0.25 * std::cos(x * 45 * degree)), "", Read::blue},
    {"MakeRange", R"("max": "y")", F(y), "", Read::range_max},
    {"BreakRange", R"("range": [4, 5])", F(4), ".min"},
    {"DotProduct", R"("a": "here", "b": [1, 2, 3])", F(x + 2 * y + 3 * z)},
    {"CrossProduct", R"("a": "here", "b": [1, 2, 3])", F(2 * x - y), "", Read::z},
    {"Length", R"("vector": "here")", F(std::hypot(x, y, z))},
    {"LengthXZ", R"("vector": "here")", F(std::hypot(x, z))},
    {"NormalizeVector", R"("vector": "here")", F(z / std::hypot(x, y, z)), "", Read::z},
    {"Distance", R"("a": "here", "b": [1, 2, 3])", F(std::hypot(x - 1, y - 2, z - 3))},

    {"MakeQuaternion", R"("x": 90, "y": 180)", F(-y), "", Read::rotated_z},
    {"BreakQuaternion", R"("rotation": "tilt")", F(y), ".y"},
    {"BreakQuaternion", R"("rotation": "tilt")", F(z), ".z"},
    {"MakeRotationFromUp", R"("up": [0, 0, -5])", F(-y), "", Read::rotated_z},
    {"CombineRotation", R"("first": "quarter", "then": "quarter")", F(-z), "", Read::rotated_z},
    {"RotateVector", R"("rotation": "quarter", "vector": "here")", F(-x), "", Read::z},
    {"TransformLocation", R"("transform": "placed")", F(3 - 2 * x), "", Read::z},
    {"InverseTransformLocation", R"("transform": "placed")", F((x - 1) / 2), "", Read::z},
    {"BreakTransform", R"("transform": "placed")", F(2), ".scale", Read::z},
    {"MakeTransform", R"("position": "swapped", "scale": 2)", F(x + 2 * z), "", Read::moved_z},
    {"MakeBox", R"("max": "here")", F(z), "", Read::box_max_z},
    {"MakeBoxFromRadius", R"("center": "here", "radius": 3)", F(z + 3), "", Read::box_max_z},
    {"MakeInfiniteBox", "", F(static_cast<double>(far_distance)), "", Read::box_max_z},
    {"BreakBox", R"("box": [1, 2, 3, 4, 5, 6])", F(3), ".min", Read::z},
    {"ExtendBox", R"("box": [1, 2, 3, 4, 5, 6], "margin": "x")", F(6 + x), "", Read::box_max_z},
    {"TransformBox", R"("transform": "placed", "box": [1, 2, 3, 4, 5, 6])", F(1), "",
     Read::box_max_z},
    {"IsInBox", R"("box": [-9, 0, -99, 9, 99, 99])", F(std::abs(x) < 9 && y > 0)},

    {"GetGradient", R"("value": "cubed")", F(3 * z * z / 400 + 0.25 / 400), "", Read::z},
    {"QueryWithGradientStep", R"("value": "rise", "step": 8)", F(3 * z * z / 400 + 16.0 / 400), "",
     Read::z},
    {"GetSeed", "", F(77)},
    {"IsServer", "", F(1)},
    {"IsEditor", "", F(0)},
    {"GetCollisionEnabled", "", F(1)},
    {"Repeat", R"("value": "halved", "start": "x", "count": 3)", F(x / 8 + 1.75 * y)},
    {"SampleHeightmap",
     R"("image": {"width": 3, "height": 1, "pixels": [0, 1, 2]}, "filter": "bilinear", "spacing": 9, "height": 2)",
     F(2 * std::clamp(x / 9 + 1, 0.0, 2.0))},

    {"MakeHeightSurface", R"("height": "x")", F(y - x), "", Read::distance},
    {"MakeVolumetricSurface",
     R"("distance": "y", "bounds": [-99, -99, -99, 2, 99, 99], "margin": 99)",
     F(std::max(y, x - 2)), "", Read::distance},
    {"MakeSphereSurface", R"("center": [1, 2, 3], "radius": 5)",
     F(std::hypot(x - 1, y - 2, z - 3) - 5), "", Read::distance},
    {"MakeBoxSurface", R"("half_size": [99, 5, 99], "smoothness": 2)", F(std::abs(y) - 5), "",
     Read::distance},
    {"MakeCubemapPlanetSurface",
     R"("radius": 9, "height": 2, "positive_x": {"width": 1, "height": 1, "pixels": [1]}, "negative_x": {"width": 1, "height": 1, "pixels": [2]},
        "positive_y": {"width": 1, "height": 1, "pixels": [3]}, "negative_y": {"width": 1, "height": 1, "pixels": [4]},
        "positive_z": {"width": 1, "height": 1, "pixels": [5]}, "negative_z": {"width": 1, "height": 1, "pixels": [6]})",
     F(std::hypot(x, y, z) - 9 - 2 * cube_face(x, y, z)), "", Read::distance},
    {"MergeSurface", R"("a": "floor", "b": "wall", "smoothness": 9)", F(smooth_union(y, x, 9)), "",
     Read::distance},
    {"MergeSurface", R"("a": "floor", "b": "wall", "mode": "subtract")", F(std::max(y, -x)), "",
     Read::distance},
    {"MaskSurface", R"("surface": "floor", "mask": "wall")", F(std::max(y, x)), "", Read::distance},
    {"InflateSurface", R"("surface": "floor", "amount": 3)", F(y - 3), "", Read::distance},
    {"DisplaceSurface", R"("surface": "floor", "amount": "z", "max_amount": 4)",
     F(y - std::clamp(z, -4.0, 4.0)), "", Read::distance},
    {"InvertSurface", R"("surface": "floor")", F(-y), "", Read::distance},
    {"GetSurfaceBounds", R"("surface": "ball")", F(8), "", Read::box_max_z},
    {"GetSurfaceAttribute", R"("surface": "joined", "name": "wet")",
     F(z* std::clamp(0.5 + (y - x) / 18, 0.0, 1.0))},
    {"GetSurfaceMaterial", R"("surface": "joined")", F(std::clamp(0.5 + (y - x) / 18, 0.0, 1.0)),
     "", Read::weight_of_5},
    {"GetSurfaceDistance", R"("surface": "ball")", F(std::hypot(x - 1, y - 2, z - 3) - 5)},
    {"GetMaterialWeight", R"("material": 5, "index": 5)", F(1)},
    {"GetMaterialWeight", R"("material": 5, "index": 4)", F(0)},
    {"BlendMaterials", R"("a": 5, "b": 9, "ratio": "small")", F(1 - std::max(x / 20, 0.0)), "",
     Read::weight_of_5},
};
#undef F

/// What the cases may link to.
constexpr std::string_view linkable = R"(
    "swapped": {"type": "MakeVector", "x": "z", "y": "y", "z": "x"},
    "here": {"type": "GetPosition3D"},
    "slope": {"type": "Expression", "expression": "x + 2 * y"},
    "small": {"type": "Divide", "a": "x", "b": 20},
    "i": {"type": "Floor", "x": "x"},
    "j": {"type": "Floor", "x": "y"},
    "cubed": {"type": "Expression", "expression": "z^3 / 400"},
    "rise": {"type": "GetGradient", "value": "cubed"},
    "last": {"type": "GetPreviousOutput"},
    "halved": {"type": "Expression", "expression": "last / 2 + y"},
    "tilt": {"type": "MakeQuaternion", "x": "x", "y": "y", "z": "z"},
    "quarter": {"type": "MakeQuaternion", "y": 90},
    "placed": {"type": "MakeTransform", "position": [1, 2, 3], "rotation": "quarter", "scale": 2},
    "floor": {"type": "MakeHeightSurface"},
    "wall": {"type": "MakeVolumetricSurface", "distance": "x"},
    "ball": {"type": "MakeSphereSurface", "center": [1, 2, 3], "radius": 5},
    "painted": {"type": "SetSurfaceMaterial", "surface": "wall", "material": 5},
    "damp": {"type": "SetSurfaceAttribute", "surface": "painted", "name": "wet", "value": "z"},
    "joined": {"type": "MergeSurface", "a": "floor", "b": "damp", "smoothness": 9},)";

Graph graph_for(const Case& one) {
    Graph graph = must(parse_nodes(std::string(linkable) + R"("n": {"type": ")" + one.type +
                                   "\", " + one.inputs + '}'));
    std::string link = std::string("n") + one.output;
    const auto through = [&](const char* type, const char* pin, const char* output,
                             std::vector<NodeInput> more = {}) {
        more.push_back({pin, link});
        link = graph.add(std::string("read ") + type, type, std::move(more)) + output;
    };
    switch (one.read) {
        case Read::number:
            break;
        case Read::second:
            through("BreakVector2D", "vector", ".y");
            break;
        case Read::blue:
            through("BreakColor", "color", ".b");
            break;
        case Read::range_max:
            through("BreakRange", "range", ".max");
            break;
        case Read::distance:
            through("GetSurfaceDistance", "surface", "");
            break;
        case Read::weight_of_5:
            through("GetMaterialWeight", "material", "", {{"index", 5}});
            break;
        case Read::rotated_z:
            through("RotateVector", "rotation", "", {{"vector", "here"}});
            break;
        case Read::moved_z:
            through("TransformLocation", "transform", "");
            break;
        case Read::box_max_z:
            through("BreakBox", "box", ".max");
            break;
        case Read::z:
            break;
    }
    if (one.read == Read::z || one.read == Read::rotated_z || one.read == Read::moved_z ||
        one.read == Read::box_max_z) {
        through("BreakVector", "vector", ".z");
    }
    through("OutputSDF", "sdf", "");
    return graph;
}

void check_formula(const Case& one, Precision precision = Precision::floats) {
    SCOPED_TRACE(std::string(one.type) + ' ' + one.inputs);
    const std::vector<Vec3> points = Dice(1).points(300, 20);
    Graph graph = graph_for(one);
    graph.precision = precision;
    note_types(graph);
    const auto generator = must(GraphGenerator::create(graph, {}, {}, {77, true, false, true}));
    const VoxelBuffer voxels = sample(*generator, points);
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Vec3d at(points[i]);
        const double expected = one.expected(at.x, at.y, at.z);
        ASSERT_NEAR(voxels.sdf[i], expected, 2e-4 + 2e-6 * std::abs(expected));
    }
}

TEST(Nodes, FollowTheirFormulas) {
    for (const Case& one : cases) {
        check_formula(one, Precision::floats);
        check_formula(one, Precision::doubles);
    }
}

NODE_TEST(Repeat, GivesEachRoundTheOneBefore, "GetPreviousOutput") {
    for (const float rounds : {1.0F, 4.0F}) {
        const auto generator = must(compile_nodes(R"(
            "last": {"type": "GetPreviousOutput"}, "next": {"type": "Add", "a": "last", "b": "y"},
            "out": {"type": "OutputSDF", "sdf": "n"},
            "n": {"type": "Repeat", "value": "next", "start": "x", "count": )" +
                                                  std::to_string(rounds) + '}'));
        EXPECT_EQ(sdf_at(*generator, {100, 3, 0}), 100 + 3 * rounds);
    }
}

/// A node counts once a test that names it has passed here, and has compiled a graph that holds it.
TEST(Nodes, AllHaveATestOfTheirValues) {
    std::vector<NodeTest> tests = node_tests();
    for (const Case& one : cases) {
        tests.push_back({"a formula", {one.type}, [&one] { check_formula(one); }});
    }
    std::set<std::string_view> checked;
    for (const NodeTest& test : tests) {
        SCOPED_TRACE(test.name);
        compiled_types.clear();
        test.run();
        for (const std::string_view type : test.types) {
            EXPECT_TRUE(compiled_types.contains(std::string(type))) << "it does not run " << type;
            checked.insert(type);
        }
    }
    for (const NodeInfo* const kind : node_library()) {
        EXPECT_TRUE(checked.contains(kind->name))
            << "give " << kind->name << " a formula here, or a NODE_TEST";
    }
}

}  // namespace
}  // namespace karst::test
