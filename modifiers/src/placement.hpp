// Adding and removing a shape, which brushes and modifiers do alike, and a modifier's paint.
#pragma once

#include "karst/modifiers/modifier.hpp"
#include "modifiers/src/shapes/stamp.hpp"

namespace karst::modifiers {

struct Placement {
    ModifierMode mode = ModifierMode::add;
    float smoothness = 0;
    std::optional<std::uint8_t> material;
    std::optional<std::uint16_t> type;
    std::optional<Color> color;
};

/// Merges a stamp's distances into the voxels from index `first` on. `channels` are those to
/// change; the distance is read for materials and colours if it is among them.
void place(const Placement& placement, const Stamp& stamp, std::span<const float> shape,
           ChannelSet channels, VoxelBuffer& voxels, std::size_t first);

}  // namespace karst::modifiers
