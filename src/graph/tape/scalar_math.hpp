// The formulas that nodes and expressions are written in.
//
// Shortcuts here never change a value, other than the sign of a zero, which no operation reads.
#pragma once

#include "graph/tape/tape_builder.hpp"

namespace karst::graph {

Scalar operator+(Scalar a, Scalar b);
Scalar operator-(Scalar a, Scalar b);
Scalar operator-(Scalar a);
Scalar operator*(Scalar a, Scalar b);

/// 0 where `b` is 0.
Scalar operator/(Scalar a, Scalar b);

/// `x` multiplied by itself; the exponent may be negative.
Scalar powi(Scalar x, int exponent);
Scalar pow(Scalar x, Scalar exponent);

/// `if_set` where the condition is not 0, else `if_clear`.
Scalar select(Scalar condition, Scalar if_set, Scalar if_clear);
Scalar mix(Scalar a, Scalar b, Scalar ratio);
Scalar smooth_min(Scalar a, Scalar b, Scalar smoothness);

/// Falls instead of rising if `edge0` is above `edge1`.
Scalar smoothstep(Scalar edge0, Scalar edge1, Scalar x);

// clang-format off
inline Scalar abs(Scalar x) { return apply(Op::abs, {x}); }
inline Scalar floor(Scalar x) { return apply(Op::floor, {x}); }
inline Scalar sqrt(Scalar x) { return apply(Op::sqrt, {x}); }
inline Scalar sin(Scalar x) { return apply(Op::sin, {x}); }
inline Scalar cos(Scalar x) { return apply(Op::cos, {x}); }
inline Scalar atan2(Scalar y, Scalar x) { return apply(Op::atan2, {y, x}); }
inline Scalar less(Scalar a, Scalar b) { return apply(Op::less, {a, b}); }
inline Scalar min(Scalar a, Scalar b) { return apply(Op::min, {a, b}); }
inline Scalar max(Scalar a, Scalar b) { return apply(Op::max, {a, b}); }
inline Scalar wrap(Scalar x, Scalar length) { return apply(Op::wrap, {x, length}); }
inline Scalar tame(Scalar x) { return apply(Op::tame, {x}); }

inline Scalar clamp(Scalar x, Scalar low, Scalar high) { return min(max(x, low), high); }
inline Scalar fract(Scalar x) { return wrap(x, 1); }
inline Scalar round(Scalar x) { return floor(x + 0.5F); }
inline Scalar stepify(Scalar x, Scalar step) { return select(step, round(x / step) * step, x); }
inline Scalar length(Scalar x, Scalar y) { return sqrt(x * x + y * y); }
inline Scalar length(Scalar x, Scalar y, Scalar z) { return sqrt(x * x + y * y + z * z); }
// clang-format on

}  // namespace karst::graph
