#include "graph/src/tape/tape_builder.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "core/src/standard_floats.hpp"
#include "graph/src/kernels/kernels.hpp"

namespace karst::graph {
namespace {

/// Runs the operation's own kernel, so that folding cannot change a bit.
float fold(Op op, std::span<const Scalar> operands) {
    using Lanes = std::array<float, max_lanes>;
    alignas(vector_bytes) std::array<Lanes, max_operands> inputs{};
    alignas(vector_bytes) Lanes result{};
    ValueArgs args{.out = {result.data()}, .count = 1};
    for (std::size_t i = 0; i < operands.size(); ++i) {
        inputs[i].fill(operands[i].constant());
        args.in[i] = Operand::repeated(inputs[i].data());
    }
    kernels_for(SimdLevel::scalar)[op].values(args);
    return result[0];
}

}  // namespace

TapeBuilder::TapeBuilder() {
    for (const Variation variation :
         {Variation::xz, Variation::voxel, Variation::xz, Variation::voxel}) {
        append({.op = Op::input, .variation = variation});
    }
}

ValueId TapeBuilder::id_of(Scalar scalar) {
    if (!scalar.is_constant()) {
        return scalar.id();
    }
    const Key key{Op::constant, {std::bit_cast<ValueId>(scalar.constant()), 0, 0}, nullptr};
    const auto [entry, is_new] = written_.try_emplace(key, tape_.size());
    if (is_new) {
        append({.op = Op::constant, .constant = scalar.constant()});
    }
    return entry->second;
}

Scalar TapeBuilder::emit(Op op, std::span<const Scalar> operands, const Resource* resource) {
    if (std::any_of(operands.begin(), operands.end(), std::mem_fn(&Scalar::is_pending))) {
        return Scalar::pending();
    }
    Instruction instruction{.op = op, .resource = resource};
    for (std::size_t i = 0; i < operands.size(); ++i) {
        instruction.in[i] = id_of(operands[i]);
        instruction.variation = std::max(instruction.variation, tape_[instruction.in[i]].variation);
    }
    if ((op == Op::add || op == Op::multiply) && instruction.in[0] > instruction.in[1]) {
        std::swap(instruction.in[0], instruction.in[1]);
    }
    const auto [entry, is_new] = written_.try_emplace({op, instruction.in, resource}, tape_.size());
    const ValueId id = entry->second;
    if (is_new) {
        append(instruction);
        ++operation_count_;
        for (std::size_t part = 0; part < part_count(op); ++part) {
            append({.op = Op::part, .variation = instruction.variation, .in = {id}});
        }
    }
    return {*this, part_count(op) > 0 ? id + 1 : id};
}

const Resource* TapeBuilder::keep(std::shared_ptr<const Resource> resource) {
    return tape_.resources.emplace_back(std::move(resource)).get();
}

ValueId TapeBuilder::append(Instruction instruction) {
    instruction.origin = origin_;
    tape_.instructions.push_back(instruction);
    return tape_.size() - 1;
}

std::size_t TapeBuilder::KeyHash::operator()(const Key& key) const noexcept {
    std::size_t hash =
        std::hash<const Resource*>{}(key.resource) + static_cast<std::size_t>(key.op);
    for (const ValueId operand : key.in) {
        hash = hash * 1000003U + operand;
    }
    return hash;
}

Scalar apply(Op op, std::span<const Scalar> operands) {
    for (const Scalar& operand : operands) {
        if (operand.is_pending()) {
            return operand;
        }
        if (!operand.is_constant()) {
            return operand.builder()->emit(op, operands);
        }
    }
    const StandardFloats standard_floats;  // A host may work out constants before compiling.
    return fold(op, operands);
}

}  // namespace karst::graph
