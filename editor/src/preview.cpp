#include "karst/editor/preview.hpp"

#include <algorithm>
#include <glm/common.hpp>

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "editor/src/preview_state.hpp"
#include "generators/src/passes/neighbourhood.hpp"
#include "graph/src/run/point_evaluator.hpp"

namespace karst {
namespace {

using generators::Stage;

Result<Stage::Pointer> make_passes_before(const editor::Analysis& analysis, std::size_t pass) {
    const World* const world = analysis.world != nullptr ? &analysis.world->world : nullptr;
    const std::size_t count = world != nullptr ? std::min(pass, world->passes.size()) : 0;
    if (count == 0) {
        return std::make_shared<const Stage>();
    }
    const std::span<const Pass> before = std::span(world->passes).first(count);
    return generators::make_stages(
        {before.begin(), before.end()},
        {.environment = world->environment,
         .role = analysis.world->tiles ? graph::Role::tiles : graph::Role::pass});
}

Result<> check_is_in_world(const Box& box, Precision precision) {
    if (!is_in_world(box, precision)) {
        return fail("the place to look at is not a box within ", max_coordinate_for(precision),
                    " of the origin; choose one nearer");
    }
    return {};
}

/// Rounds the points down to the cells of a LOD, and returns the block that holds those.
Result<BlockRequest> snap_to_cells(std::vector<Vec3d>& points, int lod) {
    constexpr double most_cells = 1 << 24;
    VoxelRange cells;
    for (Vec3d& point : points) {
        const Vec3i cell = Vec3i(glm::floor(point)) >> lod;
        cells = cells | VoxelRange{cell, cell};
        point = cell * (1 << lod);
    }
    const Vec3d size(cells.size());
    if (size.x * size.y * size.z > most_cells) {
        return fail(
            "the points of a pass span too many cells; use a coarser LOD, or fewer at once");
    }
    return BlockRequest{cells.first * (1 << lod), cells.size(), lod};
}

NodeState state_of(graph::PinState state) {
    constexpr std::array states{NodeState::computed, NodeState::constant, NodeState::skipped,
                                NodeState::unused};
    return states[static_cast<std::size_t>(state)];
}

/// A node has a probe for each part of each output, under each query that it is asked.
std::map<std::string, NodeReport> gather_ranges(std::span<const graph::PinRange> ranges) {
    std::map<std::string, NodeReport> reports;
    for (const graph::PinRange& pin : ranges) {
        NodeState& state = reports[pin.probe->node].state;
        state = std::min(state, state_of(pin.state));
    }
    for (const graph::PinRange& pin : ranges) {
        NodeReport& report = reports[pin.probe->node];
        // What it would give at a position where no output asks for it is of no interest.
        if (pin.state == graph::PinState::unused && report.state < NodeState::constant &&
            pin.probe->pin.empty()) {
            continue;
        }
        report.ranges.resize(std::max<std::size_t>(report.ranges.size(), pin.probe->output + 1));
        std::optional<Interval>& range = report.ranges[pin.probe->output];
        range = range.value_or(Interval::empty()).joined(pin.range);
    }
    return reports;
}

/// Other threads interrupt a run, so a quick graph gets several, and each node its best.
std::map<std::string, std::chrono::nanoseconds> least_times(
    const graph::Inspection& inspection, std::span<const BlockRequest> blocks,
    const graph::PreviousPassFor& previous) {
    constexpr int most_runs = 3;
    constexpr std::chrono::milliseconds patience(40);
    std::map<std::string, std::chrono::nanoseconds> times;
    const auto start = std::chrono::steady_clock::now();
    for (int run = 0;
         run < most_runs && (run == 0 || std::chrono::steady_clock::now() - start < patience);
         ++run) {
        for (const graph::NodeTime& time : inspection.profile(blocks, previous)) {
            std::chrono::nanoseconds& least =
                times.try_emplace(time.node, time.total).first->second;
            least = std::min(least, time.total);
        }
    }
    return times;
}

}  // namespace

Result<std::shared_ptr<const Preview::State>> Preview::State::create(
    std::shared_ptr<const editor::Analysis> analysis, const std::string& root) {
    KARST_ASSIGN(const std::size_t index, analysis->find_graph(root));
    const auto inspection = analysis->inspections.find(root);
    if (inspection == analysis->inspections.end()) {
        return fail(root, ": it is too large to compile, or is not a root; preview its root");
    }
    State state{.inspection = &inspection->second};
    const DraftGraph& graph = analysis->outline.graphs[index];
    if (graph.role == GraphRole::pass || analysis->outline.is_tiles) {
        KARST_ASSIGN(state.passes_before, make_passes_before(*analysis, graph.pass));
    }
    for (const graph::PinValue& value : state.inspection->values()) {
        state.values.emplace(value.node, &value);
    }
    state.analysis = std::move(analysis);
    return std::make_shared<const State>(std::move(state));
}

const graph::PinValue* Preview::State::find(const PinName& pin) const {
    const auto [first, end] = values.equal_range(pin.node);
    const auto found = std::find_if(first, end, [&](const auto& entry) {
        return pin.pin.empty() ? entry.second->output == 0 : entry.second->pin == pin.pin;
    });
    return found != end && !found->second->parts.empty() ? found->second : nullptr;
}

std::optional<PinShape> Preview::shape_of(const PinName& pin) const {
    const graph::PinValue* const value = state_->find(pin);
    if (value == nullptr) {
        return std::nullopt;
    }
    return PinShape{value->parts.size(), value->varies_with_height};
}

Result<std::vector<std::vector<float>>> Preview::sample(std::span<const PinName> pins,
                                                        std::span<const Vec3> points,
                                                        int lod) const {
    return public_call([&] {
        return sample_doubles(pins, std::vector<Vec3d>(points.begin(), points.end()), lod);
    });
}

Precision Preview::precision() const {
    return state_->inspection->outputs_program().tape().precision;
}

Result<std::vector<std::vector<float>>> Preview::sample_doubles(std::span<const PinName> pins,
                                                                std::span<const Vec3d> points,
                                                                int lod) const {
    return public_call([&]() -> Result<std::vector<std::vector<float>>> {
        if (lod < 0 || lod >= max_view_lod_count) {
            return fail("there is no LOD ", lod, "; use 0 to ", max_view_lod_count - 1);
        }
        for (const Vec3d& point : points) {
            KARST_TRY(check_is_in_world({point, point}, precision()));
        }
        std::vector<graph::ValueId> parts;
        for (const PinName& pin : pins) {
            if (const graph::PinValue* const value = state_->find(pin)) {
                parts.insert(parts.end(), value->parts.begin(), value->parts.end());
            }
        }
        std::vector<std::vector<float>> results(pins.size());
        if (parts.empty() || points.empty()) {
            return results;
        }

        // One program gives all the pins, so what feeds several is computed once.
        const graph::Program program = state_->inspection->program_for(parts);
        std::vector<float> all(points.size() * parts.size());
        if (state_->passes_before == nullptr) {
            graph::evaluate_values(program, points, all, {lod});
        } else {
            std::vector<Vec3d> cells(points.begin(), points.end());
            KARST_ASSIGN(const BlockRequest block, snap_to_cells(cells, lod));
            KARST_ASSIGN(const VoxelRange reach, state_->reach_of(program));
            generators::Cells before;
            state_->passes_before->generate(generators::with_reach(block, reach), before);
            generators::Neighbourhood neighbourhood(before);
            graph::evaluate_values(program, cells, all, {lod, &neighbourhood});
        }

        std::size_t first = 0;
        for (std::size_t pin = 0; pin < pins.size(); ++pin) {
            const std::size_t count = shape_of(pins[pin]).value_or(PinShape{0}).parts;
            results[pin].resize(points.size() * count);
            for (std::size_t i = 0; i < results[pin].size(); ++i) {
                results[pin][i] = all[i / count * parts.size() + first + i % count];
            }
            first += count;
        }
        return results;
    });
}

Result<VoxelRange> Preview::State::reach_of(const graph::Program& program) const {
    const VoxelRange reach = generators::reach_of(program);
    const Vec3i padding = glm::max(-reach.first, reach.last);
    const int limit = analysis->outline.is_tiles ? max_tile_padding : max_pass_padding;
    if (std::max({padding.x, padding.y, padding.z}) > limit) {
        return fail("a query reaches further than ", limit, " cells; shorten it");
    }
    return reach;
}

Result<std::vector<NodeReport>> Preview::report(const Box& box) const {
    return public_call([&]() -> Result<std::vector<NodeReport>> {
        KARST_TRY(check_is_in_world(box, precision()));
        const graph::Inspection& inspection = *state_->inspection;
        const Stage* const passes = state_->passes_before.get();
        std::optional<generators::KnownIds> ids;
        VoxelRange reach;
        if (passes != nullptr) {
            KARST_ASSIGN(reach, state_->reach_of(inspection.outputs_program()));
            // Tiles may be any number, and no bounds are kept of them.
            ids.emplace(state_->analysis->outline.is_tiles
                            ? Interval{-graph::air_tile, graph::air_tile}
                            : passes->bounds(
                                  {box.min + Vec3d(reach.first), box.max + Vec3d(reach.last)}, 0));
        }
        std::map<std::string, NodeReport> by_node =
            gather_ranges(inspection.ranges(box, ids ? &*ids : nullptr));

        generators::Cells before;
        std::optional<generators::Neighbourhood> neighbourhood;
        const auto previous = [&](const BlockRequest& block) -> graph::PreviousPass* {
            if (passes == nullptr) {
                return nullptr;
            }
            passes->generate(generators::with_reach(block, reach), before);
            return &neighbourhood.emplace(before);
        };
        std::vector<BlockRequest> blocks = graph::blocks_over(box, 4);
        std::erase_if(blocks,
                      [](const BlockRequest& block) { return block.lod >= max_view_lod_count; });
        for (BlockRequest& block : blocks) {
            block.size.z = state_->analysis->outline.is_tiles ? 1 : block.size.z;
        }
        for (const auto& [node, time] : least_times(inspection, blocks, previous)) {
            by_node[node].time = time;
        }

        std::vector<NodeReport> reports;
        for (auto& [node, report] : by_node) {
            report.node = node;
            reports.push_back(std::move(report));
        }
        return reports;
    });
}

}  // namespace karst
