// Lanes never mix but to take a maximum, so every instruction set gives the same bits.
#include "mesher/src/simplify/fan_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mesher/src/simplify/fan_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/src/simd_dispatch.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::mesher::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// The least height of a new triangle. Packing moves a vertex by 1/700 at most.
constexpr float least_height = 1.0F / 256;
/// The most that a new triangle may slope against its star, as a tangent.
constexpr float steepest = 3;

template <class Tag>
struct Triple {
    hn::Vec<Tag> x;
    hn::Vec<Tag> y;
    hn::Vec<Tag> z;
};

template <class Tag>
HWY_INLINE Triple<Tag> minus(const Triple<Tag>& a, const Triple<Tag>& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class Tag>
HWY_INLINE Triple<Tag> plus(const Triple<Tag>& a, const Triple<Tag>& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class Tag>
HWY_INLINE hn::Vec<Tag> dot(const Triple<Tag>& a, const Triple<Tag>& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class Tag>
HWY_INLINE Triple<Tag> cross(const Triple<Tag>& a, const Triple<Tag>& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

template <class Tag>
HWY_INLINE Triple<Tag> choose(hn::Mask<Tag> mask, const Triple<Tag>& yes, const Triple<Tag>& no) {
    return {hn::IfThenElse(mask, yes.x, no.x), hn::IfThenElse(mask, yes.y, no.y),
            hn::IfThenElse(mask, yes.z, no.z)};
}

/// One vector of a batch's stars.
class FanChooser {
public:
    using Tag = hn::CappedTag<float, StarBatch::capacity>;

    FanChooser(const StarBatch& stars, FanBatch& fans, std::size_t lane)
        : stars_(stars), fans_(fans), lane_(lane), places_(stars.ring_size) {}

    HWY_INLINE void choose_fans(float bend) {
        load_rings();
        turn_into_frames();
        choose_hubs();
        const Mask is_good = write_fans(bend);
        write_kinks();
        hn::Store(hn::ConvertTo(IntegerTag(), hn::IfThenElse(is_good, hub_, splat(-1))),
                  IntegerTag(), &fans_.hub[lane_]);
    }

private:
    using IntegerTag = hn::RebindToSigned<Tag>;
    using Floats = hn::Vec<Tag>;
    using Integers = hn::Vec<IntegerTag>;
    using Mask = hn::Mask<Tag>;
    using Vector = Triple<Tag>;

    template <class Number>
    static HWY_INLINE Floats splat(Number value) {
        return hn::Set(Tag(), static_cast<float>(value));
    }

    static HWY_INLINE Mask has_no_bits(Integers bits) {
        return hn::RebindMask(Tag(), bits == hn::Zero(IntegerTag()));
    }

    /// Returns their positions.
    HWY_INLINE Vector load(const StarBatch::Vertices& vertices, Floats& normal_and_faces) const {
        Vector position;
        hn::LoadInterleaved4(Tag(), reinterpret_cast<const float*>(&vertices[lane_]), position.x,
                             position.y, position.z, normal_and_faces);
        return position;
    }

    HWY_INLINE void store(Floats values, FanBatch::Floats& out) const {
        hn::Store(values, Tag(), &out[lane_]);
    }

    HWY_INLINE void load_rings() {
        Floats packed;
        const Vector center = load(stars_.center, packed);
        for (std::size_t place = 0; place < places_; ++place) {
            ring_[place] = minus(load(stars_.ring[place], packed), center);
            const Integers bits = hn::BitCast(IntegerTag(), packed);
            normals_[place] = {hn::ConvertTo(Tag(), hn::ShiftRight<24>(hn::ShiftLeft<24>(bits))),
                               hn::ConvertTo(Tag(), hn::ShiftRight<24>(hn::ShiftLeft<16>(bits))),
                               hn::ConvertTo(Tag(), hn::ShiftRight<24>(hn::ShiftLeft<8>(bits)))};
            faces_[place] = hn::ShiftRight<24>(bits);
        }
        ring_[places_] = ring_[0];
    }

    /// The frame's z is the star's normal, weighted by area. The other two axes follow Duff et al.,
    /// "Building an Orthonormal Basis, Revisited" (2017).
    HWY_INLINE void turn_into_frames() {
        Vector sum{splat(0), splat(0), splat(0)};
        for (std::size_t place = 0; place < places_; ++place) {
            sum = plus(sum, cross(ring_[place], ring_[place + 1]));
        }
        const Floats scale = splat(1) / hn::Sqrt(dot(sum, sum) + splat(1e-30F));
        const Vector up{sum.x * scale, sum.y * scale, sum.z * scale};
        const Floats sign = hn::IfThenElse(up.z < splat(0), splat(-1), splat(1));
        const Floats a = splat(-1) / (sign + up.z);
        const Floats b = up.x * up.y * a;
        const std::array<Vector, 3> frame{
            {{splat(1) + sign * up.x * up.x * a, sign * b, hn::Neg(sign * up.x)},
             {b, sign + up.y * up.y * a, hn::Neg(up.y)},
             up}};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            store(frame[axis].x, fans_.frame[axis][0]);
            store(frame[axis].y, fans_.frame[axis][1]);
            store(frame[axis].z, fans_.frame[axis][2]);
        }

        const auto turned = [&](const Vector& vector) HWY_ATTR {
            return Vector{dot(vector, frame[0]), dot(vector, frame[1]), dot(vector, frame[2])};
        };
        for (std::size_t place = 0; place < places_; ++place) {
            ring_[place] = turned(ring_[place]);
            normals_[place] = turned(normals_[place]);
        }
        ring_[places_] = ring_[0];
        normals_[places_] = normals_[0];
    }

    /// Takes the nearest vertex of the ring whose fan does not fold over. Height counts for more
    /// than distance across, so that a vertex on a crease is merged along it.
    HWY_INLINE void choose_hubs() {
        // Twice the area of a fan's triangle is `along.x * hub.y - along.y * hub.x + offset`.
        // Here, the offset has the least area taken off.
        std::array<Vector, StarBatch::max_ring> edges;
        for (std::size_t place = 0; place < places_; ++place) {
            const Vector& from = ring_[place];
            const Vector along = minus(ring_[place + 1], from);
            const Floats least = (hn::Abs(along.x) + hn::Abs(along.y)) * splat(2 * least_height);
            const Floats offset = from.x * along.y - from.y * along.x - least;
            edges[place] = {along.x, along.y, offset};
        }
        Floats best = splat(1e30F);
        hub_ = splat(-1);
        for (std::size_t hub = 0; hub < places_; ++hub) {
            const Vector& at = ring_[hub];
            // The edges that meet at the hub have no triangle, and so fail.
            Floats failures = splat(0);
            for (std::size_t place = 0; place < places_; ++place) {
                const Floats area = edges[place].x * at.y - edges[place].y * at.x + edges[place].z;
                failures = hn::IfThenElse(area > splat(0), failures, failures + splat(1));
            }
            const Mask is_inner = has_no_bits(faces_[hub]);
            // A hub on the border is the last resort: its fan's triangles are long and thin.
            const Floats cost = hn::Abs(at.z) + (at.x * at.x + at.y * at.y) * splat(0.01F) +
                                hn::IfThenElse(is_inner, splat(0), splat(1000));
            const Mask is_better = hn::And(failures == splat(2), cost < best);
            best = hn::IfThenElse(is_better, cost, best);
            hub_ = hn::IfThenElse(is_better, splat(hub), hub_);
        }
    }

    /// Returns which fans are well shaped, and agree with their vertices' normals.
    HWY_INLINE Mask write_fans(float bend) {
        Vector hub = ring_[0];
        Vector hub_normal = normals_[0];
        Integers hub_faces = faces_[0];
        for (std::size_t place = 1; place < places_; ++place) {
            const Mask is_hub = hub_ == splat(place);
            hub = choose(is_hub, ring_[place], hub);
            hub_normal = choose(is_hub, normals_[place], hub_normal);
            hub_faces =
                hn::IfThenElse(hn::RebindMask(IntegerTag(), is_hub), faces_[place], hub_faces);
        }
        const Floats before = before_hub();
        const Floats after = after_hub();

        Mask is_good = hub_ >= splat(0);
        Vector second = minus(ring_[0], hub);
        for (std::size_t place = 0; place < places_; ++place) {
            const Vector first = second;
            second = minus(ring_[place + 1], hub);
            const Vector normal = cross(first, second);
            const Floats area = normal.z;
            const Floats scale = splat(1) / area;
            FanBatch::FanTriangle& triangle = fans_.triangles[place];
            store(second.y * scale, triangle.first_share[0]);
            store(hn::Neg(second.x * scale), triangle.first_share[1]);
            store(hn::Neg(first.y * scale), triangle.second_share[0]);
            store(first.x * scale, triangle.second_share[1]);
            store(hn::Neg(normal.x * scale), triangle.height[0]);
            store(hn::Neg(normal.y * scale), triangle.height[1]);

            const Floats longest = hn::Max(first.x * first.x + first.y * first.y,
                                           second.x * second.x + second.y * second.y);
            const Mask is_thick = area * area > longest * splat(least_height * least_height);
            const Mask is_level = normal.x * normal.x + normal.y * normal.y <
                                  area * area * splat(steepest * steepest);
            const Vector shading = plus(hub_normal, plus(normals_[place], normals_[place + 1]));
            const Mask faces_out = dot(normal, shading) > splat(0);

            // The edge from the hub to this place is new, unless it is the ring's own.
            const Floats stray =
                hn::Max(hn::Abs(dot(first, hub_normal)), hn::Abs(dot(first, normals_[place])));
            const Mask is_edge_good =
                hn::Or(after == splat(place),
                       hn::And(stray <= splat(bend * 127), has_no_bits(hub_faces & faces_[place])));
            const Mask is_absent = hn::Or(hub_ == splat(place), before == splat(place));
            is_good =
                hn::And(is_good, hn::Or(is_absent, hn::And(hn::And(is_thick, is_level),
                                                           hn::And(faces_out, is_edge_good))));
        }
        return is_good;
    }

    HWY_INLINE void write_kinks() {
        const auto load = [this](const FanBatch::Floats& values)
                              HWY_ATTR { return hn::Load(Tag(), &values[lane_]); };
        Floats deepest = splat(0);
        Floats sharpest = splat(0);
        const FanBatch::FanTriangle* earlier = &fans_.triangles[places_ - 1];
        for (std::size_t place = 0; place < places_; ++place) {
            FanBatch::FanTriangle& triangle = fans_.triangles[place];
            const Floats x = load(triangle.height[0]) - load(earlier->height[0]);
            const Floats y = load(triangle.height[1]) - load(earlier->height[1]);
            const Floats onwards =
                x * load(triangle.second_share[0]) + y * load(triangle.second_share[1]);
            const Mask is_old = hn::Or(hub_ == splat(place), hn::Or(before_hub() == splat(place),
                                                                    after_hub() == splat(place)));
            const Floats kink =
                hn::IfThenZeroElse(is_old, hn::CopySign(hn::Sqrt(x * x + y * y), onwards));
            store(kink, triangle.kink);
            deepest = hn::Max(deepest, kink);
            sharpest = hn::Max(sharpest, hn::Neg(kink));
            earlier = &triangle;
        }
        store(deepest, fans_.deepest_valley);
        store(sharpest, fans_.sharpest_ridge);
    }

    [[nodiscard]] HWY_INLINE Floats before_hub() const {
        return hn::IfThenElse(hub_ == splat(0), splat(places_), hub_) - splat(1);
    }

    [[nodiscard]] HWY_INLINE Floats after_hub() const {
        return hn::IfThenZeroElse(hub_ + splat(1) == splat(places_), hub_ + splat(1));
    }

    const StarBatch& stars_;
    FanBatch& fans_;
    std::size_t lane_;
    std::size_t places_;
    Floats hub_;
    std::array<Vector, StarBatch::max_ring + 1> ring_;     ///< From the star's centre.
    std::array<Vector, StarBatch::max_ring + 1> normals_;  ///< 127 long.
    std::array<Integers, StarBatch::max_ring> faces_;
};

void choose_fans(const StarBatch& stars, float bend, FanBatch& fans) {
    for (std::size_t lane = 0; lane < stars.count; lane += hn::Lanes(FanChooser::Tag())) {
        FanChooser(stars, fans, lane).choose_fans(bend);
    }
}

template <class Tag>
HWY_INLINE void load_vertex_lanes(const Vec3* positions, const Vec3* normals, float cell,
                                  float width, GridVertex* out) {
    const Tag tag;
    const hn::RebindToSigned<Tag> integers;
    Triple<Tag> at;
    Triple<Tag> normal;
    hn::LoadInterleaved3(tag, &positions->x, at.x, at.y, at.z);
    hn::LoadInterleaved3(tag, &normals->x, normal.x, normal.y, normal.z);
    auto bits = hn::Zero(integers);
    const auto add_axis = [&](int axis, hn::Vec<Tag>& coordinate, hn::Vec<Tag> part) HWY_ATTR {
        coordinate = coordinate * hn::Set(tag, 1 / cell);
        const auto usable = hn::IfThenElseZero(hn::Abs(part) <= hn::Set(tag, 1.005F), part);
        const auto byte =
            hn::ConvertTo(integers, usable * hn::Set(tag, 127)) & hn::Set(integers, 255);
        const auto face = [&](float place, int bit) HWY_ATTR {
            return hn::IfThenElseZero(hn::RebindMask(integers, coordinate == hn::Set(tag, place)),
                                      hn::Set(integers, 1 << bit));
        };
        bits =
            bits | hn::ShiftLeftSame(byte, 8 * axis) | face(0, 24 + axis) | face(width, 27 + axis);
    };
    add_axis(0, at.x, normal.x);
    add_axis(1, at.y, normal.y);
    add_axis(2, at.z, normal.z);
    hn::StoreInterleaved4(at.x, at.y, at.z, hn::BitCast(tag, bits), tag, &out->position.x);
}

void load_vertices(const Mesh& mesh, float cell, float width, GridVertex* out) {
    using Wide = hn::CappedTag<float, 8>;
    std::size_t i = 0;
    for (; i + hn::Lanes(Wide()) <= mesh.positions.size(); i += hn::Lanes(Wide())) {
        load_vertex_lanes<Wide>(&mesh.positions[i], &mesh.normals[i], cell, width, out + i);
    }
    for (; i < mesh.positions.size(); ++i) {
        load_vertex_lanes<hn::CappedTag<float, 1>>(&mesh.positions[i], &mesh.normals[i], cell,
                                                   width, out + i);
    }
}

using PointTag = hn::CappedTag<float, PointBatch::padding>;
using PointIntegerTag = hn::RebindToSigned<PointTag>;

void measure_points(const StarBatch& stars, const FanBatch& fans, std::size_t lane,
                    const PointBatch& points, Heights& heights) {
    const PointTag tag;
    const PointIntegerTag integers;
    const auto own = [&](const FanBatch::Floats& values)
                         HWY_ATTR { return hn::Set(tag, values[lane]); };
    const auto own_point = [&](const std::array<FanBatch::Floats, 3>& point) HWY_ATTR {
        return Triple<PointTag>{own(point[0]), own(point[1]), own(point[2])};
    };
    const std::int32_t size = static_cast<std::int32_t>(stars.ring_size);
    const std::int32_t hub = fans.hub[lane];
    const Vec3& origin = stars.ring[hub][lane].position;
    const auto* const coordinates = reinterpret_cast<const float*>(points.vertices);
    static_assert(sizeof(GridVertex) == 4 * sizeof(float));

    auto above = hn::Zero(tag);
    auto below = hn::Zero(tag);
    auto least_inside = hn::Zero(tag);
    for (std::size_t first = 0; first < points.count; first += hn::Lanes(tag)) {
        const auto offsets = hn::ShiftLeft<2>(hn::LoadU(integers, points.points + first));
        const Triple<PointTag> at =
            minus({hn::GatherIndex(tag, coordinates, offsets),
                   hn::GatherIndex(tag, coordinates + 1, offsets),
                   hn::GatherIndex(tag, coordinates + 2, offsets)},
                  Triple<PointTag>{hn::Set(tag, origin.x), hn::Set(tag, origin.y),
                                   hn::Set(tag, origin.z)});
        const auto x = dot(at, own_point(fans.frame[0]));
        const auto y = dot(at, own_point(fans.frame[1]));
        const auto value_of = [&](const std::array<FanBatch::Floats, 2>& slopes)
                                  HWY_ATTR { return own(slopes[0]) * x + own(slopes[1]) * y; };

        auto best_inside = hn::Set(tag, -1e30F);
        auto fan_height = hn::Zero(tag);
        auto home = hn::Zero(integers);
        for (std::int32_t number = 0; number < size - 2; ++number) {
            const std::size_t place = wrap_place(hub + 1 + number, size);
            const FanBatch::FanTriangle& triangle = fans.triangles[place];
            const auto s = value_of(triangle.first_share);
            const auto t = value_of(triangle.second_share);
            const auto inside = hn::Min(hn::Min(s, t), hn::Set(tag, 1) - s - t);
            const auto is_better = inside > best_inside;
            best_inside = hn::Max(best_inside, inside);
            fan_height = hn::IfThenElse(is_better, value_of(triangle.height), fan_height);
            home = hn::IfThenElse(hn::RebindMask(integers, is_better), hn::Set(integers, number),
                                  home);
        }
        const auto is_real = hn::FirstN(tag, points.count - first);
        const auto height =
            hn::IfThenElseZero(is_real, dot(at, own_point(fans.frame[2])) - fan_height);
        above = hn::Max(above, height);
        below = hn::Max(below, hn::Neg(height));
        least_inside = hn::Min(least_inside, hn::IfThenElseZero(is_real, best_inside));
        hn::StoreU(best_inside, tag, points.insides + first);
        hn::StoreU(hn::IfThenElse(hn::RebindMask(integers, is_real), home, hn::Set(integers, -1)),
                   integers, points.homes + first);
    }
    heights = {hn::GetLane(hn::MaxOfLanes(tag, above)), hn::GetLane(hn::MaxOfLanes(tag, below)),
               hn::GetLane(hn::MinOfLanes(tag, least_inside))};
}

void sort_points(const PointBatch& points, std::span<std::uint32_t> counts, std::int32_t* out) {
    const PointIntegerTag tag;
    const PointBatch given = points;
    for (std::size_t home = 0; home < counts.size(); ++home) {
        std::size_t count = 0;
        for (std::size_t first = 0; first < given.count; first += hn::Lanes(tag)) {
            const auto is_home = hn::LoadU(tag, given.homes + first) ==
                                 hn::Set(tag, static_cast<std::int32_t>(home));
            hn::StoreU(hn::Compress(hn::LoadU(tag, given.points + first), is_home), tag,
                       out + count);
            count += hn::CountTrue(tag, is_home);
        }
        counts[home] = static_cast<std::uint32_t>(count);
        out += count;
    }
}

}  // namespace
}  // namespace karst::mesher::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::mesher {

FanKernels fan_kernels_for(SimdLevel level) {
    return {KARST_SIMD_SELECT(level, load_vertices), KARST_SIMD_SELECT(level, choose_fans),
            KARST_SIMD_SELECT(level, measure_points), KARST_SIMD_SELECT(level, sort_points)};
}

}  // namespace karst::mesher
#endif
