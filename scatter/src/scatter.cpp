#include "karst/scatter/scatter.hpp"

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "scatter/src/stage.hpp"

namespace karst {

namespace slot = graph::slot;

struct Scatter::State {
    std::vector<InstanceLayer> layers;
    std::vector<std::shared_ptr<const scatter::Stage>> stages;
};

Scatter::Scatter(const GraphGenerator& generator) {
    const StandardFloats standard_floats;
    const auto state = std::make_shared<State>();
    for (const graph::PlannedLayer& planned : generator.compiled().plan.layers) {
        state->layers.push_back(planned.layer);
        state->stages.push_back(
            std::make_shared<scatter::Stage>(planned.points, generator.compiled()));
    }
    state_ = state;
}

std::span<const InstanceLayer> Scatter::layers() const {
    return state_->layers;
}

Result<std::vector<Instance>> Scatter::instances(const Box& box, int lod) const {
    return public_call([&]() -> Result<std::vector<Instance>> {
        if (!is_in_world({box.min / 2.0, box.max / 2.0})) {
            return fail(
                "the box is inside out, too far out or not a number; keep min below max, and both "
                "within ",
                2 * max_coordinate);
        }
        std::vector<Instance> all;
        for (std::uint32_t index = 0; index < state_->layers.size(); ++index) {
            const InstanceLayer& layer = state_->layers[index];
            if (lod > layer.max_lod) {
                continue;
            }
            KARST_ASSIGN(
                const scatter::Points points,
                within("node " + quote(layer.name), state_->stages[index]->points_in(box)));
            const std::uint64_t name = hash_of_text(layer.name);
            for (const scatter::Point& point : points) {
                Instance& instance =
                    all.emplace_back(Instance{.id = hash_of(name, point.id),
                                              .layer = index,
                                              .position = point.get(slot::position),
                                              .scale = point.get(slot::scale),
                                              .home = point.home,
                                              .is_grounded = point.is_grounded});
                std::copy_n(&point.attributes[slot::rotation], 4, instance.rotation.begin());
                std::copy_n(&point.attributes[slot::data], 4, instance.data.begin());
            }
        }
        std::sort(all.begin(), all.end(),
                  [](const Instance& a, const Instance& b) { return a.id < b.id; });
        return all;
    });
}

Scatter Scatter::for_collision() const {
    const auto state = std::make_shared<State>(*state_);
    for (InstanceLayer& layer : state->layers) {
        layer.max_lod = layer.has_collision ? max_lod_count - 1 : -1;
    }
    Scatter solid = *this;
    solid.state_ = state;
    return solid;
}

bool Scatter::may_hold(const Box& box) const {
    const StandardFloats standard_floats;
    for (std::size_t index = 0; index < state_->layers.size(); ++index) {
        if (state_->layers[index].max_lod >= 0 && state_->stages[index]->may_hold(box)) {
            return true;
        }
    }
    return false;
}

std::optional<std::vector<Box>> Scatter::difference_from(const Scatter& other) const {
    const StandardFloats standard_floats;
    std::vector<Box> boxes;
    const auto adds_up = [&](const auto& a, const auto& b) { return a->add_difference(*b, boxes); };
    if (state_->layers != other.state_->layers ||
        !std::equal(state_->stages.begin(), state_->stages.end(), other.state_->stages.begin(),
                    adds_up)) {
        return std::nullopt;
    }
    return boxes;
}

}  // namespace karst
