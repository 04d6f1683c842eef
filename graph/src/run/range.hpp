// An Interval of floats or of doubles.
#pragma once

#include <limits>

namespace karst::graph {

/// By default, nothing is known.
template <class Number>
struct RangeOf {
    Number min = -std::numeric_limits<Number>::infinity();
    Number max = std::numeric_limits<Number>::infinity();

    [[nodiscard]] constexpr bool is_known() const {
        return min > RangeOf{}.min && max < RangeOf{}.max;
    }
    [[nodiscard]] constexpr bool contains(Number value) const {
        return min <= value && value <= max;
    }
    [[nodiscard]] constexpr bool is(Number value) const { return min == value && max == value; }
};

}  // namespace karst::graph
