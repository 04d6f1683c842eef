#include "streaming/src/blocks/overlay.hpp"

#include <cstring>

#include "core/src/assert.hpp"
#include "core/src/material_mix.hpp"
#include "streaming/src/blocks/distance_codes.hpp"

namespace karst::streaming {
namespace {

/// A coarse block becomes a built one once it holds this much of a wall. A wall across the
/// diagonal gives each of its cells a half.
constexpr int least_cover = 96;

/// An edit on the lattice stands for its whole cell once a sixteenth of the voxels round it are
/// edited. So a lone block or hole is gone from LOD 2 on.
constexpr int least_share = 16;

/// One stored block, as far as it lies in the target.
class Overlay {
public:
    Overlay(const ChunkKey& key, const EditBlock& edits, const OverlayTarget& target)
        : edits_(edits),
          target_(target),
          shift_(key.index * stored_block_size - (target.block.origin >> target.block.lod)),
          wanted_(VoxelRange::cube(Vec3i(0), block_shift) &
                  VoxelRange::of_size(target.block.size).moved(-shift_)) {
        KARST_ASSERT(key.lod == target.block.lod);
    }

    template <class T>
    void copy(std::size_t number, Channel<T>& out) const {
        for_each_stretch(number, [&](std::size_t first, int count, std::size_t voxel) {
            std::memcpy(static_cast<void*>(&out.edit()[voxel]),
                        &edits_.channels[number]->values[first * sizeof(T)], count * sizeof(T));
        });
    }

    void bound(stored::Channel number, Bound kind) const {
        // Rows of 16 voxels hold at most 8 runs.
        std::array<BoundRows::Run, block_voxels / 2> runs;
        std::size_t count = 0;
        for_each_stretch(number, [&](std::size_t first, int length, std::size_t voxel) {
            runs[count] = {static_cast<std::uint32_t>(voxel), static_cast<std::uint16_t>(first),
                           static_cast<std::uint16_t>(length)};
            ++count;
        });
        if (count > 0) {
            apply_bounds(kind, {edits_.channels[number]->values.data(), runs.data(), count},
                         target_.voxels.sdf.edit().data(), target_.simd);
        }
    }

    /// Paint shows in full where it covers half a sheet, and fades below that.
    template <class T>
    void blend(stored::Channel number, Channel<T>& out) const {
        for_each_value<PaintSummary<T>>(number, [&](const auto& paint, std::size_t voxel) {
            T& value = out.edit()[voxel];
            value = paint.cover >= 128
                        ? paint.value
                        : mix(value, paint.value, static_cast<float>(paint.cover) / 128);
        });
    }

    void color_blocks() const {
        for_each_value<PaintSummary<Color>>(
            stored::block_color_summary, [&](const PaintSummary<Color>& paint, std::size_t voxel) {
                if (paint.cover >= least_cover) {
                    target_.voxels.color.edit()[voxel] = paint.value;
                }
            });
    }

    void choose_types() const {
        for_each_value<TypeSummary>(
            stored::type_summary, [&](const TypeSummary& summary, std::size_t voxel) {
                std::uint16_t& type = target_.voxels.type.edit()[voxel];
                if (summary.has_own != 0 && summary.share >= least_share) {
                    type = summary.own;
                }
                // A bed of flowers must not take the place of the ground that it stands on.
                if (summary.cover >= least_cover && (type == 0 || is_solid(summary.main))) {
                    type = summary.main;
                }
            });
    }

private:
    [[nodiscard]] bool is_solid(std::uint16_t type) const {
        return target_.library == nullptr || target_.library->are_opaque_cubes(type, type);
    }

    /// Gives `visit` a rank in the channel, a count, and the index of the first in the buffer.
    template <class Visit>
    void for_each_stretch(std::size_t number, const Visit& visit) const {
        if (edits_.channels[number] == nullptr) {
            return;
        }
        for_each_run_in(edits_.channels[number]->mask, wanted_,
                        [&](std::size_t first, int count, const Vec3i& voxel) {
                            visit(first, count, target_.voxels.index(shift_ + voxel));
                        });
    }

    template <class T, class Visit>
    void for_each_value(stored::Channel number, const Visit& visit) const {
        for_each_stretch(number, [&](std::size_t first, int count, std::size_t voxel) {
            for (int i = 0; i < count; ++i) {
                visit(edits_.channels[number]->at<T>(first + i), voxel + i);
            }
        });
    }

    const EditBlock& edits_;
    const OverlayTarget& target_;
    Vec3i shift_;        ///< From the stored block to the buffer.
    VoxelRange wanted_;  ///< In the stored block.
};

}  // namespace

void overlay_ground(const ChunkKey& key, const EditBlock& edits, const OverlayTarget& target) {
    const Overlay overlay(key, edits, target);
    for_each_channel(target.block.channels, [&](std::size_t number, auto member) {
        overlay.copy(number, target.voxels.*member);
    });
}

void overlay_built(const ChunkKey& key, const EditBlock& edits, const OverlayTarget& target) {
    const Overlay overlay(key, edits, target);
    const ChannelSet& channels = target.block.channels;
    VoxelBuffer& voxels = target.voxels;
    if (channels.sdf) {
        overlay.bound(stored::at_least, Bound::at_least);
        overlay.bound(stored::at_most, Bound::at_most);
    }
    if (channels.type) {
        overlay.copy(stored::built_type, voxels.type);
        overlay.choose_types();
    }
    if (channels.materials) {
        overlay.copy(stored::built_materials, voxels.materials);
        overlay.blend(stored::materials_summary, voxels.materials);
    }
    if (channels.color) {
        overlay.copy(stored::built_color, voxels.color);
        overlay.copy(stored::block_color, voxels.color);
        overlay.blend(stored::color_summary, voxels.color);
        overlay.color_blocks();
    }
}

void overlay_upper_bounds(const ChunkKey& key, const EditBlock& edits,
                          const OverlayTarget& target) {
    Overlay(key, edits, target).copy(stored::at_most, target.voxels.sdf);
}

}  // namespace karst::streaming
