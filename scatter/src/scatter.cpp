#include "karst/scatter/scatter.hpp"

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "graph/src/compile/compiler.hpp"
#include "graph/src/points/stage.hpp"

namespace karst {

namespace slot = graph::slot;

struct Scatter::State {
    std::vector<InstanceLayer> layers;
    /// For each layer. Those of one RenderMesh node follow each other and share a stage, whose
    /// points they tell apart by their meshes.
    std::vector<std::shared_ptr<const graph::points::Stage>> stages;
    std::vector<int> meshes;
    std::vector<std::uint64_t> names;  ///< Hashes of the nodes' names, for ids.
    Precision precision = Precision::floats;
};

Scatter::Scatter(const GraphGenerator& generator) {
    const StandardFloats standard_floats;
    const auto state = std::make_shared<State>();
    const graph::Compiled& compiled = generator.compiled();
    state->precision = generator.precision();
    for (const graph::PlannedLayer& planned : compiled.plan.layers) {
        state->layers.push_back(planned.layer);
        state->meshes.push_back(planned.mesh);
        if (planned.mesh != 0) {
            state->stages.push_back(state->stages.back());
            state->names.push_back(state->names.back());
            continue;
        }
        state->stages.push_back(std::make_shared<graph::points::Stage>(
            planned.points, state->precision,
            [&](graph::Outputs outputs) { return compiled.program_for(std::move(outputs)); }));
        state->names.push_back(hash_of_text(planned.layer.name));
    }
    state_ = state;
}

std::span<const InstanceLayer> Scatter::layers() const {
    return state_->layers;
}

Result<std::vector<Instance>> Scatter::instances(const Box& box, int lod) const {
    return public_call([&]() -> Result<std::vector<Instance>> {
        const double reach = state_->precision == Precision::doubles ? 1.5 * max_double_coordinate
                                                                     : 2.0 * max_coordinate;
        const Box world = Box{}.expanded(reach);
        if (!glm::all(glm::lessThanEqual(box.min, box.max)) || world.joined(box) != world) {
            return fail(
                "the box is inside out, too far out or not a number; keep min below max, and both "
                "within ",
                static_cast<int>(reach));
        }
        std::vector<Instance> all;
        graph::points::Points points;
        for (std::uint32_t index = 0; index < state_->layers.size(); ++index) {
            const InstanceLayer& layer = state_->layers[index];
            if (lod > layer.max_lod) {
                continue;
            }
            if (state_->meshes[index] == 0) {
                KARST_ASSIGN(points, within("node " + quote(layer.name),
                                            state_->stages[index]->points_in(box)));
            }
            for (const graph::points::Point& point : points) {
                if (point.attributes[slot::mesh] != static_cast<float>(state_->meshes[index])) {
                    continue;
                }
                Instance& instance =
                    all.emplace_back(Instance{.id = hash_of(state_->names[index], point.id),
                                              .layer = index,
                                              .position = point.world_position(),
                                              .scale = point.get(slot::scale),
                                              .home = point.world_home(),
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
        layer.max_lod = layer.has_collision ? max_view_lod_count - 1 : -1;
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
    if (state_->layers != other.state_->layers || state_->meshes != other.state_->meshes ||
        !std::equal(state_->stages.begin(), state_->stages.end(), other.state_->stages.begin(),
                    adds_up)) {
        return std::nullopt;
    }
    return boxes;
}

}  // namespace karst
