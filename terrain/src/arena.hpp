// The library's only use of TBB.
#pragma once

#include <functional>

namespace karst::terrain {

/// One fewer than there are cores, or than the host's limit allows. It may be 0.
[[nodiscard]] int tbb_worker_count();

/// More threads would only use up address space.
[[nodiscard]] int most_useful_workers();

/// Queues tasks for up to `threads` workers: TBB's, and if those are too few, threads of its own.
/// Tasks that are still queued when it is destroyed run then.
[[nodiscard]] std::function<void(std::function<void()>)> make_arena(int threads);

}  // namespace karst::terrain
