// The unit vectors that place cellular noise's points and give warps their directions.
#pragma once

#include <array>
#include <cstddef>

namespace karst::noise {

inline constexpr std::size_t random_vector_count = 256;

extern const std::array<float, random_vector_count * 2> random_vectors_2d;
extern const std::array<float, random_vector_count * 4> random_vectors_3d;  ///< x, y, z, 0.

/// The bits of a hash that are the position of a vector in random_vectors().
template <std::size_t D>
inline constexpr unsigned random_vector_mask = (random_vector_count - 1) << (D - 1);

template <std::size_t D>
const float* random_vectors() {
    return D == 2 ? random_vectors_2d.data() : random_vectors_3d.data();
}

}  // namespace karst::noise
