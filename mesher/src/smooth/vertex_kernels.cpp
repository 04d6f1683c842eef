#include "mesher/src/smooth/vertex_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mesher/src/smooth/vertex_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "core/src/simd_dispatch.hpp"
#include "karst/core/voxel_buffer.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::mesher::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<float>;
using Floats = hn::Vec<Tag>;
constexpr std::size_t lanes = hn::MaxLanes(Tag());

static_assert(std::endian::native == std::endian::little, "bits are read as words");

HWY_INLINE Floats splat(float value) {
    return hn::Set(Tag(), value);
}

void find_matter(const float* distances, std::size_t count, std::uint8_t* bits) {
    for (std::size_t first = 0; first < count; first += 64) {
        std::uint64_t word = 0;
        if (first + 64 <= count) {
            for (std::size_t i = 0; i < 64; i += lanes) {
                std::array<std::uint8_t, 8> mask{};
                hn::StoreMaskBits(Tag(), hn::LoadU(Tag(), distances + first + i) < splat(0),
                                  mask.data());
                word |= std::bit_cast<std::uint64_t>(mask) << i;
            }
        } else {
            for (std::size_t i = 0; first + i < count; ++i) {
                word |= std::uint64_t{is_matter(distances[first + i])} << i;
            }
        }
        std::memcpy(bits + first / 8, &word, sizeof word);
    }
}

HWY_INLINE Floats share_between(Floats from, Floats to) {
    const Floats exact = from / (from - to);
    const Floats known = hn::IfThenElse(hn::Abs(exact) <= splat(1), exact, splat(0.5F));
    const Floats inside = hn::Min(hn::Max(known, splat(1.0F / 256)), splat(255.0F / 256));
    // Floats from 2048 to 4096 are 1/4096 apart.
    return (inside + splat(2048)) - splat(2048);
}

void place_vertices(VertexBatch& batch, std::size_t count) {
    const auto& [from, to] = batch.ends;
    for (std::size_t i = 0; i < count; i += lanes) {
        const auto load = [i](const VertexBatch::Floats& values)
                              HWY_ATTR { return hn::Load(Tag(), values.data() + i); };
        const Floats share = share_between(load(from.distance), load(to.distance));
        hn::Store(share, Tag(), batch.share.data() + i);

        std::array<Floats, 3> gradient;
        Floats size = splat(0);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            gradient[axis] =
                load(from.gradient[axis]) * (splat(1) - share) + load(to.gradient[axis]) * share;
            size += hn::Abs(gradient[axis]);
        }
        // Scaled first, since the square of a large distance would overflow.
        const auto usable = hn::And(size > splat(1e-30F), size < splat(1e37F));
        const Floats shrink = splat(1) / size;
        Floats square = splat(0);
        for (Floats& part : gradient) {
            part *= shrink;
            square += part * part;
        }
        const Floats stretch = splat(1) / hn::Sqrt(square);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            hn::Store(hn::IfThenElseZero(usable, gradient[axis] * stretch), Tag(),
                      batch.normal[axis].data() + i);
        }
    }
}

}  // namespace
}  // namespace karst::mesher::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::mesher {

Kernels kernels_for(SimdLevel level) {
    return {KARST_SIMD_SELECT(level, find_matter), KARST_SIMD_SELECT(level, place_vertices)};
}

}  // namespace karst::mesher
#endif
