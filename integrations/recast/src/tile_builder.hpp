// One Detour tile, from the triangles in its column.
#pragma once

#include <DetourAlloc.h>

#include "karst/navigation/nav_mesh.hpp"

namespace karst::navigation {

using TileKey = std::pair<int, int>;  ///< Along x and z.

inline constexpr int max_tile_polygons = 1024;

struct TileData {
    std::unique_ptr<unsigned char, decltype(&dtFree)> bytes{nullptr, dtFree};  ///< Or null.
    int size = 0;
};

/// A tile depends on the ground this many cells beyond its sides.
[[nodiscard]] int border_cells(const NavSettings& settings);

struct PlacedMesh {
    Vec3d origin{0};  ///< Like its bounds, from NavSettings::origin.
    std::shared_ptr<const Mesh> mesh;
    Box bounds;
};

/// It has no bytes if nothing in it can be walked on.
[[nodiscard]] Result<TileData> build_tile(const NavSettings& settings, const TileKey& key,
                                          std::span<const PlacedMesh* const> meshes);

}  // namespace karst::navigation
