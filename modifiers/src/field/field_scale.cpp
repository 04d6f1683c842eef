#include "modifiers/src/field/field_scale.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace karst::modifiers {
namespace {

constexpr int cell_shift = 3;
constexpr int cell_side = 1 << cell_shift;
constexpr int probe_spacing = 6;

// A float's bits are its logarithm to base 2, in straight pieces between the powers of two. Unlike
// std::log2, that is the same on every machine.
constexpr std::int32_t bits_of_one = std::bit_cast<std::int32_t>(1.0F);
constexpr float octave = 1 << 23;

float logarithm(float value) {
    return static_cast<float>(std::bit_cast<std::int32_t>(value) - bits_of_one) / octave;
}

float power(float exponent) {
    return std::bit_cast<float>(static_cast<std::int32_t>(exponent * octave) + bits_of_one);
}

float rounded(float exponent) {
    const bool is_nearly_true = exponent > -0.6F && exponent < 0.45F;
    return is_nearly_true ? 0 : std::floor(2 * exponent + 0.5F) / 2;
}

/// The two cells whose centres a voxel lies between, along one axis.
struct Between {
    Between(int voxel, int cells) {
        const float place = std::clamp((static_cast<float>(voxel) - 3.5F) / cell_side, 0.0F,
                                       static_cast<float>(cells - 1));
        low = static_cast<int>(place);
        high = std::min(low + 1, cells - 1);
        share = place - static_cast<float>(low);
    }

    [[nodiscard]] float mix(float at_low, float at_high) const {
        return at_low + (at_high - at_low) * share;
    }

    int low;
    int high;
    float share;
};

}  // namespace

FieldScale::FieldScale(const VoxelRange& surveyed)
    : anchor_(surveyed.first),
      size_(((surveyed.size() - 1) >> cell_shift) + 1),
      cells_(index_of({0, size_.y, 0})) {}

/// The voxels that touch a surface lie two deep, so every other layer and row finds them.
void FieldScale::survey(FieldPatch& patch, const FieldKernels& kernels) {
    const VoxelRange voxels = patch.inner().moved(-anchor_);
    for (int y = voxels.first.y | 1; y <= voxels.last.y; y += 2) {
        patch.find_slopes_in_layer(anchor_.y + y, kernels);
        for (int z = voxels.first.z | 1; z <= voxels.last.z; z += 2) {
            survey_row(patch, {{voxels.first.x, y, z}, {voxels.last.x, y, z}});
        }
    }
}

/// The row is counted from the anchor.
void FieldScale::survey_row(const FieldPatch& patch, const VoxelRange& row) {
    const Vec3i& start = row.first;
    const std::size_t first = patch.index(start + anchor_);
    const std::span<const float> slopes = std::span(patch.slopes).subspan(first, row.size().x);
    Cell* const cells = &cells_[index_of(Vec3i(0, start.y, start.z) >> cell_shift)];
    std::int32_t all_signs = -1;  // Most rows have no surface, and this finds that in vectors.
    for (const float slope : slopes) {
        all_signs &= std::bit_cast<std::int32_t>(slope);
    }
    for (int i = 0; all_signs >= 0 && i < std::ssize(slopes); ++i) {
        if (slopes[i] > 0 && slopes[i] < wild) {
            Cell& cell = cells[(start.x + i) >> cell_shift];
            cell.logarithms += static_cast<double>(logarithm(slopes[i]));
            cell.weight += 1;
        }
    }
    const auto is_probed = [](int place) { return place % probe_spacing == probe_spacing / 2; };
    for (int i = 0; is_probed(start.y) && is_probed(start.z) && i < std::ssize(slopes); ++i) {
        if (is_probed(start.x + i)) {
            probe(patch.field, first + i);
        }
    }
}

void FieldScale::probe(const FieldSpan& field, std::size_t index) {
    const float* const here = field.values + index;
    float square = 0;
    for (const std::size_t stride : {std::size_t{1}, field.layer, field.row}) {
        const float rise = (*(here + stride) - *(here - stride)) / 2;
        square += rise * rise;
    }
    if (std::abs(*here) < wild && std::sqrt(square) < wild) {
        probed_slopes_.push_back(std::sqrt(square));
        largest_probed_value_ = std::max(largest_probed_value_, std::abs(*here));
    }
}

