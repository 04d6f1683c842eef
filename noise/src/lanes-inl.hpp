// The vectors that the kernels work on, and the operations whose corner cases Highway leaves to
// the target. Here they give the same result on all.
#if defined(KARST_NOISE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_LANES_INL
#undef KARST_NOISE_LANES_INL
#else
#define KARST_NOISE_LANES_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

/// Unrolls the next loop in full, so that the vectors it indexes stay in registers.
#if HWY_COMPILER_GCC
#define KARST_UNROLL _Pragma("GCC unroll 27")
#else
#define KARST_UNROLL
#endif

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::ScalableTag<float>;
using WordTag = hn::RebindToUnsigned<FloatTag>;
using IntTag = hn::RebindToSigned<FloatTag>;

using Floats = hn::Vec<FloatTag>;
using Words = hn::Vec<WordTag>;
using Mask = hn::Mask<FloatTag>;

template <std::size_t D>
using Point = std::array<Floats, D>;

inline constexpr std::size_t lane_count = hn::MaxLanes(FloatTag());

HWY_INLINE Floats splat(float value) {
    return hn::Set(FloatTag(), value);
}

/// Use it in place of `{}`, which leaves a vector as it is on NEON.
template <std::size_t D>
HWY_INLINE Point<D> zero_point() {
    Point<D> point;
    for (Floats& coordinate : point) {
        coordinate = splat(0);
    }
    return point;
}

HWY_INLINE Words splat_word(std::uint32_t value) {
    return hn::Set(WordTag(), value);
}

HWY_INLINE Floats choose(Mask mask, Floats yes, Floats no) {
    return hn::IfThenElse(mask, yes, no);
}

HWY_INLINE Words choose(Mask mask, Words yes, Words no) {
    return hn::IfThenElse(hn::RebindMask(WordTag(), mask), yes, no);
}

/// `a - b` where the mask is set, and `a` elsewhere: cheaper than choose() on every target.
HWY_INLINE Floats minus_where(Mask mask, Floats a, Floats b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    return Floats{_mm512_mask_sub_ps(a.raw, mask.raw, a.raw, b.raw)};
#else
    return a - hn::IfThenElseZero(mask, b);
#endif
}

HWY_INLINE Words minus_where(Mask mask, Words a, Words b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    return Words{_mm512_mask_sub_epi32(a.raw, mask.raw, a.raw, b.raw)};
#else
    return a - hn::IfThenElseZero(hn::RebindMask(WordTag(), mask), b);
#endif
}

/// `a * b + sum`, for a product that is exact. Only then is the result the same on the targets that
/// fuse the two steps and on those that do not.
HWY_INLINE Floats add_exact_product(Floats a, Floats b, Floats sum) {
    return hn::MulAdd(a, b, sum);
}

HWY_INLINE bool all(Mask mask) {
    return hn::AllTrue(FloatTag(), mask);
}

/// Gives `b` if either is NaN.
HWY_INLINE Floats greater(Floats a, Floats b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_SSE4
    return hn::Max(a, b);
#else
    return choose(a > b, a, b);
#endif
}

/// Gives `b` if either is NaN.
HWY_INLINE Floats lesser(Floats a, Floats b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_SSE4
    return hn::Min(a, b);
#else
    return choose(a < b, a, b);
#endif
}

/// The bits of a whole number as an int32. What does not fit, NaN too, gives those of -2^31.
HWY_INLINE Words to_words(Floats whole) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    return Words{_mm512_cvttps_epi32(whole.raw)};
#elif HWY_TARGET == HWY_AVX2
    return Words{_mm256_cvttps_epi32(whole.raw)};
#else
    const Floats fitting = choose(hn::Abs(whole) < splat(0x1p31F), whole, splat(0));
    const Words converted = hn::BitCast(WordTag(), hn::ConvertTo(IntTag(), fitting));
    return choose(fitting == whole, converted, splat_word(0x80000000U));
#endif
}

/// Reads words as int32, and scales them to between -1 and 1.
HWY_INLINE Floats to_signed_unit(Words words) {
    return hn::ConvertTo(FloatTag(), hn::BitCast(IntTag(), words)) * splat(0x1p-31F);
}

HWY_INLINE Floats gather(const float* table, Words index) {
    return hn::GatherIndex(FloatTag(), table, hn::BitCast(IntTag(), index));
}

template <std::size_t D>
HWY_INLINE Floats dot(const Point<D>& a, const Point<D>& b) {
    Floats sum = a[0] * b[0];
    for (std::size_t axis = 1; axis < D; ++axis) {
        sum += a[axis] * b[axis];
    }
    return sum;
}

template <std::size_t D>
HWY_INLINE Point<D> scaled(Point<D> point, Floats factor) {
    for (Floats& coordinate : point) {
        coordinate *= factor;
    }
    return point;
}

/// Loads a vector from the `available` floats, at least one. Spare lanes repeat the last.
HWY_INLINE Floats load_some(const float* from, std::size_t available) {
    if (HWY_LIKELY(available >= lane_count)) {
        return hn::LoadU(FloatTag(), from);
    }
    Floats lanes = splat(from[available - 1]);
    for (std::size_t count = available - 1; count > 0; --count) {
        lanes = choose(hn::FirstN(FloatTag(), count), splat(from[count - 1]), lanes);
    }
    return lanes;
}

/// Stores as many lanes as there is `room` for.
HWY_INLINE void store_some(Floats lanes, float* to, std::size_t room) {
    if (HWY_LIKELY(room >= lane_count)) {
        hn::StoreU(lanes, FloatTag(), to);
        return;
    }
    std::array<float, lane_count> all_lanes;
    hn::StoreU(lanes, FloatTag(), all_lanes.data());
    std::copy_n(all_lanes.begin(), room, to);
}

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
