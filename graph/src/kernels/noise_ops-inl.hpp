// Operations that call the noise module, and the grid of spots.
#if defined(KARST_GRAPH_NOISE_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_NOISE_OPS_INL
#undef KARST_GRAPH_NOISE_OPS_INL
#else
#define KARST_GRAPH_NOISE_OPS_INL
#endif

#include <algorithm>
#include <cmath>

#include <functional>
#include "graph/src/kernels/arithmetic_ops-inl.hpp"
#include "graph/src/tape/resource.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS {

/// Operands as the plain arrays that the noise module takes.
template <std::size_t Count>
class PlainArrays {
public:
    const Number* of(const Operand& operand, std::size_t count) {
        if (operand.index_mask != 0 || count <= max_lanes) {
            return operand.at<Number>(0);
        }
        Number* const copy = storage_[used_++].data();
        std::fill_n(copy, count, *operand.at<Number>(0));
        return copy;
    }

private:
    alignas(vector_bytes) std::array<std::array<Number, max_batch>, Count> storage_;
    std::size_t used_ = 0;
};

template <std::size_t Axes>
std::array<const Number*, Axes> points_of(const ValueArgs& args, PlainArrays<Axes>& arrays) {
    std::array<const Number*, Axes> points{};
    for (std::size_t axis = 0; axis < Axes; ++axis) {
        points[axis] = arrays.of(args.in[axis], args.count);
    }
    return points;
}

template <std::size_t Axes>
auto boxes_of(const RangeArgs& args, PlainArrays<2 * Axes>& arrays) {
    std::array<IntervalArrays<const Number>, Axes> boxes{};
    for (std::size_t axis = 0; axis < Axes; ++axis) {
        boxes[axis] = {arrays.of(args.in[axis].min, args.count),
                       arrays.of(args.in[axis].max, args.count)};
    }
    return boxes;
}

inline IntervalArrays<float> float_ranges(const RangeArgs& args, std::size_t result) {
    return {static_cast<float*>(args.out_min[result]), static_cast<float*>(args.out_max[result])};
}

/// The members of the noise module that take Numbers. For doubles, a warp gives only its push.
template <std::size_t Axes>
struct NoiseCalls {
#if KARST_NUMBER_BITS == 32
    static constexpr auto sample = &Noise<Axes>::sample;
    static constexpr auto bound = &Noise<Axes>::bound;
    static constexpr auto warp = &Warp<Axes>::apply;
    static constexpr auto bound_warp = &Warp<Axes>::bound;
#else
    static constexpr auto sample = &Noise<Axes>::sample_doubles;
    static constexpr auto bound = &Noise<Axes>::bound_doubles;
    static constexpr auto warp = &Warp<Axes>::push_doubles;
    static constexpr auto bound_warp = &Warp<Axes>::bound_push_doubles;
#endif
};

template <std::size_t Axes>
struct NoiseOp {
    static void values(const ValueArgs& args) {
        PlainArrays<Axes> arrays;
        std::invoke(NoiseCalls<Axes>::sample, std::get<Noise<Axes>>(args.resource->data),
                    points_of<Axes>(args, arrays), args.count, static_cast<float*>(args.out[0]));
    }

    static void ranges(const RangeArgs& args) {
        PlainArrays<2 * Axes> arrays;
        std::invoke(NoiseCalls<Axes>::bound, std::get<Noise<Axes>>(args.resource->data),
                    boxes_of<Axes>(args, arrays), args.count, float_ranges(args, 0));
    }
};

template <std::size_t Axes>
struct LodNoiseOp {
    static void values(const ValueArgs& args) {
        const auto& noise = std::get<LodNoise<Axes>>(args.resource->data);
        const auto& level = noise.levels[noise.level_at[args.context->first_lod()]];
        PlainArrays<Axes> arrays;
        auto* const out = static_cast<float*>(args.out[0]);
        std::invoke(NoiseCalls<Axes>::sample, level.noise, points_of<Axes>(args, arrays),
                    args.count, out);
        for (std::size_t i = 0; i < args.count; ++i) {
            out[i] *= level.gain;
        }
    }

    /// The hull of the ranges at the LODs in question.
    static void ranges(const RangeArgs& args) {
        constexpr Interval unknown;
        const auto& noise = std::get<LodNoise<Axes>>(args.resource->data);
        PlainArrays<2 * Axes> arrays;
        const auto boxes = boxes_of<Axes>(args, arrays);
        std::array<float, max_batch> low;
        std::array<float, max_batch> high;
        const auto [lowest, highest] = float_ranges(args, 0);
        std::fill_n(lowest, args.count, unknown.max);
        std::fill_n(highest, args.count, unknown.min);
        for (std::size_t number = noise.level_at[args.context->first_lod()];
             number <= noise.level_at[args.context->last_lod()]; ++number) {
            const auto& level = noise.levels[number];
            std::invoke(NoiseCalls<Axes>::bound, level.noise, boxes, args.count,
                        IntervalArrays<float>{low.data(), high.data()});
            for (std::size_t i = 0; i < args.count; ++i) {
                const bool is_known = std::isfinite((high[i] - low[i]) * level.gain);
                lowest[i] = is_known ? std::min(lowest[i], low[i] * level.gain) : unknown.min;
                highest[i] = is_known ? std::max(highest[i], high[i] * level.gain) : unknown.max;
            }
        }
    }
};

