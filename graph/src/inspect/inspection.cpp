#include "graph/src/inspect/inspection.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <set>
#include <tuple>

#include "core/src/fail.hpp"
#include "graph/src/run/block_evaluator.hpp"
#include "graph/src/run/point_evaluator.hpp"

namespace karst::graph {
namespace {

void lower_all_pins(Lowering& lowering, std::uint32_t scope) {
    const Scope use = lowering.scopes()[scope];
    for (NodeIndex index = 0; index < use.graph->nodes.size(); ++index) {
        const ResolvedNode& node = use.graph->nodes[index];
        const bool takes_a_value =
            !node.inputs.empty() &&
            (node.inputs[0].type == PinType::number || node.inputs[0].type == PinType::any);
        const std::size_t pins = std::max<std::size_t>(node.outputs.size(), takes_a_value ? 1 : 0);
        for (std::uint32_t pin = 0; pin < pins; ++pin) {
            std::ignore = lowering.lower(Request{scope, index, pin, use.entry_query});
        }
    }
}

/// Lowers the pins that no output asked for, in the first use of each call and up to `most_scopes`
/// of those, which it returns. A pin that cannot be lowered is no fault of the world.
std::set<std::uint32_t> lower_the_rest(Lowering& lowering, std::size_t most_scopes) {
    std::set<std::uint32_t> done;
    std::set<std::string> paths;
    for (std::uint32_t scope = 0; scope < lowering.scopes().size() && done.size() < most_scopes;
         ++scope) {
        if (paths.insert(lowering.path_of(scope)).second) {
            lower_all_pins(lowering, scope);
            done.insert(scope);
        }
    }
    return done;
}

PinValue value_of(Lowering& lowering, const Lowering::Answer& answer) {
    const Value& value = answer.value;
    const ResolvedNode& node = lowering.node_of(answer.request);
    PinValue pin{.node = lowering.path_of(answer.request.scope) + node.node->name,
                 .pin = node.outputs.empty() ? "" : node.outputs[answer.request.pin].name,
                 .source = node.node,
                 .output = answer.request.pin,
                 .type = value.type()};
    if (value.type() == PinType::surface) {
        pin.parts.push_back(lowering.builder().id_of(value.object<Surface>()->distance));
    }
    for (std::size_t part = 0; part < part_count(value.type()); ++part) {
        pin.parts.push_back(lowering.builder().id_of(value[part]));
    }
    pin.is_constant = value.type() == PinType::number && value.number().is_constant();
    return pin;
}

void add_probes(Lowering& lowering, const Lowering::Answer& answer, std::vector<PinProbe>& probes) {
    const ResolvedNode& node = lowering.node_of(answer.request);
    const Value& value = answer.value;
    const std::uint32_t output = answer.request.pin;
    const auto add = [&](const std::string& part, Scalar scalar) {
        const std::string pin = node.outputs.size() > 1 ? node.outputs[output].name : "";
        probes.push_back({lowering.path_of(answer.request.scope) + node.node->name,
                          std::string(node.definition->name),
                          concat(pin, pin.empty() || part.empty() ? "" : ".", part),
                          lowering.builder().id_of(scalar), output});
    };
    if (value.type() == PinType::surface) {
        add("", value.object<Surface>()->distance);
    }
    const std::size_t parts = part_count(value.type());
    for (std::size_t part = 0; part < parts; ++part) {
        add(parts == 1   ? ""
            : parts <= 4 ? std::string(1, "xyzw"[part])
                         : concat(part),
            value[part]);
    }
}

std::string_view to_string(Variation variation) {
    return variation == Variation::voxel ? "voxel" : variation == Variation::xz ? "xz" : "uniform";
}

std::string padded(std::string text, std::size_t width) {
    text.resize(std::max(text.size() + 1, width), ' ');
    return text;
}

}  // namespace

std::string_view to_string(PinState state) {
    constexpr std::array<std::string_view, 4> names{"computed", "constant", "skipped", "unused"};
    return names[static_cast<std::size_t>(state)];
}

std::vector<BlockRequest> blocks_over(const Box& box, int per_side) {
    constexpr int size = 32;
    const Vec3d extent = box.size();
    int lod = 0;
    while ((size * per_side << lod) < std::max({extent.x, extent.y, extent.z})) {
        ++lod;
    }
    const Vec3i counts = glm::max(Vec3i(extent / static_cast<double>(size << lod) + 0.999), 1);
    std::vector<BlockRequest> blocks;
    // Column by column, as a terrain asks for them.
    for (int z = 0; z < counts.z; ++z) {
        for (int x = 0; x < counts.x; ++x) {
            for (int y = 0; y < counts.y; ++y) {
                blocks.push_back({Vec3i(box.min) + Vec3i(x, y, z) * (size << lod), Vec3i(size), lod,
                                  Detail::surface});
            }
        }
    }
    return blocks;
}

Result<Inspection> Inspection::create(const Graph& graph, CompileSettings settings) {
    KARST_ASSIGN(const auto resolved, resolve(graph));
    KARST_ASSIGN(settings.parameters,
                 within(graph.name, check_parameters(*resolved, settings.parameters)));
    return within(graph.name, create(*resolved, std::move(settings), nullptr));
}

Result<Inspection> Inspection::create(const ResolvedGraph& graph, CompileSettings settings,
                                      Faults* faults) {
    const EvaluationOptions options = settings.evaluation;
    Lowering lowering(graph, std::move(settings), faults);
    KARST_TRY(lower_outputs(graph, lowering));
    const std::size_t faults_of_outputs = faults != nullptr ? faults->list().size() : 0;
    // An editor shows the loose ends inside functions too.
    const std::set<std::uint32_t> scopes = lower_the_rest(lowering, faults != nullptr ? 256 : 1);

    std::vector<PinProbe> probes;
    std::vector<PinValue> values;
    std::vector<Origin> origins;
    for (const Lowering::Answer& answer : lowering.answers()) {
        const Request& request = answer.request;
        const ResolvedNode& node = lowering.node_of(request);
        origins.push_back({lowering.path_of(request.scope) + node.node->name,
                           std::string(node.definition->name)});
        const bool is_pin = request.pin < std::max<std::size_t>(node.outputs.size(), 1);
        if (answer.value.is_pending() || answer.is_spoilt || !is_pin) {
            continue;
        }
        add_probes(lowering, answer, probes);
        if (scopes.contains(request.scope) &&
            request.query == lowering.scopes()[request.scope].entry_query) {
            values.push_back(value_of(lowering, answer));
        }
    }
    // A node is first tried before its inputs, so in reverse it follows those that share its value.
    std::reverse(probes.begin(), probes.end());
    std::stable_sort(probes.begin(), probes.end(),
                     [](const PinProbe& a, const PinProbe& b) { return a.value < b.value; });

    Tape tape = lowering.builder().take();
    for (PinValue& value : values) {
        value.varies_with_height =
            std::any_of(value.parts.begin(), value.parts.end(),
                        [&](ValueId id) { return tape[id].variation == Variation::voxel; });
    }
    Inspection inspection(std::move(tape), lowering.collected().outputs, options);
    inspection.probes_ = std::move(probes);
    inspection.origins_ = std::move(origins);
    inspection.values_ = std::move(values);
    inspection.faults_of_outputs_ = faults_of_outputs;
    return inspection;
}

Program Inspection::program_for(std::vector<ValueId> values) const {
    return finish_program(lowered_, {.values = std::move(values)}, outputs_only_.options());
}

std::vector<PinRange> Inspection::ranges(const Box& box, PreviousPass* previous) const {
    Outputs outputs = outputs_;
    for (const PinProbe& probe : probes_) {
        outputs.values.push_back(probe.value);
    }
    const Program program = finish_program(lowered_, outputs, outputs_only_.options());
    std::vector<ValueId> roots;
    outputs_.collect(ChannelSet::all(), roots);
    const std::vector<bool> used = find_needed(lowered_, roots);
    program.outputs().collect(ChannelSet::all(), roots);
    roots.resize(roots.size() - probes_.size());

    Machine machine;
    machine.start(program, {.previous = previous});
    machine.set_box(box);
    machine.set_range(given_sdf, {});
    machine.bound(program.steps(), 1);
    machine.find_needs(program.steps(), roots, 1);
    // In double precision, a node's float may be another instruction than the one in use.
    std::set<std::uint32_t> computing;
    for (const ValueId id : program.steps()) {
        if (program.has_doubles() && machine.is_computed(id)) {
            computing.insert(program.tape()[id].origin);
        }
    }

    std::vector<PinRange> ranges;
    for (const PinProbe& probe : probes_) {
        const ValueId id = program.outputs().values[ranges.size()];
        const Instruction& instruction = program.tape()[id];
        const bool is_computed =
            machine.is_computed(instruction.op == Op::narrow ? instruction.in[0] : id) ||
            computing.contains(lowered_[probe.value].origin);
        PinRange pin{&probe, machine.range(id), PinState::skipped};
        if (pin.range.min == pin.range.max) {
            pin.state = PinState::constant;
        } else if (!used[probe.value]) {
            pin.state = PinState::unused;
        } else if (is_computed) {
            pin.state = PinState::computed;
        }
        ranges.push_back(pin);
    }
    return ranges;
}

std::vector<NodeTime> Inspection::profile(std::span<const BlockRequest> blocks,
                                          const PreviousPassFor& previous) const {
    const Tape& tape = outputs_only_.tape();
    Timings timings(tape.size());
    PlaneCache cache;
    VoxelBuffer voxels;
    for (const BlockRequest& block : blocks) {
        evaluate_block(outputs_only_, block, cache, voxels, previous ? previous(block) : nullptr,
                       &timings);
    }

    std::map<std::string, NodeTime> by_node;
    for (const ValueId id : outputs_only_.steps()) {
        const Origin& origin = origins_[tape[id].origin];
        NodeTime& time = by_node[origin.node];
        time.type = origin.type;
        time.own += timings[id];
        time.total += timings[id];
        for (std::size_t end = origin.node.find('/'); end != std::string::npos;
             end = origin.node.find('/', end + 1)) {
            NodeTime& call = by_node[origin.node.substr(0, end)];
            call.type = "Function";
            call.total += timings[id];
        }
    }
    std::vector<NodeTime> times;
    for (auto& [node, time] : by_node) {
        time.node = node;
        times.push_back(std::move(time));
    }
    std::stable_sort(times.begin(), times.end(),
                     [](const NodeTime& a, const NodeTime& b) { return a.total > b.total; });
    return times;
}

std::string Inspection::tape_text() const {
    const Tape& tape = outputs_only_.tape();
    std::string text;
    for (ValueId id = 0; id < tape.size(); ++id) {
        const Instruction& instruction = tape[id];
        if (instruction.op == Op::constant || instruction.op == Op::input) {
            text += describe(tape, id) + '\n';
            continue;
        }
        text += concat(padded(describe(tape, id), 34),
                       padded(std::string(to_string(instruction.variation)), 9),
                       padded(concat("buffer ", instruction.buffer), 12),
                       quote(origins_[instruction.origin].node), '\n');
    }
    return concat(text, outputs_only_.steps().size(), " operations, ",
                  tape.buffer_count + tape.double_buffer_count, " buffers\n");
}

Result<std::vector<float>> Inspection::sample(std::string_view pin,
                                              std::span<const Vec3> points) const {
    const auto probe = std::find_if(probes_.begin(), probes_.end(), [&](const PinProbe& known) {
        return same_name(known.label(), pin);
    });
    if (probe == probes_.end()) {
        std::set<std::string> labels;
        for (const PinProbe& known : probes_) {
            labels.insert(known.label());
        }
        const std::vector<std::string_view> names(labels.begin(), labels.end());
        return fail("no pin is called ", quote(pin), "; ", suggest(pin, names));
    }
    const Program program =
        finish_program(lowered_, {.sdf = probe->value}, outputs_only_.options());
    VoxelBuffer values({static_cast<int>(points.size()), 1, 1});
    evaluate_points(program, points, values);
    return std::vector<float>(values.sdf.array().begin(), values.sdf.array().end());
}

}  // namespace karst::graph
