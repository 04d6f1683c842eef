// Comparisons, whole numbers and hashes. Whole numbers are floats, and exact up to 2^24.
#if defined(KARST_GRAPH_LOGIC_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_LOGIC_OPS_INL
#undef KARST_GRAPH_LOGIC_OPS_INL
#else
#define KARST_GRAPH_LOGIC_OPS_INL
#endif

#include <cmath>

#include "graph/src/kernels/arithmetic_ops-inl.hpp"
#include "graph/src/tape/resource.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE {

HWY_INLINE Float one_if(Mask mask) {
    return hn::IfThenElseZero(mask, splat(1));
}

struct Equal {
    static Float value(Float a, Float b) { return one_if(a == b); }
    static Range range(const Range& a, const Range& b) {
        return {one_if(hn::And(a.min == b.max, a.max == b.min)),
                one_if(hn::And(a.min <= b.max, b.min <= a.max))};
    }
};

/// Whether a point lies in a box.
struct Inside {
    explicit Inside(const Resource& resource)
        : low(std::get<Box>(resource.data).min), high(std::get<Box>(resource.data).max) {}

    [[nodiscard]] Float value(Float x, Float y, Float z) const {
        return range({x, x}, {y, y}, {z, z}).min;
    }

    [[nodiscard]] Range range(const Range& x, const Range& y, const Range& z) const {
        const auto within = [](Float from, Float to, float least, float most) HWY_ATTR {
            return one_if(hn::And(from >= splat(least), to <= splat(most)));
        };
        return {within(x.min, x.max, low.x, high.x) * within(y.min, y.max, low.y, high.y) *
                    within(z.min, z.max, low.z, high.z),
                within(x.max, x.min, low.x, high.x) * within(y.max, y.min, low.y, high.y) *
                    within(z.max, z.min, low.z, high.z)};
    }

    Vec3 low;
    Vec3 high;
};

/// The exact remainder, with the sign of `a`; 0 where `b` is 0.
struct Remainder {
    static Float value(Float a, Float b) {
        // For whole numbers of a modest size, which is nearly always, floats are exact.
        const Float quotient = hn::Trunc(a / b);
        const Mask whole = hn::And(hn::Floor(a) == a, hn::Floor(b) == b);
        const Mask modest = hn::And(hn::Abs(a) <= splat(0x1p23F),
                                    hn::And(hn::Abs(b) >= splat(1), hn::Abs(b) <= splat(0x1p23F)));
        if (hn::AllTrue(Floats{}, hn::And(whole, modest))) {
            return a - quotient * b + splat(0);
        }
        alignas(vector_bytes) std::array<std::array<float, max_lanes>, 2> operands;
        store(a, operands[0].data());
        store(b, operands[1].data());
        for (std::size_t i = 0; i < lanes; ++i) {
            operands[0][i] =
                operands[1][i] == 0 ? 0 : std::fmod(operands[0][i], operands[1][i]) + 0.0F;
        }
        return load(operands[0].data());
    }
    static Range range(const Range& a, const Range& b) {
        return {hn::Max(hn::Min(a.min, splat(0)), hn::Neg(magnitude(b))),
                hn::Min(hn::Max(a.max, splat(0)), magnitude(b))};
    }
};

/// An operation on the 25 bits, with the sign, of the whole parts of two numbers.
template <class Operation>
struct Bitwise {
    static Float value(Float a, Float b) {
        const auto bits = [](Float x) HWY_ATTR {
            return to_int(limit(x, -largest_whole, largest_whole - 1));
        };
        return to_float(hn::ShiftRight<7>(hn::ShiftLeft<7>(Operation::apply(bits(a), bits(b)))));
    }
    static Range range(const Range& a, const Range& b) {
        const Float exact = value(a.min, b.min);
        const Range any = fixed_range(-largest_whole, largest_whole);
        return choose(hn::And(is_point(a), is_point(b)), Range{exact, exact},
                      choose(hn::Min(a.min, b.min) >= splat(0),
                             Operation::unsigned_range(a.max, b.max), any));
    }
};

struct BitAnd {
    static Int apply(Int a, Int b) { return a & b; }
    static Range unsigned_range(Float a, Float b) { return {splat(0), hn::Min(a, b)}; }
};

struct BitOr {
    static Int apply(Int a, Int b) { return a | b; }
    static Range unsigned_range(Float a, Float b) { return {splat(0), a + b}; }
};

struct BitXor : BitOr {
    static Int apply(Int a, Int b) { return a ^ b; }
};

/// To the left for a positive count, and to the right for a negative one.
struct BitShift {
    static Int apply(Int a, Int count) {
        const Int steps = hn::Min(hn::Abs(count), splat_int(31));
        return hn::IfThenElse(count < splat_int(0), a >> steps, a << steps);
    }
    static Range unsigned_range(Float /*a*/, Float /*b*/) {
        return fixed_range(-largest_whole, largest_whole);
    }
};

/// The multipliers and shifts are Chris Wellons's "lowbias32". Worlds depend on every bit of it.
struct Hash {
    static Float value(Float a, Float b) {
        const hn::RebindToUnsigned<Floats> words;
        const auto mixed = [&](auto bits) HWY_ATTR {
            bits = (bits ^ hn::ShiftRight<16>(bits)) * hn::Set(words, 0x7feb352dU);
            bits = (bits ^ hn::ShiftRight<15>(bits)) * hn::Set(words, 0x846ca68bU);
            return bits ^ hn::ShiftRight<16>(bits);
        };
        const auto first = mixed(hn::BitCast(words, Tame::value(a)) + hn::Set(words, 0x9e3779b9U));
        return to_float(hn::BitCast(
            Ints{}, hn::ShiftRight<8>(mixed(first ^ hn::BitCast(words, Tame::value(b))))));
    }
    static Range range(const Range& a, const Range& b) {
        const Float exact = value(a.min, b.min);
        return choose(hn::And(is_point(a), is_point(b)), Range{exact, exact},
                      fixed_range(0, largest_whole - 1));
    }
};

}  // namespace karst::graph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
