// How a set of points is made: what point nodes lower to. karst::scatter carries it out.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "graph/src/tape/tape.hpp"

namespace karst::graph {

/// Where each attribute is among a point's floats. Its parent's follow its own.
namespace slot {
inline constexpr std::size_t position = 0;
inline constexpr std::size_t normal = 3;
inline constexpr std::size_t rotation = 6;
inline constexpr std::size_t scale = 10;
inline constexpr std::size_t seed = 13;
inline constexpr std::size_t data = 14;  ///< Four that reach the host.
inline constexpr std::size_t named = 18;
inline constexpr std::size_t parent = 24;
inline constexpr std::size_t count = 2 * parent;
}  // namespace slot

struct PointStage {
    using Pointer = std::shared_ptr<const PointStage>;

    enum class Kind : std::uint8_t {
        surface,         ///< values: the distance. `size`: of a cell. `share`: the jitter.
        grid,            ///< `count` in each column `size` wide, at `height`. `share`: the jitter.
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

    std::size_t expanded = 1;  ///< The stages that one evaluation goes through.
};

}  // namespace karst::graph
