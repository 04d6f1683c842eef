// One GLSL function for each noise and warp, with its settings written in.
#pragma once

#include <span>
#include <string>

#include "glsl/src/library.hpp"
#include "noise/src/noise_plan.hpp"
#include "noise/src/warp_plan.hpp"

namespace karst::glsl {

/// Defines `float name(vec2 point)`, or the same for a vec3. With `octaves_by_lod`, it sums only as
/// many octaves as that gives for the LOD.
[[nodiscard]] std::string noise_function(const std::string& name, const noise::NoisePlan& plan,
                                         std::size_t axes, std::span<const int> octaves_by_lod,
                                         Library& library);

/// Defines `vec2 name(vec2 start)`, which gives the moved point, or the same for a vec3.
[[nodiscard]] std::string warp_function(const std::string& name, const noise::WarpPlan& plan,
                                        const WarpSettings& settings, std::size_t axes,
                                        Library& library);

}  // namespace karst::glsl
