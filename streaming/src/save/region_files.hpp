// Reading and writing the data files of a save.
#pragma once

#include "core/src/recent_cache.hpp"
#include "streaming/src/save/manifest.hpp"

namespace karst::streaming {

/// Thread-safe. It keeps a few files open and a few indexes in memory, however large the save is.
class RegionReader {
public:
    explicit RegionReader(Folder& folder) : folder_(folder) {}

    /// Checks the bytes against their checksum. Errors give only the cause.
    [[nodiscard]] Result<std::string> read(const std::string& file, const Extent& extent);

    /// From the region file, or else from the spare.
    [[nodiscard]] Result<std::shared_ptr<const RegionIndex>> index(const Manifest& manifest,
                                                                   const ChunkKey& region);

    /// Call when files may have been removed.
    void close_files() { files_.clear(); }

private:
    Folder& folder_;
    RecentCache<std::string, File> files_{32};
    RecentCache<std::tuple<ChunkKey, std::uint64_t, std::uint64_t, std::uint32_t>, RegionIndex>
        indexes_{std::size_t{8} << 20U};
};

/// Adds to a file without touching what is in use in it.
class FileExtender {
public:
    [[nodiscard]] static Result<FileExtender> open(Folder& folder, std::string name,
                                                   std::vector<Extent> used);

    [[nodiscard]] Result<Extent> add(std::string_view bytes);

    /// Cuts off the free space at the end, and syncs.
    [[nodiscard]] Result<> finish();

private:
    FileExtender(std::unique_ptr<File> file, std::string name, std::uint64_t size,
                 std::vector<Extent> used);
    [[nodiscard]] Result<> flush();

    std::unique_ptr<File> file_;
    std::string name_;
    std::uint64_t size_at_open_ = 0;
    std::uint64_t end_ = 0;  ///< Of the last extent in use.
    FreeSpace free_;
    std::string pending_;  ///< Neighbours are written together.
    std::uint64_t pending_offset_ = 0;
};

}  // namespace karst::streaming
