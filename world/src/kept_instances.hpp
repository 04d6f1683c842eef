// The instances that frozen ground keeps.
//
// Instances are placed on the generator's surface, so a new generator would leave frozen ground
// bare. Freezing therefore stores the instances that stand there. A stored one is shown only once
// the generator's ground has left it. Until then the generator's own are, so changes to a graph's
// foliage still reach frozen ground.
#pragma once

#include "world/src/world_state.hpp"

namespace karst::world {

struct KeptInstance {
    std::uint64_t id = 0;
    std::uint32_t layer_name = 0;  ///< A hash, since layers may be renumbered.
    Vec3 home{0};
    Vec3 position{0};
    std::array<float, 4> rotation{};
    Vec3 scale{0};
    std::array<float, 4> data{};
    float footing = 0;  ///< On the generator that placed it. See Footings.
};

[[nodiscard]] std::uint32_t hash_of_layer(const InstanceLayer& layer);

/// Of one of a block's kept_attachments.
[[nodiscard]] std::vector<KeptInstance> kept_in(std::string_view attachment);

/// Leaves it as it is if it has that id.
void add_kept(const KeptInstance& instance, std::string& attachment);

/// Those whose homes are in or near the box. Above LOD 0 the box must be a chunk's, and they are
/// looked for only where its surface is not the generator's.
[[nodiscard]] Result<std::vector<KeptInstance>> find_kept(const WorldState& world, const Box& box,
                                                          int lod);

}  // namespace karst::world
