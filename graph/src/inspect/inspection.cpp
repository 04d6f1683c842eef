#include "graph/src/inspect/inspection.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "core/src/fail.hpp"
#include "graph/src/run/block_evaluator.hpp"
#include "graph/src/run/point_evaluator.hpp"

namespace karst::graph {
namespace {

/// Lowers the pins that no output asked for. One that cannot be lowered is no fault of the world.
void lower_the_rest(const ResolvedGraph& graph, Lowering& lowering) {
    for (NodeIndex index = 0; index < graph.nodes.size(); ++index) {
        const ResolvedNode& node = graph.nodes[index];
        const bool takes_a_value =
            !node.inputs.empty() &&
            (node.inputs[0].type == PinType::number || node.inputs[0].type == PinType::any);
        const std::size_t pins = std::max<std::size_t>(node.outputs.size(), takes_a_value ? 1 : 0);
        for (std::uint32_t pin = 0; pin < pins; ++pin) {
            std::ignore = lowering.lower({0, index}, pin);
        }
    }
}

void add_probes(Lowering& lowering, const Lowering::Answer& answer, std::vector<PinProbe>& probes) {
    const ResolvedNode& node = lowering.node_of(answer.request);
    const Value& value = answer.value;
    const std::size_t output = answer.request.pin;
    if (output >= std::max<std::size_t>(node.outputs.size(), 1)) {
        return;
    }
    const auto add = [&](const std::string& part, Scalar scalar) {
        const std::string pin = node.outputs.size() > 1 ? node.outputs[output].name : "";
        probes.push_back({lowering.path_of(answer.request.scope) + node.node->name,
                          std::string(node.definition->name),
                          concat(pin, pin.empty() || part.empty() ? "" : ".", part),
                          lowering.builder().id_of(scalar)});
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

Result<Inspection> Inspection::create(const Graph& graph, CompileSettings settings) {
    const EvaluationOptions options = settings.evaluation;
    KARST_ASSIGN(const auto resolved, resolve(graph));
    KARST_ASSIGN(settings.parameters,
                 within(graph.name, check_parameters(*resolved, settings.parameters)));
    Lowering lowering(*resolved, std::move(settings));
    KARST_TRY(within(graph.name, lower_outputs(*resolved, lowering)));
    lower_the_rest(*resolved, lowering);

    std::vector<PinProbe> probes;
    std::vector<Origin> origins;
    for (const Lowering::Answer& answer : lowering.answers()) {
        const ResolvedNode& node = lowering.node_of(answer.request);
        origins.push_back({lowering.path_of(answer.request.scope) + node.node->name,
                           std::string(node.definition->name)});
        if (!answer.value.is_pending()) {
            add_probes(lowering, answer, probes);
        }
    }
    // A node is first tried before its inputs, so in reverse it follows those that share its value.
    std::reverse(probes.begin(), probes.end());
    std::stable_sort(probes.begin(), probes.end(),
                     [](const PinProbe& a, const PinProbe& b) { return a.value < b.value; });

    Tape tape = lowering.builder().take();
    EvaluationOptions keeping_values = options;
    keeping_values.buffer_reuse = false;
    Program everything(tape, lowering.collected().outputs, keeping_values);
    Inspection inspection(std::move(everything),
                          finish_program(std::move(tape), lowering.collected().outputs, options));
    inspection.probes_ = std::move(probes);
    inspection.origins_ = std::move(origins);
    return inspection;
}

std::vector<PinRange> Inspection::ranges(const Box& box) const {
    std::vector<ValueId> roots;
    everything_.outputs().collect(ChannelSet::all(), roots);
    const std::vector<bool> used = find_needed(everything_.tape(), roots);
    Machine machine;
    machine.start(everything_);
    machine.set_box(box);
    machine.bound(everything_.steps(), 1);
    machine.find_needs(everything_.steps(), roots, 1);

    std::vector<PinRange> ranges;
    for (const PinProbe& probe : probes_) {
        PinRange pin{&probe, machine.range(probe.value), PinState::skipped};
        if (pin.range.min == pin.range.max) {
            pin.state = PinState::constant;
        } else if (!used[probe.value]) {
            pin.state = PinState::unused;
        } else if (machine.is_computed(probe.value)) {
            pin.state = PinState::computed;
        }
        ranges.push_back(pin);
    }
    return ranges;
}

std::vector<NodeTime> Inspection::profile(std::span<const BlockRequest> blocks) const {
    const Tape& tape = outputs_only_.tape();
    Timings timings(tape.size());
    PlaneCache cache;
    VoxelBuffer voxels;
    for (const BlockRequest& block : blocks) {
        evaluate_block(outputs_only_, block, cache, voxels, nullptr, &timings);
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
    return concat(text, outputs_only_.steps().size(), " operations, ", tape.buffer_count,
                  " buffers\n");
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
        finish_program(everything_.tape(), {.sdf = probe->value}, outputs_only_.options());
    VoxelBuffer values({static_cast<int>(points.size()), 1, 1});
    evaluate_points(program, points, values);
    return std::vector<float>(values.sdf.array().begin(), values.sdf.array().end());
}

}  // namespace karst::graph
