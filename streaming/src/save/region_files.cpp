#include "streaming/src/save/region_files.hpp"

#include "core/src/fail.hpp"

namespace karst::streaming {
namespace {

std::uint64_t end_of(const std::vector<Extent>& extents) {
    std::uint64_t end = 0;
    for (const Extent& extent : extents) {
        end = std::max(end, extent.offset + extent.size);
    }
    return end;
}

/// A save that lacks a file which its manifest names is there, but damaged.
Error missing_as_damage(Error error) {
    if (error.code == ErrorCode::not_found) {
        error.code = ErrorCode::damaged;
    }
    return error;
}

}  // namespace

Result<std::string> RegionReader::read(const std::string& file, const Extent& extent) {
    std::shared_ptr<const File> opened = files_.find(file);
    if (opened == nullptr) {
        KARST_ASSIGN(opened, folder_.open(file, Folder::Access::read).map_error(missing_as_damage));
        files_.insert(file, opened);
    }
    // No length is trusted beyond the size of the file.
    KARST_ASSIGN(const std::uint64_t size, opened->size());
    if (extent.offset > size || extent.size > size - extent.offset) {
        return fail(ErrorCode::damaged, "the file is cut short");
    }
    KARST_ASSIGN(std::string bytes, opened->read(extent.offset, extent.size));
    if (bytes.size() != extent.size || checksum_of(bytes) != extent.checksum) {
        return fail(ErrorCode::damaged, "the checksum is wrong");
    }
    return bytes;
}

Result<std::shared_ptr<const RegionIndex>> RegionReader::index(const Manifest& manifest,
                                                               const ChunkKey& region) {
    const RegionEntry& entry = manifest.regions.at(region);
    const std::tuple key(region, entry.file, entry.index.offset, entry.index.checksum);
    if (std::shared_ptr<const RegionIndex> known = indexes_.find(key)) {
        return known;
    }
    Result<std::string> bytes = read(file_name_of(region, entry), entry.index);
    if (!bytes) {
        const Error first = bytes.error();
        bytes = read(manifest.spare_file_name(), entry.spare_index);
        if (!bytes) {
            return tl::unexpected(first);
        }
    }
    std::optional<RegionIndex> index = RegionIndex::decode(*bytes);
    if (!index) {
        return fail(ErrorCode::damaged, "it is malformed");
    }
    auto shared = std::make_shared<const RegionIndex>(std::move(*index));
    indexes_.insert(key, shared, 2 * bytes->size() + 256);
    return shared;
}

FileExtender::FileExtender(std::unique_ptr<File> file, std::string name, std::uint64_t size,
                           std::vector<Extent> used)
    : file_(std::move(file)),
      name_(std::move(name)),
      size_at_open_(size),
      end_(end_of(used)),
      free_(std::move(used)) {}

Result<FileExtender> FileExtender::open(Folder& folder, std::string name,
                                        std::vector<Extent> used) {
    KARST_ASSIGN(auto file, within(name, folder.open(name, Folder::Access::write)));
    // No extent is trusted beyond the size of the file, where there is nothing to protect.
    KARST_ASSIGN(const std::uint64_t size, within(name, file->size()));
    for (Extent& extent : used) {
        extent.offset = std::min(extent.offset, size);
        extent.size =
            static_cast<std::uint32_t>(std::min<std::uint64_t>(extent.size, size - extent.offset));
    }
    return FileExtender(std::move(file), std::move(name), size, std::move(used));
}

Result<Extent> FileExtender::add(std::string_view bytes) {
    const Extent extent{free_.take(bytes.size()), static_cast<std::uint32_t>(bytes.size()),
                        checksum_of(bytes)};
    if (extent.offset != pending_offset_ + pending_.size() || pending_.size() > 1U << 20U) {
        KARST_TRY(flush());
        pending_offset_ = extent.offset;
    }
    pending_ += bytes;
    end_ = std::max(end_, extent.offset + extent.size);
    return extent;
}

Result<> FileExtender::flush() {
    return pending_.empty()
               ? Result<>()
               : within(name_, file_->write(pending_offset_, std::exchange(pending_, {})));
}

Result<> FileExtender::finish() {
    KARST_TRY(flush());
    // Nothing was written beyond end_, so only what was there before can reach past it.
    if (size_at_open_ > end_) {
        KARST_TRY(within(name_, file_->truncate(end_)));
    }
    return within(name_, file_->sync());
}

}  // namespace karst::streaming
