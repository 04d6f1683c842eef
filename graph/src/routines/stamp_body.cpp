#include "graph/src/routines/stamp_body.hpp"

#include <algorithm>

#include "core/src/assert.hpp"
#include "core/src/scratch.hpp"
#include "graph/src/routines/lanes.hpp"
#include "graph/src/run/machine.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst::graph {
namespace {

struct StampWork {
    Machine machine;
    std::vector<ValueId> steps;
    AlignedStorage ranges;
};

/// Returns the range of what it has loaded.
template <class Source>
RangeOf<double> load_lanes(const Machine& machine, ValueId input, const Source* values,
                           std::span<const std::uint32_t> lanes) {
    return with_number_type(machine.is_double(input), [&]<class Number>(Number /*type*/) {
        auto* const buffer = machine.buffer<Number>(input);
        Number least = RangeOf<Number>{}.max;
        Number most = RangeOf<Number>{}.min;
        bool are_numbers = true;
        for (std::size_t i = 0; i < lanes.size(); ++i) {
            const auto value = static_cast<Number>(values[lanes[i]]);
            buffer[i] = value;
            least = std::min(least, value);
            most = std::max(most, value);
            are_numbers = are_numbers && !std::isnan(value);
        }
        return are_numbers ? RangeOf<double>{static_cast<double>(least), static_cast<double>(most)}
                           : RangeOf<double>{};
    });
}

/// Gives an input of the machine a range for each box.
template <class SideOf>
void load_ranges(StampWork& work, ValueId input, std::span<const std::uint32_t> boxes,
                 const SideOf& side_of) {
    const std::size_t capacity = work.machine.box_capacity();
    with_number_type(work.machine.is_double(input), [&]<class Number>(Number /*type*/) {
        Number* const all = work.ranges.of<Number>().make_room(2 * capacity * input_count);
        Number* const min = all + 2 * capacity * input;
        for (std::size_t i = 0; i < boxes.size(); ++i) {
            const RangeOf<double> given = side_of(boxes[i]);
            const RangeOf<double> side = given.is_known() ? given : RangeOf<double>{};
            min[i] = static_cast<Number>(side.min);
            min[capacity + i] = static_cast<Number>(side.max);
        }
        work.machine.set_ranges(input, {Operand::array(min), Operand::array(min + capacity)});
    });
}

}  // namespace

std::uint64_t StampBody::hash(const ResourceHash& hash_resource) const {
    return hash_outputs(program_, hash_resource);
}

void StampBody::start(const RoutineBatch& batch) {
    std::copy_n(batch.in[0], batch.count, batch.out[stamped::ground]);
    for (std::size_t result = stamped::mask; result < batch.out.size(); ++result) {
        std::fill_n(batch.out[result], batch.count, result == stamped::kept ? 1.0F : 0.0F);
    }
}

void StampBody::start(const RoutineBoxes& boxes) {
    std::copy_n(boxes.in[0], boxes.count, boxes.out[stamped::ground]);
    for (std::size_t result = stamped::mask; result < boxes.out.size(); ++result) {
        const float value = result == stamped::kept ? 1.0F : 0.0F;
        std::fill_n(boxes.out[result], boxes.count, Interval{value, value});
    }
}

void StampBody::give_up(const RoutineBoxes& boxes, std::size_t box) {
    for (std::size_t result = 0; result < boxes.out.size(); ++result) {
        const bool is_share = result == stamped::mask || result == stamped::kept;
        boxes.out[result][box] = is_share ? Interval{0, 1} : Interval{};
    }
}

void StampBody::apply(const RoutineBatch& batch, std::span<const std::uint32_t> lanes,
                      const RunContext& context) const {
    KARST_ASSERT(!lanes.empty() && lanes.size() <= max_batch);
    const std::vector<ValueId>& roots = program_.outputs().values;
    const Scratch<StampWork> work;
    Machine& machine = work->machine;
    machine.start(program_, context);
    for (ValueId axis = 0; axis < 3; ++axis) {
        machine.set_range(axis, load_lanes(machine, axis, batch.position[axis], lanes));
    }
    float* const ground = batch.out[stamped::ground];
    machine.set_range(given_sdf, load_lanes(machine, given_sdf, ground, lanes));

    work->steps.assign(program_.steps().begin(), program_.steps().end());
    const bool pays = lanes.size() >= 4 * lane_group;
    if (context.attribute_ranges != nullptr && program_.options().branch_skipping && pays) {
        machine.bound(work->steps, 1);
        machine.find_needs(work->steps, roots, 1);
        machine.drop_unneeded(work->steps);
    }
    machine.run(work->steps, lanes.size());

    const Operand new_ground = machine.values(roots[stamped::ground]);
    const Operand weight = machine.values(roots[stamped::mask]);
    float* const mask = batch.out[stamped::mask];
    for (std::size_t i = 0; i < lanes.size(); ++i) {
        ground[lanes[i]] = new_ground[i];
        mask[lanes[i]] = std::max(mask[lanes[i]], weight[i]);
    }
    for (std::size_t result = stamped::kept; result < roots.size(); ++result) {
        const Operand share = machine.values(roots[stamped::kept]);
        const Operand look = machine.values(roots[result]);
        float* const sum = batch.out[result];
        for (std::size_t i = 0; i < lanes.size(); ++i) {
            const float added = result == stamped::kept ? 0 : look[i] * share[i];
            sum[lanes[i]] = sum[lanes[i]] * (1 - share[i]) + added;
        }
    }
}

void StampBody::apply(const RoutineBoxes& boxes, std::span<const std::uint32_t> touched,
                      const Box& reach, const RunContext& context) const {
    const std::vector<ValueId>& roots = program_.outputs().values;
    const Scratch<StampWork> work;
    Machine& machine = work->machine;
    machine.start(program_, context);
    Interval* const ground = boxes.out[stamped::ground];
    for (std::size_t first = 0; first < touched.size(); first += machine.box_capacity()) {
        const std::span<const std::uint32_t> some =
            touched.subspan(first, std::min(machine.box_capacity(), touched.size() - first));
        for (int axis = 0; axis < 3; ++axis) {
            load_ranges(*work, static_cast<ValueId>(axis), some, [&](std::uint32_t box) {
                return RangeOf<double>{boxes.boxes[box].min[axis], boxes.boxes[box].max[axis]};
            });
        }
        load_ranges(*work, given_sdf, some, [&](std::uint32_t box) {
            return RangeOf<double>{static_cast<double>(ground[box].min),
                                   static_cast<double>(ground[box].max)};
        });
        machine.bound(program_.steps(), some.size());

        for (std::size_t i = 0; i < some.size(); ++i) {
            const std::uint32_t box = some[i];
            if (machine.range(roots[stamped::mask], i) == Interval{0, 0}) {
                continue;
            }
            const bool is_covered = reach.joined(boxes.boxes[box]) == reach;
            const Interval before = is_covered ? Interval::empty() : ground[box];
            give_up(boxes, box);
            ground[box] = before.joined(machine.range(roots[stamped::ground], i));
        }
    }
}

}  // namespace karst::graph
