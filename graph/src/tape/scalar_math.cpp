#include "graph/src/tape/scalar_math.hpp"

#include <cmath>

namespace karst::graph {

bool are_same(Scalar a, Scalar b) {
    return !a.is_pending() && a.builder() == b.builder() && a.id() == b.id() &&
           a.double_constant() == b.double_constant();
}

Scalar operator+(Scalar a, Scalar b) {
    if (a.is(0)) {
        return b;
    }
    return b.is(0) ? a : apply(Op::add, {a, b});
}

Scalar operator-(Scalar a, Scalar b) {
    return b.is(0) ? a : apply(Op::subtract, {a, b});
}

Scalar operator-(Scalar a) {
    return 0 - a;
}

Scalar operator*(Scalar a, Scalar b) {
    if (a.is(1)) {
        return b;
    }
    if (b.is(1)) {
        return a;
    }
    // A square's range is never negative, which a product's rule cannot know.
    const bool same = a.builder() != nullptr && b.builder() != nullptr && a.id() == b.id();
    return same ? apply(Op::square, {a}) : apply(Op::multiply, {a, b});
}

Scalar operator/(Scalar a, Scalar b) {
    return b.is(1) ? a : apply(Op::divide, {a, b});
}

Scalar abs(Scalar x) {
    return apply(Op::abs, {x});
}

Scalar floor(Scalar x) {
    return apply(Op::floor, {x});
}

Scalar sqrt(Scalar x) {
    return apply(Op::sqrt, {x});
}

Scalar sin(Scalar x) {
    return apply(Op::sin, {x});
}

Scalar cos(Scalar x) {
    return apply(Op::cos, {x});
}

Scalar atan2(Scalar y, Scalar x) {
    return apply(Op::atan2, {y, x});
}

Scalar less(Scalar a, Scalar b) {
    return apply(Op::less, {a, b});
}

Scalar min(Scalar a, Scalar b) {
    return apply(Op::min, {a, b});
}

Scalar max(Scalar a, Scalar b) {
    return apply(Op::max, {a, b});
}

Scalar equal(Scalar a, Scalar b) {
    return apply(Op::equal, {a, b});
}

Scalar hash(Scalar a, Scalar b) {
    return apply(Op::hash, {a, b});
}

Scalar powi(Scalar x, int exponent) {
    Scalar product = 1;
    for (long long left = std::llabs(exponent); left > 0; left /= 2) {
        if (left % 2 != 0) {
            product = product * x;
        }
        if (left > 1) {
            x = x * x;
        }
    }
    return exponent < 0 ? 1 / product : product;
}

Scalar pow(Scalar x, Scalar exponent) {
    constexpr float most_multiplications = 64;
    const float fixed = exponent.constant();
    if (exponent.is(std::floor(fixed)) && std::abs(fixed) <= most_multiplications) {
        return powi(x, static_cast<int>(fixed));
    }
    return apply(Op::pow, {x, exponent});
}

Scalar select(Scalar condition, Scalar if_set, Scalar if_clear) {
    if (condition.is_constant()) {
        return condition.is(0) ? if_clear : if_set;
    }
    if (are_same(if_set, if_clear)) {
        return if_set;
    }
    return apply(Op::select, {condition, if_set, if_clear});
}

Scalar mix(Scalar a, Scalar b, Scalar ratio) {
    if (ratio.is(0)) {
        return a;
    }
    return ratio.is(1) ? b : apply(Op::mix, {a, b, ratio});
}

Scalar smooth_min(Scalar a, Scalar b, Scalar smoothness) {
    constexpr float sharp = 0.0001F;
    return select(less(sharp, smoothness), apply(Op::smooth_min, {a, b, smoothness}), min(a, b));
}

Scalar smoothstep(Scalar edge0, Scalar edge1, Scalar x) {
    const Scalar width = edge1 - edge0;
    const Scalar ramp = apply(Op::hermite, {(x - edge0) / width});
    return select(width, ramp, less(edge0, x));
}

}  // namespace karst::graph
