// One octave of cellular noise.
#if defined(KARST_NOISE_CELLULAR_NOISE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_CELLULAR_NOISE_INL
#undef KARST_NOISE_CELLULAR_NOISE_INL
#else
#define KARST_NOISE_CELLULAR_NOISE_INL
#endif

#include "noise/src/lattice-inl.hpp"
#include "noise/src/noise_plan.hpp"
#include "noise/src/random_vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

/// The two points nearest to a sample, among those of its own cell and the cells around.
struct NearestPoints {
    Floats first;
    Floats second;
    Words first_hash;
};

/// Searches one cell's surroundings at a time for all the lanes in that cell, which are usually
/// all that there are, and remembers the points for the next vector. That needs no gathers.
template <std::size_t D>
class CellularNoise {
public:
    explicit CellularNoise(const NoisePlan& plan)
        : distance_(plan.settings.cellular_distance),
          result_(plan.settings.cellular_result),
          jitter_(plan.cellular.jitter) {}

    template <class Place>
    HWY_INLINE Floats sample(const Place& point, std::uint32_t seed) {
        const NearestPoints nearest = find(point, seed);
        const Floats first = nearest.first;
        const Floats second = nearest.second;
        switch (result_) {
            case CellularResult::cell_value:
                return to_signed_unit(nearest.first_hash);
            case CellularResult::distance:
                return first - splat(1);
            case CellularResult::distance2:
                return second - splat(1);
            case CellularResult::distance2_add:
                return (second + first) * splat(0.5F) - splat(1);
            case CellularResult::distance2_sub:
                return second - first - splat(1);
            case CellularResult::distance2_mul:
                return second * first * splat(0.5F) - splat(1);
            case CellularResult::distance2_div:
                break;
        }
        return first / second - splat(1);
    }

    template <class Place>
    HWY_INLINE NearestPoints find(const Place& point, std::uint32_t seed) {
        Point<D> to_centre;
        std::array<Words, D> cells;
        for (std::size_t axis = 0; axis < D; ++axis) {
            const Floats whole = nearest_whole(point[axis]);
            to_centre[axis] = whole - point[axis];
            cells[axis] = lattice_words(point, whole, axis);
        }
        NearestPoints nearest{splat(0), splat(0), splat_word(0)};
        Mask pending = hn::FirstN(FloatTag(), lane_count);
        do {
            const Mask served = enter_cell(cells, pending, seed);
            const NearestPoints found = search(to_centre);
            nearest = {choose(served, found.first, nearest.first),
                       choose(served, found.second, nearest.second),
                       choose(served, found.first_hash, nearest.first_hash)};
            pending = hn::AndNot(served, pending);
        } while (!hn::AllFalse(FloatTag(), pending));
        if (distance_ == CellularDistance::euclidean) {
            nearest.first = hn::Sqrt(nearest.first);
            nearest.second = hn::Sqrt(nearest.second);
        }
        return nearest;
    }

private:
    static constexpr std::size_t site_count = D == 2 ? 9 : 27;

    /// A cell's point.
    struct Site {
        std::array<float, D> shift;  ///< From the cell's centre.
        std::uint32_t hash;
    };

    /// 0, 1 or 2. Sites are searched with the last axis fastest, which decides ties.
    static constexpr std::uint32_t column_of(std::size_t site, std::size_t axis) {
        constexpr std::array<std::size_t, 3> strides{1, 3, 9};
        return static_cast<std::uint32_t>(site / strides[D - 1 - axis] % 3);
    }

    /// Places the sites around the cell of the first pending lane, and returns the lanes in it.
    HWY_INLINE Mask enter_cell(const std::array<Words, D>& cells, Mask pending,
                               std::uint32_t seed) {
        const auto lane = static_cast<std::size_t>(hn::FindFirstTrue(FloatTag(), pending));
        bool same = placed_ && seed == seed_;
        Mask inside = pending;
        for (std::size_t axis = 0; axis < D; ++axis) {
            std::array<std::uint32_t, lane_count> lanes;
            hn::StoreU(cells[axis], WordTag(), lanes.data());
            const std::uint32_t cell = lanes[lane % lane_count];
            same = same && cell == cell_[axis];
            cell_[axis] = cell;
            inside = hn::And(inside, hn::RebindMask(FloatTag(), cells[axis] == splat_word(cell)));
        }
        if (!same) {
            place_sites(seed);
        }
        return inside;
    }

    HWY_NOINLINE void place_sites(std::uint32_t seed) {
        const std::array<std::uint32_t, D> cell = cell_;
        const float jitter = jitter_;
        KARST_UNROLL
        for (std::size_t site = 0; site < site_count; ++site) {
            std::uint32_t key = seed;
            for (std::size_t axis = 0; axis < D; ++axis) {
                key ^= (cell[axis] + column_of(site, axis) - 1) * primes[axis];
            }
            const std::uint32_t hash = key * hash_multiplier;
            const float* const vector = random_vectors<D>() + (hash & random_vector_mask<D>);
            for (std::size_t axis = 0; axis < D; ++axis) {
                sites_[site].shift[axis] = vector[axis] * jitter;
            }
            sites_[site].hash = hash;
        }
        seed_ = seed;
        placed_ = true;
    }

    HWY_INLINE NearestPoints search(const Point<D>& to_centre) const {
        if (distance_ == CellularDistance::manhattan) {
            return search_by<CellularDistance::manhattan>(to_centre);
        }
        if (distance_ == CellularDistance::hybrid) {
            return search_by<CellularDistance::hybrid>(to_centre);
        }
        return search_by<CellularDistance::euclidean_squared>(to_centre);
    }

    template <CellularDistance Distance>
    HWY_INLINE NearestPoints search_by(const Point<D>& to_centre) const {
        std::array<Point<3>, D> to_column;
        for (std::size_t axis = 0; axis < D; ++axis) {
            const Floats middle = to_centre[axis];
            to_column[axis] = {middle - splat(1), middle, middle + splat(1)};
        }
        NearestPoints nearest{splat(1e10F), splat(1e10F), splat_word(0)};
        for (std::size_t row = 0; row < site_count; row += 3) {
            KARST_UNROLL
            for (std::size_t column = 0; column < 3; ++column) {
                const Site& site = sites_[row + column];
                Point<D> offset;
                for (std::size_t axis = 0; axis < D; ++axis) {
                    const std::size_t at = axis == D - 1 ? column : column_of(row, axis);
                    offset[axis] = to_column[axis][at] + splat(site.shift[axis]);
                }
                const Floats distance = measure<Distance>(offset);
                nearest.second = lesser(greater(nearest.first, distance), nearest.second);
                nearest.first_hash =
                    choose(distance < nearest.first, splat_word(site.hash), nearest.first_hash);
                nearest.first = lesser(distance, nearest.first);
            }
        }
        return nearest;
    }

    template <CellularDistance Distance>
    static HWY_INLINE Floats measure(const Point<D>& offset) {
        if constexpr (Distance == CellularDistance::euclidean_squared) {
            return dot(offset, offset);
        }
        Floats sum = hn::Abs(offset[0]);
        for (std::size_t axis = 1; axis < D; ++axis) {
            sum += hn::Abs(offset[axis]);
        }
        return Distance == CellularDistance::hybrid ? sum + dot(offset, offset) : sum;
    }

    CellularDistance distance_;
    CellularResult result_;
    float jitter_;

    bool placed_ = false;
    std::uint32_t seed_ = 0;
    std::array<std::uint32_t, D> cell_{};
    std::array<Site, site_count> sites_;
};

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
