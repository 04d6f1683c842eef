// Everything at once, against a dense array that knows nothing of blocks, LODs or saves.
#include "karst/streaming/save.hpp"
#include "support/fragile_folder.hpp"
#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

/// Edits stay within it, and it lies across the corner of eight regions.
const VoxelRange modelled{Vec3i(-20), Vec3i(19)};

/// What edits have done to one voxel.
struct Override {
    std::optional<float> sdf;  ///< Pasted, and not brushed since.
    std::optional<std::uint16_t> type;
    /// What the last edit that counted made of it, whatever the ground does.
    std::optional<bool> is_solid;
    bool may_be_bound = false;  ///< Or else it follows the ground.
    std::optional<bool> frozen_ground;
};
using Overrides = std::vector<Override>;

class Model {
public:
    explicit Model(unsigned seed) : dice_(seed) { open({}); }

    void step() {
        constexpr std::array actions{&Model::paste,  &Model::paste, &Model::carve,  &Model::carve,
                                     &Model::undo,   &Model::redo,  &Model::modify, &Model::roam,
                                     &Model::commit, &Model::pump,  &Model::pump,   &Model::brush,
                                     &Model::brush,  &Model::freeze};
        dice_.one_in(25) ? crash() : dice_.one_in(40) ? close() : (this->*dice_.among(actions))();
    }

    void expect_same_voxels() {
        VoxelBuffer voxels;
        must(terrain_->snapshot().read({modelled.first, modelled.size()}, voxels));
        for (const Vec3i& at : modelled) {
            const Override& expected = now_[index_of(at)];
            const float actual = voxels.sdf[index_of(at)];
            const bool follows_ground =
                expected.may_be_bound && is_matter(actual) == is_solid_ground(at);
            if (voxels.type[index_of(at)] != expected.type.value_or(0) ||
                (is_matter(actual) != is_solid(at) && !follows_ground) ||
                actual != expected.sdf.value_or(actual)) {
                FAIL() << at.x << ',' << at.y << ',' << at.z;
            }
        }
        // This brings some summaries up to date, and leaves others for later.
        const int lod = dice_.whole(1, 4);
        must(terrain_->snapshot().read({Vec3i(dice_.point(12)) * 16, Vec3i(4), lod}, voxels));
    }

    /// The coarse LODs were made bit by bit. They must be what the finest gives in one go.
    void expect_same_meshes() {
        host_.settle(*terrain_);
        must(terrain_->commit_and_wait());
        EXPECT_EQ(must(check_save(folder_)).damage, std::vector<std::string>());
        const auto copy = std::make_shared<FragileFolder>(folder_->files());
        Terrain fresh = must(Terrain::create({.generator = ball_,
                                              .lod = small_lods,
                                              .threading = {0},
                                              .save = {must(open_save(copy))}}));
        for (const auto& [id, modifier] : modifiers_) {
            must(fresh.add_modifier(modifier));
        }
        for (const auto& [id, viewer] : viewers_) {
            must(fresh.add_viewer(viewer));
        }
        Host expected;
        expected.settle(fresh);
        EXPECT_TRUE(host_.shows_the_same_as(expected));
    }

private:
    static std::size_t index_of(const Vec3i& at) {
        return ((at.y + 20) * 40 + at.z + 20) * 40 + at.x + 20;
    }

    [[nodiscard]] bool is_solid(const Vec3i& at) const {
        return now_[index_of(at)].is_solid.value_or(is_solid_ground(at));
    }

    /// No voxel lies on a surface, since the shapes end between them.
    [[nodiscard]] bool is_solid_ground(const Vec3i& at) const {
        if (const std::optional<bool> frozen = now_[index_of(at)].frozen_ground) {
            return *frozen;
        }
        bool solid = glm::length(Vec3d(at)) < 14.3;
        for (const auto& [id, modifier] : modifiers_) {
            solid = std::get<Box>(modifier.shape).distance_squared(at) == 0
                        ? modifier.mode == ModifierMode::add
                        : solid;
        }
        return solid;
    }

    VoxelRange some_range() {
        const Vec3i first(dice_.whole(-18, 12), dice_.whole(-18, 12), dice_.whole(-18, 12));
        return {first, first + Vec3i(dice_.whole(0, 5), dice_.whole(0, 5), dice_.whole(0, 5))};
    }

    void open(const FragileFolder::Files& files) {
        terrain_.reset();
        folder_ = std::make_shared<FragileFolder>(files);
        terrain_ = must(Terrain::create({.generator = ball_,
                                         .lod = small_lods,
                                         .threading = {dice_.whole(0, 2)},
                                         .save = {must(open_save(folder_)), Seconds::max()}}));
        std::map<ModifierId, Modifier> again;
        for (const auto& [id, modifier] : modifiers_) {
            again[must(terrain_->add_modifier(modifier))] = modifier;
        }
        modifiers_ = again;
        viewers_.clear();
        past_.clear();
        future_.clear();
        host_ = {};
        roam();
        host_.settle(*terrain_);
        host_.expects_closed = true;
    }

    /// Distances are in quarters, which a save holds exactly.
    void write(const VoxelRange& range, bool has_sdf) {
        const auto voxels = std::make_shared<VoxelBuffer>(range.size());
        Paste edit{range.first, voxels, {has_sdf, !has_sdf}};
        past_.push_back(now_);
        future_.clear();
        for (const Vec3i& at : range) {
            const std::size_t index = edit.mask.size();
            edit.mask.push_back(index == 0 || !dice_.one_in(4));
            const float sdf = voxels->sdf.edit()[index] =
                static_cast<float>(dice_.whole(-8, 8)) / 4;
            const std::uint16_t type = voxels->type.edit()[index] = ++last_type_;
            Override& voxel = now_[index_of(at)];
            if (edit.mask.back() && has_sdf) {
                voxel.sdf = sdf;
                voxel.is_solid = is_matter(sdf);
                voxel.may_be_bound = false;
            } else if (edit.mask.back()) {
                voxel.type = type;
            }
        }
        must(terrain_->edit(edit));
    }
    void paste() { write(some_range(), false); }
    void carve() { write(some_range(), true); }

