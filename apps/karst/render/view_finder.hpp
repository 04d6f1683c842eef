// Choosing a view that shows a world well.
#pragma once

#include "render/landscape.hpp"

namespace karst::cli {

/// Above open ground near the origin, or far enough from a round world to see all of it.
[[nodiscard]] Vec3d choose_eye(const Generator& generator, const Landscape& landscape);

/// A direction from the eye that has ground in most of the picture and sky above it.
[[nodiscard]] Vec3 choose_direction(const Generator& generator, const Landscape& landscape,
                                    const Vec3d& eye);

}  // namespace karst::cli
