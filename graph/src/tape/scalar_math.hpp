// More formulas for nodes and expressions, beyond those that hosts have.
//
// Shortcuts here never change a value, other than the sign of a zero, which no operation reads.
#pragma once

#include "graph/src/tape/tape_builder.hpp"

namespace karst::graph {

/// A number of a document, with as many digits as its graph keeps.
[[nodiscard]] inline Scalar literal(double number, Precision precision) {
    return precision == Precision::doubles ? Scalar::from_double(number)
                                           : Scalar(static_cast<float>(number));
}

/// `x` multiplied by itself; the exponent may be negative.
Scalar powi(Scalar x, int exponent);
Scalar smooth_min(Scalar a, Scalar b, Scalar smoothness);

/// Whether they are one constant, or one value on the tape.
[[nodiscard]] bool are_same(Scalar a, Scalar b);

/// Falls instead of rising if `edge0` is above `edge1`.
Scalar smoothstep(Scalar edge0, Scalar edge1, Scalar x);

// clang-format off
inline Scalar wrap(Scalar x, Scalar length) { return apply(Op::wrap, {x, length}); }
inline Scalar tame(Scalar x) { return apply(Op::tame, {x}); }

inline Scalar clamp(Scalar x, Scalar low, Scalar high) { return min(max(x, low), high); }
inline Scalar fract(Scalar x) { return wrap(x, 1); }
inline Scalar truncate(Scalar x) { return floor(max(x, 0)) - floor(max(-x, 0)); }
inline Scalar random(Scalar seed, Scalar stream) { return hash(seed, stream) * 0x1p-24F; }
inline Scalar round(Scalar x) { return floor(x + 0.5F); }
inline Scalar stepify(Scalar x, Scalar step) { return select(step, round(x / step) * step, x); }
inline Scalar length(Scalar x, Scalar y) { return sqrt(x * x + y * y); }
inline Scalar length(Scalar x, Scalar y, Scalar z) { return sqrt(x * x + y * y + z * z); }
// clang-format on

}  // namespace karst::graph
