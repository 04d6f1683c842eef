// One tree, rock or tuft of grass.
#pragma once

#include <array>
#include <cstdint>

#include "karst/core/coordinates.hpp"

namespace karst {

struct Instance {
    std::uint64_t id = 0;     ///< The same in every run and at every LOD.
    std::uint32_t layer = 0;  ///< Among Scatter::layers().
    Vec3d position{0.0};
    std::array<float, 4> rotation{0, 0, 0, 1};  ///< A quaternion: x, y, z, w.
    Vec3 scale{1};
    std::array<float, 4> data{};

    /// Where it was put, before any ApplyTranslation. It belongs to the box that holds this.
    Vec3d home{0.0};
    bool is_grounded = false;  ///< Whether its home is on a surface, and so can be undermined.

    friend bool operator==(const Instance&, const Instance&) = default;
};

}  // namespace karst
