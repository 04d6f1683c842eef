// Which lattice points reach a sample in OpenSimplex2 and OpenSimplex2S.
//
// visit() calls `terms.add(key, offset, falloff)` for each: the offset runs from the lattice point
// to the sample, and the falloff is the squared reach less the squared offset, so it is negative
// out of reach. In 3D some points within reach are left out. For each group of those it calls
// `terms.omit(falloff, gate)`: none has a greater falloff, and they are left out only where the
// gate, which is a falloff too, is positive.
#if defined(KARST_NOISE_SIMPLEX_LATTICES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_SIMPLEX_LATTICES_INL
#undef KARST_NOISE_SIMPLEX_LATTICES_INL
#else
#define KARST_NOISE_SIMPLEX_LATTICES_INL
#endif

#include "noise/src/fields.hpp"
#include "noise/src/lattice-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

inline constexpr float unskew = (3 - root_3) / 6;
inline constexpr std::uint32_t second_seed_step = 1293373;

template <std::size_t D>
HWY_INLINE Floats falloff_at(float reach_squared, const Point<D>& offset) {
    Floats falloff = splat(reach_squared);
    for (const Floats& coordinate : offset) {
        falloff -= coordinate * coordinate;
    }
    return falloff;
}

/// The two ends of a 2D cell's short diagonal, which both 2D noises visit.
struct Diagonal {
    Floats progress;  ///< Along the diagonal: `unskew` half-way.
    Point<2> low;     ///< The offset from the cell's lowest corner,
    Point<2> high;    ///< and from its highest.
};

template <class Terms>
HWY_INLINE Diagonal visit_diagonal(const Cell<2>& cell, Words seed, float reach_squared,
                                   Terms& terms) {
    constexpr float span = 1 - 2 * unskew;
    const Floats progress = (cell.offset[0] + cell.offset[1]) * splat(unskew);
    const Point<2> low{cell.offset[0] - progress, cell.offset[1] - progress};
    const Point<2> high{low[0] - splat(span), low[1] - splat(span)};
    const Floats falloff = falloff_at(reach_squared, low);
    terms.add(seed ^ cell.low[0] ^ cell.low[1], low, falloff);
    terms.add(seed ^ cell.high[0] ^ cell.high[1], high,
              splat(2 * span * (1 / unskew - 2)) * progress + (splat(-2 * span * span) + falloff));
    return {progress, low, high};
}

template <std::size_t D>
struct SimplexLattice;

template <std::size_t D>
struct SmoothSimplexLattice;

/// The corners of a triangle.
template <>
struct SimplexLattice<2> {
    static constexpr Field field = simplex_field<2>;
    static constexpr float reach_squared = simplex_reach_squared<2>;

    template <class Place, class Terms>
    static HWY_INLINE void visit(const Place& point, std::uint32_t seed, Terms& terms) {
        const Cell<2> cell = cell_of<2>(point);
        const Point<2> low = visit_diagonal(cell, splat_word(seed), reach_squared, terms).low;
        const Mask above = low[1] > low[0];
        const Point<2> offset{low[0] + choose(above, splat(unskew), splat(unskew - 1)),
                              low[1] + choose(above, splat(unskew - 1), splat(unskew))};
        const Words key = choose(above, cell.low[0] ^ cell.high[1], cell.high[0] ^ cell.low[1]);
        terms.add(splat_word(seed) ^ key, offset, falloff_at(reach_squared, offset));
    }
};

/// The ends of the diagonal, and on each axis one neighbour of the nearer end.
template <>
struct SmoothSimplexLattice<2> {
    static constexpr Field field = smooth_simplex_field<2>;
    static constexpr float reach_squared = smooth_simplex_reach_squared<2>;

