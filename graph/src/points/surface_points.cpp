#include "graph/src/points/surface_points.hpp"

#include <bit>
#include <glm/geometric.hpp>

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "graph/src/run/point_evaluator.hpp"

namespace karst::graph::points {
namespace {

std::vector<float> distances_at(const Program& field, std::span<const Vec3d> places) {
    std::vector<float> distances(places.size());
    evaluate_values(field, places, distances);
    return distances;
}

/// At one place for each point, measured from its origin.
std::vector<float> distances_at(const Program& field, std::span<const Point> points,
                                std::span<const Vec3> places) {
    std::vector<Vec3d> in_world(places.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
        in_world[i] = points[i].to_world(places[i]);
    }
    return distances_at(field, in_world);
}

std::vector<Vec3> gradients_at(const Program& field, std::span<const Point> points,
                               std::span<const Vec3> places) {
    std::vector<Vec3d> probes;
    probes.reserve(6 * places.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
        for (const Vec3& step : {Vec3(0.5, 0, 0), Vec3(0, 0.5, 0), Vec3(0, 0, 0.5)}) {
            probes.insert(probes.end(), {points[i].to_world(places[i] + step),
                                         points[i].to_world(places[i] - step)});
        }
    }
    const std::vector<float> d = distances_at(field, probes);
    std::vector<Vec3> gradients(places.size());
    for (std::size_t i = 0; i < gradients.size(); ++i) {
        gradients[i] = {d[6 * i] - d[6 * i + 1], d[6 * i + 2] - d[6 * i + 3],
                        d[6 * i + 4] - d[6 * i + 5]};
    }
    return gradients;
}

/// A line with one end in matter and the other in air.
struct Bracket {
    std::array<Vec3, 2> ends{};
    std::array<float, 2> distances{};

    /// Kept off the very ends, so that a field with a jump still closes in.
    [[nodiscard]] Vec3 guess(float least_share) const {
        const float share = distances[0] / (distances[0] - distances[1]);
        return ends[0] + (ends[1] - ends[0]) * std::clamp(share, least_share, 1 - least_share);
    }
};

/// Moves each point to the surface in its bracket, and gives it the normal there.
void settle(const Program& field, std::span<Bracket> brackets, std::span<Point> points) {
    std::vector<Vec3> places(brackets.size());
    const auto guess_all = [&](float least_share) {
        std::transform(brackets.begin(), brackets.end(), places.begin(),
                       [&](const Bracket& b) { return b.guess(least_share); });
    };
    for (int round = 0; round < 4; ++round) {
        guess_all(0.125F);
        const std::vector<float> distances = distances_at(field, points, places);
        for (std::size_t i = 0; i < brackets.size(); ++i) {
            const std::size_t end =
                is_matter(distances[i]) == is_matter(brackets[i].distances[0]) ? 0 : 1;
            brackets[i].ends[end] = places[i];
            brackets[i].distances[end] = distances[i];
        }
    }
    guess_all(0);
    const std::vector<Vec3> gradients = gradients_at(field, points, places);
    for (std::size_t i = 0; i < points.size(); ++i) {
        points[i].move_to(places[i]);
        points[i].is_grounded = true;
        const float size = glm::length(gradients[i]);
        points[i].set(slot::normal, std::isnormal(size) ? gradients[i] / size : Vec3(0, 1, 0));
    }
}

class SurfaceSampler {
public:
    /// Cells are counted from `first_cell`.
    SurfaceSampler(const PointStage& stage, const Program& field, const Cell& first_cell)
        : stage_(stage), field_(field), first_cell_(first_cell) {}

    /// False if the points are too many. That is known before any is made.
    bool sample_all(const VoxelRange& cells) {
        if (crosses_too_many_columns(cells) || !gather(cells)) {
            return false;
        }
        for (const VoxelRange& leaf : leaves_) {
            sample(leaf);
        }
        return true;
    }

    Points points;

private:
    using Corners = std::array<float, 8>;
    static constexpr int leaf_size = 8;

