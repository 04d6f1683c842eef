// A godot_voxel save of either kind, open for reading.
#pragma once

#include <filesystem>
#include <vector>

#include "formats/src/godot/save/save_blocks.hpp"

namespace karst::formats::godot {

/// How every SQLite file starts.
inline constexpr std::string_view sqlite_mark = "SQLite format 3";

/// Only LOD 0 is read; Karst derives the others.
struct SavedWorld {
    /// It is given a block, and its first voxel.
    using Visit = std::function<Result<>(const SavedBlock&, const Vec3d& corner)>;

    /// Each visits the blocks of one part of the world, which is small enough to keep in memory.
    std::vector<std::function<Result<>(const Visit&)>> parts;
    bool has_instances = false;
};

/// The folder of a VoxelStreamRegionFiles.
[[nodiscard]] Result<SavedWorld> open_region_files(const std::filesystem::path& folder);

/// The database of a VoxelStreamSQLite. It is never written to.
[[nodiscard]] Result<SavedWorld> open_database(const std::filesystem::path& file);

}  // namespace karst::formats::godot
