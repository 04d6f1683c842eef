#include "streaming/src/blocks/distance_codes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "streaming/src/blocks/distance_codes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <cstring>

#include "core/src/simd_dispatch.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::streaming::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

void encode_64(const float* before, const float* after, std::uint16_t* codes, std::uint8_t* changed,
               std::uint8_t* flipped) {
    const hn::ScalableTag<float> floats;
    const hn::RebindToSigned<decltype(floats)> ints;
    const hn::Rebind<std::uint16_t, decltype(floats)> halves;
    const auto zero = hn::Zero(floats);
    const auto smallest = hn::Set(floats, 0x1p-14F);
    const auto largest = hn::Set(floats, 65504);
    std::array<std::uint64_t, 2> words{};
    for (std::size_t i = 0; i < 64; i += hn::Lanes(floats)) {
        const auto old = hn::LoadU(floats, before + i);
        const auto value = hn::LoadU(floats, after + i);
        const auto matter = value < zero;
        auto size = hn::IfThenElse(hn::Abs(value) < largest, hn::Abs(value), largest);
        size = hn::IfThenElse(size < smallest, hn::IfThenElseZero(matter, smallest), size);
        const auto rounded = hn::ShiftRight<13>(hn::BitCast(ints, size) + hn::Set(ints, 1 << 12));
        const auto sign = hn::IfThenElseZero(hn::RebindMask(ints, matter), hn::Set(ints, 0x8000));
        const auto code = hn::Max(rounded - hn::Set(ints, 112 << 10), hn::Zero(ints)) | sign;
        hn::StoreU(hn::DemoteTo(halves, code), halves, codes + i);

        const auto decoded =
            hn::BitCast(floats, hn::ShiftLeft<13>(rounded) | hn::ShiftLeft<16>(sign));
        const auto untouched =
            hn::RebindMask(floats, hn::BitCast(ints, old) == hn::BitCast(ints, value));
        std::array<std::array<std::uint8_t, 8>, 2> bits{};
        hn::StoreMaskBits(floats, hn::Not(hn::Or(untouched, decoded == old)), bits[0].data());
        hn::StoreMaskBits(floats, hn::Xor(matter, old < zero), bits[1].data());
        words[0] |= std::bit_cast<std::uint64_t>(bits[0]) << i;
        words[1] |= std::bit_cast<std::uint64_t>(bits[1]) << i;
    }
    std::memcpy(changed, words.data(), 8);
    std::memcpy(flipped, words.data() + 1, 8);
}

void encode(const float* before, const float* after, std::size_t count, std::uint16_t* codes,
            std::uint8_t* changed, std::uint8_t* flipped) {
    std::size_t first = 0;
    for (; first + 64 <= count; first += 64) {
        encode_64(before + first, after + first, codes + first, changed + first / 8,
                  flipped + first / 8);
    }
    if (first < count) {
        std::array<std::array<float, 64>, 2> rest{};
        std::copy(before + first, before + count, rest[0].begin());
        std::copy(after + first, after + count, rest[1].begin());
        encode_64(rest[0].data(), rest[1].data(), codes + first, changed + first / 8,
                  flipped + first / 8);
    }
}

}  // namespace
}  // namespace karst::streaming::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::streaming {

void encode_distances(const float* before, const float* after, std::size_t count,
                      std::uint16_t* codes, std::uint8_t* changed, std::uint8_t* flipped,
                      SimdLevel simd) {
    KARST_SIMD_SELECT(simd, encode)(before, after, count, codes, changed, flipped);
}

}  // namespace karst::streaming
#endif
