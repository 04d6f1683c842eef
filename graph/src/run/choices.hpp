// Which operands of a choice can affect its result.
#pragma once

#include <array>

#include "graph/src/run/range.hpp"
#include "graph/src/tape/op.hpp"

namespace karst::graph {

[[nodiscard]] constexpr bool is_choice(Op op) {
    return op == Op::min || op == Op::max || op == Op::smooth_min || op == Op::mix ||
           op == Op::select;
}

/// Given finite ranges of a choice's operands, says for each whether it matters. One that does
/// not may be replaced by any number in its range, and the result keeps its bits.
template <class Number>
[[nodiscard]] constexpr std::array<bool, max_operands> operands_that_matter(
    Op op, const std::array<RangeOf<Number>, max_operands>& in) {
    const auto [a, b, c] = in;
    switch (op) {
        case Op::min:
            return {a.min <= b.max, b.min <= a.max};
        case Op::max:
            return {a.max >= b.min, b.max >= a.min};
        case Op::smooth_min: {
            const Number width = c.max > 0 ? c.max : 0;
            return {a.min - b.max <= width, b.min - a.max <= width, true};
        }
        case Op::mix:
            return {!c.is(1), !c.is(0), true};
        case Op::select:
            return {a.contains(0), !a.is(0), a.contains(0)};
        default:
            return {true, true, true};
    }
}

}  // namespace karst::graph
