#include "viewer/changed_ground.hpp"

#include <algorithm>
#include <glm/common.hpp>

namespace karst::viewer {
namespace {

struct ShapeBounds {
    Box operator()(const Sphere& sphere) const {
        return Box{sphere.center, sphere.center}.expanded(sphere.radius);
    }
    Box operator()(const Box& box) const { return box; }
    Box operator()(const Capsule& capsule) const {
        return (*this)(Path{{{capsule.from, capsule.radius}, {capsule.to, capsule.radius}}});
    }
    Box operator()(const Path& path) const {
        Box box = (*this)(path.points.front());
        for (const Sphere& point : path.points) {
            box = box.joined((*this)(point));
        }
        return box;
    }
    Box operator()(const MeshShape::Pointer& mesh) const { return mesh->bounds(); }
    Box operator()(const GraphShape::Pointer& graph) const { return graph->bounds(); }
};

Box reach_of(const Modifier& modifier) {
    const Box own = std::visit(ShapeBounds(), modifier.shape);
    Vec3d half(0);
    for (int axis = 0; axis < 3; ++axis) {
        half += glm::abs(modifier.transform.basis[axis]) * own.size()[axis] / 2.0;
    }
    const Vec3d center = modifier.transform(own.center());
    return Box{center - half, center + half}.expanded(static_cast<double>(modifier.smoothness));
}

}  // namespace

ChangedGround::ChangedGround(std::shared_ptr<const Store> save, std::span<const Modifier> modifiers)
    : save_(std::move(save)) {
    for (const Modifier& modifier : modifiers) {
        if (modifier.mode != ModifierMode::paint) {
            modifiers_.push_back(reach_of(modifier));
        }
    }
}

void ChangedGround::add(const Box& box) {
    if (is_in_step_) {
        steps_.back() = steps_.back().joined(box);
        return;
    }
    steps_.resize(done_);
    steps_.push_back(box);
    done_ = steps_.size();
    is_in_step_ = true;
}

void ChangedGround::undo() {
    if (done_ > 0) {
        --done_;
    }
    is_in_step_ = false;
}

void ChangedGround::redo() {
    done_ = std::min(done_ + 1, steps_.size());
    is_in_step_ = false;
}

bool ChangedGround::touches(const Box& box) const {
    const auto any_meets = [&](std::span<const Box> boxes) {
        return std::any_of(boxes.begin(), boxes.end(),
                           [&](const Box& other) { return other.intersects(box); });
    };
    return any_meets(modifiers_) || any_meets(std::span(steps_).first(done_)) ||
           (save_ != nullptr && save_->may_hold(box));
}

}  // namespace karst::viewer
