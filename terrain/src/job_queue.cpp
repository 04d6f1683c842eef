#include "terrain/src/job_queue.hpp"

#include <algorithm>
#include <tuple>

#include "core/src/assert.hpp"

namespace karst::terrain {
namespace {

/// A brush of radius 30 touches up to this many chunks of 32 cells.
constexpr std::size_t largest_small_edit = 27;

constexpr int most_small_edits_in_a_row = 32;

}  // namespace

JobQueue::Lane JobQueue::lane_of(const Group& group) {
    if (!group.is_wave()) {
        return view;
    }
    return group.meshed <= largest_small_edit ? small_edits : large_edits;
}

void JobQueue::fill(std::vector<Entry> entries) {
    struct Rank {
        bool is_blocked = false;
        double group_distance = 0;
        std::size_t group = 0;
        double distance = 0;
        std::size_t entry = 0;

        [[nodiscard]] auto order() const {
            return std::tie(is_blocked, group_distance, group, distance, entry);
        }
    };
    std::vector<Rank> ranks;
    ranks.reserve(entries.size());
    for (std::size_t first = 0, end = 0; first < entries.size(); first = end) {
        const Group* const group = entries[first].pending->group;
        double nearest = entries[first].distance_squared;
        for (; end < entries.size() && entries[end].pending->group == group; ++end) {
            nearest = std::min(nearest, entries[end].distance_squared);
        }
        for (std::size_t i = first; i < end; ++i) {
            ranks.push_back({group->is_blocked, nearest, first, entries[i].distance_squared, i});
        }
    }
    std::sort(ranks.begin(), ranks.end(),
              [](const Rank& a, const Rank& b) { return a.order() < b.order(); });
    clear();
    for (const Rank& rank : ranks) {
        Pending::Pointer& pending = entries[rank.entry].pending;
        const Lane lane = lane_of(*pending->group);
        lanes_[lane].push_back(std::move(pending));
    }
}

void JobQueue::push_front(Pending::Pointer pending) {
    const Lane lane = lane_of(*pending->group);
    lanes_[lane].push_front(std::move(pending));
}

void JobQueue::clear() noexcept {
    for (std::deque<Pending::Pointer>& lane : lanes_) {
        lane.clear();
    }
}

JobQueue::Lane JobQueue::next_lane() {
    const bool others_wait = size() > small_edit_count();
    if (small_edit_count() > 0 && !others_wait) {
        return small_edits;
    }
    if (small_edit_count() > 0 && small_edits_in_a_row_ < most_small_edits_in_a_row) {
        ++small_edits_in_a_row_;
        return small_edits;
    }
    small_edits_in_a_row_ = 0;
    const Lane other = last_slow_lane_ == view ? large_edits : view;
    if (!lanes_[other].empty()) {
        last_slow_lane_ = other;
    }
    return last_slow_lane_;
}

Pending::Pointer JobQueue::pop() {
    std::deque<Pending::Pointer>& lane = lanes_[next_lane()];
    KARST_ASSERT(!lane.empty());
    Pending::Pointer pending = std::move(lane.front());
    lane.pop_front();
    return pending;
}

std::size_t JobQueue::size() const {
    return lanes_[small_edits].size() + lanes_[large_edits].size() + lanes_[view].size();
}

}  // namespace karst::terrain
