#include "karst/navigation/nav_mesh.hpp"

#include <DetourNavMeshQuery.h>

#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "integrations/recast/src/tile_builder.hpp"

namespace karst {

using navigation::PlacedMesh;
using navigation::TileKey;

struct NavMesh::Parts {
    /// Adds a chunk to the tiles that it reaches, or takes it out of them.
    void mark(const ChunkKey& key, const Box& bounds, bool is_added) {
        const auto cell = static_cast<double>(settings.cell_size);
        const Box reach = bounds.expanded(navigation::border_cells(settings) * cell);
        const Vec3d per_tile = Vec3d(1, 0, 1) / (cell * settings.tile_cells);
        for (const Vec3i& tile :
             VoxelRange{glm::floor(reach.min * per_tile), glm::floor(reach.max * per_tile)}) {
            std::set<ChunkKey>& members = chunks_of_tiles[{tile.x, tile.z}];
            members.erase(key);
            if (is_added) {
                members.insert(key);
            }
            stale.emplace(tile.x, tile.z);
        }
    }

    void add(const ChunkMesh& chunk) {
        const Vec3d origin = Vec3d(chunk.origin) - Vec3d(settings.origin);
        const Box local = chunk.mesh->bounds();
        const Box bounds{local.min + origin, local.max + origin};
        if (!is_within(bounds, max_query_coordinate_for(Precision::floats))) {
            left_out = chunk.origin;
            return;
        }
        chunks[chunk.key] = {origin, chunk.mesh, bounds};
        mark(chunk.key, bounds, true);
    }

    Result<> rebuild(const TileKey& key) {
        mesh.removeTile(mesh.getTileRefAt(key.first, key.second, 0), nullptr, nullptr);
        std::vector<const PlacedMesh*> meshes;
        for (const ChunkKey& chunk : chunks_of_tiles[key]) {
            meshes.push_back(&chunks.at(chunk));
        }
        if (meshes.empty()) {
            chunks_of_tiles.erase(key);
        }
        KARST_ASSIGN(navigation::TileData tile, navigation::build_tile(settings, key, meshes));
        if (tile.bytes && dtStatusFailed(mesh.addTile(tile.bytes.get(), tile.size,
                                                      DT_TILE_FREE_DATA, 0, nullptr))) {
            return fail("there are ", max_tiles,
                        " tiles already; use more tile_cells, or a shorter collision distance");
        }
        static_cast<void>(tile.bytes.release());
        return {};
    }

    NavSettings settings;
    std::map<ChunkKey, PlacedMesh> chunks;
    std::map<TileKey, std::set<ChunkKey>> chunks_of_tiles;
    std::set<TileKey> stale;
    std::optional<Vec3i> left_out;  ///< A chunk that was too far off, until that is reported.
    dtNavMesh mesh;
    dtNavMeshQuery query;
};

Result<NavMesh> NavMesh::create(const NavSettings& settings) {
    return public_call([&]() -> Result<NavMesh> {
        const auto fits = [&](float length) {
            return length >= 0 && length <= 100 * settings.cell_size;
        };
        if (!(settings.cell_size >= 0.05F && settings.cell_size <= 64) ||
            !fits(settings.agent_radius) || !fits(settings.agent_height) ||
            !fits(settings.max_climb) ||
            !(settings.max_slope_degrees >= 0 && settings.max_slope_degrees < 90) ||
            settings.tile_cells < 8 || settings.tile_cells > 512) {
            return fail(
                "a navigation setting is out of range; use a cell_size from 0.05 to 64, lengths of "
                "up "
                "to 100 "
                "cells, a slope below 90 degrees, and 8 to 512 tile_cells");
        }
        auto parts = std::make_unique<Parts>();
        parts->settings = settings;
        const float width = settings.cell_size * static_cast<float>(settings.tile_cells);
        const dtNavMeshParams layout{
            {0, 0, 0}, width, width, max_tiles, navigation::max_tile_polygons};
        constexpr int search_nodes = 32768;
        if (dtStatusFailed(parts->mesh.init(&layout)) ||
            dtStatusFailed(parts->query.init(&parts->mesh, search_nodes))) {
            return fail(ErrorCode::out_of_memory, "Detour could not start; free some memory");
        }
        return NavMesh(std::move(parts));
    });
}

NavMesh::NavMesh(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
NavMesh::NavMesh(NavMesh&& other) noexcept = default;
NavMesh& NavMesh::operator=(NavMesh&& other) noexcept = default;
NavMesh::~NavMesh() = default;

void NavMesh::apply(std::span<const ChangeGroup> groups) {
    const StandardFloats standard_floats;
    const auto remove = [&](const ChunkKey& key) {
        if (const auto removed = parts_->chunks.extract(key)) {
            parts_->mark(key, removed.mapped().bounds, false);
        }
    };
    for (const ChangeGroup& group : groups) {
        std::for_each(group.removed.begin(), group.removed.end(), remove);
        for (const ChunkMesh& chunk : group.added) {
            remove(chunk.key);
            if (!chunk.mesh->empty()) {
                parts_->add(chunk);
            }
        }
    }
}

Result<std::size_t> NavMesh::rebuild(std::size_t max_count) {
    return public_call([&]() -> Result<std::size_t> {
        if (const std::optional<Vec3i> at = std::exchange(parts_->left_out, std::nullopt)) {
            return fail("the chunk at ", at->x, ',', at->y, ',', at->z,
                        " is too far out for Detour; set NavSettings::origin to a voxel near it");
        }
        std::size_t count = 0;
        for (; count < max_count && !parts_->stale.empty(); ++count) {
            const TileKey key = parts_->stale.extract(parts_->stale.begin()).value();
            KARST_TRY(within(concat("navigation tile ", key.first, ',', key.second),
                             parts_->rebuild(key)));
        }
        return count;
    });
}

NavPath NavMesh::find_path(const Vec3d& from, const Vec3d& to) const {
    const StandardFloats standard_floats;
    constexpr int longest = 4096;
    const dtNavMeshQuery& query = parts_->query;
    const dtQueryFilter filter;
    const Vec3 reach(2 * parts_->settings.agent_height + parts_->settings.cell_size);
    const Vec3d origin(parts_->settings.origin);
    std::array<Vec3, 2> ends{};
    std::array<dtPolyRef, 2> polygons{};
    for (std::size_t i = 0; i < ends.size(); ++i) {
        if (const Vec3 wanted((i == 0 ? from : to) - origin); is_in_world({wanted, wanted})) {
            query.findNearestPoly(&wanted.x, &reach.x, &filter, &polygons[i], &ends[i].x);
        }
    }
    std::vector<dtPolyRef> corridor(longest);
    int length = 0;
    if (polygons[0] == 0 || polygons[1] == 0 ||
        dtStatusFailed(query.findPath(polygons[0], polygons[1], &ends[0].x, &ends[1].x, &filter,
                                      corridor.data(), &length, longest))) {
        return {};
    }
    std::vector<Vec3> corners(longest + 1);
    int count = 0;
    query.findStraightPath(&ends[0].x, &ends[1].x, corridor.data(), length, &corners[0].x, nullptr,
                           nullptr, &count, longest + 1);
    NavPath path{{corners.begin(), corners.begin() + count}, corridor[length - 1] == polygons[1]};
    for (Vec3d& corner : path.corners) {
        corner += origin;
    }
    return path;
}

dtNavMesh& NavMesh::detour() const {
    return parts_->mesh;
}

}  // namespace karst
