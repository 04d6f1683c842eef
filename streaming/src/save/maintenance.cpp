// Checking, repairing and compacting a save.
#include <set>

#include "core/src/fail.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "streaming/src/blocks/summary.hpp"
#include "streaming/src/octree.hpp"
#include "streaming/src/save/region_store.hpp"

namespace karst::streaming {
namespace {

/// What a coarse block should hold. It fails if one of its children cannot be read.
Result<EditBlock::Pointer> derive(const Store& store, const ChunkKey& key) {
    return made_from_finer(key, [&](const ChunkKey& finer) { return load_block(store, finer); });
}

/// Goes through a save from the finest LOD to the coarsest.
class Survey {
public:
    explicit Survey(const RegionStore& store) : store_(store) {
        report.commits = store.manifest().commit;
        for (const std::string& name : store.damaged_manifests()) {
            note(name, "it is damaged or missing; its twin is sound");
        }
    }

    /// Returns the blocks of a LOD that are damaged, or that disagree with the finer LOD.
    std::set<ChunkKey> survey(int lod) {
        std::set<ChunkKey> suspects = std::exchange(parents_, {});
        std::set<ChunkKey> wrong;
        for (const auto& [region, entry] : store_.manifest().regions) {
            if (region.lod == lod) {
                survey_region(region, entry, suspects, wrong);
            }
        }
        if (lod == 0 || lod == max_lod_count) {
            return wrong;  // These are not derived from a finer LOD.
        }
        for (const ChunkKey& key : suspects) {
            const Result<EditBlock::Pointer> found = load_block(store_, key);
            const Result<EditBlock::Pointer> expected = derive(store_, key);
            note_obstacle(found);
            note_obstacle(expected);
            if (found && expected && !same_voxels(found->get(), expected->get())) {
                report.damage.push_back(describe(key) + " disagrees with the finer LOD");
                wrong.insert(key);
            }
            note_dependents(key, !expected || has_built(*expected) || !found || has_built(*found));
        }
        return wrong;
    }

    SaveReport report;
    std::set<std::string> damaged_files;
    std::vector<ChunkKey> lost_regions;
    /// An error if something could not be read that may well be sound. Nothing may be repaired
    /// then.
    Result<> outcome;

private:
    template <class T>
    void note_obstacle(const Result<T>& read) {
        if (!read && (read.error().code == ErrorCode::out_of_memory ||
                      read.error().code == ErrorCode::newer_version)) {
            outcome = tl::unexpected(read.error());
        }
    }

    static bool has_built(const EditBlock::Pointer& block) { return block && block->has_built(); }

    /// The ground reaches the block above alone, and what is built its neighbours too.
    void note_dependents(const ChunkKey& key, bool may_have_built) {
        parents_.insert(parent_of(key));
        if (may_have_built) {
            const VoxelRange voxels = dependents_of(VoxelRange::cube(key.index, block_shift));
            for (const Vec3i& index : voxels.cubes(block_shift)) {
                parents_.insert({index, key.lod + 1});
            }
        }
    }

    void note(const std::string& file, const std::string& fault) {
        report.damage.push_back(file + ": " + fault);
        damaged_files.insert(file);
    }

    void survey_region(const ChunkKey& region, const RegionEntry& entry,
                       std::set<ChunkKey>& suspects, std::set<ChunkKey>& wrong) {
        RegionReader& reader = store_.reader();
        const std::string file = file_name_of(region, entry);
        const std::string spare_file = store_.manifest().spare_file_name();
        if (const auto own = reader.read(file, entry.index); !own) {
            note_obstacle(own);
            note(file, "cannot read its index (" + own.error().message + ")");
        }
        if (const auto spare = reader.read(spare_file, entry.spare_index); !spare) {
            note_obstacle(spare);
            note(spare_file,
                 concat("cannot read the spare index of ", file, " (", spare.error().message, ")"));
        }
        const auto index = reader.index(store_.manifest(), region);
        if (!index) {
            note_obstacle(index);
            note(file, "all its blocks are lost with its index");
            lost_regions.push_back(region);
            return;
        }
        for (const RegionIndex::Entry& block : (*index)->entries) {
            const ChunkKey key = block_in(region, block.slot);
            bool may_have_built = true;
            const auto look_at = [&](const EditBlock::Pointer& edits) {
                may_have_built = has_built(edits);
            };
            const Result<> sound =
                reader.read(file, block.extent).and_then([&](const std::string& bytes) {
                    const auto ignore = [](const WorldRecord& /*record*/) {};
                    return key.lod == max_lod_count ? decode_world(bytes).map(ignore)
                                                    : decode_block(bytes).map(look_at);
                });
            if (!sound) {
                note_obstacle(sound);
                note(file, concat("cannot read ", describe(key), " (", sound.error().message, ")"));
                wrong.insert(key);
            }
            report.blocks += sound && key.lod < max_lod_count ? 1 : 0;
            suspects.insert(key);
            note_dependents(key, may_have_built);
        }
    }

