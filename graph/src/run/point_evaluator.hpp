// Running a program on loose points, and bounding it over a box. A program that computes in floats
// rounds points that are doubles.
#pragma once

#include <span>

#include "graph/src/run/program.hpp"
#include "graph/src/tape/native.hpp"
#include "karst/core/box.hpp"
#include "karst/core/interval.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst::graph {

/// Writes each point's voxel to the same index of `out`, on the channels that the program has.
void evaluate_points(const Program& program, std::span<const Vec3> points, VoxelBuffer& out,
                     int lod = 0);
void evaluate_points(const Program& program, std::span<const Vec3d> points, VoxelBuffer& out,
                     int lod = 0);

/// A range that holds the distance everywhere in the box.
[[nodiscard]] Interval bound_sdf(const Program& program, const Box& box,
                                 int coarsest_lod = max_view_lod_count - 1);

/// The same for the type, at any LOD.
[[nodiscard]] Interval bound_type(const Program& program, const Box& box,
                                  PreviousPass* previous = nullptr);

/// Writes Outputs::values of the first point, then those of the next, and so on.
void evaluate_values(const Program& program, std::span<const Vec3> points, std::span<float> out,
                     const RunContext& context = {});
void evaluate_values(const Program& program, std::span<const Vec3d> points, std::span<float> out,
                     const RunContext& context = {});

/// For a shape. `inputs` has an array for each input of the tape.
void evaluate_distances(const Program& program, const std::array<const float*, input_count>& inputs,
                        std::span<float> distances);

}  // namespace karst::graph
