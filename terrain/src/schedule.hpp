// From a plan to jobs, and from finished jobs to groups. No threads, no voxels.
#pragma once

#include <atomic>
#include <deque>
#include <optional>
#include <unordered_map>

#include "streaming/src/change_groups.hpp"
#include "terrain/src/delivery.hpp"

namespace karst::terrain {

/// What should be shown.
struct Target {
    std::vector<streaming::PlannedChunk> chunks;
    std::vector<Viewer> viewers;
    int chunk_size = 0;
    Version version = 0;
    streaming::ChangedSpace changed;  ///< Since the last target.
};

struct ScheduleStatus {
    std::size_t waiting = 0;
    std::size_t running = 0;
    std::size_t cancelled = 0;
    bool replacing = false;  ///< An unfinished group takes the place of shown chunks.
    bool editing = false;    ///< The group that shows the last change of voxels is unfinished.
};

/// A chunk counts as shown here once its group is finished.
class Schedule {
public:
    /// Jobs and results that the new target still wants are kept; the others are cancelled.
    void aim_at(const Target& target);

    /// The most urgent job: those of an edit, then group by group from the nearest. There is at
    /// most one for a key at a time.
    [[nodiscard]] std::optional<Job> take_job();

    /// Every job taken must be finished, cancelled or not.
    void finish(const Job& job, Contents contents);

    /// The groups finished since the last call, in order.
    [[nodiscard]] std::vector<Delivery> take_deliveries() { return std::exchange(finished_, {}); }

    [[nodiscard]] ScheduleStatus status() const;

private:
    struct Shown {
        streaming::PlannedChunk chunk;
        bool stale = false;
        bool kept = false;  ///< Only while aiming.
    };

    struct Pending {
        BuiltChunk built;
        bool done = false;
        std::size_t group = 0;
    };

    struct Group {
        std::vector<ChunkKey> removed;
        std::vector<ChunkKey> added;
        std::size_t unfinished = 0;
        double distance_squared = 0;
        bool edited = false;

        [[nodiscard]] bool replaces() const { return !removed.empty() && !added.empty(); }
    };

    void note_changes(const Target& target);
    [[nodiscard]] std::vector<streaming::ChunkChange> differences(const Target& target);
    void carry_over_work(std::span<const streaming::ChunkChange> changes, const Target& target);
    void form_groups(std::span<const streaming::ChunkChange> changes, const Target& target);
    void publish(Group& group);

    int chunk_size_ = 0;
    Version version_ = 0;
    Version shown_version_ = 0;
    streaming::ChangedSpace unshown_;  ///< The changes between those two versions.

    std::unordered_map<ChunkKey, Shown> shown_;
    std::unordered_map<ChunkKey, Pending> pending_;
    std::unordered_map<ChunkKey, std::shared_ptr<std::atomic<bool>>> running_;
    std::deque<ChunkKey> queue_;
    std::vector<Group> groups_;
    std::size_t replacing_groups_ = 0;
    std::size_t cancelled_ = 0;
    std::vector<Delivery> finished_;
};

}  // namespace karst::terrain
