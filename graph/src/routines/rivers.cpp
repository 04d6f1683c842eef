#include "graph/src/routines/rivers.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "core/src/hashing.hpp"
#include "core/src/voxel_range.hpp"
#include "graph/src/routines/lanes.hpp"
#include "graph/src/run/point_evaluator.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst::graph {
namespace {

constexpr double most_river_tiles = 9;

/// What the stretches so far add up to, for a group of points.
struct WaterSums {
    using Lanes = std::array<float, lane_group>;

    Lanes shore{};
    Lanes weight{};
    Lanes weighted_level{};
};

/// The level is a mean of those of the stretches nearby, so it does not jump between two rivers.
/// A stretch's weight falls quickly outside its water, and is 0 beyond its valley. It is written
/// without branches and over whole groups, so that compilers turn it into vector code.
void add_water(const RiverStretch& stretch, const WaterSums::Lanes& x, const WaterSums::Lanes& z,
               float valley, WaterSums& sums) {
    const glm::vec2 way(stretch.to.place - stretch.from.place);
    const float inverse = 1 / (glm::dot(way, way) + 1e-6F);
    const RiverStretch::End from = stretch.from;
    const float widening = stretch.to.half_width - from.half_width;
    const float fall = stretch.to.level - from.level;
    for (std::size_t i = 0; i < lane_group; ++i) {
        const float along = std::min(std::max((x[i] * way.x + z[i] * way.y) * inverse, 0.0F), 1.0F);
        const float off_x = x[i] - way.x * along;
        const float off_z = z[i] - way.y * along;
        const float half_width = from.half_width + widening * along;
        const float shore = std::sqrt(off_x * off_x + off_z * off_z) - half_width;
        const float inland = std::max(shore + 0.5F * half_width, 0.0F) / (0.5F * half_width + 1);
        const float nearness =
            std::max(1 - std::max(shore, 0.0F) / valley, 0.0F) / (1 + inland * inland);
        sums.shore[i] = std::min(sums.shore[i], shore);
        sums.weight[i] += nearness * nearness;
        sums.weighted_level[i] += nearness * nearness * (from.level + fall * along);
    }
}

/// Allows for the rounding in a weighted mean.
Interval with_slack(const Interval& range) {
    const float slack = 1e-4F * std::max(std::abs(range.min), std::abs(range.max)) + 1e-3F;
    return {range.min - slack, range.max + slack};
}

}  // namespace

std::uint64_t Rivers::hash(const ResourceHash& hash_resource) const {
    const RiverSettings& s = network_.settings();
    return hash_of(hash_of_text("rivers"), hash_outputs(network_.ground(), hash_resource), s.seed,
                   s.source,
                   hash_floats(std::array{s.cell_size, s.sea_level, s.sink, s.max_cut, s.width,
                                          valley_, lod_cutoff_}));
}

bool Rivers::is_left_out(int lod) const {
    return is_cut_off(static_cast<double>(valley_), lod_cutoff_, lod);
}

/// The extra voxel is for rounding.
Box Rivers::valleys_round(const Box& box) const {
    const Vec3d margin = Vec3d(1, 0, 1) * static_cast<double>(valley_ + 1);
    return {box.min - margin, box.max + margin};
}

bool Rivers::is_small(const Box& box) const {
    CellRange tiles(valleys_round(box).expanded(network_.overhang()), network_.tile_width());
    tiles.last.y = tiles.first.y;
    return all_worlds.joined(box) == all_worlds && tiles.count() <= most_river_tiles;
}

std::vector<RiverStretch> Rivers::find(const Box& box) const {
    const Box near = valleys_round(box);
    CellRange tiles(near.expanded(network_.overhang()), network_.tile_width());
    tiles.last.y = tiles.first.y;
    std::vector<RiverStretch> found;
    for (const Vec3i& tile : VoxelRange{tiles.first, tiles.last}) {
        const auto stretches = network_.stretches({tile.x, tile.z});
        std::copy_if(stretches->begin(), stretches->end(), std::back_inserter(found),
                     [&](const RiverStretch& stretch) { return stretch.bounds.intersects(near); });
    }
    return found;
}

