// Domain warps, of points and of boxes.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "noise/src/warp_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/src/simd_dispatch.hpp"
#include "noise/src/grid_noise-inl.hpp"
#include "noise/src/octave_bounds-inl.hpp"
#include "noise/src/simplex_lattices-inl.hpp"
#include "noise/src/warp_plan.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {
namespace {

template <std::size_t D>
struct GridPushes {
    Point<D> fade;

    static HWY_INLINE Point<D> at(Words key, const Point<D>& /*offset*/) {
        return random_vector_at<D>(hash_of(key));
    }

    HWY_INLINE Point<D> mix(Point<D> low, const Point<D>& high, std::size_t axis) const {
        for (std::size_t i = 0; i < D; ++i) {
            low[i] = lerp(low[i], high[i], fade[axis]);
        }
        return low;
    }
};

template <std::size_t D>
struct SimplexPushes {
    bool reduced;
    Point<D> sum;

    HWY_INLINE void add(Words key, const Point<D>& offset, Floats falloff) {
        constexpr int gradient_bits = D == 2 ? 7 : 6;
        const Words hash = hash_of(key);
        Point<D> push = random_vector_at<D>(reduced ? hash : hn::ShiftRight<gradient_bits>(hash));
        if (!reduced) {
            push = scaled(push, dot(offset, gradient_at<D>(hash)));
        }
        const Floats weight = weight_of(falloff);
        for (std::size_t axis = 0; axis < D; ++axis) {
            sum[axis] += weight * push[axis];
        }
    }

