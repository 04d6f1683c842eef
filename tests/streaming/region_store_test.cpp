#include "karst/streaming/save.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "streaming/src/save/manifest.hpp"
#include "support/fragile_folder.hpp"
#include "support/results.hpp"
#include "support/temporary_folder.hpp"
#include "world/src/edit_layer.hpp"

namespace karst::test {
namespace {

using namespace streaming;
using Contents = std::map<ChunkKey, std::string>;

/// On both sides of region borders, in all octants, and far out.
std::vector<ChunkKey> some_keys() {
    std::vector<ChunkKey> keys{{{250'000, -250'000, 31}, 0}};
    for (const Vec3i& index : VoxelRange{Vec3i(-1), Vec3i(0)}) {
        keys.insert(keys.end(), {{index, 0}, {index * 3 + 1, 0}});
    }
    return keys;
}

/// Changes some blocks, with their coarser LODs, and returns the records to commit.
std::vector<Record> random_commit(const std::shared_ptr<Store>& store, Dice& dice, int rarity = 3) {
    const auto layer = std::make_shared<world::EditLayer>(store);
    Patches patches;
    for (const ChunkKey& key : some_keys()) {
        if (dice.one_in(rarity) || patches.empty()) {
            auto& patch = patches[key].channels[1] = std::make_unique<ChannelPatch>();
            patch->touched.words.fill(~std::uint64_t{0});
            for (int voxel = dice.one_in(5) ? block_voxels : 2; voxel < block_voxels;
                 voxel += dice.whole(1, 200)) {
                patch->put.mask.set(voxel);
                patch->put.values += {static_cast<char>(dice.whole(1, 99)), 0};
            }
        }
    }
    must(layer->apply(patches));
    KeyedBlocks blocks = layer->unsaved();
    std::erase_if(blocks, [&](const auto& block) {
        return !block.second && !must(store->read(block.first));
    });
    return to_records(blocks);
}

Contents with(Contents contents, std::span<const Record> records) {
    for (const auto& [key, bytes] : records) {
        contents.erase(key);
        if (bytes) {
            contents[key] = *bytes;
        }
    }
    return contents;
}

/// Blocks that cannot be read are left out, and their errors noted.
Contents contents_of(const std::shared_ptr<Folder>& folder,
                     std::map<ChunkKey, std::string>* errors = nullptr) {
    const std::shared_ptr<Store> store = must(open_save(folder, SaveAccess::read));
    Contents contents;
    for (ChunkKey key : some_keys()) {
        for (; key.lod < max_lod_count; key = {key.index >> 1, key.lod + 1}) {
            const auto bytes = store->read(key);
            if (!bytes && errors != nullptr) {
                (*errors)[key] = bytes.error().message;
            } else if (must(bytes)) {
                contents[key] = **bytes;
                EXPECT_TRUE(key.lod > 0 || store->may_hold(key.bounds(16).expanded(-7)));
            }
        }
    }
    return contents;
}

struct Fixture {
    FragileFolder::Files files;
    Contents contents;

