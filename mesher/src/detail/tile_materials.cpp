// A brick keeps its four heaviest materials. If it has more, the bricks round it leave the others
// out too, in the texels next to it; so those fade away before its faces, and end in no edge.
// Most tiles have one material, and they all share the first tile of weights.
#include "mesher/src/detail/tile_materials.hpp"

#include <algorithm>
#include <bitset>
#include <map>

#include "core/src/voxel_range.hpp"
#include "mesher/src/material_set.hpp"

namespace karst::mesher {
namespace {

using MaterialBits = std::bitset<256>;

/// The materials that each crowded brick has no room for.
class LeftOut {
public:
    explicit LeftOut(const TilePlan& plan)
        : reach_(1.5F / static_cast<float>(plan.tile_size - 1)) {}

    void add(const Vec3i& brick, std::uint8_t material) { by_brick_[{brick}].set(material); }

    /// `blend` without those that a brick near `position` leaves out.
    [[nodiscard]] MaterialBlend spare(MaterialBlend blend, const Vec3& position) const {
        if (by_brick_.empty()) {
            return blend;
        }
        for (const Vec3i& brick :
             VoxelRange{glm::floor(position - reach_), glm::floor(position + reach_)}) {
            const auto found = by_brick_.find({brick});
            for (std::size_t slot = 0; slot < 4 && found != by_brick_.end(); ++slot) {
                if (found->second[blend.indices[slot]]) {
                    blend.weights[slot] = 0;
                }
            }
        }
        return blend;
    }

private:
    float reach_;  ///< In bricks.
    std::map<ChunkKey, MaterialBits> by_brick_;
};

}  // namespace

void write_tile_materials(const TilePlan& plan, std::span<const MaterialBlend> blends,
                          DetailTexture& texture) {
    // Choose each brick's materials.
    LeftOut left_out(plan);
    std::vector<MaterialSet> sets(plan.tiles.size());
    MaterialTally tally;
    for (const TilePlan::Brick& brick : plan.bricks) {
        tally.clear();
        const std::size_t end = plan.tiles[brick.end_tile - 1].end_texel;
        for (std::size_t texel = plan.tiles[brick.first_tile].first_texel; texel < end; ++texel) {
            tally.add(blends[texel]);
        }
        MaterialSet set;
        for (const MaterialTally::Entry& entry : tally.heaviest_first()) {
            if (!set.add(entry.material)) {
                left_out.add(brick.index, entry.material);
            }
        }
        std::fill_n(&sets[brick.first_tile], brick.end_tile - brick.first_tile, set);
    }

    // Write the tiles.
    const auto is_mixed = [](const MaterialSet& set) { return set.size() > 1; };
    const glm::ivec2 size(plan.tile_size);
    texture.materials = make_atlas(plan.tiles.size(), {2, 1}, 4);
    texture.weights = make_atlas(1 + std::count_if(sets.begin(), sets.end(), is_mixed), size, 4);
    for (std::size_t offset = 0; offset < texture.weights.bytes.size(); offset += 4) {
        texture.weights.bytes[offset] = 255;
    }
    int mixed_count = 0;
    for (std::size_t tile = 0; tile < plan.tiles.size(); ++tile) {
        const glm::ivec2 record = tile_corner(texture.materials, static_cast<int>(tile), {2, 1});
        set_texel(texture.materials, record, sets[tile].indices());
        if (!is_mixed(sets[tile])) {
            continue;
        }
        ++mixed_count;
        set_texel(texture.materials, record + glm::ivec2(1, 0), tile_reference(mixed_count));
        const glm::ivec2 corner = tile_corner(texture.weights, mixed_count, size);
        for (std::size_t i = plan.tiles[tile].first_texel; i < plan.tiles[tile].end_texel; ++i) {
            const MaterialBlend blend = left_out.spare(blends[i], plan.points[i].position);
            set_texel(texture.weights, corner + glm::ivec2(plan.places[i]),
                      sets[tile].express(blend).weights);
        }
    }
}

}  // namespace karst::mesher
