// Baking voxels into a save that other processes bake into too.
#pragma once

#include <filesystem>
#include <mutex>

#include "core/src/voxel_range.hpp"
#include "karst/terrain/settings.hpp"

namespace karst::cli {

/// Generating and compressing take the time, and happen without the save. Its lock is held only
/// for the commit of each tile. What the save holds already is kept. Thread-safe.
class SaveBaker {
public:
    SaveBaker(TerrainSettings settings, std::filesystem::path save)
        : settings_(std::move(settings)), save_(std::move(save)) {}

    /// Returns false if the save had every voxel of the tile already.
    [[nodiscard]] Result<bool> bake(const VoxelRange& tile);

private:
    [[nodiscard]] Result<std::shared_ptr<Store>> wait_for_save() const;
    [[nodiscard]] bool is_baked(const VoxelRange& tile) const;

    TerrainSettings settings_;
    std::filesystem::path save_;
    std::mutex mutex_;
};

}  // namespace karst::cli
