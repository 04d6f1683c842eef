#include "graph/src/run/routine_calls.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/src/scratch.hpp"
#include "graph/src/tape/resource.hpp"

namespace karst::graph {
namespace {

struct RoutineArrays {
    std::vector<double> coordinates;
    std::vector<float> spread;  ///< Of operands that are one number.
    std::vector<const float*> in;
    std::vector<float*> out;
};

struct RoutineRanges {
    std::vector<Box> boxes;
    std::vector<Interval> ranges;
    std::vector<const Interval*> in;
    std::vector<Interval*> out;
};

/// The operand's own array if it is one of this type, and else a copy in `room`.
template <class Stored, class Wanted>
const Wanted* as_array(const Operand& operand, std::size_t first, std::size_t count, Wanted* room) {
    const auto* const values = operand.at<Stored>(first);
    if (operand.index_mask == 0) {
        std::fill_n(room, count, static_cast<Wanted>(*values));
        return room;
    }
    if constexpr (std::is_same_v<Stored, Wanted>) {
        return values;
    } else {
        std::transform(values, values + count, room,
                       [](Stored value) { return static_cast<Wanted>(value); });
        return room;
    }
}

}  // namespace

void compute_routine(Machine& machine, const Instruction& instruction, ValueId id,
                     std::size_t first, std::size_t count) {
    const Routine& routine = routine_of(*instruction.resource);
    const std::span<const ValueId> operands = instruction.operands();
    const std::size_t axes = routine.has_position() ? 3 : 0;
    const Scratch<RoutineArrays> arrays;
    arrays->coordinates.resize(3 * max_batch);
    arrays->spread.resize(std::max(arrays->spread.size(), operands.size() * max_batch));

    RoutineBatch batch{.count = count, .context = &machine.context()};
    for (std::size_t axis = 0; axis < axes; ++axis) {
        const Operand values = machine.values(operands[axis]);
        double* const room = &arrays->coordinates[axis * max_batch];
        batch.position[axis] = machine.is_double(operands[axis])
                                   ? as_array<double>(values, first, count, room)
                                   : as_array<float>(values, first, count, room);
    }
    arrays->in.clear();
    for (std::size_t i = axes; i < operands.size(); ++i) {
        float* const room = &arrays->spread[i * max_batch];
        arrays->in.push_back(as_array<float>(machine.values(operands[i]), first, count, room));
    }
    arrays->out.clear();
    for (ValueId part = 0; part < instruction.parts; ++part) {
        arrays->out.push_back(machine.buffer(id + 1 + part) + first);
    }
    batch.in = arrays->in;
    batch.out = arrays->out;
    routine.compute(batch);
}

void bound_routine(Machine& machine, const Instruction& instruction, std::size_t box_count,
                   float* ranges) {
    const Routine& routine = routine_of(*instruction.resource);
    const std::span<const ValueId> operands = instruction.operands();
    const int axes = routine.has_position() ? 3 : 0;
    const Scratch<RoutineRanges> arrays;
    arrays->boxes.resize(box_count);
    arrays->ranges.assign((operands.size() + instruction.parts) * box_count, Interval{});

    for (int axis = 0; axis < axes; ++axis) {
        with_number_type(machine.is_double(operands[axis]), [&]<class Number>(Number /*type*/) {
            for (std::size_t box = 0; box < box_count; ++box) {
                const RangeOf<Number> side = machine.range_of<Number>(operands[axis], box);
                arrays->boxes[box].min[axis] = static_cast<double>(side.min);
                arrays->boxes[box].max[axis] = static_cast<double>(side.max);
            }
        });
    }
    Interval* next = arrays->ranges.data();
    arrays->in.clear();
    for (const ValueId operand : operands.subspan(axes)) {
        arrays->in.push_back(next);
        for (std::size_t box = 0; box < box_count; ++box) {
            next[box] = machine.range(operand, box);
        }
        next += box_count;
    }
    arrays->out.clear();
    for (std::size_t part = 0; part < instruction.parts; ++part) {
        arrays->out.push_back(next + part * box_count);
    }
    routine.bound({box_count, arrays->boxes.data(), arrays->in, arrays->out, &machine.context()});

    for (const Interval* const results : arrays->out) {
        float* const max = ranges + machine.box_capacity();
        for (std::size_t box = 0; box < box_count; ++box) {
            const bool is_known =
                std::isfinite(results[box].min) && std::isfinite(results[box].max);
            const Interval range = is_known ? results[box] : Interval{};
            ranges[box] = range.min;
            max[box] = range.max;
        }
        ranges += 2 * machine.box_capacity();
    }
}

}  // namespace karst::graph
