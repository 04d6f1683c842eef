// The simplifier's arithmetic, on vectors. All lengths are in cells.
//
// A vertex's star is the triangles round it, and its ring their other corners. Removing the vertex
// replaces the star by a fan: triangles that spread from one vertex of the ring, the hub.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "karst/core/mesh.hpp"
#include "karst/core/simd.hpp"

namespace karst::mesher {

struct GridVertex {
    Vec3 position{0};
    /// Three signed bytes of the normal, and in the highest a bit for each face of the chunk that
    /// the vertex lies in.
    std::uint32_t normal_and_faces = 0;

    [[nodiscard]] std::uint32_t faces() const { return normal_and_faces >> 24U; }
};

/// Stars that share no triangle and have rings of one size, one to a lane.
struct StarBatch {
    static constexpr std::size_t capacity = 16;
    static constexpr std::size_t max_ring = 12;
    using Vertices = std::array<GridVertex, capacity>;

    std::size_t count = 0;
    std::size_t ring_size = 0;
    alignas(64) Vertices center{};
    std::array<Vertices, max_ring> ring{};  ///< Anticlockwise.
};

/// A place in a ring, from a number below twice the ring's size. It needs no branch.
[[nodiscard]] inline std::size_t wrap_place(std::size_t place, std::size_t ring_size) {
    return std::min(place, place - ring_size);
}

/// The fans for a batch of stars, in the same lanes.
struct FanBatch {
    using Floats = std::array<float, StarBatch::capacity>;
    /// For a point at x,y from the hub, in the star's frame, it gives `[0] * x + [1] * y`.
    using Slopes = std::array<Floats, 2>;

    /// From the hub to one vertex of the ring and the next.
    struct FanTriangle {
        Slopes first_share{};  ///< Barycentric.
        Slopes second_share{};
        Slopes height{};
        /// The change of slope at its first edge: positive in a valley, negative on a ridge, and 0
        /// if that edge is not new.
        Floats kink{};
    };

    /// The hub's place in the ring, or -1 if no fan will do.
    alignas(64) std::array<std::int32_t, StarBatch::capacity> hub{};
    Floats deepest_valley{};  ///< The extremes of the kinks. Neither is negative.
    Floats sharpest_ridge{};
    /// Three axes: x and y across the star, and z along its mean normal.
    std::array<std::array<Floats, 3>, 3> frame{};
    /// By place in the ring. The two that touch the hub there mean nothing.
    std::array<FanTriangle, StarBatch::max_ring> triangles{};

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
    /// Out: the fan's triangle that each lies over, or else is nearest to, from 0 after the hub.
    std::int32_t* homes = nullptr;
    /// Out: the point's least barycentric share in that triangle; negative if it is outside.
    float* insides = nullptr;
};

/// How far points lie from a fan.
struct Heights {
    float above = 0;  ///< These two are along the star's normal, and not negative.
    float below = 0;
    float least_inside = 0;  ///< Of PointBatch::insides.
};

/// A point counts as outside a triangle if its least share is below this.
inline constexpr float outside_share = -1e-4F;

struct FanKernels {
    /// `cell` is in voxels, and `width`, of the chunk, in cells.
    void (*load_vertices)(const Mesh& mesh, float cell, float width, GridVertex* out);
    /// Chooses the hubs. No new edge may stray more than `bend` from its ends' tangent planes.
    void (*choose_fans)(const StarBatch& stars, float bend, FanBatch& fans);
    void (*measure_points)(const StarBatch& stars, const FanBatch& fans, std::size_t lane,
                           const PointBatch& points, Heights& heights);
    /// Writes the points to `out` by their homes, and up to `padding` more. `counts` gets how many
    /// each home has.
    void (*sort_points)(const PointBatch& points, std::span<std::uint32_t> counts,
                        std::int32_t* out);
};

[[nodiscard]] FanKernels fan_kernels_for(SimdLevel level);

}  // namespace karst::mesher
