// From afar, what counts is the area that a thing covers, and not its volume. So each coarse voxel
// keeps a *cover*: the sum of the finer covers round it, scaled so that a sheet one voxel thick
// stays at the full 255, and never more than that. A wall or a painted field so keeps its cover at
// every LOD. That of a pole halves with each, and that of a lone block falls to a quarter.
// overlay.cpp decides from the cover what shows.
//
// A coarse block fills the cell above its voxel, so blocks are gathered from that cell. A vertex of
// a smooth mesh blends the voxels on both its sides, so paint is gathered from all round.
#include "streaming/src/blocks/surface_summary.hpp"

#include "core/src/material_mix.hpp"
#include "streaming/src/blocks/distance_summary.hpp"

namespace karst::streaming {
namespace {

constexpr int full = 255;

/// From 8 in the middle to 1 at the corners. All 27 sum to 64, and the middle layer to 32.
int tent_weight(const Vec3i& offset) {
    return (2 - std::abs(offset.x)) * (2 - std::abs(offset.y)) * (2 - std::abs(offset.z));
}

/// The finer voxels of a coarse one's cell. The lower four come first.
VoxelRange cell_at(const Vec3i& at) {
    return {at, at + 1};
}

std::uint8_t scaled(int sum, int divisor) {
    return static_cast<std::uint8_t>(std::min(full, (sum + divisor / 2) / divisor));
}

/// A channel of the finer LOD, with the edits of LOD 0 in the form of summaries.
template <class Summary>
struct FinerVoxels {
    template <class T>
    FinerVoxels(const SummaryInput& input, stored::Channel edits, stored::Channel summaries,
                Summary (*of_edit)(const T&))
        : values(input.fine()), present(input.fine()) {
        const auto put = [&](const Vec3i& voxel, const Summary& summary) {
            values[voxel] = summary;
            present.add(voxel);
        };
        if (input.is_of_lod_0) {
            input.for_each_value<T>(
                edits, [&](const Vec3i& voxel, const T& value) { put(voxel, of_edit(value)); });
        } else {
            input.for_each_value<Summary>(summaries, put);
        }
    }

    VoxelGrid<Summary> values;
    VoxelBits present;
};

TypeSummary of_block(const std::uint16_t& type) {
    return {type, type, 1, full, static_cast<std::uint8_t>(type != 0 ? full : 0)};
}

template <class T>
PaintSummary<T> of_paint(const T& value) {
    return {value, full};
}

/// Of two types that cover as much, the lower wins: a floor, and not what stands on it.
void find_main_type(const VoxelGrid<TypeSummary>& finer, const Vec3i& at, TypeSummary& summary) {
    int sum = 0;
    int most = 0;
    for (const Vec3i& voxel : cell_at(at)) {
        int of_this_type = 0;
        for (const Vec3i& other : cell_at(at)) {
            of_this_type += finer[other].main == finer[voxel].main ? finer[other].cover : 0;
        }
        if (of_this_type > most) {
            most = of_this_type;
            summary.main = finer[voxel].main;
        }
        sum += finer[voxel].cover;
    }
    summary.cover = scaled(sum, 4);
}

/// A weighted mean of paint.
template <class T>
class PaintMean {
public:
    void add(const PaintSummary<T>& paint, int weight) {
        const int part = weight * paint.cover;
        sum_ += part;
        if (sum_ == part) {
            mean_ = paint.value;
        } else if (mean_ != paint.value) {
            mean_ = mix(mean_, paint.value, static_cast<float>(part) / static_cast<float>(sum_));
        }
    }

    /// `sheet` is the sum of the weights of one layer.
    [[nodiscard]] PaintSummary<T> result(int sheet) const { return {mean_, scaled(sum_, sheet)}; }

private:
    T mean_{};
    int sum_ = 0;
};

template <class T>
SparseChannel summarise_paint(const SummaryInput& input, stored::Channel edits,
                              stored::Channel summaries, const VoxelBits& sheets) {
    if (!input.has(edits) && !input.has(summaries)) {
        return {};
    }
    const FinerVoxels<PaintSummary<T>> finer(input, edits, summaries, of_paint<T>);
    const VoxelBits near_paint = finer.present.widened(sheet_reach);
    const VoxelBits near_sheet = sheets.widened(sheet_reach);
    SparseChannel out;
    for (const Vec3i& voxel : input.coarse) {
        const Vec3i at = voxel * 2;
        if (!near_paint.has(at)) {
            continue;
        }
        PaintMean<T> mean;
        finer.present.for_each_in(around(at, 1), [&](const Vec3i& other) {
            mean.add(finer.values[other], tent_weight(other - at));
        });
        PaintSummary<T> paint = mean.result(32);
        if (near_sheet.has(at)) {
            sheets.for_each_in(around(at, sheet_reach), [&](const Vec3i& other) {
                paint = finer.values[other].cover > paint.cover ? finer.values[other] : paint;
            });
        }
        if (paint.cover > 0) {
            out.append(voxel_number(voxel), paint);
        }
    }
    return out;
}

}  // namespace

SparseChannel summarise_types(const SummaryInput& input) {
    if (!input.has(stored::built_type) && !input.has(stored::type_summary)) {
        return {};
    }
    const FinerVoxels<TypeSummary> finer(input, stored::built_type, stored::type_summary, of_block);
    const VoxelBits near_edit = finer.present.widened(1);
    SparseChannel out;
    for (const Vec3i& voxel : input.coarse) {
        const Vec3i at = voxel * 2;
        if (!near_edit.has(at)) {
            continue;
        }
        TypeSummary summary{.own = finer.values[at].own, .has_own = finer.values[at].has_own};
        int edited = 0;
        finer.present.for_each_in(around(at, 1), [&](const Vec3i& other) {
            edited += tent_weight(other - at) * finer.values[other].share;
        });
        summary.share = scaled(edited, 64);
        find_main_type(finer.values, at, summary);
        if (summary.share > 0 || summary.cover > 0) {
            out.append(voxel_number(voxel), summary);
        }
    }
    return out;
}

SparseChannel summarise_block_colors(const SummaryInput& input) {
    if (!input.has(stored::block_color) && !input.has(stored::block_color_summary)) {
        return {};
    }
    const FinerVoxels<PaintSummary<Color>> finer(input, stored::block_color,
                                                 stored::block_color_summary, of_paint<Color>);
    SparseChannel out;
    for (const Vec3i& voxel : input.coarse) {
        PaintMean<Color> mean;
        finer.present.for_each_in(cell_at(voxel * 2),
                                  [&](const Vec3i& other) { mean.add(finer.values[other], 1); });
        if (const PaintSummary<Color> paint = mean.result(4); paint.cover > 0) {
            out.append(voxel_number(voxel), paint);
        }
    }
    return out;
}

SparseChannel summarise_materials(const SummaryInput& input, const VoxelBits& sheets) {
    return summarise_paint<MaterialBlend>(input, stored::built_materials, stored::materials_summary,
                                          sheets);
}

SparseChannel summarise_colors(const SummaryInput& input, const VoxelBits& sheets) {
    return summarise_paint<Color>(input, stored::built_color, stored::color_summary, sheets);
}

}  // namespace karst::streaming
