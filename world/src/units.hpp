// Between the host's units and voxels. Only the public interface converts; all else is in voxels.
#pragma once

#include "karst/modifiers/modifier.hpp"
#include "karst/streaming/viewer.hpp"
#include "karst/world/settings.hpp"
#include "karst/world/snapshot.hpp"

namespace karst::world {

[[nodiscard]] Result<> check(const SpaceSettings& settings);

/// With a size of 1, or any power of two, nothing is rounded.
struct Units {
    double voxel_size = 1;

    [[nodiscard]] double to_voxels(double length) const { return length / voxel_size; }
    [[nodiscard]] float to_voxels(float length) const {
        return static_cast<float>(to_voxels(static_cast<double>(length)));
    }
    [[nodiscard]] Vec3d to_voxels(const Vec3d& point) const { return point / voxel_size; }
    [[nodiscard]] Box to_voxels(const Box& box) const {
        return {to_voxels(box.min), to_voxels(box.max)};
    }
    [[nodiscard]] Transform to_voxels(const Transform& transform) const;
    [[nodiscard]] Viewer to_voxels(const Viewer& viewer) const;
    [[nodiscard]] Ray to_voxels(const Ray& ray) const;
    [[nodiscard]] Brush to_voxels(Brush brush) const;
    [[nodiscard]] Modifier to_voxels(Modifier modifier) const;

    [[nodiscard]] double from_voxels(double length) const { return length * voxel_size; }
    [[nodiscard]] float from_voxels(float length) const {
        return static_cast<float>(from_voxels(static_cast<double>(length)));
    }
    [[nodiscard]] Vec3d from_voxels(const Vec3d& point) const { return point * voxel_size; }
    [[nodiscard]] Box from_voxels(const Box& box) const {
        return {from_voxels(box.min), from_voxels(box.max)};
    }
};

}  // namespace karst::world
