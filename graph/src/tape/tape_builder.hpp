// Writing a tape with ordinary arithmetic.
#pragma once

#include <initializer_list>
#include <unordered_map>

#include "graph/src/tape/tape.hpp"
#include "karst/graph/scalar.hpp"

namespace karst::graph {

/// Appends instructions, and writes none twice.
class TapeBuilder {
public:
    explicit TapeBuilder(Precision precision = Precision::floats);
    TapeBuilder(const TapeBuilder&) = delete;
    TapeBuilder& operator=(const TapeBuilder&) = delete;

    /// The place of a scalar on the tape; a constant is given one. It must not be pending.
    ValueId id_of(Scalar scalar);

    /// Appends an operation as it is. For one with parts, the result is its first part.
    Scalar emit(Op op, std::span<const Scalar> operands, const Resource* resource = nullptr);

    /// Appends an instruction whose operands are on this tape, and its parts, unless the same is
    /// there already. Returns its place.
    ValueId write(Instruction instruction);

    /// Keeps a resource alive as long as the tape.
    const Resource* keep(std::shared_ptr<const Resource> resource);

    /// Marks the instructions that follow.
    void set_origin(std::uint32_t origin) { origin_ = origin; }

    /// How many instructions compute something: all but constants and inputs.
    [[nodiscard]] std::size_t operation_count() const { return operation_count_; }

    [[nodiscard]] const Tape& tape() const { return tape_; }
    [[nodiscard]] Tape take() { return std::move(tape_); }

private:
    struct Key {
        Op op;
        Precision precision;
        std::array<ValueId, max_operands> in;
        const Resource* resource;
        std::vector<ValueId> routine_in;

        friend bool operator==(const Key&, const Key&) = default;
    };
    struct KeyHash {
        std::size_t operator()(const Key& key) const noexcept;
    };

    ValueId append(Instruction instruction);

    Tape tape_;
    std::unordered_map<Key, ValueId, KeyHash> written_;
    std::size_t operation_count_ = 0;
    std::uint32_t origin_ = 0;
};

/// An operation that needs no resource, folded if its operands are constant.
[[nodiscard]] Scalar apply(Op op, std::span<const Scalar> operands);
[[nodiscard]] inline Scalar apply(Op op, std::initializer_list<Scalar> operands) {
    return apply(op, std::span(operands.begin(), operands.end()));
}

}  // namespace karst::graph
