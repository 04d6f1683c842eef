// A provider with bounds lowers to a "guard": a choice between its value inside its box and another
// value outside. To find where two tapes differ, first guess: the boxes whose guards choose other
// formulas on one tape than on the other. Then prove it: take those guards as "outside", simplify
// both tapes, and compare the hashes of their roots' formulas. A wrong guess only fails the proof.
#include "graph/src/tape/difference.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "graph/src/tape/formula_hash.hpp"
#include "graph/src/tape/resource.hpp"
#include "graph/src/tape/tape_builder.hpp"

namespace karst::graph {
namespace {

/// If the instruction chooses by whether the voxel itself is in a box, that box's resource.
const Resource* guard_of(const Tape& tape, const Instruction& instruction) {
    if (instruction.op != Op::select) {
        return nullptr;
    }
    const Instruction& given = tape[instruction.in[0]];
    const Instruction& condition = given.op == Op::narrow ? tape[given.in[0]] : given;
    const bool is_guard =
        condition.op == Op::inside && condition.in == std::array<ValueId, 3>{0, 1, 2};
    return is_guard ? condition.resource : nullptr;
}

/// The same instruction on other operands, just as it is.
Scalar copied(Instruction instruction, std::span<const Scalar> in, TapeBuilder& builder) {
    for (std::size_t i = 0; i < in.size(); ++i) {
        instruction.operands()[i] = builder.id_of(in[i]);
    }
    const ValueId id = builder.write(std::move(instruction));
    return {builder, builder.tape()[id].parts > 0 ? id + 1 : id};
}

/// An instruction on other operands, simplified as lowering would.
Scalar rewritten(const Instruction& instruction, std::span<const Scalar> in, TapeBuilder& builder) {
    if (instruction.op == Op::narrow && builder.tape()[in[0].id()].op == Op::widen) {
        return {builder, builder.tape()[in[0].id()].in[0]};
    }
    if (instruction.precision == Precision::doubles || instruction.resource != nullptr) {
        return copied(instruction, in, builder);
    }
    switch (instruction.op) {
        case Op::constant:
            return static_cast<float>(instruction.constant);
        case Op::add:
            return in[0] + in[1];
        case Op::subtract:
            return in[0] - in[1];
        case Op::multiply:
            return in[0] * in[1];
        case Op::select:
            return select(in[0], in[1], in[2]);
        default:
            return apply(instruction.op, in);
    }
}

std::vector<std::uint64_t> hashes_of(const Tape& tape) {
    return hash_values(tape, [](const Resource& resource) { return resource.identity; });
}

/// A hash of each value's formula, for a voxel outside the boxes that `is_outside` picks.
template <class Test>
std::vector<std::uint64_t> formulas_of(const Tape& tape, const Test& is_outside) {
    TapeBuilder builder;
    std::vector<Scalar> values(tape.size());
    std::vector<ValueId> places(tape.size());
    for (ValueId id = 0; id < tape.size(); ++id) {
        const Instruction& instruction = tape[id];
        const Resource* const guard = guard_of(tape, instruction);
        if (guard != nullptr && is_outside(*guard)) {
            values[id] = values[instruction.in[2]];
        } else if (instruction.op == Op::input) {
            values[id] = {builder, id};
        } else if (instruction.op == Op::part) {
            values[id] = {builder, places[instruction.in[0]] + (id - instruction.in[0] - 1)};
        } else {
            std::vector<Scalar> in(instruction.operands().size());
            std::transform(instruction.operands().begin(), instruction.operands().end(), in.begin(),
                           [&](ValueId operand) { return values[operand]; });
            values[id] = rewritten(instruction, in, builder);
        }
        places[id] = builder.id_of(values[id]);
    }
    const std::vector<std::uint64_t> hashes = hashes_of(builder.take());
    std::vector<std::uint64_t> formulas(places.size());
    std::transform(places.begin(), places.end(), formulas.begin(),
                   [&](ValueId place) { return hashes[place]; });
    return formulas;
}

/// The guards that have one box, on both tapes.
struct GuardedBox {
    Box box;
    std::set<std::uint64_t> inside_on_a;  ///< The formulas that they choose inside it.
    std::set<std::uint64_t> inside_on_b;
};

/// By the identity of the box's resource.
using GuardedBoxes = std::map<std::uint64_t, GuardedBox>;

/// Each formula is taken as it is outside all other boxes.
void add_guards(const TapeValues& values, std::set<std::uint64_t> GuardedBox::*inside,
                GuardedBoxes& boxes) {
    const std::vector<std::uint64_t> formulas =
        formulas_of(values.tape, [](const Resource& /*guard*/) { return true; });
    const std::vector<bool> needed = find_needed(values.tape, values.roots);
    for (ValueId id = 0; id < values.tape.size(); ++id) {
        const Instruction& instruction = values.tape[id];
        const Resource* const guard = guard_of(values.tape, instruction);
        if (guard != nullptr && needed[id]) {
            GuardedBox& guarded = boxes[guard->identity];
            guarded.box = std::get<Box>(guard->data);
            (guarded.*inside).insert(formulas[instruction.in[1]]);
        }
    }
}

GuardedBoxes guess_boxes(const TapeValues& a, const TapeValues& b) {
    GuardedBoxes boxes;
    add_guards(a, &GuardedBox::inside_on_a, boxes);
    add_guards(b, &GuardedBox::inside_on_b, boxes);
    std::erase_if(boxes, [](const auto& entry) {
        const GuardedBox& guarded = entry.second;
        return guarded.inside_on_a == guarded.inside_on_b;
    });
    return boxes;
}

std::vector<std::uint64_t> roots_outside(const TapeValues& values, const GuardedBoxes& boxes) {
    const std::vector<std::uint64_t> formulas = formulas_of(
        values.tape, [&](const Resource& guard) { return boxes.contains(guard.identity); });
    std::vector<std::uint64_t> roots(values.roots.size());
    std::transform(values.roots.begin(), values.roots.end(), roots.begin(),
                   [&](ValueId id) { return formulas[id]; });
    return roots;
}

}  // namespace

std::optional<std::vector<Box>> find_difference(const TapeValues& a, const TapeValues& b) {
    if (a.tape.precision != b.tape.precision) {
        return std::nullopt;
    }
    const GuardedBoxes guessed = guess_boxes(a, b);
    if (roots_outside(a, guessed) != roots_outside(b, guessed)) {
        return std::nullopt;
    }
    std::vector<Box> boxes;
    boxes.reserve(guessed.size());
    for (const auto& [identity, guarded] : guessed) {
        boxes.push_back(guarded.box);
    }
    return boxes;
}

}  // namespace karst::graph
