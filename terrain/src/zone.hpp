// A span of time in the host's profiler.
#pragma once

#include "karst/terrain/hooks.hpp"

namespace karst::terrain {

/// It lasts as long as this object. Never make one under a lock.
class Zone {
public:
    /// The name must be a literal.
    Zone(const Hooks& hooks, const char* name) noexcept : hooks_(hooks) {
        if (hooks_.begin_zone) {
            token_ = hooks_.begin_zone(name);
        }
    }

    ~Zone() {
        if (hooks_.end_zone) {
            hooks_.end_zone(token_);
        }
    }

    Zone(const Zone&) = delete;
    Zone& operator=(const Zone&) = delete;

private:
    const Hooks& hooks_;
    std::uint64_t token_ = 0;
};

}  // namespace karst::terrain