    template <class Place, class Terms>
    static HWY_INLINE void visit(const Place& point, std::uint32_t seed, Terms& terms) {
        const Cell<2> cell = cell_of<2>(point);
        const Diagonal diagonal = visit_diagonal(cell, splat_word(seed), reach_squared, terms);
        const Mask upper = diagonal.progress > splat(unskew);
        visit_neighbour<0>(cell, diagonal, upper, seed, terms);
        visit_neighbour<1>(cell, diagonal, upper, seed, terms);
    }

private:
    template <std::size_t Axis, class Terms>
    static HWY_INLINE void visit_neighbour(const Cell<2>& cell, const Diagonal& diagonal,
                                           Mask upper, std::uint32_t seed, Terms& terms) {
        constexpr std::size_t other = 1 - Axis;
        const Floats along = choose(upper, diagonal.high[Axis], diagonal.low[Axis]);
        const Floats across = choose(upper, diagonal.high[other], diagonal.low[other]);
        const Floats lead = along * splat(1 - unskew) - across * splat(unskew);
        const Mask forward = lead > splat(0);
        Point<2> offset;
        offset[Axis] = along + choose(forward, splat(unskew - 1), splat(1 - unskew));
        offset[other] = across + choose(forward, splat(unskew), splat(-unskew));
        const Words step = choose(forward, splat_word(primes[Axis]), splat_word(0 - primes[Axis]));
        const Words key = (choose(upper, cell.high[Axis], cell.low[Axis]) + step) ^
                          choose(upper, cell.high[other], cell.low[other]);
        terms.add(splat_word(seed) ^ key, offset, falloff_at(reach_squared, offset));
    }
};

/// The nearest point of one of the two interleaved cubic grids that make up a 3D lattice, and
/// what changes on stepping to the second nearest along each axis.
struct GridPoint {
    Words key;
    Point<3> offset;
    Floats falloff;
    std::array<Words, 3> key_change;
    Point<3> step;  ///< 1 or -1: what the offset loses.
};

/// The two nearest points of each grid.
template <>
struct SimplexLattice<3> {
    static constexpr Field field = simplex_field<3>;
    static constexpr float reach_squared = simplex_reach_squared<3>;

    template <class Place, class Terms>
    static HWY_INLINE void visit(const Place& point, std::uint32_t seed, Terms& terms) {
        visit(point, seed, ~seed, terms);
    }

    template <class Place, class Terms>
    static HWY_INLINE void visit(const Place& point, std::uint32_t seed, std::uint32_t second_seed,
                                 Terms& terms) {
        GridPoint first{.key = splat_word(seed)};
        GridPoint second{.key = splat_word(second_seed)};
        Point<3> first_gap;
        Point<3> second_gap;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const Floats whole = nearest_whole(point[axis]);
            const Floats offset = point[axis] - whole;
            // FastNoiseLite takes the sign after adding 1, which rounds the tiniest offsets away.
            const Mask behind = offset < splat(-0x1p-25F);
            const Floats side = choose(behind, splat(-1), splat(1));
            const Words here = key_part(point, whole, axis);
            const Words prime = splat_word(primes[axis]);
            const Words low = minus_where(behind, here, prime);
            const Words high = low + prime;
            first_gap[axis] = offset * side;
            first.key ^= here;
            first.offset[axis] = offset;
            first.key_change[axis] = low ^ high;
            first.step[axis] = side;
            second_gap[axis] = splat(0.5F) - first_gap[axis];
            second.key ^= high;
            second.offset[axis] = add_exact_product(side, splat(-0.5F), offset);
            second.key_change[axis] = here ^ (here + prime);
            second.step[axis] = hn::Neg(side);
        }
        const Point<3>& offset = first.offset;
        first.falloff = (splat(reach_squared) - offset[0] * offset[0]) -
                        (offset[1] * offset[1] + offset[2] * offset[2]);
        second.falloff =
            first.falloff + ((splat(0.75F) - second_gap[0]) - (second_gap[1] + second_gap[2]));
        const Floats first_omitted = visit_grid(first, first_gap, terms);
        const Floats omitted = greater(first_omitted, visit_grid(second, second_gap, terms));
        terms.omit(omitted, omitted);
    }

private:
    /// `gap` is the magnitude of the offset. Returns the falloff of the third nearest point.
    template <class Terms>
    static HWY_INLINE Floats visit_grid(const GridPoint& nearest, const Point<3>& gap,
                                        Terms& terms) {
        terms.add(nearest.key, nearest.offset, nearest.falloff);
        const Floats wider = greater(gap[0], gap[1]);
        const Mask along_z = gap[2] > wider;
        const Mask y_over_x = gap[1] > gap[0];
        const Mask along_y = hn::AndNot(along_z, y_over_x);
        const Mask along_x = hn::Not(hn::Or(along_z, y_over_x));
        const Words change = choose(along_z, nearest.key_change[2],
                                    choose(y_over_x, nearest.key_change[1], nearest.key_change[0]));
        const Point<3> offset{minus_where(along_x, nearest.offset[0], nearest.step[0]),
                              minus_where(along_y, nearest.offset[1], nearest.step[1]),
                              minus_where(along_z, nearest.offset[2], nearest.step[2])};
        const Floats rest = splat(1) - greater(wider, gap[2]);
        terms.add(nearest.key ^ change, offset,
                  add_exact_product(rest, splat(-2), nearest.falloff + splat(1)));
        const Floats middle = greater(lesser(gap[0], gap[1]), lesser(wider, gap[2]));
        return (nearest.falloff - splat(1)) + (middle + middle);
    }
};

