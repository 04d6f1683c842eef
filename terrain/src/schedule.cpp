#include "terrain/src/schedule.hpp"

#include <algorithm>
#include <limits>

#include "streaming/src/octree.hpp"

namespace karst::terrain {

using streaming::ChunkChange;
using streaming::PlannedChunk;

namespace {

double distance_squared(const ChunkKey& key, const Target& target) {
    double nearest = std::numeric_limits<double>::max();
    for (const Viewer& viewer : target.viewers) {
        nearest =
            std::min(nearest, key.bounds(target.chunk_size).distance_squared(viewer.position));
    }
    return nearest;
}

}  // namespace

void Schedule::aim_at(const Target& target) {
    note_changes(target);
    const std::vector<ChunkChange> changes = differences(target);
    carry_over_work(changes, target);
    form_groups(changes, target);

    const auto edited = [](const Group& group) { return group.edited; };
    if (shown_version_ != version_ && std::none_of(groups_.begin(), groups_.end(), edited)) {
        groups_.push_back({.edited = true});
    }
    for (Group& group : groups_) {
        replacing_groups_ += group.replaces() ? 1 : 0;
        if (group.unfinished == 0) {
            publish(group);
        }
    }
}

void Schedule::note_changes(const Target& target) {
    chunk_size_ = target.chunk_size;
    version_ = target.version;
    // A first load is not one edit: near chunks need not wait for far ones.
    if (target.changed.empty() || (target.changed.is_everything() && shown_.empty())) {
        return;
    }
    unshown_.add(target.changed);
    for (auto& [key, shown] : shown_) {
        shown.stale =
            shown.stale || target.changed.intersects(streaming::reach_of(key, chunk_size_));
    }
}

std::vector<ChunkChange> Schedule::differences(const Target& target) {
    std::vector<ChunkChange> changes;
    for (const PlannedChunk& chunk : target.chunks) {
        const auto shown = shown_.find(chunk.key);
        if (shown != shown_.end() && shown->second.chunk == chunk && !shown->second.stale) {
            shown->second.kept = true;
            continue;
        }
        const bool edited = unshown_.intersects(streaming::reach_of(chunk.key, chunk_size_));
        changes.push_back({.chunk = chunk, .added = true, .edited = edited});
    }
    for (auto& [key, shown] : shown_) {
        if (!std::exchange(shown.kept, false)) {
            changes.push_back({.chunk = shown.chunk, .added = false, .edited = shown.stale});
        }
    }
    return changes;
}

void Schedule::carry_over_work(std::span<const ChunkChange> changes, const Target& target) {
    std::unordered_map<ChunkKey, Pending> earlier = std::exchange(pending_, {});
    for (const ChunkChange& change : changes) {
        if (!change.added) {
            continue;
        }
        const ChunkKey& key = change.chunk.key;
        const auto found = earlier.find(key);
        if (found != earlier.end() && found->second.built.chunk == change.chunk &&
            !target.changed.intersects(streaming::reach_of(key, chunk_size_))) {
            pending_.insert(earlier.extract(found));
        } else {
            pending_[key] = {.built = {change.chunk}, .done = change.chunk.vacant};
        }
    }
    for (const auto& [key, dropped] : earlier) {
        cancelled_ += dropped.built.chunk.vacant ? 0 : 1;
        if (const auto running = running_.find(key); running != running_.end()) {
            *running->second = true;
        }
    }
}

void Schedule::form_groups(std::span<const ChunkChange> changes, const Target& target) {
    struct Waiting {
        ChunkKey key;
        std::size_t group = 0;
        double distance_squared = 0;
    };
    std::vector<Waiting> waiting;
    const std::vector<std::size_t> group_of = streaming::group_changes(changes);
    groups_.clear();
    replacing_groups_ = 0;
    for (std::size_t i = 0; i < changes.size(); ++i) {
        if (group_of[i] == groups_.size()) {
            groups_.push_back({.distance_squared = std::numeric_limits<double>::max()});
        }
        Group& group = groups_[group_of[i]];
        const ChunkKey& key = changes[i].chunk.key;
        group.edited = group.edited || changes[i].edited;
        (changes[i].added ? group.added : group.removed).push_back(key);
        if (!changes[i].added) {
            continue;
        }
        Pending& pending = pending_.at(key);
        const double distance = distance_squared(key, target);
        pending.group = group_of[i];
        group.distance_squared = std::min(group.distance_squared, distance);
        group.unfinished += pending.done ? 0 : 1;
        if (!pending.done && !running_.contains(key)) {
            waiting.push_back({key, group_of[i], distance});
        }
    }

    const auto urgency = [this](const Waiting& job) {
        const Group& group = groups_[job.group];
        return std::tuple(!group.edited, group.distance_squared, job.group, job.distance_squared);
    };
    std::sort(waiting.begin(), waiting.end(),
              [&](const Waiting& a, const Waiting& b) { return urgency(a) < urgency(b); });
    queue_.clear();
    for (const Waiting& job : waiting) {
        queue_.push_back(job.key);
    }
}

std::optional<Job> Schedule::take_job() {
    if (queue_.empty()) {
        return std::nullopt;
    }
    const ChunkKey key = queue_.front();
    queue_.pop_front();
    const auto cancelled = running_[key] = std::make_shared<std::atomic<bool>>(false);
    return Job{pending_.at(key).built.chunk, cancelled};
}

void Schedule::finish(const Job& job, Contents contents) {
    const ChunkKey& key = job.chunk.key;
    running_.erase(key);
    const auto found = pending_.find(key);
    if (found == pending_.end() || found->second.done) {
        return;
    }
    if (*job.cancelled) {
        queue_.push_front(key);  // Its successor has been waiting for it to end.
        return;
    }
    found->second.built.contents = std::move(contents);
    found->second.done = true;
    Group& group = groups_[found->second.group];
    if (--group.unfinished == 0) {
        publish(group);
    }
}

void Schedule::publish(Group& group) {
    replacing_groups_ -= group.replaces() ? 1 : 0;
    if (group.edited) {
        shown_version_ = version_;
        unshown_ = {};
    }
    Delivery delivery{std::move(group.removed), {}, chunk_size_, shown_version_};
    for (const ChunkKey& key : delivery.removed) {
        shown_.erase(key);
    }
    for (const ChunkKey& key : std::exchange(group.added, {})) {
        delivery.added.push_back(std::move(pending_.extract(key).mapped().built));
        shown_[key] = {delivery.added.back().chunk};
    }
    finished_.push_back(std::move(delivery));
}

ScheduleStatus Schedule::status() const {
    return {.waiting = queue_.size(),
            .running = running_.size(),
            .cancelled = cancelled_,
            .replacing = replacing_groups_ > 0,
            .editing = shown_version_ != version_};
}

}  // namespace karst::terrain
