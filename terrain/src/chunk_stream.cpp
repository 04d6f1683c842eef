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

void ChunkStream::aim(const LodSettings& settings, std::vector<Viewer> viewers,
                      world::Volume& volume) {
    settings_ = settings;
    viewers_ = std::move(viewers);
    if (!is_started_ && viewers_.empty()) {
        return;
    }
    if (!is_started_) {
        volume.with_state([&](std::shared_ptr<const world::WorldState> world) {
            streaming::ChangedSpace everything;
            everything.add_everything();
            mailbox_.set_world(std::move(world), everything);
            mailbox_.set_view(settings_, viewers_);
            is_started_ = true;
        });
    }
    mailbox_.set_view(settings_, viewers_);
}

void ChunkStream::set_world(const std::shared_ptr<const world::WorldState>& world,
                            const streaming::ChangedSpace& changed) {
    if (is_started_) {
        mailbox_.set_world(world, changed);
    }
}

void ChunkStream::collect(const Budget& budget, const Note& note, std::vector<ChangeGroup>& groups,
                          std::vector<Error>& errors) {
    for (Delivery& delivery : mailbox_.collect(budget, errors)) {
        for (const BuiltChunk& built : delivery.added) {
            note(built, delivery.chunk_size);
        }
        ChangeGroup group = shown_.apply(std::move(delivery));
        if (!group.added.empty() || !group.removed.empty()) {
            groups.push_back(std::move(group));
        }
    }
}

bool ChunkStream::covers(const Box& box) const {
    return !mailbox_.has_unshown_change(box) && shown_.cover(box, settings_, viewers_, false);
}

bool ChunkStream::covers_in_range(const Box& box) const {
    return std::all_of(viewers_.begin(), viewers_.end(), [&](const Viewer& viewer) {
        const Box range = Box{viewer.position, viewer.position}.expanded(viewer.view_distance);
        const Box part{glm::max(box.min, range.min), glm::min(box.max, range.max)};
        return !box.intersects(range) || (!mailbox_.has_unshown_change(part) &&
                                          shown_.cover(part, settings_, viewers_, true));
    });
}

}  // namespace karst::terrain