    const RegionStore& store_;
    std::set<ChunkKey> parents_;
};

std::uint64_t bytes_in_use(Folder& folder, const Manifest& manifest) {
    std::vector<std::string> names{manifest_names[0], manifest_names[1],
                                   manifest.spare_file_name()};
    for (const auto& [region, entry] : manifest.regions) {
        names.push_back(file_name_of(region, entry));
    }
    std::uint64_t sum = 0;
    for (const std::string& name : names) {
        sum += folder.open(name, Folder::Access::read)
                   .and_then([](const auto& file) { return file->size(); })
                   .value_or(0);
    }
    return sum;
}

Result<Survey> survey_all(const RegionStore& store, Folder& folder) {
    Survey survey(store);
    for (int lod = 0; lod <= max_lod_count; ++lod) {
        survey.survey(lod);
    }
    KARST_TRY(within(folder.name(), survey.outcome));
    survey.report.bytes = bytes_in_use(folder, store.manifest());
    return survey;
}

/// A writer would create a save where there is none.
Result<std::shared_ptr<RegionStore>> open_existing(const std::shared_ptr<Folder>& folder) {
    KARST_TRY(RegionStore::open(folder, SaveAccess::read));
    return RegionStore::open(folder, SaveAccess::write);
}

Result<> set_aside(Folder& folder, const std::set<std::string>& files) {
    KARST_ASSIGN(const std::vector<std::string> names, folder.list());
    const auto exists = [&](const std::string& name) {
        return std::count(names.begin(), names.end(), name) > 0;
    };
    for (const std::string& file : files) {
        std::string copy = file + ".damaged";
        for (int number = 2; exists(copy); ++number) {
            copy = concat(file, '.', number, ".damaged");
        }
        if (exists(file)) {
            KARST_ASSIGN(const std::string bytes, within(file, read_whole(folder, file)));
            KARST_TRY(within(copy, replace_file(folder, copy, bytes)));
        }
    }
    return folder.sync();
}

/// One commit for each LOD. If it is interrupted, checking finds what is left to do.
Result<> mend(RegionStore& store) {
    Survey survey(store);
    for (int lod = 0; lod <= max_lod_count; ++lod) {
        KeyedBlocks blocks;
        const std::set<ChunkKey> wrong = survey.survey(lod);
        KARST_TRY(survey.outcome);
        for (const ChunkKey& key : wrong) {
            EditBlock::Pointer block;
            if (lod > 0 && lod < max_lod_count) {
                KARST_ASSIGN(block, derive(store, key));
            }
            blocks.emplace_back(key, block);
        }
        if (!blocks.empty()) {
            KARST_TRY(store.commit(to_records(blocks)));
        }
    }
    return store.rewrite();
}

}  // namespace
}  // namespace karst::streaming

namespace karst {

Result<SaveReport> check_save(const std::shared_ptr<Folder>& folder) {
    return public_call([&]() -> Result<SaveReport> {
        KARST_ASSIGN(const auto store, streaming::RegionStore::open(folder, SaveAccess::read));
        KARST_ASSIGN(const streaming::Survey survey, streaming::survey_all(*store, *folder));
        SaveReport report = survey.report;
        if (!report.damage.empty() && store->is_outdated()) {
            return fail(ErrorCode::locked, folder->name(),
                        ": a writer changed the save while it was checked; check it again");
        }
        return report;
    });
}

Result<SaveReport> repair_save(const std::shared_ptr<Folder>& folder) {
    return public_call([&]() -> Result<SaveReport> {
        KARST_ASSIGN(const auto store, streaming::open_existing(folder));
        KARST_ASSIGN(const streaming::Survey survey, streaming::survey_all(*store, *folder));
        if (!survey.report.damage.empty()) {
            KARST_TRY(within(folder->name() + ": cannot set the damaged files aside",
                             streaming::set_aside(*folder, survey.damaged_files)));
            KARST_TRY(store->drop(survey.lost_regions));
            KARST_TRY(streaming::mend(*store));
        }
        return survey.report;
    });
}

Result<SaveReport> compact_save(const std::shared_ptr<Folder>& folder) {
    return public_call([&]() -> Result<SaveReport> {
        KARST_ASSIGN(const auto store, streaming::open_existing(folder));
        KARST_ASSIGN(const streaming::Survey survey, streaming::survey_all(*store, *folder));
        SaveReport report = survey.report;
        if (!report.damage.empty()) {
            return fail(ErrorCode::damaged, folder->name(), ": ", report.damage.front(),
                        "; run karst check --repair first");
        }
        KARST_TRY(store->rewrite());
        report.commits = store->manifest().commit;
        report.bytes = streaming::bytes_in_use(*folder, store->manifest());
        return report;
    });
}

}  // namespace karst
