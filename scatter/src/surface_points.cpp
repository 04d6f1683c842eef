#include "scatter/src/surface_points.hpp"

#include <glm/geometric.hpp>

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "graph/src/run/point_evaluator.hpp"

namespace karst::scatter {
namespace {

using graph::PointStage;
using graph::Program;

std::vector<float> distances_at(const Program& field, std::span<const Vec3> places) {
    std::vector<float> distances(places.size());
    graph::evaluate_values(field, places, distances);
    return distances;
}

std::vector<Vec3> gradients_at(const Program& field, std::span<const Vec3> places) {
    std::vector<Vec3> probes;
    probes.reserve(6 * places.size());
    for (const Vec3& place : places) {
        for (const Vec3& step : {Vec3(0.5, 0, 0), Vec3(0, 0.5, 0), Vec3(0, 0, 0.5)}) {
            probes.insert(probes.end(), {place + step, place - step});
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
        const std::vector<float> distances = distances_at(field, places);
        for (std::size_t i = 0; i < brackets.size(); ++i) {
            const std::size_t end =
                is_matter(distances[i]) == is_matter(brackets[i].distances[0]) ? 0 : 1;
            brackets[i].ends[end] = places[i];
            brackets[i].distances[end] = distances[i];
        }
    }
    guess_all(0);
    const std::vector<Vec3> gradients = gradients_at(field, places);
    for (std::size_t i = 0; i < points.size(); ++i) {
        points[i].move_to(places[i]);
        points[i].is_grounded = true;
        const float size = glm::length(gradients[i]);
        points[i].set(slot::normal, std::isnormal(size) ? gradients[i] / size : Vec3(0, 1, 0));
    }
}

class SurfaceSampler {
public:
    SurfaceSampler(const PointStage& stage, const Program& field) : stage_(stage), field_(field) {}

    /// Halves the cells until bounds rule them out or they are few. False if they are too many.
    bool visit(const VoxelRange& cells) {
        if (!may_have_surface(field_, {corner_of(cells.first), corner_of(cells.last + 1)})) {
            return true;
        }
        const Vec3i size = cells.size();
        const int axis = size.y >= std::max(size.x, size.z) ? 1 : size.x >= size.z ? 0 : 2;
        if (size[axis] <= 8) {
            sample(cells);
            return points.size() <= max_points && ++leaves_ <= max_points;
        }
        VoxelRange low = cells;
        VoxelRange high = cells;
        low.last[axis] = (high.first[axis] += size[axis] / 2) - 1;
        return visit(low) && visit(high);
    }

    Points points;

private:
    using Corners = std::array<float, 8>;

    static Vec3i offset_of(int corner) { return {corner & 1, corner >> 1 & 1, corner >> 2}; }
    [[nodiscard]] Vec3 corner_of(const Vec3i& cell) const {
        return Vec3d(cell) * static_cast<double>(stage_.size);
    }

    void sample(const VoxelRange& cells) {
        places_.clear();
        for (const Vec3i& corner : VoxelRange{cells.first, cells.last + 1}) {
            places_.push_back(corner_of(corner));
        }
        const std::vector<float> lattice = distances_at(field_, places_);
        const Vec3i size = cells.size() + 1;
        const std::size_t first = points.size();
        crossed_.clear();
        places_.clear();
        for (const Vec3i& cell : VoxelRange::of_size(cells.size())) {
            Corners corners;
            int in_matter = 0;
            for (int corner = 0; corner < 8; ++corner) {
                const Vec3i at = cell + offset_of(corner);
                corners[corner] = lattice[(at.y * size.z + at.z) * size.x + at.x];
                in_matter += is_matter(corners[corner]) ? 1 : 0;
            }
            if (in_matter % 8 != 0) {
                add_line(cells.first + cell, corners);
            }
        }
        const std::vector<float> ends = distances_at(field_, places_);
        brackets_.clear();
        for (std::size_t i = 0; i < crossed_.size(); ++i) {
            brackets_.push_back(bracket_for(
                crossed_[i].first, crossed_[i].second,
                {{places_[2 * i], places_[2 * i + 1]}, {ends[2 * i], ends[2 * i + 1]}}));
        }
        settle(field_, brackets_, std::span(points).subspan(first));
    }

    /// A line through the cell at a random place, along the axis that is most across the surface.
    void add_line(const Vec3i& cell, const Corners& corners) {
        const Point& point =
            points.emplace_back(hash_of(1, stage_.seed, cell.x, cell.y, cell.z), Vec3(0));
        Vec3 slope(0);
        for (int corner = 0; corner < 8; ++corner) {
            slope += Vec3(offset_of(corner) * 2 - 1) * corners[corner];
        }
        slope = glm::abs(slope);
        const int axis = slope.y >= std::max(slope.x, slope.z) ? 1 : slope.x >= slope.z ? 0 : 2;
        const Vec3 low = corner_of(cell);
        const Vec3 high = corner_of(cell + 1);
        Vec3 place =
            low + (high - low) *
                      (0.5F + (Vec3(point.random(0), point.random(1), point.random(2)) - 0.5F) *
                                  stage_.share);
        for (const Vec3& end : {low, high}) {
            place[axis] = end[axis];
            places_.push_back(place);
        }
        crossed_.emplace_back(cell, corners);
    }

    /// If the line misses the surface, one from its nearer end to a corner beyond it does not.
    [[nodiscard]] Bracket bracket_for(const Vec3i& cell, const Corners& corners,
                                      Bracket line) const {
        if (is_matter(line.distances[0]) != is_matter(line.distances[1])) {
            return line;
        }
        if (std::abs(line.distances[1]) < std::abs(line.distances[0])) {
            line = {{line.ends[1]}, {line.distances[1]}};
        }
        float nearest = std::numeric_limits<float>::infinity();
        for (int corner = 0; corner < 8; ++corner) {
            const Vec3 place = corner_of(cell + offset_of(corner));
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
    std::size_t leaves_ = 0;
    std::vector<Vec3> places_;
    std::vector<std::pair<Vec3i, Corners>> crossed_;
    std::vector<Bracket> brackets_;
};

/// Onto the highest ground within reach.
void drop_vertically(const PointStage& stage, const Program& field, Points& points) {
    const int steps = static_cast<int>(std::clamp(stage.size, 8.0F, 256.0F));
    std::vector<Vec3> places(steps + 1);
    std::vector<Bracket> brackets;
    std::erase_if(points, [&](const Point& point) {
        for (int step = 0; step <= steps; ++step) {
            places[step] = point.home + Vec3(0,
                                             stage.size * static_cast<float>(steps - 2 * step) /
                                                 static_cast<float>(steps),
                                             0);
        }
        const std::vector<float> distances = distances_at(field, places);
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
        const std::vector<float> distances = distances_at(field, places);
        const std::vector<Vec3> gradients = gradients_at(field, places);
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
    const Interval range = graph::bound_sdf(field, box);
    return !(range.max < 0 || range.min >= 0);
}

Result<Points> points_on_surface(const PointStage& stage, const Program& field, const Box& box) {
    const auto size = static_cast<double>(stage.size);
    // A point may round to just outside its cell.
    const Box near = box.expanded(1e-6 * (glm::length(box.min) + glm::length(box.max)) + 1e-6);
    SurfaceSampler sampler(stage, field);
    if (!sampler.visit({glm::floor(near.min / size), glm::floor(near.max / size)})) {
        return refuse_crowd();
    }
    return std::move(sampler.points);
}

void raymarch(const PointStage& stage, const Program& field, Points& points) {
    (stage.is_vertical ? drop_vertically : follow_gradient)(stage, field, points);
}

}  // namespace karst::scatter
