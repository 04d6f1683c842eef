// A store in a folder of region files.
#pragma once

#include <functional>
#include <shared_mutex>

#include "core/src/box_tree.hpp"
#include "karst/streaming/save.hpp"
#include "streaming/src/save/region_files.hpp"

namespace karst::streaming {

class RegionStore final : public Store {
public:
    /// Errors start with the folder's name.
    [[nodiscard]] static Result<std::shared_ptr<RegionStore>> open(std::shared_ptr<Folder> folder,
                                                                   SaveAccess access);

    [[nodiscard]] Result<std::optional<std::string>> read(const ChunkKey& key) const override;
    [[nodiscard]] bool may_hold(const Box& box) const override;
    [[nodiscard]] Result<> commit(std::span<const Record> records) override;

    // For maintenance, on one thread.

    [[nodiscard]] const Manifest& manifest() const { return manifest_; }
    [[nodiscard]] const std::vector<std::string>& damaged_manifests() const {
        return damaged_manifests_;
    }
    [[nodiscard]] RegionReader& reader() const { return reader_; }

    /// Whether a writer has committed since this reader opened the save.
    [[nodiscard]] bool is_outdated() const;

    /// A commit that forgets whole regions.
    [[nodiscard]] Result<> drop(std::span<const ChunkKey> regions);

    /// A commit that moves everything into new files, with no gaps.
    [[nodiscard]] Result<> rewrite();

private:
    using RegionRecords = std::map<Slot, const Record*>;
    using Indexes = std::map<ChunkKey, std::string>;

    explicit RegionStore(std::shared_ptr<Folder> folder)
        : folder_(std::move(folder)), reader_(*folder_) {}

    [[nodiscard]] Result<> load(SaveAccess access);
    [[nodiscard]] Result<> transact(
        const std::function<Result<>(Manifest&, Indexes&)>& write_regions);
    [[nodiscard]] Result<> extend_region(const ChunkKey& region, const RegionRecords& records,
                                         Manifest& next, Indexes& indexes);
    [[nodiscard]] Result<> write_spares(const Indexes& indexes, Manifest& next);
    [[nodiscard]] Result<> publish(Manifest next);
    void adopt(Manifest next);
    void remove_unused_files();

    std::shared_ptr<Folder> folder_;
    std::unique_ptr<File> lock_;  ///< Null for a reader.
    mutable RegionReader reader_;
    std::vector<std::string> damaged_manifests_;

    /// Whether both manifests on the disk are sure to be `manifest_`. Until they are, space that
    /// it does not use may still belong to the commit that a crash would bring back.
    bool is_settled_ = false;

    /// Shared while reading a block, so that the next commit cannot reuse its space meanwhile.
    mutable std::shared_mutex reading_;
    Manifest manifest_;

    mutable std::mutex space_mutex_;
    BoxTree<bool> space_;
};

}  // namespace karst::streaming
