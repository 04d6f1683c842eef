#include "terrain/src/chunk_stream.hpp"

#include "core/src/fail.hpp"

namespace karst::terrain {

std::vector<Viewer> drawing_viewers(std::span<const Viewer> viewers) {
    std::vector<Viewer> drawing;
    std::copy_if(viewers.begin(), viewers.end(), std::back_inserter(drawing),
                 [](const Viewer& viewer) { return viewer.view_distance > 0; });
    return drawing;
}

std::vector<Viewer> collision_viewers(std::span<const Viewer> viewers,
                                      const LodSettings& settings) {
    std::vector<Viewer> colliding;
    for (const Viewer& viewer : viewers) {
        // The viewer itself may be as far as the hysteresis from where it counts as being.
        if (viewer.collision_distance > 0) {
            colliding.push_back({viewer.position, viewer.collision_distance + settings.hysteresis});
        }
    }
    return colliding;
}

LodSettings collision_lods(const LodSettings& settings, int lod) {
    return {settings.chunk_size, lod + 1, settings.lod_distance, settings.hysteresis, lod};
}

Result<> check_collision(const Viewer& viewer, const LodSettings& settings, int lod) {
    const double most = std::min(64.0 * (settings.chunk_size << lod), max_coordinate / 4.0);
    const double distance = viewer.collision_distance;
    if (!(distance >= 0) || (distance > 0 && distance + settings.hysteresis > most)) {
        return fail("the collision distance is ", distance, "; use 0 or more, and with the ",
                    "hysteresis at most ", most, ", or a coarser collision LOD");
    }
    return {};
}

void ChunkStream::aim(Aim next, world::Volume& volume) noexcept {
    view_ = std::move(next.for_host);
    if (!is_started_ && view_.viewers.empty()) {
        return;
    }
    if (is_started_) {
        mailbox_.set_view(std::move(next.for_workers));
        return;
    }
    // No change of the world may slip in between taking its state and listening to it.
    volume.with_state([&](SharedWorld world) {
        mailbox_.set_world(std::move(world), {});
        mailbox_.set_view(std::move(next.for_workers));
        is_started_ = true;
    });
}

void ChunkStream::set_world(const SharedWorld& world,
                            const streaming::ChangedSpace& changed) noexcept {
    if (is_started_) {
        mailbox_.set_world(world, changed);
    }
}

bool ChunkStream::has_unshown_change(const Box& box) const {
    return mailbox_.has_unshown_change(box) || outbox_.has_unshown_change(box);
}

bool ChunkStream::has_chunks_for(const Box& box) const {
    return shown().cover(box, view_.lod, view_.viewers, false);
}

bool ChunkStream::covers(const Box& box) const {
    return !has_unshown_change(box) && has_chunks_for(box);
}

bool ChunkStream::covers_in_range(const Box& box) const {
    for (const Viewer& viewer : view_.viewers) {
        const Box range = Box{viewer.position, viewer.position}.expanded(viewer.view_distance);
        if (!box.intersects(range)) {
            continue;
        }
        const Box part{glm::max(box.min, range.min), glm::min(box.max, range.max)};
        if (has_unshown_change(part) || !shown().cover(part, view_.lod, view_.viewers, true)) {
            return false;
        }
    }
    return true;
}

void ChunkStream::add_stats(TerrainStats& stats) const {
    mailbox_.add_stats(stats);
    outbox_.add_stats(stats);
}

}  // namespace karst::terrain
