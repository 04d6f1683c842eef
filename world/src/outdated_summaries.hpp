// Which coarse voxels have not caught up with the edits under them.
//
// Summarising an edit at every LOD would take far longer than the edit, and most coarse blocks are
// not looked at before the next one. So an edit only notes here what it outdates. Whoever first
// needs such a block works it out: a worker that meshes it, or a commit.
#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "core/src/voxel_range.hpp"
#include "karst/core/chunk_key.hpp"

namespace karst::world {

class OutdatedSummaries {
public:
    struct Mark {
        VoxelRange voxels;            ///< Of one block, on its lattice.
        std::uint64_t last_edit = 0;  ///< The number of the last edit that outdated any.
    };

    /// Marks all that depends on these blocks of LOD 0. Too many marks do no harm, so it need not
    /// be taken back if it, or the edit, fails.
    void add_dependents(std::span<const Vec3i> blocks, std::uint64_t edit);

    void add(const ChunkKey& key, const VoxelRange& voxels, std::uint64_t edit);
    void erase(const ChunkKey& key) { marks_.erase(key); }

    /// It has no voxels if the block is up to date.
    [[nodiscard]] Mark find(const ChunkKey& key) const;
    [[nodiscard]] std::vector<ChunkKey> keys() const;

private:
    void add_dependents(VoxelRange voxels, std::uint64_t edit);

    std::unordered_map<ChunkKey, Mark> marks_;
};

}  // namespace karst::world
