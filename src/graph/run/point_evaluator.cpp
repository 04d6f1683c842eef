#include "graph/run/point_evaluator.hpp"

#include "core/scratch.hpp"
#include "graph/run/output_batch.hpp"

namespace karst::graph {

void evaluate_points(const Program& program, std::span<const Vec3> points, VoxelBuffer& out) {
    const Scratch<Machine> machine;
    const Scratch<OutputBatch> batch;
    const ChannelSet channels = program.outputs().channels();
    const std::size_t batch_size = program.options().buffer_processing ? max_batch : 1;
    machine->start(program);
    for (std::size_t first = 0; first < points.size(); first += batch_size) {
        const std::size_t count = std::min(batch_size, points.size() - first);
        for (int axis = 0; axis < 3; ++axis) {
            float* const coordinates = machine->buffer(static_cast<ValueId>(axis));
            for (std::size_t i = 0; i < count; ++i) {
                coordinates[i] = points[first + i][axis];
            }
        }
        machine->run(program.steps(), count);
        batch->read(program, *machine, channels, count);
        if (channels.sdf) {
            std::copy_n(batch->sdf(), count, &out.sdf.overwrite()[first]);
        }
        if (channels.type) {
            std::copy_n(batch->types(), count, &out.type.overwrite()[first]);
        }
        if (channels.materials) {
            std::copy_n(batch->materials(), count, &out.materials.overwrite()[first]);
        }
    }
}

void evaluate_distances(const Program& program, const std::array<const float*, input_count>& inputs,
                        std::span<float> distances) {
    const Scratch<Machine> machine;
    const Scratch<OutputBatch> batch;
    machine->start(program);
    for (std::size_t first = 0; first < distances.size(); first += max_batch) {
        const std::size_t count = std::min(max_batch, distances.size() - first);
        for (ValueId input = 0; input < input_count; ++input) {
            std::copy_n(inputs[input] + first, count, machine->buffer(input));
        }
        machine->run(program.sdf_steps(), count);
        batch->read(program, *machine, {.sdf = true}, count);
        std::copy_n(batch->sdf(), count, &distances[first]);
    }
}

Interval bound_sdf(const Program& program, const Box& box) {
    if (program.outputs().sdf == no_value) {
        return {far_distance, far_distance};
    }
    if (!program.options().sdf_clipping) {
        return {};
    }
    const Scratch<Machine> machine;
    machine->start(program);
    machine->set_box(box);
    machine->set_range(given_sdf, {});
    machine->bound(program.sdf_steps(), 1);
    return machine->range(program.outputs().sdf);
}

}  // namespace karst::graph
