// Scripts that were written for godot_voxel expect cubes of 16 voxels at multiples of 16, while a
// terrain asks for boxes of any size and for single points. So the script makes only such cubes,
// called tiles here, and the answers are put together from them. Neighbouring chunks share tiles at
// their margins, and a script is slow, so the latest tiles are kept.
#include "integrations/godot/src/worlds/script_generator.hpp"

#include <glm/common.hpp>

#include "core/src/channels.hpp"
#include "core/src/recent_cache.hpp"
#include "core/src/voxel_range.hpp"
#include "integrations/godot/src/voxels/buffer.hpp"
#include "karst/core/chunk_key.hpp"

namespace karst::godot {
namespace {

constexpr int tile_shift = 4;
constexpr int tile_side = 1 << tile_shift;
constexpr std::size_t kept_tile_bytes = std::size_t{96} << 20U;

class ScriptGenerator final : public Generator {
public:
    explicit ScriptGenerator(const Variant& resource)
        : resource_(resource),
          channels_(
              to_channel_set(resource.call("_get_used_channels_mask"_name).as<std::int64_t>())),
          lowest_(resource.field<double>("ground_below")),
          highest_(resource.field<double>("air_above")),
          version_(resource.field<std::uint32_t>("ground_version")) {
        if (!channels_.sdf && !channels_.type) {
            refuse("the generator's _get_used_channels_mask() has neither CHANNEL_SDF_BIT nor ",
                   "CHANNEL_TYPE_BIT; return one of them");
        }
        if (!(lowest_ <= highest_)) {
            refuse("the generator's ground_below is ", lowest_, " and its air_above ", highest_,
                   "; make the first the lower");
        }
    }

    [[nodiscard]] ChannelSet channels() const override { return channels_; }
    [[nodiscard]] bool adapts_to_lod() const override { return true; }
    [[nodiscard]] std::optional<std::uint64_t> fingerprint() const override {
        return std::uint64_t{version_} + 1;
    }

    [[nodiscard]] Interval sdf_bounds(const Box& box) const override {
        if (box.min.y > highest_) {
            return {std::numeric_limits<float>::min(), far_distance};
        }
        if (box.max.y < lowest_) {
            return {-far_distance, -std::numeric_limits<float>::min()};
        }
        return {};
    }

    [[nodiscard]] Interval type_bounds(const Box& box, int /*lod*/) const override {
        return box.min.y > highest_ ? Interval{0, 0} : Interval{};
    }

    void generate(const BlockRequest& block, VoxelBuffer& out) const override {
        const VoxelRange wanted = VoxelRange::of_size(block.size).moved(block.origin >> block.lod);
        if (wanted.first * (1 << block.lod) != block.origin) {
            Generator::generate(block, out);
            return;
        }
        out.reset(block.size);
        for (const Vec3i& index : wanted.cubes(tile_shift)) {
            const VoxelRange tile = VoxelRange::cube(index, tile_shift);
            const VoxelRange part = tile & wanted;
            copy_voxels(*tile_at({index, block.lod}), part.first - tile.first, part.size(), out,
                        part.first - wanted.first, block.channels & channels_);
        }
    }

    /// Distances are interpolated between voxels. The rest is that of the voxel below.
    void sample(std::span<const Vec3> points, VoxelBuffer& out) const override {
        VoxelBuffer cell;
        for (std::size_t index = 0; index < points.size(); ++index) {
            const Vec3 below = glm::floor(points[index]);
            const Vec3 share = points[index] - below;
            generate({.origin = below, .size = Vec3i(glm::ceil(share)) + 1}, cell);
            for_each_channel(channels_, [&](std::size_t /*number*/, auto member) {
                (out.*member).edit()[index] = (cell.*member)[0];
            });
            if (channels_.sdf) {
                out.sdf.edit()[index] = interpolated(cell, share);
            }
        }
    }

private:
    [[nodiscard]] static float interpolated(const VoxelBuffer& cell, const Vec3& share) {
        float sum = 0;
        for (const Vec3i& corner : VoxelRange::of_size(cell.size())) {
            const Vec3 weights = glm::mix(1.0F - share, share, Vec3(corner));
            sum += cell.sdf[cell.index(corner)] * weights.x * weights.y * weights.z;
        }
        return sum;
    }

    [[nodiscard]] std::shared_ptr<const VoxelBuffer> tile_at(const ChunkKey& key) const {
        if (std::shared_ptr<const VoxelBuffer> known = tiles_.find(key)) {
            return known;
        }
        auto made = std::make_shared<const VoxelBuffer>(run_script(key));
        std::size_t bytes = 2 * sizeof(VoxelBuffer);
        for_each_channel(ChannelSet::all(), [&](std::size_t /*number*/, auto member) {
            bytes += (*made.*member).array().size_bytes();
        });
        tiles_.insert(key, made, bytes);
        return made;
    }

    [[nodiscard]] VoxelBuffer run_script(const ChunkKey& key) const {
        const Variant buffer = ScriptClass<Buffer>::create();
        VoxelBuffer& voxels = ScriptClass<Buffer>::in(buffer).voxels;
        voxels.reset(Vec3i(tile_side));
        const Variant failure =
            resource_.call("_generate_or_fail"_name, buffer, key.origin(tile_side), key.lod);
        if (failure.type() != Type::string) {
            refuse("the generator's script was stopped; see Godot's errors");
        }
        if (const std::string message = failure.text(); !message.empty()) {
            refuse("the generator's script failed: ", message);
        }
        if (voxels.size() != Vec3i(tile_side)) {
            refuse("the generator's script resized its buffer; do not call create() on it");
        }
        // The script may have kept the buffer, which is then an empty one.
        return std::exchange(voxels, VoxelBuffer());
    }

    Variant resource_;
    ChannelSet channels_;
    double lowest_;
    double highest_;
    std::uint32_t version_;
    mutable RecentCache<ChunkKey, VoxelBuffer> tiles_{kept_tile_bytes};
};

}  // namespace

std::shared_ptr<const Generator> make_script_generator(const Variant& resource) {
    return std::make_shared<ScriptGenerator>(resource);
}

}  // namespace karst::godot
