// From a plan to jobs, and from finished jobs to deliveries. It has no threads and reads no voxels.
//
// The ledger knows which chunks have to come and go. Whenever the plan or the world changes, those
// differences are sorted into groups anew. A chunk that is still wanted keeps whatever work has
// been done for it. When the last chunk of a group is built, the group is delivered.
//
// Groups that show an edit need more. If each edit restarted the chunks that it touches, a player
// who never stops digging would never see the hole. So such a group starts as a *wave*: it keeps
// the world as it is then, and runs to its end whatever happens next. The ledger counts it as shown
// from its start, so later edits there become a new group. That one is *blocked* until the wave is
// delivered, as is any other group that touches it. Groups elsewhere go on, so waves run side by
// side, and a large one holds up only its own surroundings.
//
// If a chunk of a wave fails, the wave is taken back. It is then a group again, which waits for a
// retry while the old meshes stay.
#pragma once

#include <variant>

#include "terrain/src/job_queue.hpp"
#include "terrain/src/view_pacer.hpp"

namespace karst::terrain {

/// What has changed since the last target.
struct Target {
    struct WholePlan {
        View view;
        std::vector<streaming::PlannedChunk> chunks;
    };

    std::variant<streaming::PlanChanges, WholePlan> plan;
    SharedWorld world;
    streaming::ChangeList edits;
    bool retries = false;      ///< Chunks that have failed are to be built again.
    bool starts_over = false;  ///< It is the first since abandon(), and has a whole plan.
};

struct Assignment {
    Job job;
    SharedWorld world;
    int chunk_size = 0;
    bool has_failed_before = false;
};

struct ScheduleStatus {
    std::size_t waiting = 0;
    std::size_t waiting_small_edits = 0;
    std::size_t running = 0;
    std::size_t cancelled = 0;
    std::size_t failed = 0;  ///< Also while they are tried again.
    /// A group that a new plan might cancel is being built to replace shown chunks.
    bool is_replacing = false;
    /// A change of everything would now cancel the waves, and not wait for them.
    bool may_restart = true;
    // These are null where they would be empty.
    /// Edits that wait until the host has taken earlier ones.
    std::shared_ptr<const streaming::ChangedSpace> waiting_for_host;
    std::shared_ptr<const streaming::ChangedSpace> in_waves;
    std::shared_ptr<const streaming::ChangedSpace> unshown;  ///< In waves, or waiting.
};

/// After an exception from any member, call abandon().
class Schedule {
public:
    void aim_at(const Target& target);

    /// The most urgent job. There is at most one for a key at a time.
    [[nodiscard]] std::optional<Assignment> take_job();

    /// Every job taken must be finished, cancelled or not. Without a chunk, it has failed.
    void finish(const Job& job, std::optional<BuiltChunk> built);

    /// Those finished since the last call, in order.
    [[nodiscard]] Deliveries take_deliveries() noexcept { return std::exchange(finished_, {}); }

    /// Forgets everything, and ignores targets until one starts over. Then all chunks are built
    /// again, and replace the host's in one delivery.
    void abandon() noexcept;

    [[nodiscard]] ScheduleStatus status() const noexcept;
    [[nodiscard]] bool has_waiting_edits() const { return queue_.has_edits(); }
    [[nodiscard]] const SharedWorld& world() const { return world_; }

private:
    struct Running {
        Pending::Pointer pending;
        Pending::Pointer successor;  ///< Of the same key; it waits for a cancelled job to end.
    };

    /// What it knows of the chunks that the host has.
    enum class Track : std::uint8_t {
        kept,
        lost,
        recovering,  ///< Until the delivery that replaces them all.
    };

    void note_edits(const streaming::ChangeList& edits, bool resizes_chunks);
    void retry_failed();
    void regroup();
    void start_wave(Groups::iterator group);
    void fill_queue();
    void end(Group& group);
    void take_back(Group& wave);
    void deliver(Group& group);
    void sum_up_edits();
    [[nodiscard]] bool may_restart() const;

    View view_;
    SharedWorld world_;
    Ledger ledger_;
    streaming::ChangeList edits_;  ///< Those that are in no wave yet.
    Groups groups_;
    Groups waves_;
    JobQueue queue_;
    std::unordered_map<ChunkKey, Running> running_;
    Deliveries finished_;
    Track track_ = Track::kept;
    bool has_restarted_ = false;  ///< Since a change of everything was last delivered.
    bool has_blocked_groups_ = false;
    std::size_t replacing_groups_ = 0;
    ScheduleStatus status_;  ///< The parts that are not counted on demand.
};

}  // namespace karst::terrain
