// Operations that read a table: curves and images.
#if defined(KARST_GRAPH_LOOKUP_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_LOOKUP_OPS_INL
#undef KARST_GRAPH_LOOKUP_OPS_INL
#else
#define KARST_GRAPH_LOOKUP_OPS_INL
#endif

#include <algorithm>

#include "graph/src/kernels/image_bounds.hpp"
#include "graph/src/kernels/vector-inl.hpp"
#include "graph/src/tape/resource.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS {

HWY_INLINE Float gather(const Image& image, Int index) {
    return convert(Floats{}, hn::GatherIndex(Singles{}, image.pixels().data(), index));
}

HWY_INLINE Float lerp(Float a, Float b, Float t) {
    return a + t * (b - a);
}

/// The range of the pixels from the first whole number of `x` and `y` to the last.
inline Range pixel_range(const Image& image, ImageEdge edge, const Range& x, const Range& y) {
    alignas(vector_bytes) std::array<std::array<std::int32_t, max_lanes>, 4> ends{};
    const std::array<Float, 4> sources{x.min, y.min, x.max, y.max};
    for (std::size_t i = 0; i < ends.size(); ++i) {
        hn::Store(to_int(sources[i]), Ints{}, ends[i].data());
    }
    alignas(vector_bytes) std::array<Number, lanes> min{};
    alignas(vector_bytes) std::array<Number, lanes> max{};
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const Interval found =
            image_bounds(image, edge, {ends[0][lane], ends[1][lane], ends[2][lane], ends[3][lane]});
        min[lane] = static_cast<Number>(found.min);
        max[lane] = static_cast<Number>(found.max);
    }
    return {load(min.data()), load(max.data())};
}

class CurveOp {
public:
    explicit CurveOp(const Resource& resource) : table_(std::get<CurveTable>(resource.data)) {}

    [[nodiscard]] Float value(Float x) const {
        const Float place = place_of(x);
        const Float before = hn::Floor(place);
        const Float after = hn::Min(before + splat(1), splat(last()));
        const Float from = gather(table_.samples, to_int(before));
        const Float to = gather(table_.samples, to_int(after));
        // Rounding must not carry it past a sample, or the range would not be exact.
        const Range span = hull(from, to);
        return lesser(greater(lerp(from, to, place - before), span.min), span.max);
    }

    [[nodiscard]] Range range(const Range& x) const {
        const Range inner{hn::Ceil(place_of(x.min)), hn::Floor(place_of(x.max))};
        const Range ends = hull(value(x.min), value(x.max));
        const Range between =
            pixel_range(table_.samples, ImageEdge::clamp, inner, fixed_range(0, 0));
        return choose(inner.min <= inner.max, hull(ends, between), ends);
    }

private:
    [[nodiscard]] float last() const { return static_cast<float>(table_.samples.width() - 1); }

    [[nodiscard]] Float place_of(Float x) const {
        const Interval& domain = table_.domain;
        const Float along = (x - splat(domain.min)) / (splat(domain.max) - splat(domain.min));
        return limit(along, 0, 1) * splat(last());
    }

    const CurveTable& table_;
};

class ImageOp {
public:
    explicit ImageOp(const Resource& resource)
        : sampler_(std::get<ImageSampler>(resource.data)), image_(*sampler_.image) {}

    [[nodiscard]] Float value(Float x, Float y) const {
        const Float column = pixel_of(x);
        const Float row = pixel_of(y);
        if (sampler_.filter == ImageFilter::nearest) {
            return gather(image_, row_start(row) + index_of(column, image_.width()));
        }
        const Float across = limit(x - column, 0, 1);
        const Float down = limit(y - row, 0, 1);
        return sampler_.filter == ImageFilter::bilinear ? filtered<2>(column, row, across, down)
                                                        : filtered<4>(column, row, across, down);
    }

    [[nodiscard]] Range range(const Range& x, const Range& y) const {
        const bool nearest = sampler_.filter == ImageFilter::nearest;
        const Float before = splat(sampler_.filter == ImageFilter::smooth ? 1.0F : 0.0F);
        const Float after = before + splat(nearest ? 0.0F : 1.0F);
        const Range pixels =
            pixel_range(image_, sampler_.edge, {pixel_of(x.min) - before, pixel_of(x.max) + after},
                        {pixel_of(y.min) - before, pixel_of(y.max) + after});
        // Equal pixels blend exactly, which lets a level area count as a constant.
        const Float error = rounding_error(magnitude(pixels) * splat(4));
        return nearest ? pixels : widened(pixels, hn::IfThenZeroElse(is_point(pixels), error));
    }

private:
    /// Unfiltered images truncate towards zero, as godot_voxel's do.
    [[nodiscard]] Float pixel_of(Float coordinate) const {
        constexpr Number farthest = largest_whole - 4;
        const Float limited = limit(coordinate, -farthest, farthest);
        return sampler_.filter == ImageFilter::nearest ? hn::Trunc(limited) : hn::Floor(limited);
    }

    [[nodiscard]] Int index_of(Float pixel, int count) const {
        if (sampler_.edge == ImageEdge::clamp) {
            return to_int(limit(pixel, 0, static_cast<float>(count - 1)));
        }
        // The quotient may have been rounded up to the next whole number.
        const Int size = splat_int(count);
        const Int rest = to_int(pixel) - to_int(hn::Floor(pixel / to_float(size))) * size;
        return rest + (hn::BroadcastSignBit(rest) & size);
    }

    [[nodiscard]] Int row_start(Float row) const {
        return index_of(row, image_.height()) * splat_int(image_.width());
    }

    static Float blend(const std::array<Float, 2>& p, Float t) { return lerp(p[0], p[1], t); }

    /// A uniform cubic B-spline by de Boor's steps. It never overshoots the pixels.
    static Float blend(const std::array<Float, 4>& p, Float t) {
        const Float third = t * splat(1.0F / 3);
        const Float first = lerp(p[0], p[1], third + splat(2.0F / 3));
        const Float middle = lerp(p[1], p[2], third + splat(1.0F / 3));
        const Float last = lerp(p[2], p[3], third);
        const Float half = t * splat(0.5F);
        return lerp(lerp(first, middle, half + splat(0.5F)), lerp(middle, last, half), t);
    }

    template <std::size_t Taps>
    [[nodiscard]] Float filtered(Float column, Float row, Float across, Float down) const {
        constexpr float first_tap = Taps == 2 ? 0 : -1;
        std::array<Int, Taps> columns{};
        for (std::size_t tap = 0; tap < Taps; ++tap) {
            const Float offset = splat(first_tap + static_cast<float>(tap));
            columns[tap] = index_of(column + offset, image_.width());
        }
        std::array<Float, Taps> rows{};
        for (std::size_t tap = 0; tap < Taps; ++tap) {
            const Int start = row_start(row + splat(first_tap + static_cast<float>(tap)));
            std::array<Float, Taps> pixels{};
            for (std::size_t i = 0; i < Taps; ++i) {
                pixels[i] = gather(image_, start + columns[i]);
            }
            rows[tap] = blend(pixels, across);
        }
        return blend(rows, down);
    }

    const ImageSampler& sampler_;
    const Image& image_;
};

}  // namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS
HWY_AFTER_NAMESPACE();

#endif
