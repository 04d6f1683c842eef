// Running a program on loose points, and bounding it over a box.
#pragma once

#include <span>

#include "graph/run/program.hpp"
#include "karst/core/box.hpp"
#include "karst/core/interval.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst::graph {

/// Writes each point's voxel to the same index of `out`, on the channels that the program has.
void evaluate_points(const Program& program, std::span<const Vec3> points, VoxelBuffer& out);

/// A range that holds the distance everywhere in the box.
[[nodiscard]] Interval bound_sdf(const Program& program, const Box& box);

/// For a shape. `inputs` has an array for each input of the tape.
void evaluate_distances(const Program& program, const std::array<const float*, input_count>& inputs,
                        std::span<float> distances);

}  // namespace karst::graph
