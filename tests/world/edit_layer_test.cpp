#include "world/src/edit_layer.hpp"

#include <cmath>

#include "streaming/src/blocks/block_codec.hpp"
#include "streaming/src/blocks/distance_codes.hpp"
#include "streaming/src/blocks/distance_packing.hpp"
#include "streaming/src/blocks/overlay.hpp"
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
            overlay_ground(key, *edited, {block, voxels});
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

std::vector<float> odd_distances(Dice& dice) {
    std::vector<float> values{0.0F, -0.0F, -1e-38F, 1e-38F, far_distance, -far_distance, 65519};
    while (values.size() < 1000) {
        values.push_back(dice.real(-1, 1) * std::exp2(dice.real(-60, 60)));
    }
    return values;
}

TEST(DistanceCodes, KeepTheSideAndElevenBitsOnEveryInstructionSet) {
    Dice dice(2);
    const std::vector<float> values = odd_distances(dice);
    for (const SimdLevel level : simd_levels()) {
        std::vector<float> kept(1024);
        std::array<std::array<std::uint8_t, 128>, 3> bits{};
        const std::vector<float> before(values.size(), 1e9);
        encode_distances({values.data(), before.data(), values.data(), values.data()},
                         values.size(),
                         {kept.data(), bits[0].data(), bits[1].data(), bits[2].data()}, level);
        for (std::size_t i = 0; i < values.size(); ++i) {
            const float clamped = std::clamp(values[i], -0x1p99F, 0x1p99F);
            ASSERT_NEAR(kept[i], clamped, std::max(std::abs(clamped) / 2048, 0x1p-99F));
            ASSERT_EQ(kept[i], stored_distance(values[i]));
            ASSERT_EQ(is_matter(kept[i]), is_matter(values[i]));
            ASSERT_EQ((bits[1][i / 8] >> i % 8 & 1) != 0, is_matter(values[i]));
        }
    }
}

TEST(DistanceCodes, ComeBackFromASaveBitForBit) {
    Dice dice(4);
    const std::vector<float> values = odd_distances(dice);
    for (const int rarity : {1, 2, 30}) {
        SparseChannel channel;
        for (int voxel = 0; voxel < block_voxels; voxel += dice.whole(1, rarity)) {
            const auto bits = std::bit_cast<std::uint32_t>(stored_distance(dice.among(values)));
            channel.append(voxel, bits | (dice.one_in(4) ? 1U : 0U));
        }
        EXPECT_TRUE(unpack_distances(channel.mask, pack_distances(channel), stored::at_most) ==
                    channel.values);
    }
}

TEST(DistanceCodes, AsBoundsNeverChangeTheSideAgainstTheirKind) {
    Dice dice(5);
    std::vector<float> ground = odd_distances(dice);
    ground[9] = std::nanf("");
    std::vector<float> bounds;
    for (std::size_t i = 0; i < ground.size(); ++i) {
        const auto bits = std::bit_cast<std::uint32_t>(stored_distance(dice.real(-9, 9)));
        bounds.push_back(std::bit_cast<float>(bits | (i % 2 == 0 ? 1U : 0U)));
    }
    const BoundRows::Run all{0, 0, 999};
    for (const SimdLevel level : simd_levels()) {
        std::vector<float> raised = ground;
        std::vector<float> lowered = ground;
        const BoundRows rows{reinterpret_cast<const char*>(bounds.data()), &all, 1};
        apply_bounds(Bound::at_least, rows, raised.data(), level);
        apply_bounds(Bound::at_most, rows, lowered.data(), level);
        for (std::size_t i = 0; i < all.count; ++i) {
            const float bound = value_of(bounds[i]);
            ASSERT_EQ(is_matter(raised[i]), is_matter(ground[i]) && is_matter(bound));
            ASSERT_EQ(is_matter(lowered[i]), is_matter(ground[i]) || is_matter(bound));
            if (!is_firm(bounds[i]) && i != 9) {
                ASSERT_EQ(raised[i], std::max(ground[i], bound));
                ASSERT_EQ(lowered[i], std::min(ground[i], bound));
            }
        }
        EXPECT_EQ(raised.back(), ground.back());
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
