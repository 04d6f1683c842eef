// A graph as a list of scalar operations.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "graph/src/tape/op.hpp"
#include "karst/core/coordinates.hpp"

namespace karst::graph {

struct Resource;

/// A value is named by the place on the tape of the instruction that computes it.
using ValueId = std::uint32_t;
inline constexpr ValueId no_value = std::numeric_limits<ValueId>::max();

/// The tape starts with its inputs. Values 0, 1 and 2 are x, y and z. Value 3 is the distance that
/// is there already, which only brushes and modifiers read.
inline constexpr ValueId input_count = 4;
inline constexpr ValueId given_sdf = 3;

/// What a value varies with.
enum class Variation : std::uint8_t { uniform, xz, voxel };

struct Instruction {
    Op op = Op::constant;
    Variation variation = Variation::uniform;
    /// Which kernels run it. All use floats until place_doubles() has been over the tape.
    Precision precision = Precision::floats;
    std::array<ValueId, max_operands> in{no_value, no_value, no_value};
    /// An operation with several results has no value of its own. This many Op::part instructions
    /// follow it on the tape, and it writes theirs.
    std::uint32_t parts = 0;
    double constant = 0;
    const Resource* resource = nullptr;
    std::uint32_t buffer = 0;         ///< Where the value is kept while a batch runs.
    std::uint32_t origin = 0;         ///< The node that first asked for it, for inspection.
    std::vector<ValueId> routine_in;  ///< In place of `in`, for Op::routine.

    [[nodiscard]] std::span<const ValueId> operands() const {
        return op == Op::routine ? std::span(routine_in) : std::span(in).first(info(op).inputs);
    }
    [[nodiscard]] std::span<ValueId> operands() {
        return op == Op::routine ? std::span(routine_in) : std::span(in).first(info(op).inputs);
    }
    [[nodiscard]] bool is_double() const {
        return precision == Precision::doubles && !always_gives_floats(op);
    }
};

/// Static single assignment form: operands always come before their users.
struct Tape {
    std::vector<Instruction> instructions;
    std::vector<std::shared_ptr<const Resource>> resources;  ///< Owns what instructions point to.
    Precision precision = Precision::floats;                 ///< Of x, y, z and the constants.
    std::uint32_t buffer_count = 0;
    std::uint32_t double_buffer_count = 0;  ///< Doubles have buffers of their own.

    [[nodiscard]] ValueId size() const { return static_cast<ValueId>(instructions.size()); }
    [[nodiscard]] const Instruction& operator[](ValueId id) const { return instructions[id]; }
};

/// Which instructions `roots` depend on.
[[nodiscard]] std::vector<bool> find_needed(const Tape& tape, std::span<const ValueId> roots);

/// Removes what `roots` do not need, and puts each value's longest chain of operands first, which
/// keeps few values alive at once. Returns each old value's new id, or no_value.
std::vector<ValueId> schedule(Tape& tape, std::span<const ValueId> roots);

/// Gives each value a buffer. With `reuse`, a buffer passes on after its value's last use, except
/// for `roots`. A result never shares a buffer with its operands.
void assign_buffers(Tape& tape, std::span<const ValueId> roots, bool reuse);

/// One instruction as text, such as "%5 = add %1 %4".
[[nodiscard]] std::string describe(const Tape& tape, ValueId id);

}  // namespace karst::graph
