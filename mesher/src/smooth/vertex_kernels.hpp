// The mesher's arithmetic, on vectors.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "karst/core/simd.hpp"

namespace karst::mesher {

/// Edges that the surface crosses, one to an index.
struct VertexBatch {
    static constexpr std::size_t capacity = 128;
    using Floats = std::array<float, capacity>;

    /// What is known at one end of the edges.
    struct End {
        alignas(64) Floats distance{};
        std::array<Floats, 3> gradient{};
    };

    std::array<End, 2> ends;

    /// Out: how far along its edge each vertex lies. It is a multiple of 1/4096, so positions are
    /// exact in floats at every LOD, and at least 1/256 from the ends, so no two vertices meet.
    Floats share{};
    /// Out: of length 1, or all 0 where the gradient gives no direction.
    std::array<Floats, 3> normal{};
};

struct Kernels {
    /// Sets bit i % 8 of byte i / 8 to whether distance i is matter. Writes whole 8-byte words.
    void (*find_matter)(const float* distances, std::size_t count, std::uint8_t* bits);
    void (*place_vertices)(VertexBatch& batch, std::size_t count);
};

[[nodiscard]] Kernels kernels_for(SimdLevel level);

}  // namespace karst::mesher
