#include "graph/src/points/stage.hpp"

#include <glm/geometric.hpp>

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "graph/src/points/point_list.hpp"
#include "graph/src/points/pruning.hpp"
#include "graph/src/points/surface_points.hpp"
#include "graph/src/run/point_evaluator.hpp"
#include "graph/src/tape/difference.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst::graph::points {
namespace {

using Kind = PointStage::Kind;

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

std::uint64_t hash_settings(const PointStage& plan) {
    return hash_of(plan.kind, plan.inputs.size(), plan.values.size(), plan.seed,
                   hash_floats(std::array{plan.size, plan.share, plan.height}), plan.count,
                   plan.slot, plan.is_vertical, plan.list != nullptr ? plan.list->hash() : 0);
}

}  // namespace

std::vector<float> values_at(const Program& program, const Points& points) {
    std::vector<Vec3d> places;
    std::vector<float> attributes;
    places.reserve(points.size());
    attributes.reserve(points.size() * slot::count);
    for (const Point& point : points) {
        places.push_back(point.world_position());
        attributes.insert(attributes.end(), point.attributes.begin(), point.attributes.end());
    }
    std::vector<float> values(points.size() * program.outputs().values.size());
    evaluate_values(program, places, values,
                    {.attributes = attributes.data(), .stride = slot::count});
    return values;
}

Stage::Stage(PointStage::Pointer plan, Precision precision, const ProgramMaker& program_for)
    : plan_(std::move(plan)), precision_(precision) {
    if (!plan_->values.empty()) {
        // A distance is the output that can be bounded.
        program_ = program_for({.sdf = plan_->values[0], .values = plan_->values});
    }
    for (const PointStage::Pointer& input : plan_->inputs) {
        inputs_.emplace_back(input, precision, program_for);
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
    std::erase_if(points, [&](const Point& point) { return !holds(box, point.world_home()); });
    return points.size() <= max_points ? Result<Points>(std::move(points)) : refuse_crowd();
}

Result<Points> Stage::make(const Box& box) const {
    if (plan_->kind == Kind::surface) {
        return points_on_surface(*plan_, *program_, box);
    }
    if (plan_->kind == Kind::grid) {
        return make_grid(box);
    }
    if (plan_->kind == Kind::list) {
        return plan_->list->points_in(box);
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
    const Vec3d first = glm::floor(near.min / size);
    Vec3d count = glm::floor(near.max / size) - first + 1.0;
    count.y = may_hold(box) ? plan_->count : 0;
    if (count.x * count.y * count.z > max_points) {
        return refuse_crowd();
    }
    Points points;
    for (const Vec3i& step : count.y > 0 ? VoxelRange::of_size(count) : VoxelRange{}) {
        const Cell column = Cell(first) + Cell(step);
        const std::uint64_t id = hash_of(3, plan_->seed, column.x, column.z, step.y);
        const Vec3 random(unit_from(hash_of(id, 0)), 0, unit_from(hash_of(id, 1)));
        Vec3d place = (Vec3d(column) + Vec3d(0.5F + (random - 0.5F) * plan_->share)) * size;
        place.y = static_cast<double>(plan_->height);
        points.emplace_back(id, place, precision_);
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
            Point& child = children.emplace_back(hash_of(4, plan_->seed, parent.id, number),
                                                 parent.get(slot::origin));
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
    const std::size_t width = plan_->values.size();
    const std::vector<float> values = values_at(*program_, points);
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
    if (plan_->kind == Kind::list) {
        return plan_->list->has_any_in(box);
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
    if (precision_ != other.precision_ || hash_settings(*plan_) != hash_settings(*other.plan_)) {
        return false;
    }
    std::vector<Box> own;
    if (program_) {
        auto differing =
            find_difference({program_->tape(), program_->outputs().values},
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

std::uint64_t Stage::hash(const ResourceHash& hash_resource) const {
    std::uint64_t all = hash_of(hash_settings(*plan_), precision_,
                                program_ ? hash_outputs(*program_, hash_resource) : 0);
    for (const Stage& input : inputs_) {
        all = hash_of(all, input.hash(hash_resource));
    }
    return all;
}

double Stage::expected_count(double width) const {
    const auto size = static_cast<double>(plan_->size);
    if (plan_->kind == Kind::surface || plan_->kind == Kind::grid) {
        return (width / size + 1) * (width / size + 1) * std::max(plan_->count, 1);
    }
    double count = 0;
    for (const Stage& input : inputs_) {
        count += input.expected_count(plan_->is_vertical ? width : width + 2 * size);
    }
    return count * std::max(plan_->count, 1);
}

float Stage::largest_listed_scale() const {
    float largest = plan_->list != nullptr ? plan_->list->largest_scale() : 0;
    for (const Stage& input : inputs_) {
        largest = std::max(largest, input.largest_listed_scale());
    }
    return largest;
}

bool Stage::is_displaced() const {
    return std::any_of(inputs_.begin(), inputs_.end(), [](const Stage& input) {
        return (input.plan_->kind == Kind::set && input.plan_->slot == slot::position) ||
               input.is_displaced();
    });
}

}  // namespace karst::graph::points
