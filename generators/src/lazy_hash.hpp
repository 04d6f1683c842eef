// A hash that is worked out when it is first needed, since it may cover large images.
#pragma once

#include <atomic>
#include <cstdint>

#include "core/src/standard_floats.hpp"

namespace karst::generators {

class LazyHash {
public:
    /// Threads that come at once may each compute it.
    template <class Compute>
    [[nodiscard]] std::uint64_t get(const Compute& compute) const {
        if (hash_ == 0) {
            const StandardFloats standard_floats;
            hash_ = compute();
        }
        return hash_;
    }

private:
    mutable std::atomic<std::uint64_t> hash_ = 0;
};

}  // namespace karst::generators