void Rivers::compute_group(const RoutineBatch& batch, std::size_t first, std::size_t end,
                           std::span<const RiverStretch> stretches) const {
    const Box near = valleys_round(box_of_lanes(batch, first, end));
    WaterSums sums;
    sums.shore.fill(valley_);
    WaterSums::Lanes x{};
    WaterSums::Lanes z{};
    for (const RiverStretch& stretch : stretches) {
        if (!stretch.bounds.intersects(near)) {
            continue;
        }
        for (std::size_t i = first; i < end; ++i) {
            x[i - first] = static_cast<float>(batch.position[0][i] - stretch.from.place.x);
            z[i - first] = static_cast<float>(batch.position[2][i] - stretch.from.place.y);
        }
        add_water(stretch, x, z, valley_, sums);
    }
    for (std::size_t i = first; i < end; ++i) {
        if (sums.weight[i - first] > 1e-30F) {
            batch.out[shore][i] = sums.shore[i - first];
            batch.out[level][i] = sums.weighted_level[i - first] / sums.weight[i - first];
        }
    }
}

void Rivers::compute(const RoutineBatch& batch) const {
    std::fill_n(batch.out[shore], batch.count, valley_);
    std::copy_n(batch.in[0], batch.count, batch.out[level]);
    if (is_left_out(batch.context->first_lod())) {
        return;
    }
    const auto compute_run = [&](std::size_t first, std::size_t end, const Box& box) {
        const std::vector<RiverStretch> stretches = find(box);
        for (std::size_t start = first; start < end && !stretches.empty(); start += lane_group) {
            compute_group(batch, start, std::min(end, start + lane_group), stretches);
        }
    };
    for_each_compact_run(
        batch, 0, batch.count, [&](const Box& box) { return is_small(box); }, compute_run);
}

/// Water is never higher than the ground that it follows, or lower than the lowest that is near.
void Rivers::bound_roughly(const RoutineBoxes& boxes, std::size_t box) const {
    const RiverSettings& settings = network_.settings();
    const Vec3d margin =
        Vec3d(1, 0, 1) * static_cast<double>(RiverNetwork::level_reach * settings.cell_size +
                                             network_.widest_half());
    const Box near = valleys_round(boxes.boxes[box]);
    const Interval ground = bound_sdf(network_.ground(), {near.min - margin, near.max + margin}, 0);
    const Interval levels{std::max(ground.min - settings.sink, settings.sea_level),
                          std::max(ground.max - settings.sink, settings.sea_level)};
    boxes.out[shore][box] = {-network_.widest_half() - 1, valley_};
    boxes.out[level][box] = boxes.in[0][box].joined(with_slack(levels));
}

void Rivers::bound(const RoutineBoxes& boxes) const {
    std::fill_n(boxes.out[shore], boxes.count, Interval{valley_, valley_});
    std::copy_n(boxes.in[0], boxes.count, boxes.out[level]);
    if (is_left_out(boxes.context->first_lod())) {
        return;
    }
    Box hull = no_box;
    for (std::size_t box = 0; box < boxes.count; ++box) {
        hull = hull.joined(boxes.boxes[box]);
    }
    const bool is_close = is_small(hull);
    const std::vector<RiverStretch> stretches = is_close ? find(hull) : std::vector<RiverStretch>();
    for (std::size_t box = 0; box < boxes.count; ++box) {
        if (!is_close) {
            bound_roughly(boxes, box);
        }
        const Box& own = boxes.boxes[box];
        for (const RiverStretch& stretch : stretches) {
            const Vec3d gap = glm::max(stretch.bounds.min - own.max, own.min - stretch.bounds.max);
            const auto apart = static_cast<float>(std::max(gap.x, gap.z)) - 1;
            if (apart < valley_) {
                Interval& distances = boxes.out[shore][box];
                distances.min =
                    std::min(distances.min, apart > 0 ? apart : -network_.widest_half() - 1);
                Interval& levels = boxes.out[level][box];
                levels = levels.joined(with_slack({stretch.to.level, stretch.from.level}));
            }
        }
    }
}

}  // namespace karst::graph
