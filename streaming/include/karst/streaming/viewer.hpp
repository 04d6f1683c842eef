// Who looks at a terrain, and how detail falls off around them.
#pragma once

#include "karst/core/coordinates.hpp"

namespace karst {

[[nodiscard]] constexpr std::int32_t max_view_distance_for(Precision precision) {
    return precision == Precision::doubles ? max_double_coordinate / 4 : max_coordinate / 2;
}

/// A camera or a player. Chunks are streamed around all viewers at once.
struct Viewer {
    Vec3d position{0.0};            ///< Within max_coordinate_for() the generator, on each axis.
    double view_distance = 2048;    ///< In voxels, up to max_view_distance_for(). A server's is 0.
    double collision_distance = 0;  ///< How far it needs collision chunks.

    friend bool operator==(const Viewer&, const Viewer&) = default;
};

struct LodSettings {
    int chunk_size = 32;  ///< Cells a side: 16 or 32.
    int lod_count = 6;    ///< From 1 to max_view_lod_count.
    /// Full detail reaches at least this many voxels from a viewer, and each further LOD twice
    /// as far.
    double lod_distance = 128;
    /// A viewer counts as still until it is this many voxels from where it last counted as moved.
    double hysteresis = 8;
    int finest_lod = 0;  ///< No chunk is finer, however near a viewer is.

    friend bool operator==(const LodSettings&, const LodSettings&) = default;
};

}  // namespace karst
