// The idea is that of Rune Skovbo Johansen's erosion filter; see NOTICE.
//
// An octave is a pattern of stripes that run downhill. Stripes that simply turned with the slope
// would swing wildly far from the point that they turn about. So each corner of a grid has stripes
// of its own, which turn about a point near it, and those of a cell's corners are blended. Their
// sines are blended as well as their cosines, so the sum still has a phase. From that comes a
// triangle wave, whose crests are ridges and whose troughs are creeks.
//
// The next octave is finer, and runs down the flanks that this one has made, so its gullies branch
// off at an angle. On a ridge or in a creek those flanks face each other, and the direction jumps.
// There, as on level ground, a mask takes the finer octaves out, and they repeat the value of the
// last. That hides the jump, and leaves crests sharp and unbroken.
#include "noise/src/gullies.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "noise/src/gullies.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/src/simd_dispatch.hpp"
#include "noise/src/grid_noise-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {
namespace {

constexpr float stripes_per_cell = 0.7F;
constexpr int octaves_in_lines = 3;

struct Wave {
    Floats cosine;
    Floats sine;
};

HWY_INLINE Floats limited(Floats value, float low, float high) {
    return lesser(greater(value, splat(low)), splat(high));
}

/// For blend_cell(). The waves are polynomials: only their shape matters.
template <std::size_t D>
struct Stripes {
    Point<D> across;  ///< In turns for each cell.
    Point<D> fade;

    HWY_INLINE Wave at(Words key, const Point<D>& offset) const {
        Words bits = hash_of(key);
        bits = hash_of(bits ^ hn::ShiftRight<15>(bits));
        Floats turns = splat(0);
        for (std::size_t axis = 0; axis < D; ++axis) {
            turns += across[axis] * (offset[axis] + to_signed_unit(bits) * splat(0.4F));
            bits = hn::ShiftLeft<10>(bits);
        }
        const Floats phase = turns - hn::Round(turns);
        const Floats size = hn::Abs(phase);
        return {splat(1) - size * size * (splat(24) - splat(32) * size),
                phase * (splat(8) - splat(16) * size)};
    }

