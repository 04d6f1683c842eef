#include "graph/src/tape/tape.hpp"

#include <algorithm>

#include "core/src/text.hpp"

namespace karst::graph {
namespace {

/// The length of the longest chain of operands behind each value.
std::vector<std::uint32_t> find_depths(const Tape& tape) {
    std::vector<std::uint32_t> depths(tape.size());
    for (ValueId id = 0; id < tape.size(); ++id) {
        for (const ValueId operand : tape[id].operands()) {
            depths[id] = std::max(depths[id], depths[operand] + 1);
        }
    }
    return depths;
}

std::vector<ValueId> find_last_uses(const Tape& tape, std::span<const ValueId> roots) {
    std::vector<ValueId> last_use(tape.size());
    for (ValueId id = 0; id < tape.size(); ++id) {
        last_use[id] = id;
        for (const ValueId operand : tape[id].operands()) {
            last_use[operand] = id;
        }
    }
    std::fill_n(last_use.begin(), input_count, no_value);
    for (const ValueId root : roots) {
        last_use[root] = no_value;
    }
    return last_use;
}

}  // namespace

std::vector<bool> find_needed(const Tape& tape, std::span<const ValueId> roots) {
    std::vector<bool> needed(tape.size());
    for (const ValueId root : roots) {
        needed[root] = true;
    }
    for (ValueId id = tape.size(); id-- > 0;) {
        if (!needed[id]) {
            continue;
        }
        for (const ValueId operand : tape[id].operands()) {
            needed[operand] = true;
        }
    }
    return needed;
}

std::vector<ValueId> schedule(Tape& tape, std::span<const ValueId> roots) {
    const std::vector<std::uint32_t> depths = find_depths(tape);
    std::vector<ValueId> new_ids(tape.size(), no_value);
    std::vector<Instruction> ordered;
    const auto emit = [&](ValueId id) {
        new_ids[id] = static_cast<ValueId>(ordered.size());
        Instruction& instruction = ordered.emplace_back(tape[id]);
        for (ValueId& operand : instruction.operands()) {
            operand = new_ids[operand];
        }
    };
    for (ValueId input = 0; input < input_count; ++input) {
        emit(input);
    }

    std::vector<ValueId> waiting(roots.rbegin(), roots.rend());
    while (!waiting.empty()) {
        const ValueId id = waiting.back();
        ValueId deepest = no_value;
        for (const ValueId operand : tape[id].operands()) {
            const bool deeper = deepest == no_value || depths[operand] > depths[deepest];
            deepest = new_ids[operand] == no_value && deeper ? operand : deepest;
        }
        if (deepest != no_value) {
            waiting.push_back(deepest);
            continue;
        }
        waiting.pop_back();
        if (new_ids[id] == no_value) {
            for (ValueId result = id; result <= id + tape[id].parts; ++result) {
                emit(result);
            }
        }
    }
    tape.instructions = std::move(ordered);
    return new_ids;
}

void assign_buffers(Tape& tape, std::span<const ValueId> roots, bool reuse) {
    std::vector<ValueId> last_use = find_last_uses(tape, roots);
    std::vector<std::uint32_t> free_floats;
    std::vector<std::uint32_t> free_doubles;
    tape.buffer_count = 0;
    tape.double_buffer_count = 0;

    const auto take = [&](ValueId id) {
        const bool is_double = tape[id].is_double();
        std::vector<std::uint32_t>& free_buffers = is_double ? free_doubles : free_floats;
        std::uint32_t& count = is_double ? tape.double_buffer_count : tape.buffer_count;
        if (free_buffers.empty()) {
            free_buffers.push_back(count);
            ++count;
        }
        tape.instructions[id].buffer = free_buffers.back();
        free_buffers.pop_back();
    };
    const auto release_if_done = [&](ValueId value, ValueId now) {
        if (reuse && last_use[value] == now && tape[value].op != Op::constant) {
            (tape[value].is_double() ? free_doubles : free_floats).push_back(tape[value].buffer);
            last_use[value] = no_value;
        }
    };

    for (ValueId id = 0; id < tape.size(); ++id) {
        const Op op = tape[id].op;
        // Constants live outside the buffers, and parts got theirs with the instruction before.
        if (op != Op::constant && op != Op::part) {
            for (ValueId result = id; result <= id + tape[id].parts; ++result) {
                take(result);
            }
        }
        for (const ValueId operand : tape[id].operands()) {
            release_if_done(operand, id);
        }
        release_if_done(id, id);
    }
}

std::string describe(const Tape& tape, ValueId id) {
    const Instruction& instruction = tape[id];
    std::string text = concat('%', id, " = ");
    if (instruction.op == Op::constant) {
        return instruction.is_double() ? concat(text, instruction.constant)
                                       : concat(text, static_cast<float>(instruction.constant));
    }
    if (instruction.op == Op::input) {
        return text + std::array{"x", "y", "z", "sdf"}[id];
    }
    text += info(instruction.op).name;
    const bool converts = instruction.op == Op::widen || instruction.op == Op::narrow;
    if (instruction.precision == Precision::doubles && !converts) {
        text += ".double";
    }
    for (const ValueId operand : instruction.operands()) {
        text += concat(" %", operand);
    }
    return text;
}

}  // namespace karst::graph
