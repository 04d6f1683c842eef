#include "streaming/src/blocks/distance_codes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "streaming/src/blocks/distance_codes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <span>

#include "core/src/simd_dispatch.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::streaming::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<float>;
using Floats = hn::Vec<Tag>;
using Flags = hn::Mask<Tag>;
constexpr std::size_t lanes = hn::MaxLanes(Tag());

HWY_INLINE Floats with_bits(std::uint32_t bits) {
    return hn::BitCast(Tag(), hn::Set(hn::RebindToUnsigned<Tag>(), bits));
}

/// As stored_distance(). NaN becomes far air.
HWY_INLINE Floats rounded(Floats value) {
    const hn::RebindToUnsigned<Tag> words;
    const Floats smallest = hn::Set(Tag(), smallest_stored_distance);
    const Floats largest = hn::Set(Tag(), largest_stored_distance);
    const Flags matter = value < hn::Zero(Tag());
    Floats size = hn::IfThenElse(hn::Abs(value) < largest, hn::Abs(value), largest);
    size = hn::IfThenElse(size < smallest, hn::IfThenElseZero(matter, smallest), size);
    size = hn::BitCast(Tag(), hn::BitCast(words, size) + hn::Set(words, 0x1000U));
    return hn::Or(hn::And(size, with_bits(~0x1fffU)),
                  hn::IfThenElseZero(matter, with_bits(0x80000000U)));
}

HWY_INLINE std::uint64_t bits_of(Flags flags) {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(Tag(), flags, bytes.data());
    return std::bit_cast<std::uint64_t>(bytes);
}

/// The 64 voxels from `from` on go to the outputs from `to` on.
void encode_64(const DistanceChange& change, std::size_t from, const EncodedDistances& out,
               std::size_t to) {
    const hn::RebindToUnsigned<Tag> words;
    const Floats zero = hn::Zero(Tag());
    std::uint64_t changed = 0;
    std::uint64_t flipped = 0;
    std::uint64_t raised = 0;
    for (std::size_t i = 0; i < 64; i += lanes) {
        const Floats ground = hn::LoadU(Tag(), change.ground + from + i);
        const Floats before = hn::LoadU(Tag(), change.before + from + i);
        const Floats after = hn::LoadU(Tag(), change.after + from + i);
        const Flags rises = hn::LoadU(Tag(), change.rise + from + i) > zero;
        const Floats value = rounded(after);

        const Flags deeper_matter = hn::And(after < ground, ground < zero);
        const Flags farther_air = hn::And(after > ground, ground >= zero);
        const Flags firm = hn::Or(hn::And(rises, deeper_matter), hn::AndNot(rises, farther_air));
        hn::StoreU(hn::Or(value, hn::IfThenElseZero(firm, with_bits(1))), Tag(),
                   out.values + to + i);

        const Flags untouched =
            hn::RebindMask(Tag(), hn::BitCast(words, before) == hn::BitCast(words, after));
        changed |= bits_of(hn::Not(hn::Or(untouched, value == before))) << i;
        flipped |= bits_of(hn::Xor(after < zero, before < zero)) << i;
        raised |= bits_of(rises) << i;
    }
    std::memcpy(out.changed + to / 8, &changed, 8);
    std::memcpy(out.flipped + to / 8, &flipped, 8);
    std::memcpy(out.raised + to / 8, &raised, 8);
}

void encode(const DistanceChange& change, std::size_t count, const EncodedDistances& out) {
    std::size_t first = 0;
    for (; first + 64 <= count; first += 64) {
        encode_64(change, first, out, first);
    }
    if (first < count) {
        std::array<std::array<float, 64>, 4> rest{};
        std::copy(change.ground + first, change.ground + count, rest[0].begin());
        std::copy(change.before + first, change.before + count, rest[1].begin());
        std::copy(change.after + first, change.after + count, rest[2].begin());
        std::copy(change.rise + first, change.rise + count, rest[3].begin());
        encode_64({rest[0].data(), rest[1].data(), rest[2].data(), rest[3].data()}, 0, out, first);
    }
}

/// Ground that is NaN counts as far air.
template <Bound Kind, class Lanes>
HWY_INLINE hn::Vec<Lanes> bounded(Lanes tag, hn::Vec<Lanes> ground, hn::Vec<Lanes> bound) {
    const hn::RebindToUnsigned<Lanes> words;
    const auto flag = hn::Set(words, 1U);
    const auto firm = hn::RebindMask(tag, hn::TestBit(hn::BitCast(words, bound), flag));
    const auto value = hn::AndNot(hn::BitCast(tag, flag), bound);
    const auto matter = ground < hn::Zero(tag);
    if constexpr (Kind == Bound::at_least) {
        return hn::IfThenElse(hn::Or(ground < value, hn::And(firm, matter)), value, ground);
    } else {
        return hn::IfThenElse(hn::AndNot(hn::AndNot(matter, firm), ground <= value), ground, value);
    }
}

template <Bound Kind>
void apply_kind(const BoundRows& rows, float* distances) {
    for (const BoundRows::Run& run : std::span(rows.runs, rows.run_count)) {
        const float* const bounds = reinterpret_cast<const float*>(rows.bounds) + run.first;
        float* const out = distances + run.voxel;
        std::size_t i = 0;
#if HWY_MEM_OPS_MIGHT_FAULT
        for (; i + lanes <= run.count; i += lanes) {
            hn::StoreU(
                bounded<Kind>(Tag(), hn::LoadU(Tag(), out + i), hn::LoadU(Tag(), bounds + i)),
                Tag(), out + i);
        }
        for (const hn::CappedTag<float, 1> one; i < run.count; ++i) {
            hn::StoreU(bounded<Kind>(one, hn::LoadU(one, out + i), hn::LoadU(one, bounds + i)), one,
                       out + i);
        }
#else
        for (; i < run.count; i += lanes) {
            const Flags inside = hn::FirstN(Tag(), run.count - i);
            hn::BlendedStore(bounded<Kind>(Tag(), hn::MaskedLoad(inside, Tag(), out + i),
                                           hn::MaskedLoad(inside, Tag(), bounds + i)),
                             inside, Tag(), out + i);
        }
#endif
    }
}

void apply(Bound kind, const BoundRows& rows, float* distances) {
    if (kind == Bound::at_least) {
        apply_kind<Bound::at_least>(rows, distances);
    } else {
        apply_kind<Bound::at_most>(rows, distances);
    }
}

}  // namespace
}  // namespace karst::streaming::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::streaming {

void encode_distances(const DistanceChange& change, std::size_t count, const EncodedDistances& out,
                      SimdLevel simd) {
    KARST_SIMD_SELECT(simd, encode)(change, count, out);
}

void apply_bounds(Bound kind, const BoundRows& rows, float* distances, SimdLevel simd) {
    KARST_SIMD_SELECT(simd, apply)(kind, rows, distances);
}

}  // namespace karst::streaming
#endif
