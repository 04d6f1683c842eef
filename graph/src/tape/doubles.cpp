// A float is off by a share of its size. That does no harm in a small number, or in a large one
// that is only scaled. It does where a large number is added to another, compared, or cut into
// whole and fraction, because then the error stays while the size goes. So:
//
//   - An operation of that kind works on doubles if an operand may be *large*, and asks for each
//     large operand in doubles. Noise, images and curves do so for any operand.
//   - An operation that is asked for doubles asks its operands for them too.
//   - The asking stops at values that are not *fine*: those that have no more digits than a float
//     anyway, such as noise and small sums of it.
//
// A value that is asked for in both ways is computed in both. So its bits depend on its own formula
// alone, and not on what else uses it.
//
// Worlds depend on every decision that is made here, so none of it may change. That is also why
// sizes are estimated by crude rules of this file, and not by the kernels' bounds, which may
// improve.
#include "graph/src/tape/doubles.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/src/assert.hpp"
#include "graph/src/tape/resource.hpp"
#include "graph/src/tape/tape_builder.hpp"

namespace karst::graph {
namespace {

/// Up to here, a float is off by at most 1/8,192.
constexpr double largest_small = 4096;

/// Roughly what a value can be. By default, anything.
struct Span {
    double low = -std::numeric_limits<double>::infinity();
    double high = std::numeric_limits<double>::infinity();

