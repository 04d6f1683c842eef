// Converting what players did in godot_voxel.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "karst/streaming/store.hpp"

namespace karst {

struct ImportedSave {
    std::size_t blocks = 0;
    std::vector<std::string> warnings;  ///< What Karst has no place for.
};

/// Whether it is the folder of a VoxelStreamRegionFiles, or an SQLite database.
[[nodiscard]] bool is_godot_save(const std::filesystem::path& path);

/// From the folder of a VoxelStreamRegionFiles or the database of a VoxelStreamSQLite to a new
/// save. godot_voxel stores whole blocks, so all their voxels count as edited. Their metadata
/// becomes attachments. The source is only read, and the target appears complete, or not at all.
[[nodiscard]] Result<ImportedSave> import_godot_save(const std::filesystem::path& source,
                                                     const std::filesystem::path& target);

/// The same into any store, in several commits.
[[nodiscard]] Result<ImportedSave> import_godot_save_to_store(const std::filesystem::path& source,
                                                              const std::shared_ptr<Store>& target);

}  // namespace karst
