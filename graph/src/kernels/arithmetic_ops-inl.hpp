// Arithmetic and choices: each operation's formula, and beside it its interval rule.
//
// Rounding never reverses an order, so a rule that applies a monotonic formula to the ends of its
// operands is exact. The others allow for rounding. Rules may assume finite operands.
#if defined(KARST_GRAPH_ARITHMETIC_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_ARITHMETIC_OPS_INL
#undef KARST_GRAPH_ARITHMETIC_OPS_INL
#else
#define KARST_GRAPH_ARITHMETIC_OPS_INL
#endif

#include "graph/src/kernels/vector-inl.hpp"
#include "karst/core/voxel_buffer.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS {

/// The range of a formula that, with either operand fixed, is monotonic in the other.
template <class Kernel>
HWY_INLINE Range over_corners(const Range& a, const Range& b) {
    return hull(hull(Kernel::value(a.min, b.min), Kernel::value(a.min, b.max)),
                hull(Kernel::value(a.max, b.min), Kernel::value(a.max, b.max)));
}

/// The range of a formula that never falls as an operand rises.
template <class Kernel, class... Ranges>
HWY_INLINE Range rising(const Ranges&... operands) {
    return {Kernel::value(operands.min...), Kernel::value(operands.max...)};
}

struct Add {
    static Float value(Float a, Float b) { return a + b; }
    static Range range(const Range& a, const Range& b) { return rising<Add>(a, b); }
};

struct Subtract {
    static Float value(Float a, Float b) { return a - b; }
    static Range range(const Range& a, const Range& b) { return {a.min - b.max, a.max - b.min}; }
};

struct Multiply {
    static Float value(Float a, Float b) { return a * b; }
    static Range range(const Range& a, const Range& b) { return over_corners<Multiply>(a, b); }
};

struct Divide {
    static Float value(Float a, Float b) { return hn::IfThenZeroElse(is_zero(b), a / b); }
    static Range range(const Range& a, const Range& b) {
        const Mask unbounded = hn::AndNot(is_point(b), holds_zero(b));
        return choose(unbounded, unknown_range(), over_corners<Divide>(a, b));
    }
};

struct Absolute {
    static Float value(Float x) { return hn::Abs(x); }
    static Range range(const Range& x) {
        return {hn::Max(hn::Max(x.min, hn::Neg(x.max)), splat(0)), magnitude(x)};
    }
};

struct Square {
    static Float value(Float x) { return x * x; }
    static Range range(const Range& x) { return rising<Square>(Absolute::range(x)); }
};

/// Of the positive part.
struct SquareRoot {
    static Float value(Float x) { return hn::Sqrt(greater(x, splat(0))); }
    static Range range(const Range& x) { return rising<SquareRoot>(x); }
};

struct RoundDown {
    static Float value(Float x) { return hn::Floor(x); }
    static Range range(const Range& x) { return rising<RoundDown>(x); }
};

/// The remainder that has the sign of the length; 0 for a length of 0.
struct Wrap {
    static Float value(Float x, Float length) {
        return hn::IfThenZeroElse(is_zero(length), x - length * hn::Floor(x / length));
    }
    static Range range(const Range& x, const Range& length) {
        const Range turns = RoundDown::range(Divide::range(x, length));
        const Range direct = Subtract::range(x, Multiply::range(length, turns));
        const Range one_turn = widened(hull(length, fixed_range(0, 0)),
                                       rounding_error(magnitude(x) + magnitude(length)));
        const Range both{hn::Max(direct.min, one_turn.min), hn::Min(direct.max, one_turn.max)};
        const Mask known = hn::And(is_known(turns), is_known(direct));
        return choose(is_zero(magnitude(length)), length, choose(known, both, unknown_range()));
    }
};

/// An S-curve from 0 at 0 to 1 at 1, and level outside.
struct Hermite {
    static Float value(Float x) {
        const Float t = limit(x, 0, 1);
        return lesser(t * t * (splat(3) - (t + t)), splat(1));
    }
    static Range range(const Range& x) {
        // The margins are relative, and absent on the level parts, so that 0 and 1 stay exact.
        const Range ends = rising<Hermite>(x);
        return {choose(x.min >= splat(1), ends.min, ends.min * splat(1 - 2e-6F)),
                choose(x.max <= splat(0), ends.max,
                       hn::Min(ends.max + rounding_error(ends.max), splat(1)))};
    }
};

/// Makes any float fit for output: finite, with one kind of zero. NaN becomes far air.
struct Tame {
    static Float value(Float x) {
        return greater(lesser(x, splat(far_distance)), splat(-far_distance)) + splat(0);
    }
    static Range range(const Range& x) { return rising<Tame>(x); }
};

/// 1 or 0.
struct Less {
    static Float value(Float a, Float b) { return hn::IfThenElseZero(a < b, splat(1)); }
    static Range range(const Range& a, const Range& b) {
        return {value(a.max, b.min), value(a.min, b.max)};
    }
};

struct Minimum {
    static Float value(Float a, Float b) { return lesser(a, b); }
    static Range range(const Range& a, const Range& b) { return rising<Minimum>(a, b); }
};

struct Maximum {
    static Float value(Float a, Float b) { return greater(a, b); }
    static Range range(const Range& a, const Range& b) { return rising<Maximum>(a, b); }
};

/// The polynomial smooth minimum (Inigo Quilez). Exactly the lesser operand once the two are
/// `width` apart, which is what lets the other be skipped.
struct SmoothMin {
    static Float value(Float a, Float b, Float width) {
        const Float overlap = greater(width - hn::Abs(b - a), splat(0));
        return lesser(a, b) - Divide::value(overlap, width) * overlap * splat(0.25F);
    }
    static Range range(const Range& a, const Range& b, const Range& width) {
        // It rises with both operands, and falls as the blend widens.
        const Range ends{value(a.min, b.min, width.max), value(a.max, b.max, width.min)};
        const Float error = rounding_error(magnitude(ends) + magnitude(width));
        const Mask apart = hn::Or(b.min - a.max >= width.max, a.min - b.max >= width.max);
        return choose(apart, Minimum::range(a, b), widened(ends, error));
    }
};

/// Exactly `a` at 0 and `b` at 1.
struct Mix {
    static Float value(Float a, Float b, Float t) {
        return choose(is_zero(t), a, choose(t == splat(1), b, a + t * (b - a)));
    }
    static Range range(const Range& a, const Range& b, const Range& t) {
        const Float size = (magnitude(a) + magnitude(b)) * (magnitude(t) + splat(1));
        const Range blend = widened(hull(at(a, b, t.min), at(a, b, t.max)), rounding_error(size));
        const Mask only_a = hn::And(is_point(t), is_zero(t.min));
        const Mask only_b = hn::And(is_point(t), t.min == splat(1));
        return choose(only_a, a, choose(only_b, b, blend));
    }

private:
    /// The formula is linear in `t`, so its extremes are at the ends of that range.
    static Range at(const Range& a, const Range& b, Float t) {
        const Float s = splat(1) - t;
        return Add::range(hull(a.min * s, a.max * s), hull(b.min * t, b.max * t));
    }
};

struct Select {
    static Float value(Float condition, Float if_set, Float if_clear) {
        return choose(is_zero(condition), if_clear, if_set);
    }
    static Range range(const Range& condition, const Range& if_set, const Range& if_clear) {
        const Range maybe_clear = choose(is_point(condition), if_clear, hull(if_set, if_clear));
        return choose(holds_zero(condition), maybe_clear, if_set);
    }
};

}  // namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS
HWY_AFTER_NAMESPACE();

#endif
