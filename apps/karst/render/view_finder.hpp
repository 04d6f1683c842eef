// Choosing a view that shows a world well.
#pragma once

#include "render/landscape.hpp"
#include "stage.hpp"

namespace karst::cli {

/// Above open ground near the origin, or far enough from a round world to see all of it.
[[nodiscard]] Vec3d choose_eye(const Generator& generator, const Landscape& landscape);

struct ChosenView {
    Vec3d eye{0};
    std::optional<Vec3d> look;  ///< Without one, choose_direction() suits the eye.
};

/// From `eye`, unless the ground would be beyond `view_distance`, or is somewhere else. Then the
/// eye goes to it.
[[nodiscard]] ChosenView choose_view(const Generator& generator, const Landscape& landscape,
                                     const Vec3d& eye, double view_distance);

/// Whether the ground straight below the eye is too far off to be seen.
[[nodiscard]] bool is_too_high(const Generator& generator, const Landscape& landscape,
                               const Vec3d& eye, double view_distance);

/// A direction from the eye that has ground in most of the picture and sky above it.
[[nodiscard]] Vec3 choose_direction(const Generator& generator, const Landscape& landscape,
                                    const Vec3d& eye);

/// For a round world, sees far enough to show all of it, or of a vast one all that is above the
/// horizon, with LODs to match. It keeps what the options give.
void reach_whole_world(const WorldOptions& options, const Landscape& landscape, const Vec3d& eye,
                       WorldSetup& setup);

}  // namespace karst::cli
