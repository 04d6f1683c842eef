#include "graph/src/tape/formula_hash.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include "core/src/hashing.hpp"
#include "graph/src/run/program.hpp"
#include "graph/src/tape/resource.hpp"

namespace karst::graph {
namespace {

/// By name, so that adding an operation changes no other's.
constexpr std::array<std::uint64_t, op_table.size()> op_hashes = [] {
    std::array<std::uint64_t, op_table.size()> hashes{};
    for (std::size_t op = 0; op < op_table.size(); ++op) {
        hashes[op] = hash_of_text(op_table[op].name);
    }
    return hashes;
}();

/// The identity of large data goes by its address, which differs from run to run.
std::uint64_t hash_contents(const Resource& resource) {
    if (const auto* const curve = std::get_if<CurveTable>(&resource.data)) {
        return hash_of(hash_floats(std::array{curve->domain.min, curve->domain.max}),
                       hash_floats(curve->samples.pixels()));
    }
    if (const auto* const sampler = std::get_if<ImageSampler>(&resource.data)) {
        return hash_of(sampler->filter, sampler->edge, sampler->image->width(),
                       hash_floats(sampler->image->pixels()));
    }
    if (std::holds_alternative<std::shared_ptr<const Routine>>(resource.data)) {
        return routine_of(resource).hash(hash_contents);
    }
    const auto* const native = std::get_if<Native>(&resource.data);
    return native != nullptr && native->content_hash ? native->content_hash() : resource.identity;
}

}  // namespace

std::vector<std::uint64_t> hash_values(const Tape& tape, const ResourceHash& hash_resource) {
    std::vector<std::uint64_t> hashes(tape.size());
    for (ValueId id = 0; id < tape.size(); ++id) {
        const Instruction& instruction = tape[id];
        std::array<std::uint64_t, max_operands> operands{};
        for (std::size_t i = 0; i < instruction.operands().size(); ++i) {
            const std::uint64_t operand = hashes[instruction.operands()[i]];
            std::uint64_t& slot = operands[std::min(i, max_operands - 1)];
            slot = i < max_operands ? operand : hash_of(slot, operand);
        }
        // The builder orders these by their places, which differ from tape to tape.
        if ((instruction.op == Op::add || instruction.op == Op::multiply) &&
            operands[0] > operands[1]) {
            std::swap(operands[0], operands[1]);
        }
        const ValueId which = instruction.op == Op::input  ? id
                              : instruction.op == Op::part ? id - instruction.in[0]
                                                           : 0;
        // Adding 0 turns -0 into 0.
        hashes[id] =
            hash_of(op_hashes[static_cast<std::size_t>(instruction.op)], which,
                    std::bit_cast<std::uint32_t>(static_cast<float>(instruction.constant) + 0.0F),
                    instruction.resource != nullptr ? hash_resource(*instruction.resource) : 0,
                    operands[0], operands[1], operands[2]);
        if (instruction.precision == Precision::doubles) {
            hashes[id] =
                hash_of(hashes[id], std::bit_cast<std::uint64_t>(instruction.constant + 0.0));
        }
    }
    return hashes;
}

std::uint64_t hash_formulas(const Program& program) {
    std::map<const Resource*, std::uint64_t> known;
    const std::vector<std::uint64_t> hashes =
        hash_values(program.tape(), [&](const Resource& resource) {
            const auto [entry, is_new] = known.try_emplace(&resource);
            if (is_new) {
                entry->second = hash_contents(resource);
            }
            return entry->second;
        });
    const auto hash_at = [&](ValueId id) { return id != no_value ? hashes[id] : 0; };
    const Outputs& outputs = program.outputs();
    std::uint64_t hash =
        hash_of(hash_at(outputs.sdf), hash_at(outputs.type), hash_at(outputs.material));
    for (const Outputs::Layer& layer : outputs.layers) {
        hash = hash_of(hash, layer.material, hash_at(layer.weight));
    }
    return hash;
}

std::uint64_t hash_outputs(const Program& program, const ResourceHash& hash_resource) {
    const std::vector<std::uint64_t> hashes = hash_values(program.tape(), hash_resource);
    std::vector<ValueId> roots;
    program.outputs().collect(ChannelSet::all(), roots);
    std::uint64_t hash = roots.size();
    for (const ValueId root : roots) {
        hash = hash_of(hash, hashes[root]);
    }
    return hash;
}

std::uint64_t hash_doubles(std::span<const double> values) {
    std::uint64_t hash = values.size();
    for (const double value : values) {
        hash = hash_of(hash, std::bit_cast<std::uint64_t>(value));
    }
    return hash;
}

std::uint64_t hash_floats(std::span<const float> values) {
    std::uint64_t hash = values.size();
    for (const float value : values) {
        hash = (hash ^ std::bit_cast<std::uint32_t>(value)) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 32U;
    }
    return hash_of(hash);
}

}  // namespace karst::graph