template <std::size_t Axes>
struct WarpOp {
    static void values(const ValueArgs& args) {
        PlainArrays<Axes> arrays;
        std::array<float*, Axes> moved{};
        for (std::size_t axis = 0; axis < Axes; ++axis) {
            moved[axis] = static_cast<float*>(args.out[axis]);
        }
        std::invoke(NoiseCalls<Axes>::warp, std::get<Warp<Axes>>(args.resource->data),
                    points_of<Axes>(args, arrays), args.count, moved);
    }

    static void ranges(const RangeArgs& args) {
        PlainArrays<2 * Axes> arrays;
        std::array<IntervalArrays<float>, Axes> moved{};
        for (std::size_t axis = 0; axis < Axes; ++axis) {
            moved[axis] = float_ranges(args, axis);
        }
        std::invoke(NoiseCalls<Axes>::bound_warp, std::get<Warp<Axes>>(args.resource->data),
                    boxes_of<Axes>(args, arrays), args.count, moved);
    }
};

/// The squared distance to the spot of the point's own cell. The hash is godot_voxel's.
template <std::size_t Axes>
class SpotOp {
public:
    explicit SpotOp(const Resource& resource) : grid_(std::get<SpotGrid>(resource.data)) {}

    template <class... Coordinates>
    [[nodiscard]] Float value(Coordinates... coordinates) const {
        const Point point{coordinates...};
        const Point spot = spot_in({cell_of(coordinates)...});
        Float sum = splat(0);
        for (std::size_t axis = 0; axis < Axes; ++axis) {
            sum = sum + Square::value(point[axis] - spot[axis]);
        }
        return sum;
    }

    template <class... Ranges>
    [[nodiscard]] Range range(const Ranges&... ranges) const {
        const std::array<Range, Axes> box{ranges...};
        const Point first{cell_of(ranges.min)...};
        const Point last{cell_of(ranges.max)...};
        // A box that spans at most two cells on each axis has a corner in every one of them.
        Range near = fixed_range(infinity, 0);
        for (unsigned corner = 0; corner < 1U << Axes; ++corner) {
            Point cell{};
            for (std::size_t axis = 0; axis < Axes; ++axis) {
                cell[axis] = (corner >> axis & 1U) != 0 ? last[axis] : first[axis];
            }
            near = hull(near, distance_squared(box, spot_in(cell)));
        }
        Float cells_crossed = splat(0);
        Float reach = splat(grid_.cell_size * (1 + std::abs(grid_.jitter)));
        for (std::size_t axis = 0; axis < Axes; ++axis) {
            cells_crossed = hn::Max(cells_crossed, last[axis] - first[axis]);
            reach = reach + magnitude(box[axis]) * splat(2);
        }
        return choose(cells_crossed <= splat(1), near, {splat(0), reach * reach * splat(Axes)});
    }

private:
    using Point = std::array<Float, Axes>;

    [[nodiscard]] Float cell_of(Float coordinate) const {
        return hn::Floor(limit(coordinate / splat(grid_.cell_size), -largest_whole, largest_whole));
    }

    [[nodiscard]] Point spot_in(const Point& cell) const {
        constexpr std::array<std::int32_t, 3> primes{501125321, 1136930381, 1720413743};
        constexpr int field_bits = Axes == 2 ? 16 : 10;
        constexpr float field_scale = Axes == 2 ? 65535 : 1024;

        auto hash = hn::BitCast(Words{}, splat_int(grid_.seed));
        for (std::size_t axis = 0; axis < Axes; ++axis) {
            hash =
                hash ^ (hn::BitCast(Words{}, to_int(cell[axis])) * hn::Set(Words{}, primes[axis]));
        }
        hash = hash * hn::Set(Words{}, 0x27d4eb2dU);
        Point spot{};
        for (std::size_t axis = 0; axis < Axes; ++axis) {
            const Int field = hn::BitCast(Ints{}, hash) & splat_int((1 << field_bits) - 1);
            const Float offset = to_float(field) / splat(field_scale) - splat(0.5F);
            spot[axis] = (cell[axis] + (splat(0.5F) + offset * splat(grid_.jitter))) *
                         splat(grid_.cell_size);
            hash = hn::ShiftRight<field_bits>(hash);
        }
        return spot;
    }

    static Range distance_squared(const std::array<Range, Axes>& box, const Point& spot) {
        Range sum = fixed_range(0, 0);
        for (std::size_t axis = 0; axis < Axes; ++axis) {
            const Range offset = Subtract::range(box[axis], {spot[axis], spot[axis]});
            sum = Add::range(sum, Square::range(offset));
        }
        return sum;
    }

    SpotGrid grid_;
};

}  // namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS
HWY_AFTER_NAMESPACE();

#endif
