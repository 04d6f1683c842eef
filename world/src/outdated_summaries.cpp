#include "world/src/outdated_summaries.hpp"

#include <map>

#include "streaming/src/blocks/summary.hpp"

namespace karst::world {

using streaming::block_shift;

/// Blocks that lie together are marked as one box.
void OutdatedSummaries::add_dependents(std::span<const Vec3i> blocks, std::uint64_t edit) {
    constexpr int cluster_shift = 3;
    Vec3i lowest(outermost_voxel >> block_shift);
    for (const Vec3i& index : blocks) {
        lowest = glm::min(lowest, index);
    }
    std::map<ChunkKey, VoxelRange> clusters;
    for (const Vec3i& index : blocks) {
        VoxelRange& voxels = clusters[{(index - lowest) >> cluster_shift}];
        voxels = voxels | VoxelRange::cube(index, block_shift);
    }
    for (const auto& [place, voxels] : clusters) {
        add_dependents(voxels, edit);
    }
}

void OutdatedSummaries::add_dependents(VoxelRange voxels, std::uint64_t edit) {
    for (int lod = 1; lod < max_lod_count; ++lod) {
        voxels = streaming::dependents_of(voxels);
        for (const Vec3i& index : voxels.cubes(block_shift)) {
            add({index, lod}, voxels & VoxelRange::cube(index, block_shift), edit);
        }
    }
}

void OutdatedSummaries::add(const ChunkKey& key, const VoxelRange& voxels, std::uint64_t edit) {
    if (!voxels.empty()) {
        Mark& mark = marks_[key];
        mark = {mark.voxels | voxels, edit};
    }
}

OutdatedSummaries::Mark OutdatedSummaries::find(const ChunkKey& key) const {
    const auto found = key.lod > 0 ? marks_.find(key) : marks_.end();
    return found != marks_.end() ? found->second : Mark{};
}

std::vector<ChunkKey> OutdatedSummaries::keys() const {
    std::vector<ChunkKey> all;
    all.reserve(marks_.size());
    for (const auto& [key, mark] : marks_) {
        all.push_back(key);
    }
    return all;
}

}  // namespace karst::world