    static Vec3i offset_of(int corner) { return {corner & 1, corner >> 1 & 1, corner >> 2}; }
    [[nodiscard]] Vec3d corner_of(const Vec3i& cell) const {
        const Vec3d corner = Vec3d(first_cell_ + Cell(cell)) * static_cast<double>(stage_.size);
        return field_.has_doubles() ? corner : Vec3d(round_to_floats(corner));
    }

    /// A short cut for open ground: a column of cells whose top and bottom differ has a point.
    bool crosses_too_many_columns(const VoxelRange& cells) {
        const Vec3i size = cells.size();
        if (static_cast<double>(size.x) * size.z <= max_points ||
            !may_have_surface(field_, {corner_of(cells.first), corner_of(cells.last + 1)})) {
            return false;
        }
        constexpr int batch = 2048;
        std::size_t crossed = 0;
        std::size_t missed = 0;
        for (int z = cells.first.z; z <= cells.last.z; ++z) {
            for (int x = cells.first.x; x <= cells.last.x; x += batch) {
                const auto count = static_cast<std::size_t>(std::min(batch, cells.last.x - x + 1));
                places_.resize(2 * count);
                for (std::size_t i = 0; i < count; ++i) {
                    const int column = x + static_cast<int>(i);
                    places_[2 * i] = corner_of({column, cells.first.y, z});
                    places_[2 * i + 1] = corner_of({column, cells.last.y + 1, z});
                }
                const std::vector<float> ends = distances_at(field_, places_);
                for (std::size_t i = 0; i < count; ++i) {
                    (is_matter(ends[2 * i]) != is_matter(ends[2 * i + 1]) ? crossed : missed) += 1;
                }
                if (crossed > max_points || missed > max_points) {
                    return crossed > max_points;
                }
            }
        }
        return false;
    }

    /// Halves the cells until bounds rule them out or they are few. False if they are too many.
    bool gather(const VoxelRange& cells) {
        if (!may_have_surface(field_, {corner_of(cells.first), corner_of(cells.last + 1)})) {
            return true;
        }
        const Vec3i size = cells.size();
        const int axis = size.y >= std::max(size.x, size.z) ? 1 : size.x >= size.z ? 0 : 2;
        if (size[axis] <= leaf_size) {
            leaves_.push_back(cells);
            return leaves_.size() <= max_points && may_fit();
        }
        VoxelRange low = cells;
        VoxelRange high = cells;
        low.last[axis] = (high.first[axis] += size[axis] / 2) - 1;
        return gather(low) && gather(high);
    }

    /// A leaf is taken to have a point in every cell. Only once that would be too many are the
    /// leaves' points counted, which takes a small part of the time that making them does.
    bool may_fit() {
        constexpr std::size_t leaf_cells = leaf_size * leaf_size * leaf_size;
        while (counted_leaves_ < leaves_.size() &&
               counted_points_ + (leaves_.size() - counted_leaves_) * leaf_cells > max_points) {
            const VoxelRange& leaf = leaves_[counted_leaves_];
            for (const unsigned row : crossed_rows(lattice_of(leaf), leaf.size())) {
                counted_points_ += static_cast<std::size_t>(std::popcount(row));
            }
            ++counted_leaves_;
        }
        return counted_points_ <= max_points;
    }

    /// The distances at the corners of the cells.
    std::vector<float> lattice_of(const VoxelRange& cells) {
        const VoxelRange corners{cells.first, cells.last + 1};
        const Vec3i size = corners.size();
        places_.resize(static_cast<std::size_t>(size.x) * size.y * size.z);
        Vec3d* place = places_.data();
        for (const Vec3i& row : corners.rows()) {
            for (int x = row.x; x <= corners.last.x; ++x) {
                *place++ = corner_of({x, row.y, row.z});
            }
        }
        return distances_at(field_, places_);
    }

