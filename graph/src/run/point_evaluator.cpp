#include "graph/src/run/point_evaluator.hpp"

#include "core/src/scratch.hpp"
#include "graph/src/run/output_batch.hpp"

namespace karst::graph {
namespace {

template <class Point>
void load_points(const Machine& machine, std::span<const Point> points) {
    with_number_type(machine.is_double(0), [&]<class Number>(Number /*type*/) {
        for (int axis = 0; axis < 3; ++axis) {
            auto* const coordinates = machine.buffer<Number>(static_cast<ValueId>(axis));
            for (std::size_t i = 0; i < points.size(); ++i) {
                coordinates[i] = static_cast<Number>(points[i][axis]);
            }
        }
    });
}

Interval bound(const Program& program, Steps steps, ValueId value, const Box& box,
               const RunContext& context) {
    if (!program.options().sdf_clipping) {
        return {};
    }
    const Scratch<Machine> machine;
    machine->start(program, context);
    machine->set_box(box);
    machine->set_range(given_sdf, {});
    machine->bound(steps, 1);
    return machine->range(value);
}

template <class Point>
void write_voxels(const Program& program, std::span<const Point> points, VoxelBuffer& out,
                  int lod) {
    const Scratch<Machine> machine;
    const Scratch<OutputBatch> batch;
    const ChannelSet channels = program.outputs().channels();
    const std::size_t batch_size = program.options().buffer_processing ? max_batch : 1;
    machine->start(program, {lod});
    for (std::size_t first = 0; first < points.size(); first += batch_size) {
        const std::size_t count = std::min(batch_size, points.size() - first);
        load_points(*machine, points.subspan(first, count));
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

template <class Point>
void write_values(const Program& program, std::span<const Point> points, std::span<float> out,
                  const RunContext& context) {
    const std::vector<ValueId>& roots = program.outputs().values;
    const Scratch<Machine> machine;
    machine->start(program, context);
    for (std::size_t first = 0; first < points.size(); first += max_batch) {
        const std::size_t count = std::min(max_batch, points.size() - first);
        load_points(*machine, points.subspan(first, count));
        machine->context().attributes = context.attributes + first * context.stride;
        machine->run(program.steps(), count);
        for (std::size_t root = 0; root < roots.size(); ++root) {
            const Operand values = machine->values(roots[root]);
            for (std::size_t i = 0; i < count; ++i) {
                out[(first + i) * roots.size() + root] = values[i];
            }
        }
    }
}

}  // namespace

void evaluate_points(const Program& program, std::span<const Vec3> points, VoxelBuffer& out,
                     int lod) {
    write_voxels(program, points, out, lod);
}

void evaluate_points(const Program& program, std::span<const Vec3d> points, VoxelBuffer& out,
                     int lod) {
    write_voxels(program, points, out, lod);
}

void evaluate_distances(const Program& program, const std::array<const float*, input_count>& inputs,
                        std::span<float> distances) {
    const Scratch<Machine> machine;
    const Scratch<OutputBatch> batch;
    machine->start(program);
    for (std::size_t first = 0; first < distances.size(); first += max_batch) {
        const std::size_t count = std::min(max_batch, distances.size() - first);
        for (ValueId input = 0; input < input_count; ++input) {
            with_number_type(machine->is_double(input), [&]<class Number>(Number /*type*/) {
                std::transform(inputs[input] + first, inputs[input] + first + count,
                               machine->buffer<Number>(input),
                               [](float value) { return static_cast<Number>(value); });
            });
        }
        machine->run(program.sdf_steps(), count);
        batch->read(program, *machine, {.sdf = true}, count);
        std::copy_n(batch->sdf(), count, &distances[first]);
    }
}

void evaluate_values(const Program& program, std::span<const Vec3> points, std::span<float> out,
                     const RunContext& context) {
    write_values(program, points, out, context);
}

void evaluate_values(const Program& program, std::span<const Vec3d> points, std::span<float> out,
                     const RunContext& context) {
    write_values(program, points, out, context);
}

Interval bound_sdf(const Program& program, const Box& box, int coarsest_lod) {
    const ValueId sdf = program.outputs().sdf;
    return sdf == no_value ? Interval{far_distance, far_distance}
                           : bound(program, program.sdf_steps(), sdf, box,
                                   {.lod = std::nullopt, .coarsest_lod = coarsest_lod});
}

Interval bound_type(const Program& program, const Box& box, PreviousPass* previous) {
    const ValueId type = program.outputs().type;
    return type == no_value ? Interval{0, 0}
                            : bound(program, program.steps(), type, box, {std::nullopt, previous});
}

}  // namespace karst::graph