    static HWY_INLINE void omit(Floats /*falloff*/, Floats /*gate*/) {}
};

/// How far one octave moves a point, which is oriented but not yet scaled.
template <std::size_t D, class Lanes>
HWY_NOINLINE Point<D> push_at(const WarpPlan& plan, const Octave& octave,
                              const std::array<Lanes, D>& oriented) {
    const auto point = for_kernels(scaled_by(oriented, octave.frequency));
    const Floats strength = splat(octave.amplitude * plan.field.scale);
    if (plan.type == WarpType::basic_grid) {
        const Cell<D> cell = cell_of<D>(point);
        const GridPushes<D> pushes{cubic_fade(cell.offset)};
        return scaled(blend_cell<D>(cell, pushes, splat_word(octave.seed), cell.offset), strength);
    }
    SimplexPushes<D> pushes{plan.type == WarpType::simplex_reduced, zero_point<D>()};
    if constexpr (D == 2) {
        SimplexLattice<2>::visit(point, octave.seed, pushes);
    } else {
        SimplexLattice<3>::visit(point, octave.seed, octave.seed + second_seed_step, pushes);
    }
    return scaled(pushes.sum, strength);
}

template <std::size_t D>
void warp_points(const WarpPlan& plan, const PointArrays<D>& points, std::size_t count,
                 const std::array<float*, D>& moved) {
    for (std::size_t first = 0; first < count; first += lane_count) {
        const Point<D> start = load_points(points, first, count);
        Point<D> point = start;
        for (const Octave& octave : plan.octaves) {
            const Point<D> push =
                push_at(plan, octave, orient(plan.orientation, plan.progressive ? point : start));
            for (std::size_t axis = 0; axis < D; ++axis) {
                point[axis] += push[axis];
            }
        }
        for (std::size_t axis = 0; axis < D; ++axis) {
            store_some(point[axis], moved[axis] + first, count - first);
        }
    }
}

/// Adds to `sides` whatever one octave may push a point of `box` by. Rounding never reverses the
/// order of two sums, so the addition needs no allowance.
template <std::size_t D, class Lanes>
HWY_INLINE void push_sides(const WarpPlan& plan, const Octave& octave,
                           const CentredBox<D, Lanes>& box, std::array<Range, D>& sides) {
    const Field& field = plan.field;
    const float amplitude = std::abs(octave.amplitude);
    const Range anywhere = times(whole_range(field), amplitude);
    const Floats radius =
        box.radius * splat(std::abs(octave.frequency)) + slip_of(box, octave.frequency, 0);
    const Mask small = worth_probing(field, radius);
    Point<D> centre_push = zero_point<D>();
    if (!hn::AllFalse(FloatTag(), small)) {
        centre_push = push_at(plan, octave, orient(plan.orientation, box.centre));
    }
    const Floats spread = radius * splat(field.slope) + splat(2 * field.omitted + field_rounding);
    for (std::size_t axis = 0; axis < D; ++axis) {
        const Range local = around(centre_push[axis], spread * splat(amplitude));
        sides[axis] = plus(sides[axis], choose(small, intersect(local, anywhere), anywhere));
    }
}

template <std::size_t D>
void warp_boxes(const WarpPlan& plan, const BoxArrays<D>& boxes, std::size_t count,
                const std::array<IntervalArrays<float>, D>& moved) {
    for (std::size_t first = 0; first < count; first += lane_count) {
        std::array<Range, D> sides = load_boxes(boxes, first, count);
        const CentredBox<D> start = centred(sides);
        Floats size = splat(0);  // At least any coordinate or push.
        for (const Octave& octave : plan.octaves) {
            const CentredBox<D> box = plan.progressive ? centred(sides) : start;
            size += box.remoteness * splat(1 + std::abs(octave.frequency)) +
                    splat(std::abs(octave.amplitude));
            push_sides(plan, octave, box, sides);
        }
        for (std::size_t axis = 0; axis < D; ++axis) {
            store_range(sides[axis], size < splat(huge_magnitude), moved[axis], first, count);
        }
    }
}

template <std::size_t D>
void push_points(const WarpPlan& plan, const PointArrays<D, double>& points, std::size_t count,
                 const std::array<float*, D>& pushes) {
    for (std::size_t first = 0; first < count; first += lane_count) {
        const DoublePoint<D> start = load_points(points, first, count);
        DoublePoint<D> point = start;
        Point<D> sum = zero_point<D>();
        for (const Octave& octave : plan.octaves) {
            const Point<D> push = push_at(plan, octave, orient(plan.orientation, point));
            for (std::size_t axis = 0; axis < D; ++axis) {
                sum[axis] += push[axis];
                point[axis] = plan.progressive ? start[axis] + to_doubles(sum[axis]) : start[axis];
            }
        }
        for (std::size_t axis = 0; axis < D; ++axis) {
            store_some(sum[axis], pushes[axis] + first, count - first);
        }
    }
}

template <std::size_t D>
void push_boxes(const WarpPlan& plan, const BoxArrays<D, double>& boxes, std::size_t count,
                const std::array<IntervalArrays<float>, D>& pushes) {
    for (std::size_t first = 0; first < count; first += lane_count) {
        const std::array<DoubleRange, D> start = load_boxes(boxes, first, count);
        std::array<DoubleRange, D> sides = start;
        std::array<Range, D> sum;
        sum.fill({splat(0), splat(0)});
        Floats size = splat(0);
        for (const Octave& octave : plan.octaves) {
            const CentredBox<D, Doubles> box = centred(sides);
            size += box.remoteness * splat(1 + std::abs(octave.frequency)) +
                    splat(std::abs(octave.amplitude));
            push_sides(plan, octave, box, sum);
            for (std::size_t axis = 0; plan.progressive && axis < D; ++axis) {
                sides[axis] = {start[axis].min + to_doubles(sum[axis].min),
                               start[axis].max + to_doubles(sum[axis].max)};
            }
        }
        for (std::size_t axis = 0; axis < D; ++axis) {
            store_range(sum[axis], size < splat(huge_magnitude), pushes[axis], first, count);
        }
    }
}

}  // namespace
}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::noise {

template <std::size_t D>
WarpKernels<D> warp_kernels(SimdLevel level) {
    return {KARST_SIMD_SELECT(level, warp_points<D>), KARST_SIMD_SELECT(level, warp_boxes<D>),
            KARST_SIMD_SELECT(level, push_points<D>), KARST_SIMD_SELECT(level, push_boxes<D>)};
}

template WarpKernels<2> warp_kernels<2>(SimdLevel level);
template WarpKernels<3> warp_kernels<3>(SimdLevel level);

}  // namespace karst::noise
#endif
