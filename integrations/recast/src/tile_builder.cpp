#include "integrations/recast/src/tile_builder.hpp"

#include <DetourNavMesh.h>
#include <DetourNavMeshBuilder.h>
#include <Recast.h>

#include <cmath>

#include "core/src/fail.hpp"
#include "karst/core/interval.hpp"

namespace karst::navigation {
namespace {

template <class T>
std::unique_ptr<T, void (*)(T*)> owned(T* object, void (*release)(T*)) {
    if (object == nullptr) {
        throw std::bad_alloc();
    }
    return {object, release};
}

/// Recast works relative to the tile's corner, where floats are fine enough however far out it is.
class TileBuilder {
public:
    TileBuilder(const NavSettings& settings, const TileKey& key, const Interval& heights)
        : settings_(settings),
          key_(key),
          cell_height_(settings.cell_size / 2),
          corner_(Vec3d(key.first, 0, key.second) * static_cast<double>(settings.cell_size) *
                  static_cast<double>(settings.tile_cells)) {
        // On one grid of heights, so that neighbours agree.
        corner_.y = static_cast<double>(std::floor(heights.min / cell_height_) * cell_height_);
        top_ = heights.max - static_cast<float>(corner_.y) + settings.agent_height;
    }

    Result<TileData> build(std::span<const PlacedMesh* const> meshes) {
        if (top_ / cell_height_ > RC_SPAN_MAX_HEIGHT) {
            return fail("its ground spans ", top_, " voxels of height; use a larger cell_size");
        }
        const int border = border_cells(settings_);
        const int side = settings_.tile_cells + 2 * border;
        const float margin = static_cast<float>(border) * settings_.cell_size;
        const float far = static_cast<float>(side) * settings_.cell_size - margin;
        const Vec3 low(-margin, 0, -margin);
        const Vec3 high(far, top_, far);
        const auto field = owned(rcAllocHeightfield(), rcFreeHeightField);
        const auto open = owned(rcAllocCompactHeightfield(), rcFreeCompactHeightfield);
        const auto contours = owned(rcAllocContourSet(), rcFreeContourSet);
        const auto polygons = owned(rcAllocPolyMesh(), rcFreePolyMesh);
        const auto detail = owned(rcAllocPolyMeshDetail(), rcFreePolyMeshDetail);
        const auto rasterize_into = [&](const PlacedMesh* mesh) {
            return rasterize(*mesh, *field);
        };
        constexpr int least_region_cells = 16;
        constexpr int merged_region_cells = 400;
        constexpr float outline_error_cells = 1.3F;
        if (!rcCreateHeightfield(&context_, *field, side, side, &low.x, &high.x,
                                 settings_.cell_size, cell_height_) ||
            !std::all_of(meshes.begin(), meshes.end(), rasterize_into) ||
            !find_open_space(*field, *open) ||
            !rcBuildRegions(&context_, *open, border, least_region_cells, merged_region_cells) ||
            !rcBuildContours(&context_, *open, outline_error_cells, settings_.tile_cells / 2,
                             *contours) ||
            !rcBuildPolyMesh(&context_, *contours, DT_VERTS_PER_POLYGON, *polygons) ||
            !rcBuildPolyMeshDetail(&context_, *polygons, *open, 6 * settings_.cell_size,
                                   cell_height_, *detail) ||
            polygons->npolys > max_tile_polygons) {
            return fail("its ground is too intricate for Recast; use fewer tile_cells");
        }
        return polygons->npolys == 0 ? TileData() : pack(*polygons, *detail);
    }

private:
    [[nodiscard]] int climb_cells() const {
        return static_cast<int>(settings_.max_climb / cell_height_);
    }

