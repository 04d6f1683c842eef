#include "world/src/units.hpp"

#include "core/src/fail.hpp"

namespace karst::world {

Result<> check(const SpaceSettings& settings) {
    if (!(settings.voxel_size >= 0x1p-20 && settings.voxel_size <= 0x1p20)) {
        return fail("the voxel size is ", settings.voxel_size, "; use 0.000001 to 1000000");
    }
    if (!settings.bounds) {
        return {};
    }
    for (int axis = 0; axis < 3; ++axis) {
        const double low = settings.bounds->min[axis];
        const double high = settings.bounds->max[axis];
        if (!(low < high)) {
            return fail("the world's bounds go from ", low, " to ", high, " along ", "xyz"[axis],
                        "; make the first less than the second");
        }
    }
    return {};
}

/// A shape is in the space that its transform maps, so the transform alone is converted.
Transform Units::to_voxels(const Transform& transform) const {
    const auto& [x, y, z] = transform.basis;
    return {to_voxels(transform.origin), {to_voxels(x), to_voxels(y), to_voxels(z)}};
}

Viewer Units::to_voxels(const Viewer& viewer) const {
    return {to_voxels(viewer.position), to_voxels(viewer.view_distance),
            to_voxels(viewer.collision_distance)};
}

Ray Units::to_voxels(const Ray& ray) const {
    return {to_voxels(ray.origin), ray.direction, to_voxels(ray.max_distance)};
}

Brush Units::to_voxels(Brush brush) const {
    brush.transform = to_voxels(brush.transform);
    brush.smoothness = to_voxels(brush.smoothness);
    brush.amount = to_voxels(brush.amount);
    if (brush.falloff) {
        brush.falloff = to_voxels(*brush.falloff);
    }
    return brush;
}

Modifier Units::to_voxels(Modifier modifier) const {
    modifier.transform = to_voxels(modifier.transform);
    modifier.smoothness = to_voxels(modifier.smoothness);
    return modifier;
}

}  // namespace karst::world
