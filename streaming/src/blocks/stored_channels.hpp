// What a stored block can hold for each voxel.
//
// Edits come in two layers. The *ground* layer stands in for the generator: frozen, baked and
// imported voxels, and all of a save of format 1. A coarse block samples it, just as a coarse chunk
// samples a generator. The *built* layer lies on top, and holds what brushes and pastes did. A
// coarse block summarises that; see summary.hpp.
//
// A built distance is a bound on the ground's: the voxel is min(max(ground, at_least), at_most).
// Digging raises the first bound and building lowers the second, so neither can do the other's
// work, however the ground changes. An outright value is both bounds at once.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "karst/core/materials.hpp"

namespace karst::streaming {

namespace stored {

/// Saves hold these numbers. The ground's are those of for_each_channel().
enum Channel : std::uint8_t {
    // The ground, at every LOD. The host's data is always here.
    distance,
    type,
    materials,
    color,
    data,
    // Built, at every LOD.
    at_least,
    at_most,
    // Built, at LOD 0.
    built_type,
    built_materials,
    built_color,
    block_color,  ///< The colour in a world of blocks, which is summarised by the cell.
    // Their summaries, above LOD 0.
    type_summary,
    materials_summary,
    color_summary,
    block_color_summary,
};

inline constexpr std::size_t first_built = at_least;
inline constexpr std::size_t count = block_color_summary + 1;

[[nodiscard]] constexpr bool holds_distances(std::size_t channel) {
    return channel == distance || channel == at_least || channel == at_most;
}

}  // namespace stored

/// The built blocks in and round one cell of a coarse lattice.
struct TypeSummary {
    std::uint16_t own = 0;   ///< The type of the cell's first voxel, if `has_own`.
    std::uint16_t main = 0;  ///< The type that covers most of the cell; 0 if none does.
    std::uint8_t has_own = 0;
    std::uint8_t share = 0;  ///< Of the voxels round the first that are edited, out of 255.
    std::uint8_t cover = 0;  ///< By blocks other than air. 255 is a wall's worth or more.
    std::uint8_t unused = 0;
};

/// The paint near one point of a coarse lattice.
template <class T>
struct PaintSummary {
    T value;
    std::uint8_t cover = 0;  ///< 255 is a whole sheet's worth or more.
};

/// How many bytes a voxel takes in each channel.
inline constexpr std::array<std::size_t, stored::count> channel_widths{4, 2, 8, 4, 4, 4, 4, 2,
                                                                       8, 4, 4, 8, 9, 5, 5};
inline constexpr std::size_t widest_channel = 9;
static_assert(sizeof(TypeSummary) == channel_widths[stored::type_summary]);
static_assert(sizeof(PaintSummary<MaterialBlend>) == channel_widths[stored::materials_summary]);
static_assert(sizeof(PaintSummary<Color>) == channel_widths[stored::color_summary]);

}  // namespace karst::streaming
