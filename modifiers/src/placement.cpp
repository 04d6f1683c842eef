#include "modifiers/src/placement.hpp"

#include "modifiers/src/painting.hpp"

namespace karst::modifiers {
namespace {

/// The new matter takes the value, and so does the air that is now nearest to it, since vertices
/// blend both ends of their edges. Matter that was there keeps its own.
template <class T>
void coat(const Stamp& stamp, std::span<const float> shape, const float* world, T value, T* out) {
    for (std::size_t i = 0; i < shape.size(); ++i) {
        const bool covered = world == nullptr ? shape[i] <= 0
                                              : shape[i] < std::min(world[i], stamp.margin()) &&
                                                    !is_matter(world[i]);
        out[i] = covered ? value : out[i];
    }
}

/// Air takes the material too, since vertices blend both ends of their edges.
void paint_inside(const Placement& placement, std::span<const float> shape, ChannelSet channels,
                  VoxelBuffer& voxels, std::size_t first) {
    for (std::size_t i = 0; i < shape.size(); ++i) {
        if (!(shape[i] <= 0)) {
            continue;
        }
        const std::size_t at = first + i;
        const float depth =
            placement.smoothness > 0 ? std::min(-shape[i] / placement.smoothness, 1.0F) : 1;
        const float share = depth * depth * (3 - 2 * depth);
        if (channels.materials && placement.material && share > 0) {
            MaterialBlend& blend = voxels.materials.edit()[at];
            blend = painted(blend, *placement.material, share);
        }
        if (channels.type && placement.type &&
            (channels.sdf ? is_matter(voxels.sdf[at]) : voxels.type[at] != 0)) {
            voxels.type.edit()[at] = *placement.type;
        }
    }
}

}  // namespace

void place(const Placement& placement, const Stamp& stamp, std::span<const float> shape,
           ChannelSet channels, VoxelBuffer& voxels, std::size_t first) {
    if (placement.mode == ModifierMode::paint) {
        paint_inside(placement, shape, channels, voxels, first);
        return;
    }
    const bool removes = placement.mode == ModifierMode::remove;
    float* const world = channels.sdf ? &voxels.sdf.edit()[first] : nullptr;
    if (channels.materials && placement.material && !removes) {
        coat(stamp, shape, world, MaterialBlend::only(*placement.material),
             &voxels.materials.edit()[first]);
    }
    if (channels.color && placement.color && !removes) {
        coat(stamp, shape, world, *placement.color, &voxels.color.edit()[first]);
    }
    if (channels.type && (removes || placement.type)) {
        const std::uint16_t type = removes ? 0 : *placement.type;
        coat(stamp, shape, nullptr, type, &voxels.type.edit()[first]);
    }
    if (channels.sdf && placement.mode == ModifierMode::replace) {
        for (std::size_t i = 0; i < shape.size(); ++i) {
            world[i] = shape[i] < stamp.extent() ? shape[i] : world[i];
        }
    } else if (channels.sdf) {
        const Merge merge{removes ? -1.0F : 1.0F, placement.smoothness, stamp.margin()};
        stamp.kernels().merge(shape.data(), shape.size(), merge, world);
    }
}

}  // namespace karst::modifiers
