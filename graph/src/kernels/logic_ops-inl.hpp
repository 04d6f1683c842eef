// Comparisons, whole numbers and hashes. Whole numbers are Numbers too: see largest_whole.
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
namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS {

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
        const auto within = [](Float from, Float to, Number least, Number most) HWY_ATTR {
            return one_if(hn::And(from >= splat(least), to <= splat(most)));
        };
        return {within(x.min, x.max, low.x, high.x) * within(y.min, y.max, low.y, high.y) *
                    within(z.min, z.max, low.z, high.z),
                within(x.max, x.min, low.x, high.x) * within(y.max, y.min, low.y, high.y) *
                    within(z.max, z.min, low.z, high.z)};
    }

    glm::vec<3, Number> low;
    glm::vec<3, Number> high;
};

/// The exact remainder, with the sign of `a`; 0 where `b` is 0.
struct Remainder {
    static Float value(Float a, Float b) {
        // For whole numbers of a modest size, which is nearly always, floats are exact.
        const Float most = splat(in_doubles ? 0x1p52 : 0x1p23);
        const Float quotient = hn::Trunc(a / b);
        const Mask whole = hn::And(hn::Floor(a) == a, hn::Floor(b) == b);
        const Mask modest =
            hn::And(hn::Abs(a) <= most, hn::And(hn::Abs(b) >= splat(1), hn::Abs(b) <= most));
        if (hn::AllTrue(Floats{}, hn::And(whole, modest))) {
            return a - quotient * b + splat(0);
        }
        alignas(vector_bytes) std::array<std::array<Number, max_lanes>, 2> operands;
        store(a, operands[0].data());
        store(b, operands[1].data());
        for (std::size_t i = 0; i < lanes; ++i) {
            operands[0][i] =
                operands[1][i] == 0 ? 0 : std::fmod(operands[0][i], operands[1][i]) + Number{0};
        }
        return load(operands[0].data());
    }
    static Range range(const Range& a, const Range& b) {
        return {hn::Max(hn::Min(a.min, splat(0)), hn::Neg(magnitude(b))),
                hn::Min(hn::Max(a.max, splat(0)), magnitude(b))};
    }
};

/// An operation on the whole parts of two numbers. With the sign, they have 25 bits in floats. In
/// doubles they have 32 and wrap round, so a mask may be written without a sign.
template <class Operation>
struct Bitwise {
    static Float value(Float a, Float b) {
        constexpr int spare = in_doubles ? 0 : 7;
        const Int result = Operation::apply(bits_of(a), bits_of(b));
        return to_float(hn::ShiftRight<spare>(hn::ShiftLeft<spare>(result)));
    }
    static Range range(const Range& a, const Range& b) {
        const Float exact = value(a.min, b.min);
        const Range any = fixed_range(-largest_whole, largest_whole);
        const Mask wraps = hn::Max(a.max, b.max) >= splat(in_doubles ? largest_whole : infinity);
        const Mask is_unsigned = hn::AndNot(wraps, hn::Min(a.min, b.min) >= splat(0));
        return choose(hn::And(is_point(a), is_point(b)), Range{exact, exact},
                      choose(is_unsigned, Operation::unsigned_range(a.max, b.max), any));
    }

private:
    static Int bits_of(Float x) {
        if constexpr (in_doubles) {
            const Float whole = hn::Trunc(limit(x, -0x1p52, 0x1p52));
            const Float turns = hn::Floor((whole + splat(0x1p31)) * splat(0x1p-32));
            return to_int(whole - turns * splat(0x1p32));
        } else {
            return to_int(limit(x, -largest_whole, largest_whole - 1));
        }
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
        const Words words;
        const auto mixed = [&](auto bits) HWY_ATTR {
            bits = (bits ^ hn::ShiftRight<16>(bits)) * hn::Set(words, 0x7feb352dU);
            bits = (bits ^ hn::ShiftRight<15>(bits)) * hn::Set(words, 0x846ca68bU);
            return bits ^ hn::ShiftRight<16>(bits);
        };
        const auto first = mixed(bits_of(a) + hn::Set(words, 0x9e3779b9U));
        return to_float(hn::BitCast(Ints{}, hn::ShiftRight<8>(mixed(first ^ bits_of(b)))));
    }
    static Range range(const Range& a, const Range& b) {
        const Float exact = value(a.min, b.min);
        return choose(hn::And(is_point(a), is_point(b)), Range{exact, exact},
                      fixed_range(0, 0x1p24F - 1));
    }

private:
    /// A double that is a float too has that float's bits, so both precisions give the same hash.
    static hn::Vec<Words> bits_of(Float x) {
        const Float tame = Tame::value(x);
        const auto head = convert(Singles{}, tame);
        if constexpr (in_doubles) {
            const auto tail = convert(Singles{}, tame - convert(Floats{}, head));
            return hn::BitCast(Words{}, head) +
                   hn::BitCast(Words{}, tail) * hn::Set(Words{}, 0x9e3779b1U) +
                   hn::ShiftRight<16>(hn::BitCast(Words{}, tail));
        } else {
            return hn::BitCast(Words{}, head);
        }
    }
};

}  // namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS
HWY_AFTER_NAMESPACE();

#endif
