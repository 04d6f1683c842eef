#include "graph/src/run/program.hpp"

#include <algorithm>

namespace karst::graph {

void Outputs::collect(ChannelSet wanted, std::vector<ValueId>& roots) const {
    roots.clear();
    const auto add = [&](bool is_wanted, ValueId id) {
        if (is_wanted && id != no_value) {
            roots.push_back(id);
        }
    };
    add(wanted.sdf, sdf);
    add(wanted.type, type);
    add(wanted.materials, material);
    for (const Layer& layer : layers) {
        add(wanted.materials, layer.weight);
    }
    roots.insert(roots.end(), values.begin(), values.end());
}

void Outputs::renumber(std::span<const ValueId> new_ids) {
    for (ValueId* const id : {&sdf, &type, &material}) {
        *id = *id == no_value ? no_value : new_ids[*id];
    }
    for (Layer& layer : layers) {
        layer.weight = new_ids[layer.weight];
    }
    for (ValueId& value : values) {
        value = new_ids[value];
    }
}

Program::Program(Tape tape, Outputs outputs, const EvaluationOptions& options)
    : tape_(std::move(tape)),
      outputs_(std::move(outputs)),
      options_(options),
      kernels_(&kernels_of<float>(options.simd), &kernels_of<double>(options.simd)),
      output_kernels_(&output_kernels_of(options.simd)) {
    options_.range_analysis &= options_.buffer_processing;
    options_.sdf_clipping &= options_.range_analysis;
    options_.branch_skipping &= options_.range_analysis;
    options_.subdivision &= options_.range_analysis;

    std::vector<ValueId> roots;
    outputs_.collect(ChannelSet::all(), roots);
    assign_buffers(tape_, roots, options_.buffer_reuse);

    outputs_.collect({.sdf = true}, roots);
    const std::vector<bool> for_sdf = find_needed(tape_, roots);
    for (ValueId id = input_count; id < tape_.size(); ++id) {
        if (tape_[id].op == Op::constant) {
            constants_.push_back({id});
            continue;
        }
        steps_.push_back(id);
        if (for_sdf[id]) {
            sdf_steps_.push_back(id);
        }
    }

    for (std::size_t i = 0; i < constants_.size(); ++i) {
        const Instruction& instruction = tape_[constants_[i].id];
        with_number_type(instruction.is_double(), [&]<class Number>(Number /*type*/) {
            Number* const vectors =
                constant_vectors_.of<Number>().make_room(constants_.size() * max_lanes);
            std::fill_n(vectors + i * max_lanes, max_lanes,
                        static_cast<Number>(instruction.constant));
            constants_[i].vector = Operand::repeated(vectors + i * max_lanes);
        });
    }
}

}  // namespace karst::graph
