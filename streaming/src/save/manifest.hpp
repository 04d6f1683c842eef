// The list of a save's regions. Replacing it is what makes a commit happen.
#pragma once

#include "karst/streaming/folder.hpp"
#include "streaming/src/save/region_index.hpp"

namespace karst::streaming {

struct RegionEntry {
    std::uint64_t file = 0;  ///< The commit that began its file.
    Extent index;            ///< In that file.
    Extent spare_index;      ///< The same bytes, in the file of spare indexes.
    /// The lowest and the highest x, y and z among its blocks, counted from its corner.
    std::array<std::uint8_t, 6> hull{};
};

struct Manifest {
    std::uint64_t commit = 0;
    std::uint64_t spare_file = 0;  ///< The commit that began the file of spare indexes.
    std::map<ChunkKey, RegionEntry> regions;

    [[nodiscard]] std::string spare_file_name() const;
};

[[nodiscard]] std::string file_name_of(const ChunkKey& region, const RegionEntry& entry);

/// Whether a name is that of a region file or a file of spare indexes, in use or not.
[[nodiscard]] bool is_data_file(std::string_view name);

/// The first is the truth. The second serves if the first is damaged.
inline constexpr std::array<const char*, 2> manifest_names{"manifest", "manifest.spare"};

struct FoundManifest {
    std::optional<Manifest> manifest;  ///< None if the folder holds no save.
    std::vector<std::string> damaged;  ///< Names from manifest_names.
};

/// Fails if there is a save but no manifest can be read, or if it is of a later format.
[[nodiscard]] Result<FoundManifest> read_manifest(Folder& folder);

/// Writes the file under a temporary name, syncs it, and renames it. The folder is not synced.
[[nodiscard]] Result<> replace_file(Folder& folder, const std::string& name,
                                    std::string_view bytes);

[[nodiscard]] std::string encode(const Manifest& manifest);

[[nodiscard]] Result<std::string> read_whole(Folder& folder, const std::string& name);

}  // namespace karst::streaming