    explicit Fixture(unsigned seed) {
        Dice dice(seed);
        const auto folder = std::make_shared<FragileFolder>();
        const std::shared_ptr<Store> store = must(open_save(folder));
        for (const int rarity : {1, 3, 3}) {
            const std::vector<Record> records = random_commit(store, dice, rarity);
            must(store->commit(records));
            contents = with(contents, records);
        }
        files = folder->files();
    }
};

/// Whether every way to come back from here gives a sound save with one of these contents.
testing::AssertionResult recovers_to(const FragileFolder& folder,
                                     const std::vector<Contents>& allowed, Dice& dice) {
    for (int crash = 0; crash < 3; ++crash) {
        const auto left = std::make_shared<FragileFolder>(
            crash == 0 ? folder.files() : folder.after_power_loss(dice));
        const SaveReport report = must(check_save(left));
        if (!report.damage.empty()) {
            return testing::AssertionFailure() << report.damage[0];
        }
        if (std::find(allowed.begin(), allowed.end(), contents_of(left)) == allowed.end()) {
            return testing::AssertionFailure() << "it holds no whole commit";
        }
    }
    return testing::AssertionSuccess();
}

TEST(RegionStore, HoldsAWholeCommitWhicheverWriteFailsAndARetrySucceeds) {
    const Fixture fixture(1);
    Dice crashes(2);
    int failures = 0;
    for (bool failed = true; failed; ++failures) {
        const auto folder = std::make_shared<FragileFolder>(fixture.files);
        const std::shared_ptr<Store> store = must(open_save(folder));
        Dice dice(3);
        const std::vector<Record> first = random_commit(store, dice, 6);
        const Contents after = with(fixture.contents, first);
        folder->changes_left = failures;
        const Result<> result = store->commit(first);
        failed = !result;
        ASSERT_TRUE(!failed || fails_with(result, {"disk", "No space left", "commit again"}));
        ASSERT_TRUE(recovers_to(*folder, {after, failed ? fixture.contents : after}, crashes))
            << failures;

        // The retry must not use the space of either commit that a crash could still bring back.
        folder->changes_left = crashes.whole(0, 20);
        std::ignore = store->commit(first);
        ASSERT_TRUE(recovers_to(*folder, {after, fixture.contents}, crashes)) << failures;
        folder->changes_left = -1;
        must(store->commit(first));
        ASSERT_TRUE(recovers_to(*folder, {after}, crashes)) << failures;
    }
    EXPECT_GT(failures, 30);
}

TEST(RegionStore, HoldsAWholeCommitThatCreatesItsFiles) {
    Dice crashes(8);
    bool failed = true;
    for (int changes = 0; failed; ++changes) {
        const auto folder = std::make_shared<FragileFolder>();
        const std::shared_ptr<Store> store = must(open_save(folder));
        Dice dice(9);
        const std::vector<Record> records = random_commit(store, dice, 1000);
        const Contents after = with({}, records);
        folder->changes_left = changes;
        failed = !store->commit(records);
        ASSERT_TRUE(recovers_to(*folder, {after, failed ? Contents() : after}, crashes)) << changes;
    }
}

TEST(RegionStore, SurvivesAnInterruptedCreationOrCompaction) {
    Dice dice(4);
    for (int changes = 0; changes < 12; ++changes) {
        const auto folder = std::make_shared<FragileFolder>();
        folder->changes_left = changes;
        std::ignore = open_save(folder);
        EXPECT_TRUE(open_save(std::make_shared<FragileFolder>(folder->after_power_loss(dice))));
    }
    const Fixture fixture(5);
    for (int changes = 0;; changes += 3) {
        const auto folder = std::make_shared<FragileFolder>(fixture.files);
        folder->changes_left = changes;
        const Result<SaveReport> compacted = compact_save(folder);
        ASSERT_TRUE(recovers_to(*folder, {fixture.contents}, dice)) << changes;
        if (compacted) {
            EXPECT_LT(compacted->bytes,
                      must(check_save(std::make_shared<FragileFolder>(fixture.files))).bytes);
            break;
        }
    }
}

TEST(RegionStore, NamesDamageLoadsTheRestAndRepairsWithoutLosingTheFile) {
    const Fixture fixture(6);
    Dice dice(7);
    int lost = 0;
    for (const auto& [name, bytes] : fixture.files) {
        for (int harm = 0; harm < 3 && !bytes.empty(); ++harm) {
            FragileFolder::Files files = fixture.files;
            const auto at =
                static_cast<std::size_t>(dice.whole(0, static_cast<int>(bytes.size()) - 1));
            files[name] = harm == 0 ? bytes.substr(0, at) : bytes;
            if (harm == 1) {
                files[name].replace(at, 4, "\xff\xfe\xfd\x7f");
            } else if (harm == 2) {
                files.erase(name);
            }
            const auto folder = std::make_shared<FragileFolder>(files);
            std::map<ChunkKey, std::string> errors;
            Contents expected = fixture.contents;
            const Contents found = contents_of(folder, &errors);
            const SaveReport report = must(check_save(folder));
            for (const auto& [key, message] : errors) {
                ASSERT_TRUE(mentions(message, {name, describe(key), "--repair"}));
                ASSERT_EQ(expected.erase(key), 1U);
                ++lost;
            }
            ASSERT_TRUE(found == expected) << name;
            ASSERT_TRUE(folder->files() == files);
            ASSERT_GE(report.damage.size(), errors.size());
            if (report.damage.empty()) {
                continue;  // The harm fell on free space.
            }
            ASSERT_TRUE(mentions(report.damage[0], {name}));
            ASSERT_TRUE(fails_with(compact_save(folder), {"--repair"}));

            must(repair_save(folder));
            ASSERT_TRUE(must(check_save(folder)).damage.empty());
            ASSERT_TRUE(harm == 2 || folder->files().at(name + ".damaged") == files[name]);
            const Contents repaired = contents_of(folder);
            for (const auto& [key, block] : expected) {
                ASSERT_TRUE(key.lod > 0 || repaired.at(key) == block);
            }
            ASSERT_TRUE(name.starts_with("lod0") || repaired == fixture.contents) << name;
        }
    }
    EXPECT_GT(lost, 30);
}

TEST(RegionStore, RepairsARegionThatHasLostBothIndexes) {
    FragileFolder::Files files = Fixture(8).files;
    std::erase_if(files, [](const auto& file) {
        return file.first.starts_with("lod0_0_0_0") || file.first.starts_with("spare");
    });
    const auto folder = std::make_shared<FragileFolder>(files);
    EXPECT_TRUE(fails_with(must(open_save(folder))->read({{9, 9, 9}, 0}), {"lod0_0_0_0"}));
    EXPECT_FALSE(must(repair_save(folder)).damage.empty());
    EXPECT_TRUE(must(check_save(folder)).damage.empty());
}

TEST(RegionStore, ReusesItsSpaceAndKeepsFewFilesOpen) {
    Dice dice(9);
    const auto folder = std::make_shared<FragileFolder>();
    const std::shared_ptr<Store> store = must(open_save(folder));
    std::uint64_t largest_alone = 0;
    for (int commit = 0; commit < 100; ++commit) {
        must(store->commit(random_commit(store, dice, 1)));
        largest_alone =
            std::max(largest_alone,
                     must(compact_save(std::make_shared<FragileFolder>(folder->files()))).bytes);
    }
    EXPECT_LT(must(check_save(folder)).bytes, 3 * largest_alone);

    std::vector<Record> scattered(300);
    for (int i = 0; i < 300; ++i) {
        scattered[i] = {{{100 + 32 * i, 0, 0}, 0}, std::to_string(i)};
    }
    must(store->commit(scattered));
    for (const Record& record : scattered) {
        ASSERT_EQ(must(store->read(record.key)), record.bytes);
        ASSERT_LE(folder->open_files, 33);
    }
}

TEST(RegionStore, RefusesALaterFormatByNameAndNeverStartsOverOnLostManifests) {
    FragileFolder::Files files = Fixture(10).files;
    std::string& manifest = files["manifest"];
    manifest[8] = 4;
    const std::uint32_t checksum =
        checksum_of(std::string_view(manifest).substr(0, manifest.size() - 4));
    manifest.replace(manifest.size() - 4, 4, reinterpret_cast<const char*>(&checksum), 4);
    EXPECT_TRUE(
        fails_with(open_save(std::make_shared<FragileFolder>(files)), {"format 4", "later"}));

    std::erase_if(files, [](const auto& file) { return file.first.starts_with("manifest"); });
    const auto folder = std::make_shared<FragileFolder>(files);
    EXPECT_TRUE(fails_with(open_save(folder), {"manifest", "backup"}));
    EXPECT_TRUE(folder->files() == files);
}

TEST(RegionStore, AllowsOneWriterAndAnyReaders) {
    const TemporaryFolder folder;
    const std::filesystem::path path = folder.path / "new" / "save";
    EXPECT_TRUE(fails_with(open_save(path, SaveAccess::read), {"save", "check the path"}));
    std::shared_ptr<Store> writer = must(open_save(path));
    EXPECT_TRUE(fails_with(open_save(path), {"another writer", "close the other program"}));
    EXPECT_TRUE(fails_with(must(open_save(path, SaveAccess::read))->commit({}), {"for reading"}));
    writer.reset();
    EXPECT_TRUE(open_save(path));
}

}  // namespace
}  // namespace karst::test
