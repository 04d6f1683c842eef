#include "scatter/src/stage.hpp"

#include <glm/geometric.hpp>

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "graph/src/run/point_evaluator.hpp"
#include "graph/src/tape/difference.hpp"
#include "scatter/src/pruning.hpp"
#include "scatter/src/surface_points.hpp"

namespace karst::scatter {
namespace {

using Kind = graph::PointStage::Kind;

/// An even spread over a ring, without the system's sine, which differs between machines.
Vec3 in_ring(const Point& point, const Vec3& normal, float inner, float outer) {
    const Vec3 across = glm::normalize(
        glm::cross(normal, std::abs(normal.x) < 0.9F ? Vec3(1, 0, 0) : Vec3(0, 0, 1)));
    Vec3 direction(0);
    for (int attempt = 1; !(glm::length(direction) > 0.01F && glm::length(direction) <= 1);
         attempt += 2) {
        direction = across * (2 * point.random(attempt) - 1) +
                    glm::cross(normal, across) * (2 * point.random(attempt + 1) - 1);
    }
    return glm::normalize(direction) *
           std::sqrt(glm::mix(inner * inner, outer * outer, point.random(0)));
}

}  // namespace

Stage::Stage(graph::PointStage::Pointer plan, const graph::Compiled& compiled)
    : plan_(std::move(plan)) {
    if (!plan_->values.empty()) {
        // A distance is the output that can be bounded.
        program_ = compiled.program_for({.sdf = plan_->values[0], .values = plan_->values});
    }
    for (const graph::PointStage::Pointer& input : plan_->inputs) {
        inputs_.emplace_back(input, compiled);
    }
}

/// The extra voxels are for rounding, far from the origin.
Box Stage::reach_of(const Box& box) const {
    const double size = static_cast<double>(plan_->size) + 2;
    const Vec3d reach = plan_->size == 0     ? Vec3d(0)
                        : plan_->is_vertical ? Vec3d(0, size, 0)
                                             : Vec3d(size);
    return {box.min - reach, box.max + reach};
}

Result<Points> Stage::points_in(const Box& box) const {
    KARST_ASSIGN(Points points, make(box));
    std::erase_if(points, [&](const Point& point) { return !holds(box, point.home); });
    return points.size() <= max_points ? Result<Points>(std::move(points)) : refuse_crowd();
}

Result<Points> Stage::make(const Box& box) const {
    if (plan_->kind == Kind::surface) {
        return points_on_surface(*plan_, *program_, box);
    }
    if (plan_->kind == Kind::grid) {
        return make_grid(box);
    }
    if (plan_->kind == Kind::merge) {
        Points all;
        for (std::size_t i = 0; i < inputs_.size(); ++i) {
            KARST_ASSIGN(const Points some, inputs_[i].points_in(box));
            for (const Point& point : some) {
                all.emplace_back(point).id = hash_of(point.id, 2, i);
            }
        }
        return all;
    }
    KARST_ASSIGN(Points points,
                 inputs_[0].points_in(plan_->kind == Kind::prune_bounds ? box : reach_of(box)));
    if (plan_->kind == Kind::scatter) {
        return make_children(points);
    }
    if (plan_->kind == Kind::raymarch) {
        raymarch(*plan_, *program_, points);
    } else if (plan_->kind == Kind::prune_distance) {
        prune_by_distance(points, plan_->size, box);
    } else if (plan_->kind == Kind::prune_bounds) {
        KARST_ASSIGN(const Points obstacles,
                     points.empty() ? Points() : inputs_[1].points_in(reach_of(box)));
        prune_by_bounds(points, obstacles, plan_->size);
    } else {
        apply_formulas(points);
    }
    return points;
}

Result<Points> Stage::make_grid(const Box& box) const {
    const auto size = static_cast<double>(plan_->size);
    const Box near = box.expanded(1);
    const VoxelRange columns{{std::floor(near.min.x / size), 0, std::floor(near.min.z / size)},
                             {std::floor(near.max.x / size), may_hold(box) ? plan_->count - 1 : -1,
                              std::floor(near.max.z / size)}};
    if (const Vec3d count(columns.size()); count.x * count.y * count.z > max_points) {
        return refuse_crowd();
    }
    Points points;
    for (const Vec3i& column : columns) {
        Point& point =
            points.emplace_back(hash_of(3, plan_->seed, column.x, column.z, column.y), Vec3(0));
        const Vec3d share(0.5F + (Vec3(point.random(0), 0, point.random(1)) - 0.5F) * plan_->share);
        point.move_to({(column.x + share.x) * size, plan_->height, (column.z + share.z) * size});
    }
    return points;
}

Result<Points> Stage::make_children(const Points& parents) const {
    if (parents.size() * plan_->count > max_points) {
        return refuse_crowd();
    }
    Points children;
    for (const Point& parent : parents) {
        const float length = glm::length(parent.get(slot::normal));
        const Vec3 normal =
            std::isnormal(length) ? parent.get(slot::normal) / length : Vec3(0, 1, 0);
        for (int number = 0; number < plan_->count; ++number) {
            Point& child =
                children.emplace_back(hash_of(4, plan_->seed, parent.id, number), Vec3(0));
            child.move_to(parent.home +
                          in_ring(child, normal, plan_->share * plan_->size, plan_->size));
            child.set(slot::normal, normal);
            std::copy_n(parent.attributes.begin(), slot::parent,
                        child.attributes.begin() + slot::parent);
        }
    }
    return children;
}

void Stage::apply_formulas(Points& points) const {
    std::vector<Vec3> places;
    std::vector<float> attributes;
    places.reserve(points.size());
    attributes.reserve(points.size() * slot::count);
    for (const Point& point : points) {
        places.push_back(point.get(slot::position));
        attributes.insert(attributes.end(), point.attributes.begin(), point.attributes.end());
    }
    const std::size_t width = plan_->values.size();
    std::vector<float> values(points.size() * width);
    graph::evaluate_values(*program_, places, values,
                           {.attributes = attributes.data(), .stride = slot::count});
    if (plan_->kind == Kind::filter) {
        std::erase_if(points, [&, first = points.data()](const Point& point) {
            return values[&point - first] == 0;
        });
        return;
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
        std::copy_n(&values[i * width], width, &points[i].attributes[plan_->slot]);
    }
}

bool Stage::may_hold(const Box& box) const {
    if (plan_->kind == Kind::surface) {
        return may_have_surface(*program_, reach_of(box));
    }
    if (plan_->kind == Kind::grid) {
        return box.min.y <= static_cast<double>(plan_->height) &&
               static_cast<double>(plan_->height) <= box.max.y;
    }
    // A vertical march may end up to one of its steps from the surface.
    if (plan_->kind == Kind::raymarch &&
        !may_have_surface(*program_, box.expanded(static_cast<double>(2 + 2 * plan_->share +
                                                                      plan_->size / 128)))) {
        return false;
    }
    const bool moves = plan_->kind == Kind::scatter || plan_->kind == Kind::raymarch;
    const auto last = plan_->kind == Kind::merge ? inputs_.end() : inputs_.begin() + 1;
    return std::any_of(inputs_.begin(), last, [&](const Stage& input) {
        return input.may_hold(moves ? reach_of(box) : box);
    });
}

bool Stage::add_difference(const Stage& other, std::vector<Box>& boxes) const {
    const auto settings = [](const graph::PointStage& p) {
        return std::tuple(p.kind, p.inputs.size(), p.values.size(), p.seed, p.size, p.share,
                          p.height, p.count, p.slot, p.is_vertical);
    };
    if (settings(*plan_) != settings(*other.plan_)) {
        return false;
    }
    std::vector<Box> own;
    if (program_) {
        auto differing =
            graph::find_difference({program_->tape(), program_->outputs().values},
                                   {other.program_->tape(), other.program_->outputs().values});
        // Formulas are asked at a point's position, which may be anywhere once it has been set.
        if (!differing || (!differing->empty() && plan_->size == 0 && is_displaced())) {
            return false;
        }
        own = std::move(*differing);
    }
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
        if (!inputs_[i].add_difference(other.inputs_[i], own)) {
            return false;
        }
    }
    // Twice, since a march may pass through a box that holds neither its start nor its end.
    for (const Box& box : own) {
        boxes.push_back(reach_of(reach_of(box)).expanded(1));
    }
    return true;
}

bool Stage::is_displaced() const {
    return std::any_of(inputs_.begin(), inputs_.end(), [](const Stage& input) {
        return (input.plan_->kind == Kind::set && input.plan_->slot == slot::position) ||
               input.is_displaced();
    });
}

}  // namespace karst::scatter
