// A depth buffer cannot tell a pebble from its ground and also a far mountain from the sea. So a
// very deep view is drawn in slices, the farthest first, each with all of the buffer's precision.
#pragma once

#include <glm/mat4x4.hpp>
#include <vector>

namespace karst::viewer {

/// Perspective cameras that each see one slice of what `camera` sees, the farthest first. That
/// must have the eye at its origin. Up to a view distance of 65,536, it is the only one.
[[nodiscard]] std::vector<glm::mat4> depth_slices(const glm::mat4& camera, double view_distance);

}  // namespace karst::viewer
