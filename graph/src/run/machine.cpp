#include "graph/src/run/machine.hpp"

#include <bit>
#include <cmath>

#include "core/src/assert.hpp"
#include "graph/src/run/choices.hpp"

namespace karst::graph {
namespace {

/// Keeps buffers a cache line out of step, so that they do not compete for the same cache sets.
constexpr std::size_t buffer_stride = max_batch + max_lanes;

constexpr float infinity = Interval{}.max;

float rounded_down(double value) {
    const auto near = static_cast<float>(std::clamp(value, -3e38, 3e38));
    return static_cast<double>(near) > value ? std::nextafter(near, -infinity) : near;
}

/// Calls `visit(first, count)` for each run of set bits.
template <class Visit>
void for_each_run(unsigned bits, const Visit& visit) {
    while (bits != 0) {
        const int first = std::countr_zero(bits);
        const int count = std::countr_one(bits >> first);
        visit(static_cast<std::size_t>(first), static_cast<std::size_t>(count));
        bits &= ~0U << (first + count);
    }
}

}  // namespace

void Machine::start(const Program& program, const RunContext& context, Timings* timings) {
    context_ = context;
    program_ = &program;
    timings_ = timings;
    const Tape& tape = program.tape();
    // Wide batches of boxes are faster, but a long tape's would not fit in any cache.
    box_capacity_ = tape.size() <= 1024 ? 8 * max_lanes : max_lanes;
    range_storage_.make_room(std::size_t{tape.size()} * 2 * box_capacity_);
    stand_ins_.make_room(tape.size() * max_lanes);
    float* const buffers = buffers_.make_room(tape.buffer_count * buffer_stride);

    places_.resize(tape.size());
    needs_.resize(tape.size());
    for (ValueId id = 0; id < tape.size(); ++id) {
        place(id, buffers + tape[id].buffer * buffer_stride);
    }
    const float* vector = program.constant_vectors();
    for (const ValueId id : program.constants()) {
        const Operand constant = Operand::repeated(vector);
        places_[id] = {nullptr, constant, {constant, constant}};
        if (!std::isfinite(*vector)) {
            set_range(id, {});
        }
        vector += max_lanes;
    }
}

void Machine::place(ValueId id, float* buffer) {
    places_[id].buffer = buffer;
    places_[id].values = Operand::array(buffer);
}

void Machine::execute(ValueId id, std::size_t first, std::size_t count) {
    const Instruction& instruction = program_->tape()[id];
    if (instruction.op == Op::part) {
        return;
    }
    ValueArgs args{.out = {buffer(id) + first},
                   .count = count,
                   .resource = instruction.resource,
                   .context = &context_};
    for (std::size_t i = 0; i < info(instruction.op).inputs; ++i) {
        args.in[i] = values(instruction.in[i]).from(first);
    }
    for (ValueId part = 0; part < part_count(instruction.op); ++part) {
        args.out[part] = buffer(id + 1 + part) + first;
    }
    const auto kernel = program_->kernels()[instruction.op].values;
    if (timings_ == nullptr) {
        kernel(args);
        return;
    }
    const auto began = std::chrono::steady_clock::now();
    kernel(args);
    (*timings_)[id] += std::chrono::steady_clock::now() - began;
}

void Machine::run(Steps steps, std::size_t count) {
    KARST_ASSERT(count <= max_batch);
    for (const ValueId id : steps) {
        execute(id, 0, count);
    }
}

float* Machine::range_storage(ValueId id) {
    return range_storage_.data() + std::size_t{id} * 2 * box_capacity_;
}

void Machine::set_range(ValueId id, Interval range) {
    if (!std::isfinite(range.min) || !std::isfinite(range.max)) {
        range = {};
    }
    float* const min = range_storage(id);
    float* const max = min + box_capacity_;
    std::fill_n(min, max_lanes, range.min);
    std::fill_n(max, max_lanes, range.max);
    set_ranges(id, {Operand::repeated(min), Operand::repeated(max)});
}

void Machine::set_box(const Box& box) {
    for (int axis = 0; axis < 3; ++axis) {
        set_range(static_cast<ValueId>(axis),
                  {rounded_down(box.min[axis]), -rounded_down(-box.max[axis])});
    }
}

void Machine::bound(Steps steps, std::size_t box_count) {
    KARST_ASSERT(box_count <= box_capacity_);
    for (const ValueId id : steps) {
        const Instruction& instruction = program_->tape()[id];
        if (instruction.op == Op::part) {
            // The operation before it has written its ranges.
            const float* const min = range_storage(id);
            set_ranges(id, {Operand::array(min), Operand::array(min + box_capacity_)});
            continue;
        }
        RangeArgs args{.count = box_count, .resource = instruction.resource, .context = &context_};
        for (std::size_t i = 0; i < info(instruction.op).inputs; ++i) {
            args.in[i] = ranges(instruction.in[i]);
        }
        const auto parts = static_cast<ValueId>(part_count(instruction.op));
        for (ValueId result = 0; result < std::max(parts, 1U); ++result) {
            args.out_min[result] = range_storage(parts == 0 ? id : id + 1 + result);
            args.out_max[result] = args.out_min[result] + box_capacity_;
        }
        program_->kernels()[instruction.op].ranges(args);
        set_ranges(id, {Operand::array(args.out_min[0]), Operand::array(args.out_max[0])});
    }
}

void Machine::start_needs(std::span<const ValueId> roots, BoxMask boxes) {
    std::fill(needs_.begin(), needs_.end(), Need{});
    for (const ValueId root : roots) {
        needs_[root] = {boxes, boxes};
    }
}

Machine::BoxMask Machine::constant_boxes(ValueId id, std::size_t box_count) const {
    unsigned boxes = 0;
    for (std::size_t box = 0; box < box_count; ++box) {
        const Interval bounds = range(id, box);
        boxes |= static_cast<unsigned>(bounds.min == bounds.max) << box;
    }
    return static_cast<BoxMask>(boxes);
}

/// For each operand of a choice, the boxes in which it can affect the result.
Machine::OperandMasks Machine::boxes_that_matter(ValueId choice, std::size_t box_count) const {
    const Instruction& instruction = program_->tape()[choice];
    const std::span<const ValueId> operands = instruction.operands();
    const BoxMask computed = needs_[choice].computed;
    OperandMasks boxes{computed, computed, computed};
    for (std::size_t box = 0; box < box_count; ++box) {
        const auto bit = static_cast<BoxMask>(1U << box);
        const bool is_bounded = range(choice, box).max != infinity;
        if ((computed & bit) == 0 || !is_bounded) {
            continue;
        }
        std::array<Interval, max_operands> bounds;
        for (std::size_t i = 0; i < operands.size(); ++i) {
            bounds[i] = range(operands[i], box);
        }
        const std::array<bool, max_operands> matters = operands_that_matter(instruction.op, bounds);
        for (std::size_t i = 0; i < operands.size(); ++i) {
            if (!matters[i]) {
                boxes[i] &= static_cast<BoxMask>(~bit);
            }
        }
    }
    return boxes;
}

/// A step reads all its operands wherever it is computed, but needs their true values only in
/// `matter`.
void Machine::pass_on_needs(ValueId id, const OperandMasks& matter) {
    const std::span<const ValueId> operands = program_->tape()[id].operands();
    for (std::size_t i = 0; i < operands.size(); ++i) {
        needs_[operands[i]].read |= needs_[id].computed;
        needs_[operands[i]].computed |= matter[i];
    }
}

void Machine::pass_on_needs(ValueId id) {
    const BoxMask computed = needs_[id].computed;
    pass_on_needs(id, {computed, computed, computed});
}

/// It walks the tape backwards, so a step's needs are complete before they go to its operands.
void Machine::find_needs(Steps steps, std::span<const ValueId> roots, std::size_t box_count) {
    KARST_ASSERT(box_count <= max_boxes);
    start_needs(roots, static_cast<BoxMask>((1U << box_count) - 1));
    for (std::size_t left = steps.size(); left > 0; --left) {
        const ValueId step = steps[left - 1];
        if (!is_computed(step)) {
            continue;
        }
        const Op op = program_->tape()[step].op;
        if (part_count(op) == 0) {
            // Where its range is one number, that stands in for it exactly.
            needs_[step].computed &= static_cast<BoxMask>(~constant_boxes(step, box_count));
        }
        if (is_choice(op)) {
            pass_on_needs(step, boxes_that_matter(step, box_count));
        } else {
            pass_on_needs(step);
        }
    }
}

void Machine::find_dependencies(Steps steps, std::span<const ValueId> roots) {
    start_needs(roots, 1);
    for (std::size_t left = steps.size(); left > 0; --left) {
        pass_on_needs(steps[left - 1]);
    }
}

void Machine::drop_unneeded(std::vector<ValueId>& steps) {
    for (const ValueId id : steps) {
        if (is_read(id) && !is_computed(id)) {
            float* const vector = stand_ins_.data() + std::size_t{id} * max_lanes;
            std::fill_n(vector, max_lanes, range(id).min);
            const Operand constant = Operand::repeated(vector);
            places_[id].values = constant;
            places_[id].ranges = {constant, constant};
        }
    }
    std::erase_if(steps, [this](ValueId id) { return !is_computed(id); });
}

void Machine::run_needed(Steps steps, std::size_t box_size) {
    for (const ValueId id : steps) {
        const Need need = needs_[id];
        for_each_run(need.computed, [&](std::size_t first, std::size_t count) {
            execute(id, first * box_size, count * box_size);
        });
        for (unsigned skipped = need.read & ~need.computed; skipped != 0; skipped &= skipped - 1) {
            const auto box = static_cast<std::size_t>(std::countr_zero(skipped));
            program_->kernels().fill(buffer(id) + box * box_size, box_size, range(id, box).min);
        }
    }
}

}  // namespace karst::graph
