// The simplifier's arithmetic, on vectors. All lengths are in cells.
//
// A vertex's star is the triangles round it, and its ring their other corners. Removing the vertex
// replaces the star by a fan: triangles that spread from one vertex of the ring, the hub.
#pragma once

#include <array>
#include <cstdint>

#include "karst/core/coordinates.hpp"
#include "karst/core/simd.hpp"

namespace karst::mesher {

struct GridVertex {
    Vec3 position{0};
    /// Three signed bytes of the normal, and in the highest a bit for each face of the chunk that
    /// the vertex lies in.
    std::uint32_t normal_and_faces = 0;

    [[nodiscard]] std::uint32_t faces() const { return normal_and_faces >> 24U; }
};

/// Stars that share no triangle, one to a lane.
struct StarBatch {
    static constexpr std::size_t capacity = 16;
    static constexpr std::size_t max_ring = 12;
    using Floats = std::array<float, capacity>;
    using Integers = std::array<std::int32_t, capacity>;
    using Points = std::array<Floats, 3>;

    struct RingVertex {
        Points position{};
        Integers normal_and_faces{};
    };

    /// The triangle from the hub to one vertex of the ring and the next. For a point at x,y from
    /// the hub, in the star's frame, each member gives `[0] * x + [1] * y`.
    struct FanTriangle {
        std::array<Floats, 2> first_share{};  ///< Barycentric.
        std::array<Floats, 2> second_share{};
        std::array<Floats, 2> height{};
    };

    alignas(64) Points center{};
    Integers ring_size{};
    std::array<RingVertex, max_ring> ring{};  ///< Anticlockwise.

    /// Out: the hub's place in the ring, or -1 if no fan will do.
    Integers hub{};
    /// Out: x and y across the star, and z along its mean normal.
    std::array<Points, 3> frame{};
    /// Out: by place in the ring. The two that touch the hub there mean nothing.
    std::array<FanTriangle, max_ring> fan{};

    std::size_t count = 0;
    std::size_t largest_ring = 0;

    [[nodiscard]] Vec3 axis(std::size_t lane, std::size_t number) const {
        return {frame[number][0][lane], frame[number][1][lane], frame[number][2][lane]};
    }
};

/// Vertices that have been removed, to be compared with one star's fan. Each array has room for
/// `padding` more than `count`, and the vertices there must be valid.
struct PointBatch {
    static constexpr std::size_t padding = 8;

    const GridVertex* vertices = nullptr;
    const std::int32_t* points = nullptr;  ///< In `vertices`.
    std::size_t count = 0;
    /// Out: the place in the ring of the fan's triangle that each lies over, or else is nearest to.
    std::int32_t* homes = nullptr;
    /// Out: the point's least barycentric share in that triangle; negative if it is outside.
    float* insides = nullptr;
};

/// How far points lie from a fan, along its star's normal. Neither is negative.
struct Heights {
    float above = 0;
    float below = 0;
    bool is_any_outside = false;
};

/// A point counts as outside a triangle if its least share is below this.
inline constexpr float outside_share = -1e-4F;

struct FanKernels {
    /// Chooses the hubs. No new edge may stray more than `bend` from its ends' tangent planes.
    void (*choose_fans)(StarBatch& stars, float bend);
    Heights (*measure_points)(const StarBatch& stars, std::size_t lane, const PointBatch& points);
    /// Writes the points of one home to `out`, and up to `padding` more. Returns how many.
    std::size_t (*select_points)(const PointBatch& points, std::int32_t home, std::int32_t* out);
};

[[nodiscard]] FanKernels fan_kernels_for(SimdLevel level);

}  // namespace karst::mesher
