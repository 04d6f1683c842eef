// The vectors that a lattice point's hash selects.
//
// A gather costs as much as all the rest of a lattice point's term, so the wide targets look
// gradients up within registers. They do so through intrinsics because the instructions ignore the
// high bits of an index, which Highway does not promise.
#if defined(KARST_NOISE_GRADIENTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_GRADIENTS_INL
#undef KARST_NOISE_GRADIENTS_INL
#else
#define KARST_NOISE_GRADIENTS_INL
#endif

#include "noise/src/gradient_tables.hpp"
#include "noise/src/lattice-inl.hpp"
#include "noise/src/random_vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

// gradient_at<D>(bits) reads the index from bits 1 to 7 in 2D, and 2 to 7 in 3D.
template <std::size_t D>
Point<D> gradient_at(Words bits);

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3

template <std::size_t Axis>
HWY_INLINE Floats component_at_slot(Words slot) {
    static constexpr auto table =
        tabulate<float, 32>([](std::size_t i) { return slot_component(i, Axis); });
    return Floats{_mm512_permutex2var_ps(_mm512_loadu_ps(table.data()), slot.raw,
                                         _mm512_loadu_ps(&table[16]))};
}

template <class T>
HWY_INLINE auto look_up(const std::array<T, 16>& table, Words index) {
    const hn::Rebind<T, FloatTag> tag;
    constexpr __mmask16 every_lane = 0xFFFF;
    return hn::BitCast(tag, Words{_mm512_maskz_permutexvar_epi32(
                                every_lane, index.raw, _mm512_loadu_si512(table.data()))});
}

template <>
HWY_INLINE Point<2> gradient_at<2>(Words bits) {
    static constexpr auto first_slots =
        tabulate<std::uint32_t, 16>([](std::size_t row) { return row_kind(row) * 8; });
    const Words first = look_up(first_slots, hn::ShiftRight<4>(bits));
    const Words slot = hn::OrAnd(first, hn::ShiftRight<1>(bits), splat_word(7));
    return {component_at_slot<0>(slot), component_at_slot<1>(slot)};
}

template <>
HWY_INLINE Point<3> gradient_at<3>(Words bits) {
    static constexpr auto codes = tabulate<std::uint16_t, 64>(edge_code);
    const Words code{_mm512_permutex2var_epi16(_mm512_loadu_si512(codes.data()),
                                               hn::ShiftRight<2>(bits).raw,
                                               _mm512_loadu_si512(&codes[32]))};
    return {look_up(edge_components[0], code), look_up(edge_components[1], code),
            look_up(edge_components[2], code)};
}

#elif HWY_TARGET == HWY_AVX2

/// Reads among the first eight entries.
template <class T, std::size_t Size>
HWY_INLINE auto look_up(const std::array<T, Size>& table, Words index) {
    const hn::Rebind<T, FloatTag> tag;
    const Words entries = hn::BitCast(WordTag(), hn::LoadU(tag, table.data()));
    return hn::BitCast(tag, Words{_mm256_permutevar8x32_epi32(entries.raw, index.raw)});
}

template <std::size_t Axis>
HWY_INLINE Floats component_in_row(Words kind, Words column_shift) {
    static constexpr auto rows =
        tabulate_nibbles<8>([](std::size_t i) { return sine_code(i % 32, Axis); });
    const Words code = look_up(rows, kind) >> column_shift;
    return hn::CopySignToAbs(look_up(sines, code),
                             hn::BitCast(FloatTag(), hn::ShiftLeft<28>(code)));
}

template <>
HWY_INLINE Point<2> gradient_at<2>(Words bits) {
    constexpr std::uint32_t kinds = [] {
        std::size_t packed = 0;
        for (std::size_t row = 0; row < 16; ++row) {
            packed |= row_kind(row) << (row * 2);
        }
        return static_cast<std::uint32_t>(packed);
    }();
    const Words kind = splat_word(kinds) >> (hn::ShiftRight<3>(bits) & splat_word(30));
    const Words column_shift = (bits + bits) & splat_word(28);
    return {component_in_row<0>(kind, column_shift), component_in_row<1>(kind, column_shift)};
}

template <>
HWY_INLINE Point<3> gradient_at<3>(Words bits) {
    static constexpr auto codes = tabulate_nibbles<8>(edge_code);
    static constexpr auto z_by_high_bits =
        tabulate<float, 8>([](std::size_t i) { return edge_components[2][i * 2]; });
    const Words code = look_up(codes, hn::ShiftRight<5>(bits)) >> (bits & splat_word(28));
    return {look_up(edge_components[0], code), look_up(edge_components[1], code),
            look_up(z_by_high_bits, hn::ShiftRight<1>(code))};
}

#else

template <>
HWY_INLINE Point<2> gradient_at<2>(Words bits) {
    const Words index = hn::ShiftRight<1>(bits) & splat_word(127);
    return {gather(gradients_2d<0>.data(), index), gather(gradients_2d<1>.data(), index)};
}

template <>
HWY_INLINE Point<3> gradient_at<3>(Words bits) {
    const Words index = hn::ShiftRight<2>(bits) & splat_word(63);
    return {gather(gradients_3d<0>.data(), index), gather(gradients_3d<1>.data(), index),
            gather(gradients_3d<2>.data(), index)};
}

#endif

/// The gradient of noise at a lattice point.
template <std::size_t D>
HWY_INLINE Point<D> gradient_of(Words key) {
    const Words hash = hash_of(key);
    return gradient_at<D>(hash ^ hn::ShiftRight<15>(hash));
}

/// An offset's length along such a gradient. In 3D, its components are 0, 1 or -1.
HWY_INLINE Floats ramp_of(const Point<2>& offset, const Point<2>& gradient) {
    return dot(offset, gradient);
}

HWY_INLINE Floats ramp_of(const Point<3>& offset, const Point<3>& gradient) {
    return add_exact_product(offset[2], gradient[2],
                             add_exact_product(offset[1], gradient[1], offset[0] * gradient[0]));
}

/// The value of value noise at a lattice point.
HWY_INLINE Floats value_of(Words key) {
    const Words hash = hash_of(key);
    const Words square = hash * hash;
    return to_signed_unit(square ^ hn::ShiftLeft<19>(square));
}

template <std::size_t D>
HWY_INLINE Point<D> random_vector_at(Words bits) {
    const Words index = bits & splat_word(random_vector_mask<D>);
    const std::uint32_t first = hn::GetLane(index);
    const bool shared = hn::AllTrue(WordTag(), index == splat_word(first));
    Point<D> vector;
    for (std::size_t axis = 0; axis < D; ++axis) {
        const float* const components = random_vectors<D>() + axis;
        vector[axis] = shared ? splat(components[first]) : gather(components, index);
    }
    return vector;
}

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