    bool rasterize(const PlacedMesh& placed, rcHeightfield& field) {
        std::vector<Vec3> points = placed.mesh->positions;
        for (Vec3& point : points) {
            point += Vec3(placed.origin - corner_);
        }
        const std::vector<int> indices(placed.mesh->indices.begin(), placed.mesh->indices.end());
        std::vector<unsigned char> areas(placed.mesh->triangle_count());
        const auto vertices = static_cast<int>(points.size());
        const auto triangles = static_cast<int>(areas.size());
        rcMarkWalkableTriangles(&context_, settings_.max_slope_degrees, &points[0].x, vertices,
                                indices.data(), triangles, areas.data());
        return rcRasterizeTriangles(&context_, &points[0].x, vertices, indices.data(), areas.data(),
                                    triangles, field, climb_cells());
    }

    bool find_open_space(rcHeightfield& field, rcCompactHeightfield& open) {
        const int height =
            std::max(3, static_cast<int>(std::ceil(settings_.agent_height / cell_height_)));
        const auto radius =
            static_cast<int>(std::ceil(settings_.agent_radius / settings_.cell_size));
        rcFilterLowHangingWalkableObstacles(&context_, climb_cells(), field);
        rcFilterLedgeSpans(&context_, height, climb_cells(), field);
        rcFilterWalkableLowHeightSpans(&context_, height, field);
        return rcBuildCompactHeightfield(&context_, height, climb_cells(), field, open) &&
               rcErodeWalkableArea(&context_, radius, open) &&
               rcBuildDistanceField(&context_, open);
    }

    Result<TileData> pack(rcPolyMesh& polygons, rcPolyMeshDetail& detail) const {
        std::fill_n(polygons.flags, polygons.npolys, 1);
        const Vec3 corner(corner_);
        for (int i = 0; i < 3 * detail.nverts; ++i) {
            detail.verts[i] += corner[i % 3];
        }
        dtNavMeshCreateParams tile{};
        for (int axis = 0; axis < 3; ++axis) {
            tile.bmin[axis] = polygons.bmin[axis] + corner[axis];
            tile.bmax[axis] = polygons.bmax[axis] + corner[axis];
        }
        tile.verts = polygons.verts;
        tile.vertCount = polygons.nverts;
        tile.polys = polygons.polys;
        tile.polyAreas = polygons.areas;
        tile.polyFlags = polygons.flags;
        tile.polyCount = polygons.npolys;
        tile.nvp = polygons.nvp;
        tile.detailMeshes = detail.meshes;
        tile.detailVerts = detail.verts;
        tile.detailVertsCount = detail.nverts;
        tile.detailTris = detail.tris;
        tile.detailTriCount = detail.ntris;
        tile.walkableHeight = settings_.agent_height;
        tile.walkableRadius = settings_.agent_radius;
        tile.walkableClimb = settings_.max_climb;
        tile.tileX = key_.first;
        tile.tileY = key_.second;
        tile.cs = settings_.cell_size;
        tile.ch = cell_height_;
        tile.buildBvTree = true;

        TileData data;
        unsigned char* bytes = nullptr;
        if (!dtCreateNavMeshData(&tile, &bytes, &data.size)) {
            return fail("it has too many vertices for Detour; use fewer tile_cells");
        }
        data.bytes.reset(bytes);
        return data;
    }

    const NavSettings& settings_;
    TileKey key_;
    float cell_height_;
    Vec3d corner_;
    float top_ = 0;
    rcContext context_{false};
};

}  // namespace

int border_cells(const NavSettings& settings) {
    return static_cast<int>(std::ceil(settings.agent_radius / settings.cell_size)) + 3;
}

Result<TileData> build_tile(const NavSettings& settings, const TileKey& key,
                            std::span<const PlacedMesh* const> meshes) {
    Interval heights = Interval::empty();
    for (const PlacedMesh* const placed : meshes) {
        heights = heights.joined(
            {static_cast<float>(placed->bounds.min.y), static_cast<float>(placed->bounds.max.y)});
    }
    return meshes.empty() ? TileData() : TileBuilder(settings, key, heights).build(meshes);
}

}  // namespace karst::navigation
