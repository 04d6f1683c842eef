// Graphs that scatter points over rolling ground.
#pragma once

#include <cmath>

#include "karst/scatter/scatter.hpp"
#include "support/graphs.hpp"

namespace karst::test::point_graphs {

using Instances = std::vector<Instance>;

inline constexpr Box area{{-60, -40, -60}, {60, 40, 60}};

inline double height_at(const Vec3d& at) {
    return 9 * std::sin(at.x / 13) * std::cos(at.z / 17);
}

/// The instances of the points "n", which may start from "spots" on "ground".
inline Scatter scatter_of(const std::string& nodes, SimdLevel simd = default_simd_level()) {
    return Scatter(*compiled(must(parse_nodes(R"x(
        "height": {"type": "Expression", "expression": "9 * sin(x / 13) * cos(z / 17)"},
        "ground": {"type": "MakeHeightSurface", "height": "height"},
        "spots": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 3},
        "layer": {"type": "RenderMesh", "points": "n"},)x" +
                                              nodes)),
                             {.simd = simd}));
}

inline Instances instances_of(const std::string& nodes, const Box& box = area) {
    return must(scatter_of(nodes).instances(box));
}

inline const std::string all_spots = R"("n": {"type": "Relay", "in": "spots"})";
inline const std::string spaced =
    R"("n": {"type": "PruneByDistance", "points": "spots", "distance": 7})";
inline const std::string rings = R"(
    "few": {"type": "DensityFilter", "points": "spots", "density": 0.03},
    "around": {"type": "ScatterPoints", "points": "few", "count": 5, "min_radius": 4, "max_radius": 9},)";
inline const std::string villages = R"(
    "sites": {"type": "MakePoints", "count": 2, "height": 3},
    "grid": {"type": "MakeChunkedPoints", "points": "sites", "chunk_size": 30},)";
inline const std::array pipelines{
    all_spots,
    spaced,
    rings + R"("n": {"type": "RaymarchDistanceField", "points": "around", "surface": "ground"})",
    rings +
        R"("n": {"type": "PruneByBounds", "points": "spots", "obstacles": "around", "radius": 2})",
    villages +
        R"("n": {"type": "RaymarchDistanceField", "points": "grid", "surface": "ground", "direction": "vertical"})",
    villages + R"("moved": {"type": "ApplyTranslation", "points": "grid", "by": [40, 0, 0]},
                  "n": {"type": "MergePoints", "a": "moved", "b": "spots", "c": "spots"})"};

}  // namespace karst::test::point_graphs
