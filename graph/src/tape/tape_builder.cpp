#include "graph/src/tape/tape_builder.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "core/src/standard_floats.hpp"
#include "graph/src/kernels/kernels.hpp"
#include "graph/src/tape/resource.hpp"

namespace karst::graph {
namespace {

/// Runs the operation's own kernel, so that folding cannot change a bit.
template <class Number>
Number fold(Op op, std::span<const Scalar> operands) {
    using Lanes = std::array<Number, max_lanes>;
    alignas(vector_bytes) std::array<Lanes, max_operands> inputs{};
    alignas(vector_bytes) Lanes result{};
    ValueArgs args{.out = {result.data()}, .count = 1};
    for (std::size_t i = 0; i < operands.size(); ++i) {
        inputs[i].fill(static_cast<Number>(operands[i].double_constant()));
        args.in[i] = Operand::repeated(inputs[i].data());
    }
    kernels_of<Number>(SimdLevel::scalar).ops[op].values(args);
    return result[0];
}

std::uint32_t count_parts(Op op, const Resource* resource) {
    if (op == Op::routine) {
        return static_cast<std::uint32_t>(routine_of(*resource).result_count());
    }
    return op == Op::warp2 || op == Op::warp3 ? static_cast<std::uint32_t>(info(op).inputs) : 0;
}

}  // namespace

TapeBuilder::TapeBuilder(Precision precision) {
    tape_.precision = precision;
    for (const Variation variation :
         {Variation::xz, Variation::voxel, Variation::xz, Variation::voxel}) {
        append({.op = Op::input, .variation = variation});
    }
}

ValueId TapeBuilder::id_of(Scalar scalar) {
    if (!scalar.is_constant()) {
        return scalar.id();
    }
    const bool keeps_digits = tape_.precision == Precision::doubles;
    return write({.op = Op::constant,
                  .constant = keeps_digits ? scalar.double_constant()
                                           : static_cast<double>(scalar.constant())});
}

Scalar TapeBuilder::emit(Op op, std::span<const Scalar> operands, const Resource* resource) {
    if (std::any_of(operands.begin(), operands.end(), std::mem_fn(&Scalar::is_pending))) {
        return Scalar::pending();
    }
    Instruction instruction{.op = op, .parts = count_parts(op, resource), .resource = resource};
    instruction.routine_in.resize(op == Op::routine ? operands.size() : 0);
    for (std::size_t i = 0; i < operands.size(); ++i) {
        instruction.operands()[i] = id_of(operands[i]);
    }
    const ValueId id = write(std::move(instruction));
    return {*this, tape_[id].parts > 0 ? id + 1 : id};
}

ValueId TapeBuilder::write(Instruction instruction) {
    const Op op = instruction.op;
    if ((op == Op::add || op == Op::multiply) && instruction.in[0] > instruction.in[1]) {
        std::swap(instruction.in[0], instruction.in[1]);
    }
    Key key{op, instruction.precision, instruction.in, instruction.resource,
            instruction.routine_in};
    if (op == Op::constant) {
        const auto bits = std::bit_cast<std::uint64_t>(instruction.constant);
        key.in = {static_cast<ValueId>(bits), static_cast<ValueId>(bits >> 32U), 0};
    }
    const auto [entry, is_new] = written_.try_emplace(std::move(key), tape_.size());
    if (!is_new) {
        return entry->second;
    }

    instruction.variation = Variation::uniform;
    for (const ValueId operand : instruction.operands()) {
        instruction.variation = std::max(instruction.variation, tape_[operand].variation);
    }
    const ValueId id = append(std::move(instruction));
    operation_count_ += op == Op::constant ? 0 : 1;
    for (std::uint32_t part = 0; part < tape_[id].parts; ++part) {
        append({.op = Op::part, .variation = tape_[id].variation, .in = {id}});
    }
    return id;
}

const Resource* TapeBuilder::keep(std::shared_ptr<const Resource> resource) {
    return tape_.resources.emplace_back(std::move(resource)).get();
}

ValueId TapeBuilder::append(Instruction instruction) {
    instruction.origin = origin_;
    tape_.instructions.push_back(std::move(instruction));
    return tape_.size() - 1;
}

std::size_t TapeBuilder::KeyHash::operator()(const Key& key) const noexcept {
    std::size_t hash =
        std::hash<const Resource*>{}(key.resource) + static_cast<std::size_t>(key.op);
    for (const ValueId operand : key.in) {
        hash = hash * 1000003U + operand;
    }
    for (const ValueId operand : key.routine_in) {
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
    if (std::any_of(operands.begin(), operands.end(), std::mem_fn(&Scalar::is_double))) {
        return Scalar::from_double(fold<double>(op, operands));
    }
    return fold<float>(op, operands);
}

}  // namespace karst::graph
