#include "streaming/src/save/region_store.hpp"

#include <set>

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "streaming/src/blocks/block_codec.hpp"

namespace karst::streaming {
namespace {

Box space_of(const ChunkKey& region, const RegionEntry& entry) {
    const auto& hull = entry.hull;
    const Vec3i corner = block_in(region, 0).index;
    return {(corner + Vec3i(hull[0], hull[1], hull[2])) * stored_block_size,
            (corner + Vec3i(hull[3], hull[4], hull[5]) + 1) * stored_block_size - 1};
}

/// Writes the index last, and records it.
Result<std::string> finish_region(FileExtender& file, const RegionIndex& index,
                                  RegionEntry& entry) {
    VoxelRange hull;
    for (const RegionIndex::Entry& block : index.entries) {
        const Vec3i place = block_in({}, block.slot).index;
        hull = hull | VoxelRange{place, place};
    }
    for (int axis = 0; axis < 3; ++axis) {
        entry.hull[axis] = static_cast<std::uint8_t>(hull.first[axis]);
        entry.hull[3 + axis] = static_cast<std::uint8_t>(hull.last[axis]);
    }
    std::string bytes = index.encode();
    KARST_ASSIGN(entry.index, file.add(bytes));
    KARST_TRY(file.finish());
    return bytes;
}

/// This also creates the folder, so most ways to fail have nothing to do with another writer.
Result<std::unique_ptr<File>> take_lock(Folder& folder) {
    Result<std::unique_ptr<File>> lock = folder.open("lock", Folder::Access::lock);
    if (lock) {
        return lock;
    }
    const Error& error = lock.error();
    if (error.code == ErrorCode::locked) {
        return fail(error.code, "cannot lock the save (", error.message,
                    "); close the other program that uses it");
    }
    return fail(error.code, "cannot open the save for writing (", error.message,
                "); check that the folder can be created and written to");
}

}  // namespace

Result<std::shared_ptr<RegionStore>> RegionStore::open(std::shared_ptr<Folder> folder,
                                                       SaveAccess access) {
    if (folder == nullptr) {
        return fail("the save's folder is a null pointer; pass system_folder(path)");
    }
    std::shared_ptr<RegionStore> store(new RegionStore(std::move(folder)));
    KARST_TRY(within(store->folder_->name(), store->load(access)));
    return store;
}

Result<> RegionStore::load(SaveAccess access) {
    if (access == SaveAccess::write) {
        KARST_ASSIGN(lock_, take_lock(*folder_));
    }
    KARST_ASSIGN(FoundManifest found, read_manifest(*folder_));
    damaged_manifests_ = std::move(found.damaged);
    if (found.manifest) {
        adopt(std::move(*found.manifest));
        return {};
    }
    if (access == SaveAccess::write) {
        return publish({}).map_error([](const Error& error) {
            return Error{concat("cannot create the save (", error.message,
                                "); check that the folder is writable and has room"),
                         error.code};
        });
    }
    // A writer that died before its first manifest has left an empty save.
    if (!folder_->open("lock", Folder::Access::read) &&
        !folder_->list().value_or(std::vector<std::string>()).empty()) {
        return fail(ErrorCode::not_found,
                    "it holds no Karst save; give the folder that has the file \"manifest\"");
    }
    return {};
}

Result<std::optional<std::string>> RegionStore::read(const ChunkKey& key) const {
    return public_call([&]() -> Result<std::optional<std::string>> {
        const std::shared_lock lock(reading_);
        const auto region = manifest_.regions.find(region_of(key));
        if (region == manifest_.regions.end()) {
            return std::nullopt;
        }
        const auto file = [&] { return file_name_of(region->first, region->second); };
        Result<std::optional<std::string>> bytes =
            reader_.index(manifest_, region->first)
                .and_then([&](const auto& index) -> Result<std::optional<std::string>> {
                    const Extent* const extent = index->find(slot_of(key));
                    return extent != nullptr ? reader_.read(file(), *extent)
                                             : Result<std::optional<std::string>>();
                });
        if (!bytes && is_outdated()) {
            return fail(ErrorCode::locked, folder_->name(),
                        ": a writer changed the save while it was read; open it again");
        }
        if (!bytes) {
            const Error& error = bytes.error();
            const char* const remedy =
                error.code == ErrorCode::out_of_memory ? "free some" : "run karst check --repair";
            return fail(error.code, folder_->name(), ": ", file(), ": cannot read ", describe(key),
                        " (", error.message, "); ", remedy);
        }
        return bytes;
    });
}

bool RegionStore::is_outdated() const {
    if (lock_ != nullptr) {
        return false;
    }
    const Result<FoundManifest> now = read_manifest(*folder_);
    return now && now->manifest && now->manifest->commit != manifest_.commit;
}

bool RegionStore::may_hold(const Box& box) const {
    const StandardFloats standard_floats;
    const std::lock_guard lock(space_mutex_);
    return space_.any(box);
}

Result<> RegionStore::commit(std::span<const Record> records) {
    return public_call([&]() -> Result<> {
        std::map<ChunkKey, RegionRecords> by_region;
        for (const Record& record : records) {
            by_region[region_of(record.key)][slot_of(record.key)] = &record;
        }
        return transact([&](Manifest& next, Indexes& indexes) -> Result<> {
            for (const auto& [region, in_region] : by_region) {
                KARST_TRY(extend_region(region, in_region, next, indexes));
            }
            return {};
        });
    });
}

Result<> RegionStore::drop(std::span<const ChunkKey> regions) {
    return transact([&](Manifest& next, Indexes& /*indexes*/) -> Result<> {
        for (const ChunkKey& region : regions) {
            next.regions.erase(region);
        }
        return {};
    });
}

Result<> RegionStore::rewrite() {
    KARST_TRY(transact([&](Manifest& next, Indexes& indexes) -> Result<> {
        next.spare_file = next.commit;
        for (auto& [region, entry] : next.regions) {
            const std::string source = file_name_of(region, entry);
            KARST_ASSIGN(const auto known, within(source, reader_.index(manifest_, region)));
            RegionIndex index = *known;
            entry.file = next.commit;
            KARST_ASSIGN(FileExtender file,
                         FileExtender::open(*folder_, file_name_of(region, entry), {}));
            for (RegionIndex::Entry& block : index.entries) {
                KARST_ASSIGN(const std::string bytes,
                             within(source, reader_.read(source, block.extent)));
                KARST_ASSIGN(block.extent, file.add(bytes));
            }
            KARST_ASSIGN(indexes[region], finish_region(file, index, entry));
        }
        return {};
    }));
    remove_unused_files();
    return {};
}

Result<> RegionStore::transact(const std::function<Result<>(Manifest&, Indexes&)>& write_regions) {
    if (lock_ == nullptr) {
        return fail(folder_->name(),
                    ": the save is open for reading; open it for writing to commit");
    }
    const auto steps = [&]() -> Result<> {
        if (!is_settled_) {
            KARST_TRY(publish(manifest_));
        }
        Manifest next = manifest_;
        ++next.commit;
        Indexes indexes;
        KARST_TRY(write_regions(next, indexes));
        KARST_TRY(write_spares(indexes, next));
        KARST_TRY(folder_->sync());  // The names of new files, before the manifest that has them.
        return publish(std::move(next));
    };
    return without_exceptions(steps).map_error([&](const Error& error) {
        return Error{
            concat(
                folder_->name(), ": cannot commit (", error.message,
                "); earlier commits are safe: free some space or fix the cause, and commit again"),
            error.code};
    });
}

Result<> RegionStore::extend_region(const ChunkKey& region, const RegionRecords& records,
                                    Manifest& next, Indexes& indexes) {
    const auto [place, is_new] = next.regions.try_emplace(region, RegionEntry{.file = next.commit});
    RegionEntry& entry = place->second;
    const std::string name = file_name_of(region, entry);
    auto before = std::make_shared<const RegionIndex>();
    if (!is_new) {
        KARST_ASSIGN(before, within(name, reader_.index(manifest_, region)));
    }
    std::vector<Extent> used{entry.index};
    for (const RegionIndex::Entry& block : before->entries) {
        used.push_back(block.extent);
    }
    KARST_ASSIGN(FileExtender file, FileExtender::open(*folder_, name, std::move(used)));
    std::map<Slot, std::optional<Extent>> changes;
    for (const auto& [slot, record] : records) {
        std::optional<Extent>& extent = changes[slot];
        if (record->bytes) {
            KARST_ASSIGN(extent, file.add(*record->bytes));
        }
    }
    const RegionIndex after = before->with(changes);
    if (after.entries.empty()) {
        next.regions.erase(place);
        return {};
    }
    KARST_ASSIGN(indexes[region], finish_region(file, after, entry));
    return {};
}

Result<> RegionStore::write_spares(const Indexes& indexes, Manifest& next) {
    if (indexes.empty()) {
        return {};
    }
    std::vector<Extent> used;
    for (const auto& [region, entry] : manifest_.regions) {
        used.push_back(next.spare_file == manifest_.spare_file ? entry.spare_index : Extent{});
    }
    KARST_ASSIGN(FileExtender file,
                 FileExtender::open(*folder_, next.spare_file_name(), std::move(used)));
    for (const auto& [region, bytes] : indexes) {
        KARST_ASSIGN(next.regions.at(region).spare_index, file.add(bytes));
    }
    return file.finish();
}

Result<> RegionStore::publish(Manifest next) {
    const std::string bytes = encode(next);
    const bool drops_files =
        std::any_of(manifest_.regions.begin(), manifest_.regions.end(),
                    [&](const auto& region) { return !next.regions.contains(region.first); });
    is_settled_ = false;
    KARST_TRY(replace_file(*folder_, manifest_names[0], bytes));
    adopt(std::move(next));
    KARST_TRY(replace_file(*folder_, manifest_names[1], bytes));
    KARST_TRY(folder_->sync());
    is_settled_ = true;
    if (drops_files) {
        remove_unused_files();
    }
    return {};
}

void RegionStore::adopt(Manifest next) {
    BoxTree<bool> space = space_;
    const auto for_each_difference = [](const Manifest& in, const Manifest& other,
                                        const auto& visit) {
        for (const auto& [region, entry] : in.regions) {
            const auto same = other.regions.find(region);
            if (region.lod == 0 &&
                (same == other.regions.end() || same->second.hull != entry.hull)) {
                visit(space_of(region, entry));
            }
        }
    };
    for_each_difference(manifest_, next, [&](const Box& box) { space.erase(box, 0); });
    for_each_difference(next, manifest_, [&](const Box& box) { space.insert(box, 0, true); });

    const std::unique_lock readers_out(reading_);
    const std::lock_guard lock(space_mutex_);
    std::swap(manifest_, next);
    std::swap(space_, space);
}

/// A failure only wastes space, until the next try.
void RegionStore::remove_unused_files() {
    std::set<std::string> used{manifest_.spare_file_name()};
    for (const auto& [region, entry] : manifest_.regions) {
        used.insert(file_name_of(region, entry));
    }
    reader_.close_files();
    for (const std::string& name : folder_->list().value_or(std::vector<std::string>())) {
        if (is_data_file(name) && !used.contains(name)) {
            std::ignore = folder_->remove(name);
        }
    }
}

}  // namespace karst::streaming

namespace karst {

Result<std::shared_ptr<Store>> open_save(std::shared_ptr<Folder> folder, SaveAccess access) {
    return public_call([&]() -> Result<std::shared_ptr<Store>> {
        return streaming::RegionStore::open(std::move(folder), access);
    });
}

}  // namespace karst
