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
    Vec3d home{0};
    Vec3d position{0};
    std::array<float, 4> rotation{};
    Vec3 scale{0};
    std::array<float, 4> data{};
    float footing = 0;  ///< On the generator that placed it. See Footings.
};

[[nodiscard]] std::uint32_t hash_of_layer(const InstanceLayer& layer);

/// The key of the attachment that keeps an instance with this home, in a world of this precision.
[[nodiscard]] int kept_key_of(const Vec3d& home, Precision precision);

/// Adds it to that attachment, unless that has its id.
void add_kept(const KeptInstance& instance, Precision precision, std::string& attachment);

/// The same for all the instances of another attachment with the same key.
void merge_kept(std::string_view other, std::string& attachment);

/// Those whose homes are in or near the box. Above LOD 0 the box must be a chunk's, and they are
/// looked for only where its surface is not the generator's.
[[nodiscard]] Result<std::vector<KeptInstance>> find_kept(const WorldState& world, const Box& box,
                                                          int lod);

}  // namespace karst::world
