#include "graph/src/tape/difference.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <set>

#include "core/src/hashing.hpp"
#include "graph/src/tape/resource.hpp"
#include "graph/src/tape/tape_builder.hpp"

namespace karst::graph {
namespace {

/// If the instruction chooses by whether the voxel itself is in a box, that box's resource.
const Resource* guard_of(const Tape& tape, const Instruction& instruction) {
    if (instruction.op != Op::select) {
        return nullptr;
    }
    const Instruction& condition = tape[instruction.in[0]];
    const bool is_guard =
        condition.op == Op::inside && condition.in == std::array<ValueId, 3>{0, 1, 2};
    return is_guard ? condition.resource : nullptr;
}

/// An instruction on other operands, simplified as lowering would.
Scalar rewritten(const Instruction& instruction, const std::array<Scalar, max_operands>& in,
                 TapeBuilder& builder) {
    const std::span operands = std::span(in).first(instruction.operands().size());
    switch (instruction.op) {
        case Op::constant:
            return instruction.constant;
        case Op::add:
            return in[0] + in[1];
        case Op::subtract:
            return in[0] - in[1];
        case Op::multiply:
            return in[0] * in[1];
        case Op::select:
            return select(in[0], in[1], in[2]);
        default:
            return instruction.resource == nullptr
                       ? apply(instruction.op, operands)
                       : builder.emit(instruction.op, operands, instruction.resource);
    }
}

std::vector<std::uint64_t> hashes_of(const Tape& tape) {
    std::vector<std::uint64_t> hashes(tape.size());
    for (ValueId id = 0; id < tape.size(); ++id) {
        const Instruction& instruction = tape[id];
        std::array<std::uint64_t, max_operands> operands{};
        std::transform(instruction.operands().begin(), instruction.operands().end(),
                       operands.begin(), [&](ValueId operand) { return hashes[operand]; });
        // The builder orders these by their places, which differ from tape to tape.
        if ((instruction.op == Op::add || instruction.op == Op::multiply) &&
            operands[0] > operands[1]) {
            std::swap(operands[0], operands[1]);
        }
        const ValueId which = instruction.op == Op::input  ? id
                              : instruction.op == Op::part ? id - instruction.in[0]
                                                           : 0;
        hashes[id] = hash_of(static_cast<std::uint64_t>(instruction.op), which,
                             std::bit_cast<std::uint32_t>(instruction.constant),
                             instruction.resource != nullptr ? instruction.resource->identity : 0,
                             operands[0], operands[1], operands[2]);
    }
    return hashes;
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
            std::array<Scalar, max_operands> in;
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

}  // namespace

std::optional<std::vector<Box>> find_difference(const TapeValues& a, const TapeValues& b) {
    // A guess: the boxes where what is chosen is not the same on both tapes, other boxes aside.
    std::map<std::uint64_t, std::pair<Box, std::array<std::set<std::uint64_t>, 2>>> guards;
    for (std::size_t side = 0; side < 2; ++side) {
        const TapeValues& values = side == 0 ? a : b;
        const std::vector<std::uint64_t> hashes =
            formulas_of(values.tape, [](const Resource& /*guard*/) { return true; });
        const std::vector<bool> needed = find_needed(values.tape, values.roots);
        for (ValueId id = 0; id < values.tape.size(); ++id) {
            if (const Resource* const guard = guard_of(values.tape, values.tape[id]);
                guard != nullptr && needed[id]) {
                guards[guard->identity].first = std::get<Box>(guard->data);
                guards[guard->identity].second[side].insert(hashes[values.tape[id].in[1]]);
            }
        }
    }
    std::erase_if(
        guards, [](const auto& guard) { return guard.second.second[0] == guard.second.second[1]; });

    // The proof.
    const auto outside_guesses = [&](const TapeValues& values) {
        const std::vector<std::uint64_t> hashes = formulas_of(
            values.tape, [&](const Resource& guard) { return guards.contains(guard.identity); });
        std::vector<std::uint64_t> roots(values.roots.size());
        std::transform(values.roots.begin(), values.roots.end(), roots.begin(),
                       [&](ValueId id) { return hashes[id]; });
        return roots;
    };
    if (outside_guesses(a) != outside_guesses(b)) {
        return std::nullopt;
    }
    std::vector<Box> boxes;
    boxes.reserve(guards.size());
    for (const auto& [identity, guard] : guards) {
        boxes.push_back(guard.first);
    }
    return boxes;
}

}  // namespace karst::graph
