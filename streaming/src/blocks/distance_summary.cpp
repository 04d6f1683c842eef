// The upper bounds are the distance to what was added. Turned over, the lower bounds are the
// distance to what was removed. Either is known inside its shape, and in a shell round it. A coarse
// voxel takes the finer value at its place, and three rules then correct that:
//
// 1. The shell grows. A mesher reads two cells beyond a surface, and the cells have just doubled.
//    A voxel past the shell takes the value that the nearest part of the shell leads to.
// 2. A sheet of matter one or two voxels thick could slip between the coarse voxels. It is made
//    three thick, so it stays closed at every angle. Only a sheet with air on both sides counts,
//    so a road that lies on the ground does not rise from it.
// 3. A speck of one voxel goes, and with it a shell that has nothing left inside. So whatever is
//    smaller than a cell vanishes, and takes no room at the LODs beyond.
#include "streaming/src/blocks/distance_summary.hpp"

#include <cmath>
#include <limits>
#include <optional>

#include "streaming/src/blocks/distance_codes.hpp"

namespace karst::streaming {
namespace {

/// How many finer voxels the shell grows by, and how far from its inside it is kept.
constexpr int shell_growth = 2;
constexpr int shell_width = 4;
static_assert(shell_width + 1 <= summary_reach && sheet_reach + 3 <= summary_reach);

Vec3i step_along(int axis) {
    Vec3i step(0);
    step[axis] = 1;
    return step;
}

float length_of(const Vec3i& offset) {
    return std::sqrt(
        static_cast<float>(offset.x * offset.x + offset.y * offset.y + offset.z * offset.z));
}

/// One channel of bounds, as a distance that is negative inside the shapes.
class ShapeField {
public:
    ShapeField(const SummaryInput& input, stored::Channel number)
        : sign_(number == stored::at_most ? 1 : -1),
          is_of_lod_0_(input.is_of_lod_0),
          bounds_(input.fine()),
          slopes_(input.fine(), unknown_slope),
          known_(input.fine()),
          inside_(input.fine()),
          outside_(input.fine()),
          single_(input.fine()) {
        input.for_each_value<float>(number, [&](const Vec3i& voxel, float bound) {
            bounds_[voxel] = bound;
            known_.add(voxel);
            const bool is_inside = is_matter(value_of(bound)) == (number == stored::at_most);
            (is_inside ? inside_ : outside_).add(voxel);
        });
        drop_specks();
    }

    /// Adds the voxels of sheets, but for their rims. So thickening does not widen them.
    void find_sheets(VoxelBits& sheets) {
        const VoxelRange part = known_.range().expanded(sheet_reach - summary_reach);
        for (int axis = 0; axis < 3; ++axis) {
            const VoxelBits thin = find_thin(step_along(axis));
            thin.for_each_in(part, [&](const Vec3i& voxel) {
                if (filled_columns_round(voxel, axis) >= 7) {
                    sheets.add(voxel);
                }
            });
        }
        inside_.for_each_in(part, [&](const Vec3i& voxel) {
            if (bridges_a_diagonal(voxel)) {
                sheets.add(voxel);
                single_.add(voxel);
            }
        });
    }

    [[nodiscard]] SparseChannel summarise(const VoxelRange& coarse, const VoxelBits& sheets) {
        if (inside_.empty()) {
            return {};
        }
        const VoxelBits near_inside = inside_.widened(shell_width);
        const VoxelBits near_shell = outside_.widened(shell_growth);
        const VoxelBits near_sheet = sheets.widened(sheet_reach);
        SparseChannel out;
        for (const Vec3i& voxel : coarse) {
            const Vec3i at = voxel * 2;
            if (!near_inside.has(at)) {
                continue;
            }
            std::optional<float> bound;
            if (known_.has(at)) {
                bound = bounds_[at];
            } else if (near_shell.has(at)) {
                bound = past_the_shell(at);
            }
            // A sheet stays within the edited voxels at first; see widest_thickening().
            if (near_sheet.has(at) && (known_.has(at) || !is_of_lod_0_)) {
                const float thickened = stored_distance(thickened_sheets(at, sheets));
                bound = bound && value_of(*bound) <= thickened ? *bound : thickened;
            }
            if (bound) {
                out.append(voxel_number(voxel), *bound);
            }
        }
        return out;
    }

private:
    static constexpr float unknown_slope = -1;

    [[nodiscard]] float distance(const Vec3i& voxel) const {
        return sign_ * value_of(bounds_[voxel]);
    }

    void drop_specks() {
        const VoxelBits all = inside_;
        for (const Vec3i& start : all.range().rows()) {
            std::uint64_t lone = all.from(start);
            for (const Vec3i& near : lone != 0 ? around(start, 1) : VoxelRange{}) {
                lone &= near == start ? lone : ~all.from(near);
            }
            inside_.row(start) &= ~lone;
            known_.row(start) &= ~lone;
        }
    }

    /// The inside voxels in runs of one or two along a step, with the shell at both ends.
    [[nodiscard]] VoxelBits find_thin(const Vec3i& step) {
        VoxelBits thin(inside_.range());
        for (const Vec3i& start : inside_.range().rows()) {
            const auto in = [&](int steps) { return inside_.from(start + step * steps); };
            const auto out = [&](int steps) { return outside_.from(start + step * steps); };
            if (in(0) == 0) {
                continue;
            }
            const std::uint64_t alone = in(0) & out(-1) & out(1);
            const std::uint64_t first_of_two = in(0) & in(1) & out(-1) & out(2);
            const std::uint64_t last_of_two = in(0) & in(-1) & out(-2) & out(1);
            single_.row(start) |= alone;
            thin.row(start) = alone | first_of_two | last_of_two;
        }
        return thin;
    }

