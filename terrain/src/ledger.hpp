// For each chunk, what is wanted and what is shown.
#pragma once

#include <atomic>
#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "terrain/src/delivery.hpp"

namespace karst::terrain {

struct Group;

/// A chunk that is wanted and not yet shown.
struct Pending {
    using Pointer = std::shared_ptr<Pending>;
    enum class State : std::uint8_t { waiting, running, built, failed };

    BuiltChunk built;  ///< Its contents are there once it is built.
    State state = State::waiting;
    bool has_ever_failed = false;
    std::atomic<bool> cancelled = false;  ///< A worker reads it without a lock.
    Group* group = nullptr;               ///< The Schedule's.

    [[nodiscard]] const ChunkKey& key() const { return built.chunk.key; }
};

/// Keeps the differences between the plan and the shown chunks up to date as either changes. So the
/// cost of a change depends on its size, and not on that of the view.
///
/// A pending chunk is cancelled as soon as it is no longer wanted, or its voxels change.
class Ledger {
public:
    using EditToken = std::weak_ptr<const streaming::ChangedSpace>;

    struct Shown {
        streaming::PlannedChunk chunk;
        bool is_stale = false;  ///< Its voxels have changed since.
        /// Of the last two edits that replaced it; see Delivery::edit.
        EditToken last_edit;
        EditToken edit_before;
    };

    /// A chunk that has to come, to go, or both.
    struct Difference {
        const Shown* to_remove = nullptr;
        Pending::Pointer to_add;
    };

    void want(std::span<const streaming::PlannedChunk> plan);
    void want(const streaming::PlanChanges& changes);
    void note_change(const streaming::ChangedSpace& changed, int chunk_size);

    /// Valid until the ledger next changes.
    [[nodiscard]] std::vector<Difference> differences() const;

    /// Records that these chunks replace those, and returns what was removed. The pending chunks
    /// are the caller's from then on, and are not cancelled.
    std::vector<Shown> show(std::span<const ChunkKey> removed,
                            std::span<const Pending::Pointer> added, const EditToken& edit);

    /// Undoes show(). Those added chunks that are still of use are pending again.
    void take_back(std::span<const Shown> removed, std::span<const Pending::Pointer> added);

    void cancel(Pending& pending);
    void clear() noexcept;

    [[nodiscard]] bool shows_nothing() const { return shown_count_ == 0; }
    [[nodiscard]] std::size_t cancelled_count() const { return cancelled_count_; }

private:
    struct Entry {
        std::optional<streaming::PlannedChunk> wanted;
        std::optional<Shown> shown;
        Pending::Pointer pending;
        unsigned last_plan = 0;  ///< That wanted it.

        [[nodiscard]] bool is_up_to_date() const {
            return shown && !shown->is_stale && wanted == shown->chunk;
        }
    };

    /// Call after an entry has changed. It may erase the entry.
    void reconcile(const ChunkKey& key, Entry& entry);
    [[nodiscard]] std::vector<ChunkKey> keys_made_from(const streaming::ChangedSpace& changed,
                                                       int chunk_size) const;

    std::unordered_map<ChunkKey, Entry> entries_;
    std::unordered_set<ChunkKey> differing_;  ///< The entries that are not up to date.
    unsigned plan_count_ = 0;
    int coarsest_lod_ = 0;  ///< Of all entries so far.
    std::size_t shown_count_ = 0;
    std::size_t cancelled_count_ = 0;
};

}  // namespace karst::terrain
