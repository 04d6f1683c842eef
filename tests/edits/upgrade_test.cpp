// A save of format 1 becomes one of format 2 with its first commit.
#include <fstream>

#include "karst/streaming/save.hpp"
#include "support/fragile_folder.hpp"
#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

FragileFolder::Files first_save() {
    FragileFolder::Files files;
    for (const auto& entry :
         std::filesystem::directory_iterator(KARST_SOURCE_DIR "/tests/frozen/save-1/save")) {
        std::ifstream file(entry.path(), std::ios::binary);
        files[entry.path().filename().string()].assign(std::istreambuf_iterator<char>(file), {});
    }
    return files;
}

Terrain open(const std::shared_ptr<Folder>& folder) {
    return must(Terrain::create({.generator = compiled(formula_graph("y - 2.5")),
                                 .threading = {0},
                                 .save = {must(open_save(folder)), Seconds::max()}}));
}

int format_of(const FragileFolder& folder) {
    return folder.files().at("manifest")[8];
}

TEST(Upgrade, LeavesASaveAloneUntilItIsEdited) {
    const auto folder = std::make_shared<FragileFolder>(first_save());
    EXPECT_EQ(must(open(folder).snapshot().voxel({5, 7, 9})).sdf, -1.5F);
    EXPECT_TRUE(folder->files() == first_save());
    EXPECT_EQ(format_of(*folder), 1);
}

TEST(Upgrade, SurvivesALossOfPowerAtEveryStep) {
    const Box area = cube_around({}, 24);
    const Brush dig{Sphere{{1, 4, 4}, 3}, BrushMode::remove};
    const Terrain old = open(std::make_shared<FragileFolder>(first_save()));
    Terrain dug = open(std::make_shared<FragileFolder>(first_save()));
    EXPECT_EQ(must(dug.edit(dig)).removed.at(7), 4);

    Dice dice(1);
    int steps = 0;
    for (bool has_committed = false; !has_committed; ++steps) {
        const auto folder = std::make_shared<FragileFolder>(first_save());
        Terrain terrain = open(folder);
        must(terrain.edit(dig));
        folder->changes_left = steps;
        has_committed = terrain.commit_and_wait().has_value();
        const auto left = std::make_shared<FragileFolder>(folder->after_power_loss(dice));
        ASSERT_EQ(must(check_save(left)).damage, std::vector<std::string>()) << steps;
        const Terrain reopened = open(left);
        const bool is_dug = same_voxels(reopened.snapshot(), dug.snapshot(), area);
        ASSERT_TRUE(is_dug ||
                    (!has_committed && same_voxels(reopened.snapshot(), old.snapshot(), area)))
            << steps;
        ASSERT_TRUE(!is_dug || format_of(*left) == 2);
        ASSERT_EQ(must(reopened.snapshot().attachment({5, 7, 9})), "chest");
    }
    EXPECT_GT(steps, 20);
}

}  // namespace
}  // namespace karst::test
