// Converting what players did in godot_voxel.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "karst/core/result.hpp"

namespace karst {

struct ImportedSave {
    std::size_t blocks = 0;
    std::vector<std::string> warnings;  ///< What Karst has no place for.
};

/// From the folder of a VoxelStreamRegionFiles to a new save. godot_voxel stores whole blocks, so
/// all their voxels count as edited. The target appears complete, or not at all.
[[nodiscard]] Result<ImportedSave> import_godot_save(const std::filesystem::path& source,
                                                     const std::filesystem::path& target);

}  // namespace karst
