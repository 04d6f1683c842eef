// Proven ranges of values.
#pragma once

#include <limits>

namespace karst {

/// The floats from `min` to `max`, both included. The default says that nothing is known.
struct Interval {
    float min = -std::numeric_limits<float>::infinity();
    float max = std::numeric_limits<float>::infinity();

    /// Holds nothing: the start for joined().
    [[nodiscard]] static constexpr Interval empty() { return {Interval{}.max, Interval{}.min}; }

    /// The smallest interval that holds both.
    [[nodiscard]] constexpr Interval joined(const Interval& other) const {
        return {other.min < min ? other.min : min, other.max > max ? other.max : max};
    }

    [[nodiscard]] constexpr bool contains(float value) const {
        return min <= value && value <= max;
    }

    friend bool operator==(const Interval&, const Interval&) = default;
};

/// Many intervals as two arrays of one length, which is how vector code wants them.
template <class Float>
struct IntervalArrays {
    Float* min = nullptr;
    Float* max = nullptr;
};

}  // namespace karst