/// The nearest point of each grid and, for each axis, the one a step along it or else the one a
/// step along both others: those two are too far apart to reach the same sample.
template <>
struct SmoothSimplexLattice<3> {
    static constexpr Field field = smooth_simplex_field<3>;
    static constexpr float reach_squared = smooth_simplex_reach_squared<3>;

    template <class Place, class Terms>
    static HWY_INLINE void visit(const Place& point, std::uint32_t seed, Terms& terms) {
        const Cell<3> cell = cell_of<3>(point);
        GridPoint corner{.key = splat_word(seed)};
        GridPoint centre{.key = splat_word(seed + second_seed_step)};
        Point<3> corner_loss;  // Of falloff, by a step.
        Point<3> centre_loss;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const Floats offset = cell.offset[axis];
            const Mask upper = offset >= splat(0.5F);
            const Floats side = choose(upper, splat(-1), splat(1));
            const Words low = cell.low[axis];
            const Words high = cell.high[axis];
            corner.key ^= choose(upper, high, low);
            corner.offset[axis] = choose(upper, offset - splat(1), offset);
            corner.key_change[axis] = low ^ high;
            corner.step[axis] = side;
            centre.key ^= high;
            centre.offset[axis] = offset - splat(0.5F);
            centre.key_change[axis] = high ^ choose(upper, high + splat_word(primes[axis]), low);
            centre.step[axis] = hn::Neg(side);
            corner_loss[axis] = hn::Abs(centre.offset[axis] + centre.offset[axis]);
            centre_loss[axis] = splat(1) - corner_loss[axis];
        }
        corner.falloff = falloff_at(reach_squared, corner.offset);
        centre.falloff = falloff_at(reach_squared, centre.offset);
        terms.add(corner.key, corner.offset, corner.falloff);
        terms.add(centre.key, centre.offset, centre.falloff);
        visit_axis<0>(corner, corner_loss, centre, centre_loss, terms);
        visit_axis<1>(corner, corner_loss, centre, centre_loss, terms);
        visit_axis<2>(corner, corner_loss, centre, centre_loss, terms);
    }

private:
    /// Where the steps along an axis are both within reach, FastNoiseLite leaves the centre's out.
    template <std::size_t Axis, class Terms>
    static HWY_INLINE void visit_axis(const GridPoint& corner, const Point<3>& corner_loss,
                                      const GridPoint& centre, const Point<3>& centre_loss,
                                      Terms& terms) {
        const Floats corner_falloff = corner.falloff - corner_loss[Axis];
        const Floats centre_falloff = centre.falloff - centre_loss[Axis];
        const Mask corner_reaches = corner_falloff > splat(0);
        const Mask centre_counts = hn::AndNot(corner_reaches, centre_falloff > splat(0));
        visit_step<Axis>(corner, corner_loss, corner_reaches, terms);
        visit_step<Axis>(centre, centre_loss, centre_counts, terms);
        terms.omit(centre_falloff, lesser(corner_falloff, centre_falloff));
    }

    template <std::size_t Axis, class Terms>
    static HWY_INLINE void visit_step(const GridPoint& from, const Point<3>& loss, Mask along,
                                      Terms& terms) {
        constexpr std::size_t second = (Axis + 1) % 3;
        constexpr std::size_t third = (Axis + 2) % 3;
        Point<3> offset;
        offset[Axis] = minus_where(along, from.offset[Axis], from.step[Axis]);
        offset[second] = minus_where(hn::Not(along), from.offset[second], from.step[second]);
        offset[third] = minus_where(hn::Not(along), from.offset[third], from.step[third]);
        const Words change =
            choose(along, from.key_change[Axis], from.key_change[second] ^ from.key_change[third]);
        terms.add(
            from.key ^ change, offset,
            choose(along, from.falloff - loss[Axis], from.falloff - (loss[second] + loss[third])));
    }
};

/// The weight of a lattice point's term.
HWY_INLINE Floats weight_of(Floats falloff) {
    const Floats reached = greater(splat(0), falloff);
    const Floats square = reached * reached;
    return square * square;
}

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
