// How a set of points is made: what point nodes lower to. graph/src/points carries it out.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include <set>
#include "graph/src/tape/tape.hpp"

namespace karst::graph {

/// Where each attribute is among a point's floats. Its parent's follow its own, and after
/// those comes what belongs to neither.
namespace slot {
inline constexpr std::size_t position = 0;
inline constexpr std::size_t normal = 3;
inline constexpr std::size_t rotation = 6;
inline constexpr std::size_t scale = 10;
inline constexpr std::size_t seed = 13;
inline constexpr std::size_t data = 14;  ///< Four that reach the host.
inline constexpr std::size_t named = 18;
inline constexpr std::size_t named_count = 6;
inline constexpr std::size_t mesh = named + named_count;  ///< Among Collected::mesh_names.
inline constexpr std::size_t width = mesh + 1;
inline constexpr std::size_t parent = width + 1;
/// What both positions are measured from. It is 0 unless the graph has double precision.
inline constexpr std::size_t origin = 2 * parent;
inline constexpr std::size_t count = origin + 3;
/// Only a stamp along a spline has these: where the voxel is across, above and along the spline,
/// and how far from it.
inline constexpr std::size_t on_spline = count;
inline constexpr std::size_t from_spline = on_spline + 3;
inline constexpr std::size_t count_with_spline = from_spline + 1;
}  // namespace slot

namespace points {
class PointList;
}

struct PointStage {
    using Pointer = std::shared_ptr<const PointStage>;

    enum class Kind : std::uint8_t {
        surface,         ///< values: the distance. `size`: of a cell. `share`: the jitter.
        grid,            ///< `count` in each column `size` wide, at `height`. `share`: the jitter.
        list,            ///< Those of `list`.
        merge,           ///< All the points of all inputs.
        filter,          ///< values: whether to keep a point.
        set,             ///< values: the attributes from `slot` on.
        scatter,         ///< `count` round each, from `share` times `size` to `size` away.
        raymarch,        ///< values: the distance. Up to `size` away; `share`: the tolerance.
        prune_distance,  ///< `size`: the least distance.
        prune_bounds,    ///< Of the first input, near the second. `size`: the sum of the radii.
    };

    Kind kind = Kind::merge;
    std::vector<Pointer> inputs;
    std::vector<ValueId> values;
    std::int32_t seed = 0;
    float size = 0;
    float share = 0;
    float height = 0;
    int count = 0;
    std::size_t slot = 0;
    bool is_vertical = false;  ///< For a raymarch: straight down, and not along the gradient.

    std::shared_ptr<const points::PointList> list;
    std::set<int> meshes;      ///< The values that its points may have in slot::mesh, besides 0.
    std::size_t expanded = 1;  ///< The stages that one evaluation goes through.
};

}  // namespace karst::graph
