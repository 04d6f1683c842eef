// The arithmetic of brushes and modifiers, on arrays.
#pragma once

#include <array>
#include <cstddef>

#include "karst/core/coordinates.hpp"
#include "karst/core/simd.hpp"

namespace karst::modifiers {

/// An array for each axis.
using Points = std::array<float*, 3>;

/// A ball that slides from one point to another, and changes size on the way.
struct Segment {
    Vec3 from{0};
    Vec3 along{0};
    float radius = 0;
    float growth = 0;
};

/// How a shape's distance is merged with the world's, where it is below `margin`.
struct Merge {
    float sign = 1;  ///< 1 adds the shape, and -1 removes it.
    float smoothness = 0;
    float margin = 0;
};

struct Kernels {
    /// A layer of a grid: each point is a row's start plus a column's step.
    void (*fill_layer)(const float* row_starts, std::size_t rows, const float* steps,
                       std::size_t columns, float* out);

    /// These two scale the distance. The second lowers what is there, so segments make a path.
    void (*box)(const Points& points, std::size_t count, const Vec3& half_size, float scale,
                float* distances);
    void (*segment)(const Points& points, std::size_t count, const Segment& segment, float scale,
                    float* distances);

    void (*merge)(const float* shape, std::size_t count, const Merge& merge, float* world);
};

[[nodiscard]] const Kernels& kernels_for(SimdLevel level);

}  // namespace karst::modifiers
