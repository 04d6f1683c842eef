// The detail textures that delivered chunks are still owed.
#pragma once

#include <optional>

#include "terrain/src/delivery.hpp"

namespace karst::terrain {

/// The finest LOD goes first, as it is nearest. A chunk that is replaced before its texture is
/// baked gets none.
class DetailQueue {
public:
    struct Job {
        ChunkKey key;
        ChunkId chunk{};
        decltype(Contents::bake_detail) bake;
        std::atomic<bool> cancelled = false;
        bool has_failed_before = false;
    };
    using JobPointer = std::shared_ptr<Job>;

    /// Takes over the baking of the added chunks, and cancels that of the removed ones.
    void note(Delivery& delivery);

    /// Null if there is none.
    [[nodiscard]] JobPointer take_job();
    void finish(const JobPointer& job, bool has_failed) noexcept;

    void retry_failed() noexcept { waiting_.merge(failed_); }
    void clear() noexcept;

    [[nodiscard]] std::size_t waiting() const { return waiting_.size(); }
    [[nodiscard]] std::size_t running() const { return running_count_; }

private:
    using Jobs = std::map<ChunkKey, JobPointer>;

    void cancel(const ChunkKey& key) noexcept;

    Jobs waiting_;
    Jobs running_;  ///< Those that are not cancelled.
    Jobs failed_;
    std::size_t running_count_ = 0;
};

}  // namespace karst::terrain