    [[nodiscard]] double size() const { return std::max(-low, high); }
    [[nodiscard]] bool is_large() const { return size() > largest_small; }
};

Span span_over(std::initializer_list<double> ends) {
    if (std::any_of(ends.begin(), ends.end(), [](double end) { return std::isnan(end); })) {
        return {};
    }
    return {std::min(ends), std::max(ends)};
}

Span span_of_pixels(const Image& image) {
    const Interval all = image.range(0, 0, image.width() - 1, image.height() - 1);
    return {static_cast<double>(all.min), static_cast<double>(all.max)};
}

Span span_of_arithmetic(Op op, const Span& a, const Span& b, const Span& c) {
    switch (op) {
        case Op::add:
            return span_over({a.low + b.low, a.high + b.high});
        case Op::subtract:
            return span_over({a.low - b.high, a.high - b.low});
        case Op::multiply:
            return span_over({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
        case Op::divide:
            return b.low > 0 || b.high < 0
                       ? span_over({a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high})
                       : Span{};
        case Op::square:
            return {0, a.size() * a.size()};
        case Op::sqrt:
            return {0, std::sqrt(a.size())};
        case Op::abs:
            return {0, a.size()};
        case Op::floor:
        case Op::tame:
            return a;
        case Op::wrap:
        case Op::remainder:
            return {-b.size(), b.size()};
        case Op::min:
        case Op::smooth_min:
            return {std::min(a.low, b.low), std::min(a.high, b.high)};
        case Op::max:
            return {std::max(a.low, b.low), std::max(a.high, b.high)};
        case Op::mix:
            return c.size() <= 2 ? span_over({a.low, a.high, b.low, b.high}) : Span{};
        case Op::select:
            return span_over({b.low, b.high, c.low, c.high});
        case Op::pow:
            return a.size() <= 2 && b.low >= 0 && b.high <= 12 ? Span{-2, 2} : Span{};
        default:
            return {};
    }
}

/// What an operation makes of the errors of its operands.
enum class Sensitivity : std::uint8_t {
    none,      ///< It takes floats.
    relative,  ///< Its result is off by about the same share.
    absolute,  ///< Its result may be off by the same amount, however small it is.
    lookup,    ///< It may magnify any error.
    bits,      ///< It needs 32 bits.
};

Sensitivity sensitivity_of(const Instruction& instruction) {
    switch (instruction.op) {
        case Op::constant:
        case Op::input:
        case Op::part:
        case Op::native:
            return Sensitivity::none;
        case Op::add:
        case Op::subtract:
        case Op::floor:
        case Op::wrap:
        case Op::remainder:
        case Op::less:
        case Op::equal:
        case Op::hash:
        case Op::sin:
        case Op::cos:
            return Sensitivity::absolute;
        case Op::bit_and:
        case Op::bit_or:
        case Op::bit_xor:
        case Op::shift:
            return Sensitivity::bits;
        case Op::routine:
            return routine_of(*instruction.resource).has_position() ? Sensitivity::lookup
                                                                    : Sensitivity::none;
        default:
            return instruction.resource != nullptr ? Sensitivity::lookup : Sensitivity::relative;
    }
}

class DoublePlacer {
public:
    explicit DoublePlacer(const Tape& tape) : tape_(tape), values_(tape.size()) {}

    std::vector<ValueId> place(std::span<const ValueId> roots) {
        for (ValueId id = 0; id < tape_.size(); ++id) {
            values_[id].span = span_of(tape_[id]);
            values_[id].is_fine = is_fine(id);
        }
        for (const ValueId root : roots) {
            form_of(root, Precision::floats).is_asked = true;
        }
        for (ValueId id = tape_.size(); id-- > 0;) {
            pass_on_asking(id, Precision::floats);
            pass_on_asking(id, Precision::doubles);
        }
        for (ValueId id = 0; id < tape_.size(); ++id) {
            builder_.set_origin(tape_[id].origin);
            make(id, Precision::floats);
            make(id, Precision::doubles);
        }
        std::vector<ValueId> new_ids(tape_.size(), no_value);
        for (const ValueId root : roots) {
            builder_.set_origin(tape_[root].origin);
            new_ids[root] = converted(root, Precision::floats, Precision::floats);
        }
        return new_ids;
    }

    [[nodiscard]] Tape take() { return builder_.take(); }

private:
    /// A value, as it is for those who ask for floats, or for those who ask for doubles.
    struct Form {
        bool is_asked = false;
        ValueId made = no_value;  ///< On the new tape. It may be of either type.
    };

    struct Known {
        Span span;
        bool is_fine = false;
        std::array<Form, 2> forms;  ///< By Precision.
    };

    Form& form_of(ValueId id, Precision asked) {
        Known& known = values_[id];
        return known.forms[known.is_fine && asked == Precision::doubles ? 1 : 0];
    }

    [[nodiscard]] Span span_of(const Instruction& instruction) const {
        switch (instruction.op) {
            case Op::constant:
                return span_over({instruction.constant});
            case Op::less:
            case Op::equal:
            case Op::inside:
            case Op::hermite:
            case Op::spot2:
            case Op::spot3:
                return {0, 1};
            case Op::sin:
            case Op::cos:
            case Op::noise2:
            case Op::noise3:
            case Op::lod_noise2:
            case Op::lod_noise3:
                return {-1, 1};
            case Op::atan2:
                return {-4, 4};
            case Op::hash:
                return {0, 0x1p24};
            case Op::curve:
                return span_of_pixels(std::get<CurveTable>(instruction.resource->data).samples);
            case Op::image:
                return span_of_pixels(*std::get<ImageSampler>(instruction.resource->data).image);
            default:
                break;
        }
        std::array<Span, max_operands> in;
        for (std::size_t i = 0; i < info(instruction.op).inputs; ++i) {
            in[i] = values_[instruction.in[i]].span;
        }
        return span_of_arithmetic(instruction.op, in[0], in[1], in[2]);
    }

    [[nodiscard]] bool is_fine(ValueId id) const {
        const Instruction& instruction = tape_[id];
        switch (instruction.op) {
            case Op::input:
                return id != given_sdf;
            case Op::part:
                return tape_[instruction.in[0]].op != Op::routine &&
                       has_fine_operand(tape_[instruction.in[0]]);
            case Op::less:
            case Op::equal:
            case Op::inside:
            case Op::hash:
            case Op::native:
                return false;
            default:
                return !always_gives_floats(instruction.op) &&
                       (values_[id].span.is_large() || has_fine_operand(instruction));
        }
    }

    [[nodiscard]] bool has_fine_operand(const Instruction& instruction) const {
        return std::any_of(instruction.operands().begin(), instruction.operands().end(),
                           [&](ValueId operand) { return values_[operand].is_fine; });
    }

    /// What an instruction asks of one of its operands.
    [[nodiscard]] Precision asked_of(const Instruction& instruction, Precision asked,
                                     std::size_t operand) const {
        bool needs_doubles = false;
        switch (sensitivity_of(instruction)) {
            case Sensitivity::none:
                return Precision::floats;
            case Sensitivity::relative:
                break;
            case Sensitivity::absolute:
                needs_doubles = values_[instruction.in[operand]].span.is_large();
                break;
            case Sensitivity::lookup:
                needs_doubles = operand < 3 && values_[instruction.operands()[operand]].is_fine;
                break;
            case Sensitivity::bits:
                needs_doubles = true;
                break;
        }
        return needs_doubles ? Precision::doubles : asked;
    }

    void pass_on_asking(ValueId id, Precision asked) {
        if (!values_[id].forms[static_cast<std::size_t>(asked)].is_asked) {
            return;
        }
        const std::span<const ValueId> operands = tape_[id].operands();
        for (std::size_t i = 0; i < operands.size(); ++i) {
            form_of(operands[i], asked_of(tape_[id], asked, i)).is_asked = true;
        }
    }

    /// A value as it was asked for, in the type that an instruction works on.
    ValueId converted(ValueId id, Precision asked, Precision type) {
        const bool wants_double = type == Precision::doubles;
        if (tape_[id].op == Op::constant) {
            const double exact = tape_[id].constant;
            const auto rounded = static_cast<double>(static_cast<float>(exact));
            return builder_.write({.precision = type, .constant = wants_double ? exact : rounded});
        }
        const ValueId made = form_of(id, asked).made;
        KARST_ASSERT(made != no_value);
        if ((made < given_sdf || builder_.tape()[made].is_double()) == wants_double) {
            return made;
        }
        return builder_.write({.op = wants_double ? Op::widen : Op::narrow,
                               .precision = Precision::doubles,
                               .in = {made, no_value, no_value}});
    }

    void make(ValueId id, Precision asked) {
        Form& form = values_[id].forms[static_cast<std::size_t>(asked)];
        const Instruction& old = tape_[id];
        if (!form.is_asked || old.op == Op::constant) {
            return;
        }
        if (old.op == Op::input) {
            form.made = id;
        } else if (old.op == Op::part) {
            form.made = make_part(old.in[0], id - old.in[0] - 1);
        } else {
            form.made = make_operation(old, asked);
        }
    }

    ValueId make_operation(const Instruction& old, Precision asked) {
        const std::span<const ValueId> operands = old.operands();
        Instruction instruction = old;
        for (std::size_t i = 0; i < operands.size(); ++i) {
            instruction.precision = std::max(instruction.precision, asked_of(old, asked, i));
        }
        for (std::size_t i = 0; i < operands.size(); ++i) {
            // Beyond its position, a routine takes floats.
            const Precision type = i < 3 ? instruction.precision : Precision::floats;
            instruction.operands()[i] = converted(operands[i], asked_of(old, asked, i), type);
        }
        return builder_.write(std::move(instruction));
    }

    /// On doubles, a warp gives only how far it pushes a point.
    ValueId make_part(ValueId old_whole, ValueId number) {
        const ValueId whole = form_of(old_whole, Precision::floats).made;
        const ValueId part = whole + 1 + number;
        const Instruction made = builder_.tape()[whole];
        if (made.op == Op::routine || made.precision == Precision::floats) {
            return part;
        }
        const ValueId push = builder_.write(
            {.op = Op::widen, .precision = Precision::doubles, .in = {part, no_value, no_value}});
        return builder_.write({.op = Op::add,
                               .precision = Precision::doubles,
                               .in = {made.in[number], push, no_value}});
    }

    const Tape& tape_;
    std::vector<Known> values_;
    TapeBuilder builder_{Precision::doubles};
};

}  // namespace

std::vector<ValueId> place_doubles(Tape& tape, std::span<const ValueId> roots) {
    KARST_ASSERT(tape.precision == Precision::doubles);
    DoublePlacer placer(tape);
    std::vector<ValueId> new_ids = placer.place(roots);
    tape.instructions = placer.take().instructions;
    for (ValueId axis = 0; axis < given_sdf; ++axis) {
        tape.instructions[axis].precision = Precision::doubles;
    }
    return new_ids;
}

}  // namespace karst::graph