    /// What it turns stays turned, and its shell follows the ground. A voxel that it covers, but
    /// need not turn, may do either.
    void brush() {
        const Vec3i first(dice_.whole(-15, 9), dice_.whole(-15, 9), dice_.whole(-15, 9));
        const VoxelRange range{
            first, first + Vec3i(dice_.whole(0, 6), dice_.whole(0, 6), dice_.whole(0, 6))};
        const bool adds = dice_.one_in(2);
        const Brush edit{range.box().expanded(0.5), adds ? BrushMode::add : BrushMode::remove};
        const Snapshot before = terrain_->snapshot();
        if (!must(terrain_->edit(edit)).bounds) {
            return;
        }
        past_.push_back(now_);
        future_.clear();
        for (const Vec3i& at : range.expanded(3)) {
            now_[index_of(at)].sdf.reset();
        }
        for (const Vec3i& at : range) {
            Override& voxel = now_[index_of(at)];
            const bool was_bound = voxel.is_solid == adds && !voxel.may_be_bound;
            voxel.may_be_bound = is_matter(must(before.voxel(at)).sdf) == adds && !was_bound;
            voxel.is_solid = adds;
        }
    }

    void freeze() {
        const VoxelRange range = some_range();
        past_.push_back(now_);
        future_.clear();
        for (const Vec3i& at : range) {
            now_[index_of(at)].frozen_ground = is_solid_ground(at);
        }
        must(terrain_->edit(Freeze{range.box()}));
    }

    void travel(std::vector<Overrides>& from, std::vector<Overrides>& to, bool has_stepped) {
        ASSERT_EQ(has_stepped, !from.empty());
        if (has_stepped) {
            to.push_back(std::exchange(now_, from.back()));
            from.pop_back();
        }
    }
    void undo() { travel(past_, future_, must(terrain_->undo())); }
    void redo() { travel(future_, past_, must(terrain_->redo())); }

    void modify() {
        const Modifier modifier{some_range().box().expanded(0.5),
                                dice_.one_in(2) ? ModifierMode::add : ModifierMode::remove};
        if (modifiers_.empty() || dice_.one_in(2)) {
            modifiers_[must(terrain_->add_modifier(modifier))] = modifier;
        } else if (dice_.one_in(2)) {
            must(terrain_->set_modifier(modifiers_.begin()->first,
                                        modifiers_.begin()->second = modifier));
        } else {
            must(terrain_->remove_modifier(modifiers_.extract(modifiers_.begin()).key()));
        }
    }

    void roam() {
        const Viewer viewer{dice_.point(dice_.one_in(3) ? 200 : 40), 500};
        if (viewers_.empty() || dice_.one_in(4)) {
            viewers_[must(terrain_->add_viewer(viewer))] = viewer;
        } else if (viewers_.size() > 1 && dice_.one_in(2)) {
            must(terrain_->remove_viewer(viewers_.extract(viewers_.begin()).key()));
        } else {
            must(terrain_->set_viewer(viewers_.begin()->first, viewers_.begin()->second = viewer));
        }
    }

    void commit() {
        must(terrain_->commit_and_wait());
        durable_ = now_;
    }

    void pump() {
        for (int tasks = dice_.whole(0, 9); tasks > 0; --tasks) {
            terrain_->work();
        }
        host_.apply(terrain_->update());
    }

    void close() {
        terrain_.reset();
        durable_ = now_;
        open(folder_->files());
    }

    /// The power fails during a commit, which the save then holds whole or not at all.
    void crash() {
        must(terrain_->set_world_data(std::to_string(++crashes_)));
        folder_->changes_left = dice_.whole(0, 150);
        const bool has_committed = terrain_->commit_and_wait().has_value();
        open(folder_->after_power_loss(dice_));
        const bool is_kept = must(terrain_->world_data()) == std::to_string(crashes_);
        ASSERT_TRUE(is_kept || !has_committed);
        ASSERT_EQ(must(check_save(folder_)).damage, std::vector<std::string>());
        now_ = durable_ = is_kept ? now_ : durable_;
    }

    Dice dice_;
    GraphGenerator::Pointer ball_ = compiled(formula_graph("sqrt(x^2 + y^2 + z^2) - 14.3"));
    Overrides now_ = Overrides(index_of(modelled.last) + 1);
    Overrides durable_ = now_;
    std::vector<Overrides> past_;
    std::vector<Overrides> future_;
    std::map<ModifierId, Modifier> modifiers_;
    std::map<ViewerId, Viewer> viewers_;
    std::uint16_t last_type_ = 0;
    int crashes_ = 0;
    std::shared_ptr<FragileFolder> folder_;
    std::optional<Terrain> terrain_;
    Host host_;
};

/// --gtest_repeat goes on to further seeds.
TEST(Model, AgreesThroughViewersEditsBrushesUndosModifiersCommitsCrashesAndReopenings) {
    static unsigned seed = 0;
    for (int round = 0; round < 4; ++round) {
        SCOPED_TRACE(++seed);
        Model model(seed);
        for (int step = 0; step < 250; ++step) {
            ASSERT_NO_FATAL_FAILURE(model.step()) << step;
            ASSERT_NO_FATAL_FAILURE(model.expect_same_voxels()) << step;
        }
        model.expect_same_meshes();
    }
}

}  // namespace
}  // namespace karst::test
