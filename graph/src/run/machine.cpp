#include "graph/src/run/machine.hpp"

#include <bit>
#include <cmath>

#include "core/src/assert.hpp"
#include "graph/src/run/choices.hpp"
#include "graph/src/run/routine_calls.hpp"

namespace karst::graph {
namespace {

/// Keeps buffers a cache line out of step, so that they do not compete for the same cache sets.
constexpr std::size_t buffer_stride = max_batch + max_lanes;

constexpr float infinity = Interval{}.max;

float rounded_down(double value) {
    const auto near = static_cast<float>(std::clamp(value, -3e38, 3e38));
    return static_cast<double>(near) > value ? std::nextafter(near, -infinity) : near;
}

std::size_t number_size(const Instruction& instruction) {
    return instruction.is_double() ? sizeof(double) : sizeof(float);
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
    const auto make_room = [&]<class Number>(Number /*type*/, std::size_t buffer_count) {
        range_storage_.of<Number>().make_room(std::size_t{tape.size()} * 2 * box_capacity_);
        stand_ins_.of<Number>().make_room(tape.size() * max_lanes);
        return buffers_.of<Number>().make_room(buffer_count * buffer_stride);
    };
    float* const floats = make_room(0.0F, tape.buffer_count);
    double* const doubles =
        program.has_doubles() ? make_room(0.0, tape.double_buffer_count) : nullptr;
    places_.resize(tape.size());
    needs_.resize(tape.size());
    for (ValueId id = 0; id < tape.size(); ++id) {
        const std::size_t offset = tape[id].buffer * buffer_stride;
        place(id, tape[id].is_double() ? static_cast<void*>(doubles + offset) : floats + offset);
    }
    for (const auto& [id, vector] : program.constants()) {
        places_[id] = {nullptr, vector, {vector, vector}};
        if (!std::isfinite(tape[id].constant)) {
            set_range(id, {});
        }
    }
}

void Machine::place(ValueId id, void* buffer) {
    places_[id].buffer = buffer;
    places_[id].values = Operand::array(buffer);
}

void Machine::execute(ValueId id, std::size_t first, std::size_t count) {
    if (timings_ == nullptr) {
        run_step(id, first, count);
        return;
    }
    const auto began = std::chrono::steady_clock::now();
    run_step(id, first, count);
    (*timings_)[id] += std::chrono::steady_clock::now() - began;
}

void Machine::run_step(ValueId id, std::size_t first, std::size_t count) {
    const Tape& tape = program_->tape();
    const Instruction& instruction = tape[id];
    if (instruction.op == Op::part) {
        return;
    }
    if (instruction.op == Op::routine) {
        compute_routine(*this, instruction, id, first, count);
        return;
    }
    ValueArgs args{.out = {buffer<std::byte>(id) + first * number_size(instruction)},
                   .count = count,
                   .resource = instruction.resource,
                   .context = &context_};
    for (std::size_t i = 0; i < info(instruction.op).inputs; ++i) {
        const ValueId operand = instruction.in[i];
        args.in[i] = values(operand).after(first * number_size(tape[operand]));
    }
    for (ValueId part = 0; part < instruction.parts; ++part) {
        args.out[part] = buffer(id + 1 + part) + first;
    }
    program_->kernels_for(instruction).values(args);
}

void Machine::run(Steps steps, std::size_t count) {
    KARST_ASSERT(count <= max_batch);
    for (const ValueId id : steps) {
        execute(id, 0, count);
    }
}

std::byte* Machine::range_storage(ValueId id, bool is_max) {
    const std::size_t first = (std::size_t{id} * 2 + (is_max ? 1 : 0)) * box_capacity_;
    return with_number_type(is_double(id), [&]<class Number>(Number /*type*/) {
        return reinterpret_cast<std::byte*>(range_storage_.of<Number>().data() + first);
    });
}

/// For a float, the ends must be floats.
void Machine::set_range(ValueId id, RangeOf<double> range) {
    if (!range.is_known()) {
        range = {};
    }
    void* const min = range_storage(id, false);
    void* const max = range_storage(id, true);
    with_number_type(is_double(id), [&]<class Number>(Number /*type*/) {
        std::fill_n(static_cast<Number*>(min), max_lanes, static_cast<Number>(range.min));
        std::fill_n(static_cast<Number*>(max), max_lanes, static_cast<Number>(range.max));
    });
    set_ranges(id, {Operand::repeated(min), Operand::repeated(max)});
}

void Machine::set_box(const Box& box) {
    for (int axis = 0; axis < 3; ++axis) {
        RangeOf<double> side{box.min[axis], box.max[axis]};
        if (!program_->has_doubles()) {
            side = {static_cast<double>(rounded_down(side.min)),
                    static_cast<double>(-rounded_down(-side.max))};
        }
        set_range(static_cast<ValueId>(axis), side);
    }
}

void Machine::bound(Steps steps, std::size_t box_count) {
    KARST_ASSERT(box_count <= box_capacity_);
    for (const ValueId id : steps) {
        const Instruction& instruction = program_->tape()[id];
        RangeArgs args{.out_min = {range_storage(id, false)},
                       .out_max = {range_storage(id, true)},
                       .count = box_count,
                       .resource = instruction.resource,
                       .context = &context_};
        set_ranges(id, {Operand::array(args.out_min[0]), Operand::array(args.out_max[0])});
        if (instruction.op == Op::part) {
            continue;  // The operation before it has written its ranges.
        }
        if (instruction.op == Op::routine) {
            // Its parts follow it on the tape, and so do their ranges in storage.
            bound_routine(*this, instruction, box_count,
                          range_storage_.of<float>().data() + (id + 1) * 2 * box_capacity_);
            continue;
        }
        for (std::size_t i = 0; i < info(instruction.op).inputs; ++i) {
            args.in[i] = ranges(instruction.in[i]);
        }
        for (ValueId part = 0; part < instruction.parts; ++part) {
            args.out_min[part] = range_storage(id + 1 + part, false);
            args.out_max[part] = range_storage(id + 1 + part, true);
        }
        program_->kernels_for(instruction).ranges(args);
    }
}

void Machine::start_needs(std::span<const ValueId> roots, BoxMask boxes) {
    std::fill(needs_.begin(), needs_.end(), Need{});
    for (const ValueId root : roots) {
        needs_[root] = {boxes, boxes};
    }
}

template <class Number>
Machine::BoxMask Machine::constant_boxes(ValueId id, std::size_t box_count) const {
    unsigned boxes = 0;
    for (std::size_t box = 0; box < box_count; ++box) {
        const RangeOf<Number> bounds = range_of<Number>(id, box);
        boxes |= static_cast<unsigned>(bounds.min == bounds.max) << box;
    }
    return static_cast<BoxMask>(boxes);
}

/// For each operand of a choice, the boxes in which it can affect the result.
template <class Number>
Machine::OperandMasks Machine::boxes_that_matter(ValueId choice, std::size_t box_count) const {
    const Instruction& instruction = program_->tape()[choice];
    const std::span<const ValueId> operands = instruction.operands();
    const BoxMask computed = needs_[choice].computed;
    OperandMasks boxes{computed, computed, computed};
    for (std::size_t box = 0; box < box_count; ++box) {
        const auto bit = static_cast<BoxMask>(1U << box);
        const bool is_bounded = range_of<Number>(choice, box).is_known();
        if ((computed & bit) == 0 || !is_bounded) {
            continue;
        }
        std::array<RangeOf<Number>, max_operands> bounds;
        for (std::size_t i = 0; i < operands.size(); ++i) {
            bounds[i] = range_of<Number>(operands[i], box);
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
    for (const ValueId operand : program_->tape()[id].operands()) {
        needs_[operand].read |= computed;
        needs_[operand].computed |= computed;
    }
}

template <class Number>
void Machine::find_needs_of(ValueId step, std::size_t box_count) {
    const Instruction& instruction = program_->tape()[step];
    if (instruction.parts == 0) {
        // Where its range is one number, that stands in for it exactly.
        needs_[step].computed &= static_cast<BoxMask>(~constant_boxes<Number>(step, box_count));
    }
    if (is_choice(instruction.op)) {
        pass_on_needs(step, boxes_that_matter<Number>(step, box_count));
    } else {
        pass_on_needs(step);
    }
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
        if (is_double(step)) {
            find_needs_of<double>(step, box_count);
        } else {
            find_needs_of<float>(step, box_count);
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
        // An operation with parts has no value to stand in for.
        if (!is_read(id) || is_computed(id) || program_->tape()[id].parts > 0) {
            continue;
        }
        const Operand constant =
            with_number_type(is_double(id), [&]<class Number>(Number /*type*/) {
                Number* const vector = stand_ins_.of<Number>().data() + std::size_t{id} * max_lanes;
                std::fill_n(vector, max_lanes, range_of<Number>(id).min);
                return Operand::repeated(vector);
            });
        places_[id].values = constant;
        places_[id].ranges = {constant, constant};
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
            with_number_type(is_double(id), [&]<class Number>(Number /*type*/) {
                program_->kernels<Number>().fill(buffer<Number>(id) + box * box_size, box_size,
                                                 range_of<Number>(id, box).min);
            });
        }
    }
}

}  // namespace karst::graph