    /// Of the nine columns along an axis. The rim of a sheet has six, and so has the ridge of a
    /// thick shape, which is thin too.
    [[nodiscard]] int filled_columns_round(const Vec3i& voxel, int axis) const {
        const Vec3i step = step_along(axis);
        int count = 0;
        for (const Vec3i& column : VoxelRange{voxel - 1 + step, voxel + 1 - step}) {
            count += inside_.has(column - step) || inside_.has(column) || inside_.has(column + step)
                         ? 1
                         : 0;
        }
        return count;
    }

    /// Whether it is the middle of a coarse face that has matter at two opposite corners alone. The
    /// mesher would part them, and leave a slit in a wall that runs at an angle.
    [[nodiscard]] bool bridges_a_diagonal(const Vec3i& voxel) const {
        const Vec3i odd = voxel & 1;
        if (odd.x + odd.y + odd.z != 2) {
            return false;
        }
        const Vec3i across = odd.x == 1 ? odd * Vec3i(-1, 1, 1) : odd * Vec3i(1, -1, 1);
        const auto joins = [&](const Vec3i& one, const Vec3i& other) {
            return inside_.has(voxel - one) && inside_.has(voxel + one) &&
                   outside_.has(voxel - other) && outside_.has(voxel + other);
        };
        return joins(odd, across) || joins(across, odd);
    }

    /// By how much the field changes over a finer voxel. Bounds have the scale of the ground.
    [[nodiscard]] float slope(const Vec3i& voxel) {
        if (slopes_[voxel] == unknown_slope) {
            double square = 0;
            for (int axis = 0; axis < 3; ++axis) {
                double steepest = 0;
                for (const Vec3i& other : {voxel - step_along(axis), voxel + step_along(axis)}) {
                    const float rise = known_.has(other) ? distance(other) - distance(voxel) : 0;
                    steepest = std::max(steepest, static_cast<double>(std::abs(rise)));
                }
                square += steepest * steepest;
            }
            slopes_[voxel] = static_cast<float>(std::sqrt(square));
        }
        return slopes_[voxel];
    }

    /// A mean, since the steepest would grow from LOD to LOD. At the shell's edge a voxel lacks
    /// neighbours, and its slope is too gentle; those are left out.
    [[nodiscard]] float slope_of_shell(const VoxelRange& window) {
        float steepest = 0;
        outside_.for_each_in(
            window, [&](const Vec3i& voxel) { steepest = std::max(steepest, slope(voxel)); });
        double sum = 0;
        int count = 0;
        outside_.for_each_in(window, [&](const Vec3i& voxel) {
            if (slope(voxel) >= 0.75F * steepest) {
                sum += static_cast<double>(slope(voxel));
                ++count;
            }
        });
        return count > 0 ? static_cast<float>(sum / count) : 0;
    }

    /// None where the inside is nearer than the shell: there the shape ends in the ground.
    [[nodiscard]] std::optional<float> past_the_shell(const Vec3i& at) {
        const VoxelRange window = around(at, shell_growth);
        float to_shell = far_distance;
        outside_.for_each_in(window, [&](const Vec3i& voxel) {
            to_shell = std::min(to_shell, length_of(at - voxel));
        });
        bool is_inside_nearer = false;
        inside_.for_each_in(window, [&](const Vec3i& voxel) {
            is_inside_nearer = is_inside_nearer || length_of(at - voxel) <= to_shell;
        });
        if (is_inside_nearer) {
            return std::nullopt;
        }
        const float rise = slope_of_shell(window);
        float least = std::numeric_limits<float>::infinity();
        outside_.for_each_in(window, [&](const Vec3i& voxel) {
            least = std::min(least, distance(voxel) + rise * length_of(at - voxel));
        });
        return stored_distance(sign_ * least);
    }

    /// The distance to a ball round each voxel of a sheet.
    [[nodiscard]] float thickened_sheets(const Vec3i& at, const VoxelBits& sheets) {
        float least = far_distance;
        sheets.for_each_in(around(at, sheet_reach), [&](const Vec3i& voxel) {
            const float radius = single_.has(voxel) ? 1.5F : 1.1F;
            least = std::min(least, slope(voxel) * (length_of(at - voxel) - radius));
        });
        return least;
    }

    float sign_;
    bool is_of_lod_0_;
    VoxelGrid<float> bounds_;  ///< As they are stored.
    VoxelGrid<float> slopes_;
    VoxelBits known_;
    VoxelBits inside_;
    VoxelBits outside_;
    VoxelBits single_;  ///< Those of sheets that have to reach the corners of their faces.
};

}  // namespace

SparseChannel summarise_lower_bounds(const SummaryInput& input) {
    if (!input.has(stored::at_least)) {
        return {};
    }
    // A narrow tunnel is better closed than widened.
    return ShapeField(input, stored::at_least).summarise(input.coarse, VoxelBits(input.fine()));
}

SparseChannel summarise_upper_bounds(const SummaryInput& input, VoxelBits& sheets) {
    if (!input.has(stored::at_most)) {
        return {};
    }
    ShapeField field(input, stored::at_most);
    field.find_sheets(sheets);
    return field.summarise(input.coarse, sheets);
}

}  // namespace karst::streaming
