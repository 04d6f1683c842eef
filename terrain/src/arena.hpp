// The library's only use of TBB.
#pragma once

#include <functional>

namespace karst::terrain {

[[nodiscard]] int core_count();

/// Queues tasks for up to `threads` workers. Those still queued when it is destroyed run later.
[[nodiscard]] std::function<void(std::function<void()>)> make_arena(int threads);

}  // namespace karst::terrain