    HWY_INLINE Wave mix(const Wave& low, const Wave& high, std::size_t axis) const {
        return {lerp(low.cosine, high.cosine, fade[axis]), lerp(low.sine, high.sine, fade[axis])};
    }
};

template <std::size_t D>
HWY_INLINE Point<D> unit_of(const Point<D>& vector) {
    return scaled(vector, splat(1) / hn::Sqrt(dot(vector, vector) + splat(1e-20F)));
}

HWY_INLINE Point<2> level_direction(const Point<2>& uphill, const Point<2>& /*up*/) {
    return {uphill[1], hn::Neg(uphill[0])};
}

HWY_INLINE Point<3> level_direction(const Point<3>& uphill, const Point<3>& up) {
    return {up[1] * uphill[2] - up[2] * uphill[1], up[2] * uphill[0] - up[0] * uphill[2],
            up[0] * uphill[1] - up[1] * uphill[0]};
}

/// One vector of points, between two octaves.
template <std::size_t D>
struct Carving {
    DoublePoint<D> point;
    Point<D> up;
    Point<D> uphill;  ///< Of length 1, on the ground as it is carved so far.
    Floats mask;      ///< How much the next octave shows: 0 to 1.
    Floats last;      ///< The value of the last octave.
    Floats relief;
    Floats lines;
};

template <std::size_t D>
HWY_INLINE void add_octave(const GullySettings& settings, std::uint32_t seed, Carving<D>& carving) {
    const Point<D> level = level_direction(carving.uphill, carving.up);
    const Cell<D> cell = cell_of<D>(for_kernels(carving.point));
    const Stripes<D> stripes{scaled(level, splat(stripes_per_cell)), cubic_fade(cell.offset)};
    const Wave wave = blend_cell<D>(cell, stripes, splat_word(seed), cell.offset);

    // Dividing by |cosine| + |sine| gives a triangle wave. Where the corners cancel, it fades.
    const Floats rounded = wave.cosine * splat(settings.rounding);
    const Floats size = hn::Abs(wave.cosine) + hn::Sqrt(wave.sine * wave.sine + rounded * rounded);
    const Floats scale = splat(1) / greater(size, splat(0.5F));
    const Floats triangle = limited(wave.cosine * scale * splat(1 + settings.rounding), -1, 1);
    const Floats flank = lesser(hn::Abs(wave.sine) * scale * splat(1.5F), splat(1));

    carving.last = lerp(carving.last, triangle, carving.mask);
    // The turn is the same all over a flank. One that varied would squeeze the finer stripes.
    const Floats turn =
        choose(wave.sine < splat(0), splat(-settings.branching), splat(settings.branching));
    for (std::size_t axis = 0; axis < D; ++axis) {
        carving.uphill[axis] -= level[axis] * turn;
    }
    carving.uphill = unit_of(carving.uphill);
    carving.mask = carving.mask * (splat(2) - carving.mask) * flank;
    carving.point = scaled_by(carving.point, settings.lacunarity);
}

/// The arrays of x and z, or of all three axes.
template <std::size_t D, class Number>
std::array<const Number*, D> axes_of(const std::array<const Number*, 3>& arrays) {
    if constexpr (D == 2) {
        return {arrays[0], arrays[2]};
    } else {
        return arrays;
    }
}

template <std::size_t D>
HWY_INLINE Carving<D> start_carving(const GullySettings& settings, const GullyBatch& batch,
                                    std::size_t first) {
    Point<D> slope = load_points(axes_of<D>(batch.slope), first, batch.count);
    for (Floats& part : slope) {
        part = limited(part, -1e6F, 1e6F);
    }
    const Floats steepness =
        limited(hn::Sqrt(dot(slope, slope)) / splat(settings.full_slope), 0, 1);
    const Floats flat = limited(load_some(batch.flat + first, batch.count - first), -1, 1);
    return {scaled_by(load_points(axes_of<D>(batch.position), first, batch.count),
                      settings.frequency / stripes_per_cell),
            D == 2 ? zero_point<D>() : load_points(axes_of<D>(batch.up), first, batch.count),
            unit_of(slope),
            steepness * (splat(2) - steepness),
            flat,
            splat(0),
            flat};
}

/// Points go through the octaves a few vectors at a time, which the processor overlaps.
template <std::size_t D>
void carve_points(const GullySettings& settings, const GullyBatch& batch) {
    std::array<Carving<D>, 8> block;
    for (std::size_t start = 0; start < batch.count; start += block.size() * lane_count) {
        const std::size_t vectors =
            std::min(block.size(), (batch.count - start + lane_count - 1) / lane_count);
        for (std::size_t i = 0; i < vectors; ++i) {
            block[i] = start_carving<D>(settings, batch, start + i * lane_count);
        }
        float amplitude = first_amplitude(settings.octaves, settings.gain);
        for (int octave = 0; octave < settings.octaves; ++octave) {
            const std::uint32_t seed = static_cast<std::uint32_t>(settings.seed) + octave;
            for (std::size_t i = 0; i < vectors; ++i) {
                Carving<D>& carving = block[i];
                if (octave < batch.shown_octaves) {
                    add_octave(settings, seed, carving);
                } else {
                    carving.last *= splat(1) - carving.mask;  // An octave averages 0.
                }
                carving.relief += carving.last * splat(amplitude);
                carving.lines = octave < octaves_in_lines ? carving.last : carving.lines;
            }
            amplitude *= settings.gain;
        }
        for (std::size_t i = 0; i < vectors; ++i) {
            const std::size_t first = start + i * lane_count;
            store_some(block[i].relief, batch.relief + first, batch.count - first);
            store_some(block[i].lines, batch.lines + first, batch.count - first);
        }
    }
}

[[maybe_unused]] void carve_gullies(const GullySettings& settings, const GullyBatch& batch) {
    if (batch.up[0] == nullptr) {
        carve_points<2>(settings, batch);
    } else {
        carve_points<3>(settings, batch);
    }
}

}  // namespace
}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::noise {

GullyKernel gully_kernel(SimdLevel level) {
    return KARST_SIMD_SELECT(level, carve_gullies);
}

}  // namespace karst::noise
#endif
