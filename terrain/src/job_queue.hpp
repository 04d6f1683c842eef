// The order in which pending chunks are built.
#pragma once

#include <array>
#include <deque>
#include <span>

#include "terrain/src/groups.hpp"

namespace karst::terrain {

/// There are three lanes, so that nothing waits long behind something unrelated. Small edits go
/// first. Large edits and the changes of the view take turns. And whatever the edits, one of the
/// other lanes gets a turn now and then.
///
/// Within a lane it goes group by group, from the one nearest to a viewer, since a group is of no
/// use until all of it is built.
class JobQueue {
public:
    struct Entry {
        Pending::Pointer pending;
        double distance_squared = 0;  ///< From the nearest viewer.
    };

    /// Replaces what it holds. The chunks of a group must follow each other.
    void fill(std::vector<Entry> entries);
    void push_front(Pending::Pointer pending);
    void clear() noexcept;

    /// It must not be empty.
    [[nodiscard]] Pending::Pointer pop();

    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] std::size_t small_edit_count() const { return lanes_[small_edits].size(); }
    [[nodiscard]] bool has_edits() const { return size() > lanes_[view].size(); }

private:
    enum Lane : std::uint8_t { small_edits, large_edits, view };

    [[nodiscard]] static Lane lane_of(const Group& group);
    [[nodiscard]] Lane next_lane();

    std::array<std::deque<Pending::Pointer>, 3> lanes_;
    int small_edits_in_a_row_ = 0;
    Lane last_slow_lane_ = view;
};

}  // namespace karst::terrain
