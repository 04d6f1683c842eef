#include "terrain/src/detail_queue.hpp"

#include "core/src/assert.hpp"

namespace karst::terrain {

void DetailQueue::note(Delivery& delivery) {
    for (const ChunkKey& key : delivery.removed) {
        cancel(key);
    }
    for (BuiltChunk& built : delivery.added) {
        if (built.contents.bake_detail) {
            auto job = std::make_shared<Job>();
            job->key = built.chunk.key;
            job->chunk = built.summary.id;
            job->bake = std::exchange(built.contents.bake_detail, nullptr);
            waiting_[built.chunk.key] = std::move(job);
        }
    }
}

DetailQueue::JobPointer DetailQueue::take_job() {
    if (waiting_.empty()) {
        return nullptr;
    }
    const auto moved = running_.insert(waiting_.extract(waiting_.begin()));
    KARST_ASSERT(moved.inserted);
    ++running_count_;
    return moved.position->second;
}

void DetailQueue::finish(const JobPointer& job, bool has_failed) noexcept {
    --running_count_;
    if (job->cancelled) {
        return;
    }
    Jobs::node_type node = running_.extract(job->key);
    if (has_failed) {
        job->has_failed_before = true;
        failed_.insert(std::move(node));
    }
}

void DetailQueue::cancel(const ChunkKey& key) noexcept {
    waiting_.erase(key);
    failed_.erase(key);
    if (const Jobs::node_type node = running_.extract(key)) {
        node.mapped()->cancelled = true;
    }
}

void DetailQueue::clear() noexcept {
    for (const auto& [key, job] : running_) {
        job->cancelled = true;
    }
    waiting_.clear();
    running_.clear();
    failed_.clear();
}

}  // namespace karst::terrain
