#include "karst/generators/cache.hpp"

#include <array>

#include "core/src/channels.hpp"
#include "core/src/recent_cache.hpp"
#include "core/src/voxel_range.hpp"

namespace karst {
namespace {

class CachedGenerator final : public Generator {
public:
    CachedGenerator(std::shared_ptr<const Generator> source, std::size_t max_bytes)
        : source_(std::move(source)), blocks_(max_bytes) {}

    [[nodiscard]] ChannelSet channels() const override { return source_->channels(); }
    [[nodiscard]] Interval sdf_bounds(const Box& box) const override {
        return source_->sdf_bounds(box);
    }
    [[nodiscard]] Interval sdf_bounds_up_to(const Box& box, int lod) const override {
        return source_->sdf_bounds_up_to(box, lod);
    }
    [[nodiscard]] Interval type_bounds(const Box& box, int lod) const override {
        return source_->type_bounds(box, lod);
    }
    [[nodiscard]] bool adapts_to_lod() const override { return source_->adapts_to_lod(); }
    [[nodiscard]] const GraphGenerator* as_graph() const override { return source_->as_graph(); }
    [[nodiscard]] std::optional<std::uint64_t> fingerprint() const override {
        return source_->fingerprint();
    }
    [[nodiscard]] std::optional<std::uint64_t> formula_hash() const override {
        return source_->formula_hash();
    }
    void sample(std::span<const Vec3> points, VoxelBuffer& out) const override {
        source_->sample(points, out);
    }
    [[nodiscard]] Precision precision() const override { return source_->precision(); }
    void sample_doubles(std::span<const Vec3d> points, VoxelBuffer& out) const override {
        source_->sample_doubles(points, out);
    }

    /// Chunks ask for the same blocks each time. Queries and edits do not, so theirs are put
    /// together from tiles.
    void generate(const BlockRequest& block, VoxelBuffer& out) const override {
        constexpr int tile_shift = 4;
        out.reset(block.size);
        const VoxelRange wanted = VoxelRange::of_size(block.size).moved(block.origin >> block.lod);
        if (block.detail == Detail::surface || wanted.first * (1 << block.lod) != block.origin) {
            copy_voxels(*find(block), Vec3i(0), block.size, out, Vec3i(0), block.channels);
            return;
        }
        for (const Vec3i& index : wanted.cubes(tile_shift)) {
            const VoxelRange tile = VoxelRange::cube(index, tile_shift);
            const VoxelRange part = tile & wanted;
            copy_voxels(*find({tile.first * (1 << block.lod), tile.size(), block.lod}),
                        part.first - tile.first, part.size(), out, part.first - wanted.first,
                        block.channels);
        }
    }

private:
    using Key = std::array<int, 8>;

    [[nodiscard]] std::shared_ptr<const VoxelBuffer> find(BlockRequest block) const {
        const Key key{
            block.origin.x, block.origin.y, block.origin.z, block.size.x,
            block.size.y,   block.size.z,   block.lod,      static_cast<int>(block.detail)};
        if (std::shared_ptr<const VoxelBuffer> known = blocks_.find(key)) {
            return known;
        }
        block.channels = ChannelSet::all();
        const auto made = std::make_shared<VoxelBuffer>();
        source_->generate(block, *made);
        std::size_t bytes = 2 * sizeof(VoxelBuffer);
        for_each_channel(block.channels, [&](std::size_t /*number*/, auto member) {
            bytes += (*made.*member).array().size_bytes();
        });
        blocks_.insert(key, made, bytes);
        return made;
    }

    std::shared_ptr<const Generator> source_;
    mutable RecentCache<Key, VoxelBuffer> blocks_;
};

}  // namespace

std::shared_ptr<const Generator> with_cache(std::shared_ptr<const Generator> generator,
                                            std::size_t max_bytes) {
    return generator ? std::make_shared<CachedGenerator>(std::move(generator), max_bytes) : nullptr;
}

}  // namespace karst
