#include "glsl/src/noise_functions.hpp"

#include <array>

#include "glsl/src/text.hpp"

namespace karst::glsl {
namespace {

std::string oriented(noise::Orientation orientation, const std::string& point) {
    constexpr std::array<std::string_view, 5> functions{
        "", "karst_graph_skew", "karst_graph_diagonal", "karst_graph_xy_planes",
        "karst_graph_xz_planes"};
    return orientation == noise::Orientation::plain
               ? point
               : concat(functions[static_cast<std::size_t>(orientation)], '(', point, ')');
}

/// Statements that set `value` to one octave at `point` with `seed`.
std::string cellular_octave(const noise::NoisePlan& plan) {
    // In the orders of CellularDistance and CellularResult.
    constexpr std::array<std::string_view, 4> measures{"1.0, 0.0", "1.0, 0.0", "0.0, 1.0",
                                                       "1.0, 1.0"};
    constexpr std::array<std::string_view, 7> results{"found.z",
                                                      "found.x - 1.0",
                                                      "found.y - 1.0",
                                                      "(found.y + found.x) * 0.5 - 1.0",
                                                      "found.y - found.x - 1.0",
                                                      "found.y * found.x * 0.5 - 1.0",
                                                      "found.x / found.y - 1.0"};
    const CellularDistance distance = plan.settings.cellular_distance;
    return concat(
        "        vec3 found = karst_graph_cellular(point, seed, ", literal(plan.cellular.jitter),
        ", vec2(", measures[static_cast<std::size_t>(distance)], "));\n",
        distance == CellularDistance::euclidean ? "        found.xy = sqrt(found.xy);\n" : "",
        "        float value = ", results[static_cast<std::size_t>(plan.settings.cellular_result)],
        ";\n");
}

/// The same for any kind of noise.
std::string one_octave(const noise::NoisePlan& plan, Library& library) {
    struct Kind {
        std::string_view function;
        Part part;
    };
    // In the order of NoiseType.
    constexpr std::array<Kind, 6> kinds{{{"simplex", Part::simplex_noise},
                                         {"smooth_simplex", Part::simplex_noise},
                                         {"cellular", Part::cellular_noise},
                                         {"perlin", Part::grid_noise},
                                         {"value_cubic", Part::grid_noise},
                                         {"value", Part::grid_noise}}};
    const Kind& kind = kinds[static_cast<std::size_t>(plan.settings.type)];
    library.use(kind.part);
    if (plan.settings.type == NoiseType::cellular) {
        return cellular_octave(plan);
    }
    return concat("        float value = karst_graph_", kind.function, "(point, seed);\n");
}

/// Statements that shape `value`, add it to `sum`, and set `amplitude` for the next octave.
std::string add_octave(const noise::NoisePlan& plan, std::size_t axes) {
    const NoiseSettings& settings = plan.settings;
    std::string code;
    if (settings.fractal == FractalType::ridged) {
        code += "        value = karst_graph_ridged(value);\n";
    } else if (settings.fractal == FractalType::ping_pong) {
        code += concat("        value = karst_graph_ping_pong(value, ",
                       literal(settings.ping_pong_strength), ");\n");
    }
    code += "        sum += value * amplitude;\n";
    code += concat("        amplitude *= ", literal(settings.gain), ";\n");
    if (plan.weighted) {
        // FastNoiseLite caps the height in 2D only.
        code += concat("        amplitude *= 1.0 + ", literal(settings.weighted_strength / 2),
                       " * (", axes == 2 ? "min(value, 1.0)" : "value", " - 1.0);\n");
    }
    return code;
}

std::string octave_count(const noise::NoisePlan& plan, std::span<const int> by_lod) {
    if (by_lod.empty()) {
        return concat("    const int octaves = ", plan.octaves.size(), ";\n");
    }
    std::string counts;
    for (const int count : by_lod) {
        counts += concat(counts.empty() ? "" : ", ", count);
    }
    return concat("    const int by_lod[", by_lod.size(), "] = int[](", counts, ");\n",
                  "    int octaves = by_lod[clamp(int(karst_graph_lod), 0, ", by_lod.size() - 1,
                  ")];\n");
}

}  // namespace

std::string noise_function(const std::string& name, const noise::NoisePlan& plan, std::size_t axes,
                           std::span<const int> octaves_by_lod, Library& library) {
    const noise::Octave& first = plan.octaves.front();
    std::string code = concat("float ", name, "(vec", axes, " point) {\n");
    code += octave_count(plan, octaves_by_lod);
    code += concat(
        "    point = ", oriented(plan.orientation, "point * " + literal(first.frequency)), ";\n");
    code += concat("    float amplitude = ", literal(first.amplitude), ";\n");
    code += "    float sum = 0.0;\n";
    code += "    for (int octave = 0; octave < octaves; ++octave) {\n";
    code += concat("        uint seed = ", literal(first.seed), " + uint(octave);\n");
    code += one_octave(plan, library);
    code += add_octave(plan, axes);
    code += concat("        point *= ", literal(plan.settings.lacunarity), ";\n");
    return code + "    }\n    return sum;\n}\n";
}

std::string warp_function(const std::string& name, const noise::WarpPlan& plan,
                          const WarpSettings& settings, std::size_t axes, Library& library) {
    // In the order of WarpType.
    constexpr std::array<std::string_view, 3> pushes{"karst_graph_simplex_push(at, seed, false)",
                                                     "karst_graph_simplex_push(at, seed, true)",
                                                     "karst_graph_grid_push(at, seed)"};
    library.use(Part::warps);
    const noise::Octave& first = plan.octaves.front();
    const std::string vector = concat("vec", axes);
    std::string code = concat(vector, ' ', name, '(', vector, " start) {\n");
    code += concat("    ", vector, " point = start;\n");
    code += concat("    float frequency = ", literal(first.frequency), ";\n");
    code += concat("    float strength = ", literal(first.amplitude * plan.field.scale), ";\n");
    code += concat("    for (int octave = 0; octave < ", plan.octaves.size(), "; ++octave) {\n");
    code += concat("        uint seed = ", literal(first.seed), " + uint(octave);\n");
    code += concat("        ", vector,
                   " at = ", oriented(plan.orientation, plan.progressive ? "point" : "start"),
                   " * frequency;\n");
    code +=
        concat("        point += strength * ", pushes[static_cast<std::size_t>(plan.type)], ";\n");
    code += concat("        frequency *= ", literal(settings.lacunarity), ";\n");
    code += concat("        strength *= ", literal(settings.gain), ";\n");
    return code + "    }\n    return point;\n}\n";
}

}  // namespace karst::glsl
