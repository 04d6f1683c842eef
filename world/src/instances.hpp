// A world's instances: those that its graph scatters, as edits have left them.
#pragma once

#include "karst/modifiers/edit.hpp"
#include "world/src/world_state.hpp"

namespace karst::world {

/// Whether an instance is undermined follows from the voxels, so it needs no record of its own: it
/// holds after a reload, and is undone with the edit.
[[nodiscard]] Result<std::vector<Instance>> instances_in(const WorldState& world, Purpose purpose,
                                                         const Box& box, int lod);

[[nodiscard]] Result<Patches> patches_for(const WorldState& world, const ChangeInstance& change);

/// Adds patches that store the instances that stand in these voxels. See kept_instances.hpp.
[[nodiscard]] Result<> keep_instances(const WorldState& world, const VoxelRange& voxels,
                                      Patches& patches);

}  // namespace karst::world
