// A shape, placed in the world.
#pragma once

#include <span>

#include "karst/core/block_request.hpp"
#include "karst/core/interval.hpp"
#include "karst/core/transform.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "karst/modifiers/shape.hpp"
#include "modifiers/src/kernels.hpp"
#include "modifiers/src/shapes/segment_finder.hpp"

namespace karst::modifiers {

/// A position gives the same bits as part of any block and as a point. Positions are taken
/// relative to the shape in doubles, so it is as precise far from the origin as near it.
///
/// A shape changes voxels only where its distance is below a margin. Beyond that it would change
/// no sign, and ever more voxels. So there, a block of a long path may give any greater distance.
class Stamp {
public:
    /// The margin is more than the fillet, by a shell that grows with the shape within the given
    /// range, since coarse LODs find the surface from voxels that are far apart.
    [[nodiscard]] static Result<Stamp> create(Shape shape, const Transform& transform,
                                              float smoothness, Interval shell, SimdLevel simd,
                                              Precision precision = Precision::floats);

    [[nodiscard]] const Box& bounds() const { return bounds_; }
    [[nodiscard]] const Box& reach() const { return reach_; }  ///< With the margin.
    [[nodiscard]] float margin() const { return margin_; }
    /// The distance below which it replaces the world: a graph does so all over its bounds.
    [[nodiscard]] float extent() const { return graph_ ? elsewhere : margin_; }
    [[nodiscard]] float thickness() const { return thickness_; }  ///< Half of its least width.
    [[nodiscard]] bool may_read_the_world() const { return graph_ != nullptr; }
    [[nodiscard]] const Kernels& kernels() const { return *kernels_; }

    /// `world` holds the distances that are there already, for graphs to read. Where a graph does
    /// not apply, its distance is `elsewhere`.
    void distances(const BlockRequest& block, std::span<const float> world,
                   std::span<float> out) const;
    void distances(std::span<const Vec3d> points, std::span<const float> world,
                   std::span<float> out) const;

    /// Holds the distance at every point of the box.
    [[nodiscard]] Interval range(const Box& box) const;

    /// More than any distance that a graph gives.
    static constexpr float elsewhere = 2 * far_distance;

private:
    Stamp() = default;

    [[nodiscard]] Result<Box> adopt(Shape shape);
    [[nodiscard]] Result<> place(const Box& local, const Transform& transform);
    [[nodiscard]] float term(int local_axis, int world_axis, double coordinate) const;
    [[nodiscard]] bool is_long_path() const { return segments_.size() > 8; }
    template <class Visit>
    void for_each_layer(const BlockRequest& block, const Visit& visit) const;
    void path_distances(const BlockRequest& block, std::span<float> out) const;
    void evaluate(const Points& points, const float* world, std::span<float> out) const;

    // One of these four describes the shape, around `anchor_`.
    std::vector<Segment> segments_;
    Vec3 half_size_{0};
    MeshShape::Pointer mesh_;
    GraphShape::Pointer graph_;
    SegmentFinder finder_;  ///< Of a long path.

    Vec3d anchor_{0};                 ///< In the shape's own space, and then in the world.
    std::array<Vec3d, 3> inverse_{};  ///< The rows of the matrix from the world to the shape.
    float scale_ = 1;
    float steepness_ = 1;
    float thickness_ = 0;
    float margin_ = 0;
    Precision precision_ = Precision::floats;  ///< Of the world; it says how far out it may be.
    Box bounds_;
    Box reach_;
    const Kernels* kernels_ = nullptr;
};

}  // namespace karst::modifiers
