#include "world/src/edit_layer.hpp"

#include <cmath>

#include "streaming/src/blocks/block_codec.hpp"
#include "streaming/src/blocks/distance_codes.hpp"
#include "support/dice.hpp"
#include "support/results.hpp"
#include "support/simd_levels.hpp"
#include "world/src/patch_builder.hpp"

namespace karst::test {
namespace {

using namespace streaming;
using namespace world;

/// The plain reference: each edited voxel's type and data.
using Model = std::map<std::array<int, 3>, std::uint16_t>;

Patches random_patches(Dice& dice, Model& model) {
    const Vec3i origin(dice.point(24));
    const VoxelBuffer before(Vec3i(dice.whole(1, 24), dice.whole(1, 9), dice.whole(1, 9)));
    VoxelBuffer after = before;
    const int rarity = dice.whole(1, 4);
    for (const Vec3i& voxel : VoxelRange::of_size(before.size())) {
        if (const Vec3i at = origin + voxel; dice.one_in(rarity)) {
            const auto value = static_cast<std::uint16_t>(dice.whole(1, 255));
            after.data.edit()[after.index(voxel)] = after.type.edit()[after.index(voxel)] = value;
            after.materials.edit()[after.index(voxel)] =
                MaterialBlend::only(static_cast<std::uint8_t>(value));
            model[{at.x, at.y, at.z}] = value;
        }
    }
    Patches patches;
    std::make_unique<PatchBuilder>()->add(
        {before, after, origin, VoxelRange::of_size(before.size()).moved(origin),
         ChannelSet::all()},
        default_simd_level(), patches);
    return patches;
}

testing::AssertionResult matches(const EditSnapshot& edits, const Model& model, Dice& dice) {
    for (int lod = 0; lod < max_lod_count; lod += lod < 5 ? 1 : 10) {
        const VoxelRange range =
            VoxelRange::of_size(Vec3i(21, 9, 9)).moved((Vec3i(dice.point(24)) >> lod) - 4);
        const BlockRequest block{range.first * (1 << lod), range.size(), lod};
        VoxelBuffer voxels(block.size);
        for (const auto& [key, edited] : must(edits.blocks(range.cubes(block_shift), lod))) {
            edited->overlay(key, block, voxels);
        }
        for (const Vec3i& voxel : VoxelRange::of_size(block.size)) {
            const Vec3i at = block.position(voxel);
            const auto found = model.find({at.x, at.y, at.z});
            const std::uint16_t expected = found != model.end() ? found->second : 0;
            const std::size_t i = voxels.index(voxel);
            if (voxels.type[i] != expected || voxels.data[i] != expected ||
                voxels.materials[i].indices[3] != expected ||
                (expected != 0 && !edits.may_touch({at, at}))) {
                return testing::AssertionFailure()
                       << at.x << "," << at.y << "," << at.z << " at LOD " << lod;
            }
        }
    }
    return testing::AssertionSuccess();
}

TEST(EditLayer, EverySnapshotMatchesAPlainMapThroughUndosCommitsAndUnloads) {
    for (const bool has_store : {false, true}) {
        Dice dice(1);
        const std::shared_ptr<Store> store = has_store ? make_memory_store() : nullptr;
        const auto layer = std::make_shared<EditLayer>(store);
        Model model;
        std::vector<std::pair<Patches, Model>> undos;
        std::vector<std::pair<std::shared_ptr<const EditSnapshot>, Model>> moments;
        const auto undo = [&] {
            must(layer->apply(undos.back().first));
            model = undos.back().second;
            undos.pop_back();
        };
        for (int step = 0; step < 120 || !undos.empty(); ++step) {
            if (!undos.empty() && (step >= 120 || dice.one_in(3))) {
                undo();
            } else {
                const Model before = model;
                const Patches patches = random_patches(dice, model);
                undos.emplace_back(must(layer->apply(patches)), before);
            }
            if (has_store && dice.one_in(3)) {
                const KeyedBlocks unsaved = layer->unsaved();
                must(store->commit(to_records(unsaved)));
                layer->mark_saved(unsaved);
                layer->unload({}, {});
                ASSERT_EQ(layer->stats().bytes, 0U);
            }
            moments.emplace_back(layer->snapshot(), model);
            ASSERT_TRUE(matches(*moments.back().first, model, dice)) << step;
            const auto& [earlier, as_it_was] = dice.among(moments);
            ASSERT_TRUE(matches(*earlier, as_it_was, dice)) << step;
        }
        EXPECT_TRUE(must(layer->snapshot()->blocks({Vec3i(-3), Vec3i(3)}, 0)).empty());
    }
}

TEST(DistanceCodes, KeepTheSideAndElevenBitsOnEveryInstructionSet) {
    Dice dice(2);
    std::vector<float> values{0.0F,         -0.0F,         -1e-30F, 1e-30F,
                              far_distance, -far_distance, 65519,   0x1p-14F};
    while (values.size() < 1000) {
        values.push_back(dice.real(-1, 1) * std::exp2(dice.real(-18, 18)));
    }
    for (const SimdLevel level : simd_levels()) {
        std::vector<std::uint16_t> codes(1024);
        std::vector<std::uint8_t> changed(128);
        std::vector<std::uint8_t> flipped(128);
        const std::vector<float> before(values.size(), 1e9);
        encode_distances(before.data(), values.data(), values.size(), codes.data(), changed.data(),
                         flipped.data(), level);
        for (std::size_t i = 0; i < values.size(); ++i) {
            const float clamped = std::clamp(values[i], -65504.0F, 65504.0F);
            ASSERT_NEAR(decode_distance(codes[i]), clamped,
                        std::max(std::abs(clamped) / 2048, 0x1p-14F));
            ASSERT_EQ(is_matter(decode_distance(codes[i])), is_matter(values[i]));
            ASSERT_EQ((flipped[i / 8] >> i % 8 & 1) != 0, is_matter(values[i]));
        }
    }
}

TEST(BlockCodec, RefusesEveryCutAndEveryFlippedBit) {
    Dice dice(3);
    Model model;
    Patches patches = random_patches(dice, model);
    patches.begin()->second.attachments[7] = "chest";
    const std::string bytes = encode(*patched(nullptr, patches.begin()->second));
    EXPECT_EQ(encode(*must(decode_block(bytes))), bytes);
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        ASSERT_FALSE(decode_block(bytes.substr(0, at)));
        std::string flipped = bytes;
        flipped[at] = static_cast<char>(flipped[at] ^ 1 << at % 8);
        const Result<EditBlock::Pointer> read = decode_block(flipped);
        ASSERT_TRUE(!read || encode(**read) == bytes);  // Some bits of a zlib stream are padding.
    }
}

}  // namespace
}  // namespace karst::test
