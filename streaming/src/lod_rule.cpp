#include "streaming/src/lod_rule.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/fail.hpp"

namespace karst::streaming {
namespace {

/// The most chunks that the box round one viewer's sphere may hold, over all LODs.
constexpr double max_chunks = 1 << 22;

/// How far from a viewer the chunks of a LOD reach, unless it is the coarsest.
double reach(const Viewer& viewer, const LodSettings& settings, int lod) {
    return std::min(settings.lod_distance * (1 << lod), viewer.view_distance);
}

}  // namespace

Result<void> check(const LodSettings& settings) {
    if (settings.chunk_size != 16 && settings.chunk_size != 32) {
        return fail("the chunk size is ", settings.chunk_size, "; use 16 or 32");
    }
    if (settings.lod_count < 1 || settings.lod_count > max_view_lod_count) {
        return fail("the number of LODs is ", settings.lod_count, "; use 1 to ",
                    max_view_lod_count);
    }
    if (settings.finest_lod < 0 || settings.finest_lod >= settings.lod_count) {
        return fail("the finest LOD is ", settings.finest_lod, "; use 0 to ",
                    settings.lod_count - 1, ", or more LODs");
    }
    if (!(settings.lod_distance > 0) || std::isinf(settings.lod_distance)) {
        return fail("the LOD distance is ", settings.lod_distance,
                    "; use a number of voxels above 0");
    }
    if (!(settings.hysteresis >= 0) || std::isinf(settings.hysteresis)) {
        return fail("the hysteresis is ", settings.hysteresis,
                    "; use a number of voxels, 0 or more");
    }
    return {};
}

Result<void> check(const Viewer& viewer, const LodSettings& settings, Precision precision) {
    const int limit = max_coordinate_for(precision);
    const Vec3d& at = viewer.position;
    for (int axis = 0; axis < 3; ++axis) {
        if (!(std::abs(at[axis]) <= limit)) {
            return fail("a viewer is at ", at.x, ",", at.y, ",", at.z, "; keep it within ", limit,
                        " voxels of the origin on each axis");
        }
    }
    const int farthest = max_view_distance_for(precision);
    if (!(viewer.view_distance >= 0 && viewer.view_distance <= farthest) ||
        (viewer.view_distance == 0 && viewer.collision_distance == 0)) {
        return fail("the view distance is ", viewer.view_distance,
                    "; use a number of voxels above 0 and up to ", farthest,
                    ", or 0 with a collision distance");
    }
    double chunks = 0;
    for (int lod = settings.finest_lod; lod < settings.lod_count; ++lod) {
        const bool coarsest = lod + 1 == settings.lod_count;
        const double radius = coarsest ? viewer.view_distance : reach(viewer, settings, lod);
        chunks += std::pow(2 * radius / (settings.chunk_size << lod) + 2, 3);
    }
    if (chunks > max_chunks) {
        return fail("a view distance of ", viewer.view_distance, " with ", settings.lod_count,
                    " LODs and a LOD distance of ", settings.lod_distance, " spans over ",
                    static_cast<int>(max_chunks),
                    " chunks; use more LODs, or shorten one of the distances");
    }
    return {};
}

bool LodRule::splits_any(const Viewer& viewer, Box chunks, int lod) const {
    // A chunk splits because the viewer is near it, or near a finer one that it must make room
    // for: one chunk of each LOD in between lies between the two.
    for (int finer = lod - 1; finer >= settings_.finest_lod; --finer) {
        const double distance = reach(viewer, settings_, finer);
        if (chunks.distance_squared(viewer.position) < distance * distance) {
            return true;
        }
        chunks = chunks.expanded(settings_.chunk_size << finer);
    }
    return false;
}

Box LodRule::neighbourhood(const ChunkKey& key) const {
    return key.bounds(settings_.chunk_size).expanded(settings_.chunk_size << key.lod);
}

bool LodRule::splits(const ChunkKey& key, std::span<const Viewer> viewers) const {
    const Box bounds = key.bounds(settings_.chunk_size);
    return std::any_of(viewers.begin(), viewers.end(),
                       [&](const Viewer& viewer) { return splits_any(viewer, bounds, key.lod); });
}

Seams LodRule::seams(const ChunkKey& key, std::span<const Viewer> viewers) const {
    Seams seams;
    for (const Viewer& viewer : viewers) {
        if (!splits_any(viewer, neighbourhood(key), key.lod)) {
            continue;
        }
        const auto add_if_split = [&](const Vec3i& side) {
            if (!seams.has(side) && splits({key.index + side, key.lod}, {&viewer, 1})) {
                seams.add(side);
            }
        };
        std::for_each(Seams::sides.begin(), Seams::sides.end(), add_if_split);
        std::for_each(Seams::corners.begin(), Seams::corners.end(), add_if_split);
    }
    return seams;
}

bool LodRule::sees(const Viewer& viewer, const ChunkKey& key) const {
    return key.bounds(settings_.chunk_size).distance_squared(viewer.position) <=
           viewer.view_distance * viewer.view_distance;
}

bool LodRule::matters_to(const Viewer& viewer, const ChunkKey& key) const {
    return sees(viewer, key) || splits_any(viewer, neighbourhood(key), key.lod);
}

}  // namespace karst::streaming
