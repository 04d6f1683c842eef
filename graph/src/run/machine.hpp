// Runs and bounds parts of a tape.
#pragma once

#include <chrono>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/src/run/program.hpp"
#include "graph/src/run/range.hpp"
#include "graph/src/tape/native.hpp"
#include "karst/core/box.hpp"
#include "karst/core/interval.hpp"

namespace karst::graph {

/// Instructions in tape order. Operands that are not among them must have been given a place.
using Steps = std::span<const ValueId>;

/// Time spent in each instruction, by ValueId.
using Timings = std::vector<std::chrono::nanoseconds>;

/// One thread's buffers for one program at a time.
///
/// Skipping rests on one rule: a value that does not matter in a box is not computed there, and
/// the low end of its range stands in for it. Everything downstream then stays inside its own
/// range, so every choice falls as it was proven to, and the tape never needs rewriting.
class Machine {
public:
    /// The most boxes that find_needs() and run_needed() take.
    static constexpr std::size_t max_boxes = 16;

    /// Forgets the last program. `timings`, if given, gains the time that each step takes.
    void start(const Program& program, const RunContext& context = {}, Timings* timings = nullptr);

    [[nodiscard]] RunContext& context() { return context_; }

    /// Where a value is written; the caller fills those of the inputs.
    template <class Number = float>
    [[nodiscard]] Number* buffer(ValueId id) const {
        return static_cast<Number*>(places_[id].buffer);
    }
    [[nodiscard]] bool is_double(ValueId id) const { return program_->tape()[id].is_double(); }
    [[nodiscard]] Operand values(ValueId id) const { return places_[id].values; }

    /// Moves a value to other memory, to be written there or because it is there already.
    void place(ValueId id, void* buffer);

    /// Computes `count` values of each step, up to max_batch.
    void run(Steps steps, std::size_t count);

    template <class Number>
    [[nodiscard]] RangeOf<Number> range_of(ValueId id, std::size_t box = 0) const {
        return {*places_[id].ranges.min.at<Number>(box), *places_[id].ranges.max.at<Number>(box)};
    }
    /// Of a float.
    [[nodiscard]] Interval range(ValueId id, std::size_t box = 0) const {
        return {places_[id].ranges.min[box], places_[id].ranges.max[box]};
    }
    [[nodiscard]] const RangeOperand& ranges(ValueId id) const { return places_[id].ranges; }

    /// Gives an input, or a value computed elsewhere, one range for all boxes, or one for each.
    void set_range(ValueId id, RangeOf<double> range);
    void set_ranges(ValueId id, const RangeOperand& ranges) { places_[id].ranges = ranges; }

    /// Sets the ranges of x, y and z so that they hold a box.
    void set_box(const Box& box);

    /// How many boxes bound() takes at once: a whole number of vectors.
    [[nodiscard]] std::size_t box_capacity() const { return box_capacity_; }

    /// Computes the range of each step in each of `box_count` boxes.
    void bound(Steps steps, std::size_t box_count);

    /// After bound(), works out in which boxes each step must be computed for `roots` to be true.
    void find_needs(Steps steps, std::span<const ValueId> roots, std::size_t box_count);

    /// Like find_needs() for one box, but without ranges: all that the roots depend on is needed.
    void find_dependencies(Steps steps, std::span<const ValueId> roots);

    /// Whether, after either of those, a value is computed or read at all.
    [[nodiscard]] bool is_computed(ValueId id) const { return needs_[id].computed != 0; }
    [[nodiscard]] bool is_read(ValueId id) const { return needs_[id].read != 0; }

    /// After either of those for one box, removes the steps that are not computed. Those that are
    /// still read become constants, until the next start().
    void drop_unneeded(std::vector<ValueId>& steps);

    /// After find_needs(), like run() for `box_size` values in each box, skipping what it can.
    void run_needed(Steps steps, std::size_t box_size);

private:
    using BoxMask = std::uint16_t;  ///< A bit for each box.
    using OperandMasks = std::array<BoxMask, max_operands>;

    struct Place {
        void* buffer = nullptr;
        Operand values;
        RangeOperand ranges;
    };

    struct Need {
        BoxMask read = 0;      ///< Some step that runs there takes it as an operand.
        BoxMask computed = 0;  ///< Its true value matters there.
    };

    void run_step(ValueId id, std::size_t first, std::size_t count);
    void execute(ValueId id, std::size_t first, std::size_t count);
    void start_needs(std::span<const ValueId> roots, BoxMask boxes);
    template <class Number>
    [[nodiscard]] BoxMask constant_boxes(ValueId id, std::size_t box_count) const;
    template <class Number>
    [[nodiscard]] OperandMasks boxes_that_matter(ValueId choice, std::size_t box_count) const;
    void pass_on_needs(ValueId id, const OperandMasks& matter);
    void pass_on_needs(ValueId id);
    template <class Number>
    void find_needs_of(ValueId step, std::size_t box_count);
    [[nodiscard]] std::byte* range_storage(ValueId id, bool is_max);

    const Program* program_ = nullptr;
    RunContext context_;
    Timings* timings_ = nullptr;
    std::size_t box_capacity_ = 0;
    std::vector<Place> places_;
    std::vector<Need> needs_;
    AlignedStorage buffers_;
    AlignedStorage range_storage_;
    AlignedStorage stand_ins_;
};

}  // namespace karst::graph