    /// For each row of cells along x, a bit for each cell that has corners in matter and in air.
    static std::array<unsigned, leaf_size * leaf_size> crossed_rows(std::span<const float> lattice,
                                                                    const Vec3i& cells) {
        const Vec3i size = cells + 1;
        std::array<unsigned, (leaf_size + 1) * (leaf_size + 1)> matter{};
        for (int row = 0; row < size.y * size.z; ++row) {
            for (int x = 0; x < size.x; ++x) {
                matter[row] |= (is_matter(lattice[row * size.x + x]) ? 1U : 0U) << x;
            }
        }
        std::array<unsigned, leaf_size * leaf_size> crossed{};
        for (int y = 0; y < cells.y; ++y) {
            for (int z = 0; z < cells.z; ++z) {
                const unsigned* const low = &matter[y * size.z + z];
                const unsigned* const high = low + size.z;
                const unsigned any = low[0] | low[1] | high[0] | high[1];
                const unsigned all = low[0] & low[1] & high[0] & high[1];
                crossed[y * leaf_size + z] =
                    (any | any >> 1U) & ~(all & all >> 1U) & ((1U << cells.x) - 1);
            }
        }
        return crossed;
    }

    void sample(const VoxelRange& cells) {
        const std::vector<float> lattice = lattice_of(cells);
        const auto rows = crossed_rows(lattice, cells.size());
        const Vec3i size = cells.size() + 1;
        const std::size_t first = points.size();
        crossed_.clear();
        places_.clear();
        for (const Vec3i& cell : VoxelRange::of_size(cells.size())) {
            if ((rows[cell.y * leaf_size + cell.z] >> cell.x & 1U) == 0) {
                continue;
            }
            Corners corners;
            for (int corner = 0; corner < 8; ++corner) {
                const Vec3i at = cell + offset_of(corner);
                corners[corner] = lattice[(at.y * size.z + at.z) * size.x + at.x];
            }
            add_line(cells.first + cell, corners);
        }
        const std::vector<float> ends = distances_at(field_, places_);
        brackets_.clear();
        for (std::size_t i = 0; i < crossed_.size(); ++i) {
            const Point& point = points[first + i];
            const Bracket line{
                {point.from_world(places_[2 * i]), point.from_world(places_[2 * i + 1])},
                {ends[2 * i], ends[2 * i + 1]}};
            brackets_.push_back(bracket_for(point, crossed_[i].first, crossed_[i].second, line));
        }
        settle(field_, brackets_, std::span(points).subspan(first));
    }

    /// A line through the cell at a random place, along the axis that is most across the surface.
    void add_line(const Vec3i& cell, const Corners& corners) {
        const Cell whole = first_cell_ + Cell(cell);
        const Point& point = points.emplace_back(hash_of(1, stage_.seed, whole.x, whole.y, whole.z),
                                                 corner_of(cell), field_.tape().precision);
        Vec3 slope(0);
        for (int corner = 0; corner < 8; ++corner) {
            slope += Vec3(offset_of(corner) * 2 - 1) * corners[corner];
        }
        slope = glm::abs(slope);
        const int axis = slope.y >= std::max(slope.x, slope.z) ? 1 : slope.x >= slope.z ? 0 : 2;
        const Vec3 low = point.from_world(corner_of(cell));
        const Vec3 high = point.from_world(corner_of(cell + 1));
        Vec3 place =
            low + (high - low) *
                      (0.5F + (Vec3(point.random(0), point.random(1), point.random(2)) - 0.5F) *
                                  stage_.share);
        for (const Vec3& end : {low, high}) {
            place[axis] = end[axis];
            places_.push_back(point.to_world(place));
        }
        crossed_.emplace_back(cell, corners);
    }

    /// If the line misses the surface, one from its nearer end to a corner beyond it does not.
    [[nodiscard]] Bracket bracket_for(const Point& point, const Vec3i& cell, const Corners& corners,
                                      Bracket line) const {
        if (is_matter(line.distances[0]) != is_matter(line.distances[1])) {
            return line;
        }
        if (std::abs(line.distances[1]) < std::abs(line.distances[0])) {
            line = {{line.ends[1]}, {line.distances[1]}};
        }
        float nearest = std::numeric_limits<float>::infinity();
        for (int corner = 0; corner < 8; ++corner) {
            const Vec3 place = point.from_world(corner_of(cell + offset_of(corner)));
            if (const float gap = glm::distance(place, line.ends[0]);
                gap < nearest && is_matter(corners[corner]) != is_matter(line.distances[0])) {
                nearest = gap;
                line.ends[1] = place;
                line.distances[1] = corners[corner];
            }
        }
        return line;
    }

