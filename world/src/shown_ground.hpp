// Keeping the ground that a player has seen, so that a later generator does not change it.
//
// A commit freezes that ground in the background, while the host goes on editing. So the frozen
// voxels are added twice, each time underneath the edits that there are: to the moment of the
// commit, which gives the blocks to store, and to the living world. Where nothing was edited
// meanwhile, both give the same block, and it counts as saved.
#pragma once

#include <map>

#include "world/src/volume.hpp"

namespace karst::world {

/// For blocks of LOD 0, the generator and the modifiers with which each was last shown.
using ShownGround = std::map<ChunkKey, std::shared_ptr<const WorldState>>;

struct KeptGround {
    /// What the store needs in order to hold the moment with the ground frozen.
    KeyedBlocks blocks;
    /// Ground that cannot be read is left out, since it must not stop the edits from being saved.
    std::optional<Error> first_failure;
};

/// Freezes the ground in the volume, and in a moment of it.
[[nodiscard]] Result<KeptGround> keep_shown_ground(const ShownGround& shown, const Moment& moment,
                                                   Volume& volume);

}  // namespace karst::world