/// Each cell gets a quarter of its neighbours, a sixteenth of theirs, and so on.
void FieldScale::blend_along(int axis) {
    constexpr double fading = 0.25;
    Vec3i step(0);
    step[axis] = 1;
    const std::size_t stride = index_of(step);
    const auto count = static_cast<std::size_t>(size_[axis]);
    const auto faded = [](const Cell& passed, const Cell& own) {
        return Cell{(passed.logarithms + own.logarithms) * fading,
                    (passed.weight + own.weight) * fading};
    };
    std::vector<Cell> from_above(count);
    for (const Vec3i& start : VoxelRange::of_size(size_ - step * (size_[axis] - 1))) {
        Cell* const line = &cells_[index_of(start)];
        for (std::size_t i = count - 1; i > 0; --i) {
            from_above[i - 1] = faded(from_above[i], line[i * stride]);
        }
        Cell from_below;
        for (std::size_t i = 0; i < count; ++i) {
            const Cell own = line[i * stride];
            line[i * stride].logarithms += from_below.logarithms + from_above[i].logarithms;
            line[i * stride].weight += from_below.weight + from_above[i].weight;
            from_below = faded(from_below, own);
        }
    }
}

/// A guess at the slope of the surface that later strokes will reach.
float FieldScale::scale_without_surface() {
    if (probed_slopes_.empty() || largest_probed_value_ == 0) {
        return 1;
    }
    std::sort(probed_slopes_.begin(), probed_slopes_.end());
    const std::size_t count = probed_slopes_.size();
    const float middle = probed_slopes_[count / 2];
    const bool is_straight =
        middle < 4 * probed_slopes_[count / 4] && middle * max_coordinate > largest_probed_value_;
    // A density that has levelled off mostly does so within a few voxels.
    return is_straight ? middle : largest_probed_value_ / 2;
}

void FieldScale::finish() {
    for (int axis = 0; axis < 3; ++axis) {
        blend_along(axis);
    }
    if (cells_.front().weight == 0) {
        logarithms_ = {rounded(logarithm(std::max(scale_without_surface(), 1 / wild)))};
        return;
    }
    logarithms_.reserve(cells_.size());
    for (const Cell& cell : cells_) {
        logarithms_.push_back(rounded(static_cast<float>(cell.logarithms / cell.weight)));
    }
    if (std::equal(logarithms_.begin() + 1, logarithms_.end(), logarithms_.begin())) {
        logarithms_.resize(1);
    }
}

void FieldScale::fill(const FieldPatch& patch, std::span<float> scales) const {
    if (logarithms_.size() == 1) {
        std::fill(scales.begin(), scales.end(), power(logarithms_.front()));
        return;
    }
    const VoxelRange voxels = patch.inner().expanded(1).moved(-anchor_);
    std::array<std::vector<float>, 2> planes;  // Through the centres of two layers of cells.
    int lower_plane = -1;
    float* out = scales.data();
    for (int layer = voxels.first.y; layer <= voxels.last.y; ++layer) {
        const Between y(layer, size_.y);
        if (y.low != lower_plane) {
            planes[0] = lower_plane < 0 ? plane_of(y.low, voxels) : std::move(planes[1]);
            planes[1] = plane_of(y.high, voxels);
            lower_plane = y.low;
        }
        out = std::transform(planes[0].begin(), planes[0].end(), planes[1].begin(), out,
                             [y](float low, float high) { return power(y.mix(low, high)); });
    }
}

/// The logarithms over the x and z of some voxels, at the centres of one layer of cells.
std::vector<float> FieldScale::plane_of(int layer, const VoxelRange& voxels) const {
    const auto width = static_cast<std::size_t>(voxels.size().x);
    std::vector<float> rows(width * size_.z);
    for (std::size_t column = 0; column < width; ++column) {
        const Between x(voxels.first.x + static_cast<int>(column), size_.x);
        for (int z = 0; z < size_.z; ++z) {
            rows[z * width + column] = x.mix(logarithms_[index_of({x.low, layer, z})],
                                             logarithms_[index_of({x.high, layer, z})]);
        }
    }
    std::vector<float> plane(width * voxels.size().z);
    float* out = plane.data();
    for (int row = voxels.first.z; row <= voxels.last.z; ++row) {
        const Between z(row, size_.z);
        const float* const near = &rows[z.low * width];
        out = std::transform(near, near + width, &rows[z.high * width], out,
                             [z](float low, float high) { return z.mix(low, high); });
    }
    return plane;
}

}  // namespace karst::modifiers