    const PointStage& stage_;
    const Program& field_;
    Cell first_cell_;
    std::vector<VoxelRange> leaves_;
    std::size_t counted_leaves_ = 0;
    std::size_t counted_points_ = 0;
    std::vector<Vec3d> places_;
    std::vector<std::pair<Vec3i, Corners>> crossed_;
    std::vector<Bracket> brackets_;
};

/// Onto the highest ground within reach.
void drop_vertically(const PointStage& stage, const Program& field, Points& points) {
    const int steps = static_cast<int>(std::clamp(stage.size, 8.0F, 256.0F));
    std::vector<Vec3> places(steps + 1);
    std::vector<Vec3d> in_world(steps + 1);
    std::vector<Bracket> brackets;
    std::erase_if(points, [&](const Point& point) {
        for (int step = 0; step <= steps; ++step) {
            places[step] = point.home + Vec3(0,
                                             stage.size * static_cast<float>(steps - 2 * step) /
                                                 static_cast<float>(steps),
                                             0);
            in_world[step] = point.to_world(places[step]);
        }
        const std::vector<float> distances = distances_at(field, in_world);
        const auto above =
            std::adjacent_find(distances.begin(), distances.end(),
                               [](float a, float b) { return !is_matter(a) && is_matter(b); });
        if (above != distances.end()) {
            const auto step = above - distances.begin();
            brackets.push_back({{places[step], places[step + 1]}, {above[0], above[1]}});
        }
        return above == distances.end();
    });
    settle(field, brackets, points);
}

/// Newton's method.
void follow_gradient(const PointStage& stage, const Program& field, Points& points) {
    Points arrived;
    std::vector<Vec3> places(points.size());
    std::transform(points.begin(), points.end(), places.begin(),
                   [](const Point& point) { return point.home; });
    for (int round = 0; round < 16 && !points.empty(); ++round) {
        const std::vector<float> distances = distances_at(field, points, places);
        const std::vector<Vec3> gradients = gradients_at(field, points, places);
        std::size_t kept = 0;
        for (std::size_t i = 0; i < points.size(); ++i) {
            const float slope = glm::length(gradients[i]);
            const Vec3 next = places[i] - gradients[i] / slope * (distances[i] / slope);
            if (!(glm::distance(next, points[i].home) <= stage.size)) {
                continue;
            }
            if (std::abs(distances[i]) > stage.share * slope) {
                places[kept] = next;
                points[kept++] = points[i];
                continue;
            }
            Point& point = arrived.emplace_back(points[i]);
            point.move_to(next);
            point.set(slot::normal, gradients[i] / slope);
            point.is_grounded = true;
        }
        points.erase(points.begin() + static_cast<std::ptrdiff_t>(kept), points.end());
        places.resize(kept);
    }
    points = std::move(arrived);
}

}  // namespace

tl::unexpected<Error> refuse_crowd() {
    return fail("it takes more than ", max_points,
                " points at once; use a smaller box, larger cells, or a lower max_lod");
}

bool may_have_surface(const Program& field, const Box& box) {
    const Interval range = bound_sdf(field, box, 0);
    return !(range.max < 0 || range.min >= 0);
}

Result<Points> points_on_surface(const PointStage& stage, const Program& field, const Box& box) {
    const auto size = static_cast<double>(stage.size);
    // A point may round to just outside its cell.
    const double rounding = 1e-6 * (glm::length(box.min) + glm::length(box.max)) + 1e-6;
    const Box near = box.expanded(field.has_doubles() ? 0.01 : rounding);
    const Vec3d first = glm::floor(near.min / size);
    const Vec3d last = glm::floor(near.max / size) - first;
    SurfaceSampler sampler(stage, field, first);
    if (std::max({last.x, last.y, last.z}) > 0x1p30 || !sampler.sample_all({Vec3i(0), last})) {
        return refuse_crowd();
    }
    return std::move(sampler.points);
}

void raymarch(const PointStage& stage, const Program& field, Points& points) {
    (stage.is_vertical ? drop_vertically : follow_gradient)(stage, field, points);
}

}  // namespace karst::graph::points
