#include "terrain/src/schedule.hpp"

#include <algorithm>
#include <limits>

#include "core/src/assert.hpp"

namespace karst::terrain {
namespace {

using streaming::ChangedSpace;

double distance_squared(const ChunkKey& key, const View& view) {
    const Box bounds = key.bounds(view.lod.chunk_size);
    double nearest = std::numeric_limits<double>::max();
    for (const Viewer& viewer : view.viewers) {
        nearest = std::min(nearest, bounds.distance_squared(viewer.position));
    }
    return nearest;
}

/// Whether it is on its way to replacing shown chunks, and a new plan could cancel it.
bool counts_as_replacing(const Group& group) {
    return group.replaces() && group.edit.empty() && !group.is_blocked && group.failed == 0;
}

std::shared_ptr<const ChangedSpace> shared(ChangedSpace space) {
    return space.empty() ? nullptr : std::make_shared<const ChangedSpace>(std::move(space));
}

}  // namespace

void Schedule::aim_at(const Target& target) {
    const auto* const whole = std::get_if<Target::WholePlan>(&target.plan);
    if (target.starts_over) {
        KARST_ASSERT(whole != nullptr);
        abandon();
        track_ = Track::recovering;
        edits_.add_everything();
    }
    if (track_ == Track::lost) {
        return;
    }
    world_ = target.world;
    const bool resizes_chunks =
        whole != nullptr && whole->view.lod.chunk_size != view_.lod.chunk_size;
    note_edits(target.edits, resizes_chunks);
    if (whole != nullptr) {
        view_ = whole->view;
        ledger_.want(whole->chunks);
    } else {
        ledger_.want(std::get<streaming::PlanChanges>(target.plan));
    }
    if (target.retries) {
        retry_failed();
    }
    regroup();
}

void Schedule::note_edits(const streaming::ChangeList& edits, bool resizes_chunks) {
    streaming::ChangeList all = edits;
    if (resizes_chunks) {
        all.add_everything();
    }
    if (resizes_chunks || (all.is_everything() && may_restart())) {
        has_restarted_ = !waves_.empty() && waves_.front().edit.is_everything();
        while (!waves_.empty()) {
            take_back(waves_.front());
        }
    }
    ledger_.note_change(all.joined(), view_.lod.chunk_size);
    // A first load is not one edit: near chunks need not wait for far ones.
    if (!ledger_.shows_nothing() || !waves_.empty()) {
        edits_.add(all);
    }
}

/// A new generator should not wait for the old one's chunks. But a slider gives a new one in every
/// frame, and nothing would ever be finished. So a wave that has restarted another runs to its end.
bool Schedule::may_restart() const {
    return !has_restarted_;
}

void Schedule::retry_failed() {
    for (const Ledger::Difference& difference : ledger_.differences()) {
        if (difference.to_add && difference.to_add->state == Pending::State::failed) {
            difference.to_add->state = Pending::State::waiting;
        }
    }
}

void Schedule::regroup() {
    const int chunk_size = view_.lod.chunk_size;
    groups_ = form_groups(ledger_.differences(), edits_, chunk_size);
    const auto shows_an_edit = [](const Group& group) { return !group.edit.empty(); };
    if (track_ == Track::recovering && waves_.empty() &&
        std::none_of(groups_.begin(), groups_.end(), shows_an_edit)) {
        groups_.emplace_back().edit.add_everything();  // The host's chunks go, though none comes.
    }

    // Groups that are formed together fit in any order, so only earlier waves can block one.
    for (Group& group : groups_) {
        if (!waves_.empty()) {
            const Footprint footprint = footprint_of(group, chunk_size);
            group.is_blocked = std::any_of(waves_.begin(), waves_.end(), [&](const Group& wave) {
                return wave.footprint.meets(footprint);
            });
        }
    }

    edits_ = {};
    has_blocked_groups_ = false;
    replacing_groups_ = 0;
    ChangedSpace waiting_for_host;
    for (auto next = groups_.begin(); next != groups_.end();) {
        const auto group = next++;
        has_blocked_groups_ |= group->is_blocked;
        if (group->edit.empty()) {
            if (group->is_finished() && !group->is_blocked) {
                deliver(*group);
                groups_.erase(group);
            } else if (counts_as_replacing(*group)) {
                ++replacing_groups_;
            }
        } else if (group->is_blocked || group->failed > 0 || group->is_ahead_of_host) {
            edits_.add(group->edit);
            if (group->is_ahead_of_host) {
                waiting_for_host.add(group->edit);
            }
        } else {
            start_wave(group);
        }
    }
    status_.waiting_for_host = shared(std::move(waiting_for_host));
    fill_queue();
    sum_up_edits();
}

void Schedule::start_wave(Groups::iterator group) {
    KARST_ASSERT(world_ != nullptr);
    group->world = world_;
    group->token = std::make_shared<const ChangedSpace>(group->edit);
    group->footprint = footprint_of(*group, view_.lod.chunk_size);
    group->replaced = ledger_.show(group->removed, group->added, group->token);
    if (group->is_finished()) {
        deliver(*group);
        groups_.erase(group);
    } else {
        waves_.splice(waves_.end(), groups_, group);
    }
}

void Schedule::fill_queue() {
    for (auto& [key, running] : running_) {
        running.successor = nullptr;
    }
    std::vector<JobQueue::Entry> entries;
    std::unordered_set<ChunkKey> in_waves;
    const auto add = [&](const Pending::Pointer& pending) {
        if (const auto running = running_.find(pending->key()); running != running_.end()) {
            running->second.successor = pending;
        } else {
            entries.push_back({pending, distance_squared(pending->key(), view_)});
        }
    };
    status_.failed = 0;
    for (const Groups* const groups : {&waves_, &groups_}) {
        for (const Group& group : *groups) {
            // Before an edit's wave starts, the next edit might well undo the work.
            const bool may_build = group.is_wave() || group.edit.empty();
            for (const Pending::Pointer& pending : group.added) {
                if (pending->has_ever_failed && pending->state != Pending::State::built) {
                    ++status_.failed;
                }
                if (group.is_wave() && has_blocked_groups_) {
                    in_waves.insert(pending->key());
                }
                const bool key_is_taken = group.is_blocked && in_waves.contains(pending->key());
                if (may_build && !key_is_taken && pending->state == Pending::State::waiting) {
                    add(pending);
                }
            }
        }
    }
    queue_.fill(std::move(entries));
}

std::optional<Assignment> Schedule::take_job() {
    if (queue_.size() == 0) {
        return std::nullopt;
    }
    const Pending::Pointer pending = queue_.pop();
    KARST_ASSERT(pending->state == Pending::State::waiting && !pending->cancelled);
    KARST_ASSERT(!running_.contains(pending->key()));
    running_[pending->key()] = {pending};
    pending->state = Pending::State::running;
    return Assignment{.job = {pending->built.chunk, {pending, &pending->cancelled}},
                      .world = pending->group->is_wave() ? pending->group->world : world_,
                      .chunk_size = view_.lod.chunk_size,
                      .has_failed_before = pending->has_ever_failed};
}

void Schedule::finish(const Job& job, std::optional<BuiltChunk> built) {
    KARST_ASSERT(running_.contains(job.chunk.key));
    const Running running = std::move(running_.extract(job.chunk.key).mapped());
    if (running.successor != nullptr) {
        queue_.push_front(running.successor);
    }
    Pending& pending = *running.pending;
    if (pending.cancelled) {
        return;
    }
    Group& group = *pending.group;
    const bool was_replacing = counts_as_replacing(group);
    if (built) {
        pending.built = std::move(*built);
        pending.state = Pending::State::built;
        status_.failed -= pending.has_ever_failed ? 1 : 0;
    } else {
        status_.failed += pending.has_ever_failed ? 0 : 1;
        pending.state = Pending::State::failed;
        pending.has_ever_failed = true;
        ++group.failed;
    }
    KARST_ASSERT(group.unfinished > 0);
    --group.unfinished;
    if (was_replacing && (group.unfinished == 0 || group.failed > 0)) {
        KARST_ASSERT(replacing_groups_ > 0);
        --replacing_groups_;
    }
    if (group.unfinished == 0) {
        end(group);
    }
}

/// Its last job is over.
void Schedule::end(Group& group) {
    if (group.is_wave() && group.failed > 0) {
        has_restarted_ = false;
        take_back(group);
        regroup();
    } else if (group.is_wave()) {
        deliver(group);
        waves_.remove_if([&](const Group& wave) { return &wave == &group; });
        if (has_blocked_groups_) {
            regroup();
        } else {
            sum_up_edits();
        }
    } else if (group.failed > 0) {
        // The others may be able to go on without the chunks that failed.
        if (group.added.size() + group.removed.size() > 1) {
            regroup();
        }
    } else if (group.edit.empty() && !group.is_blocked) {
        deliver(group);
    }
}

/// The queue and the groups are out of date afterwards.
void Schedule::take_back(Group& wave) {
    ledger_.take_back(wave.replaced, wave.added);
    edits_.add(wave.edit);
    waves_.remove_if([&](const Group& other) { return &other == &wave; });
}

void Schedule::deliver(Group& group) {
    KARST_ASSERT(group.is_finished() && !group.is_blocked);
    if (!group.is_wave()) {
        group.footprint = footprint_of(group, view_.lod.chunk_size);
        ledger_.show(group.removed, group.added, {});
    }
    Delivery delivery{.removed = std::move(group.removed),
                      .chunk_size = view_.lod.chunk_size,
                      .edit = std::move(group.token),
                      .footprint = std::move(group.footprint)};
    delivery.added.reserve(group.added.size());
    for (const Pending::Pointer& pending : std::exchange(group.added, {})) {
        delivery.added.push_back(std::move(pending->built));
    }
    if (group.edit.is_everything()) {
        delivery.replaces_all = std::exchange(track_, Track::kept) == Track::recovering;
        has_restarted_ = false;
    }
    KARST_ASSERT(track_ == Track::kept);
    finished_.push_back(std::move(delivery));
}

void Schedule::sum_up_edits() {
    ChangedSpace space;
    for (const Group& wave : waves_) {
        space.add(wave.edit);
    }
    status_.in_waves = shared(space);
    space.add(edits_.joined());
    status_.unshown = shared(std::move(space));
}

void Schedule::abandon() noexcept {
    for (auto& [key, running] : running_) {
        running.pending->cancelled = true;
        running.successor = nullptr;
    }
    ledger_.clear();
    edits_ = {};
    groups_.clear();
    waves_.clear();
    queue_.clear();
    finished_.clear();
    track_ = Track::lost;
    has_restarted_ = false;
    has_blocked_groups_ = false;
    replacing_groups_ = 0;
    status_ = {};
}

ScheduleStatus Schedule::status() const noexcept {
    ScheduleStatus status = status_;
    status.waiting = queue_.size();
    status.waiting_small_edits = queue_.small_edit_count();
    status.running = running_.size();
    status.cancelled = ledger_.cancelled_count();
    status.is_replacing = replacing_groups_ > 0;
    status.may_restart = may_restart();
    return status;
}

}  // namespace karst::terrain
