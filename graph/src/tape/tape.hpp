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
    std::array<ValueId, max_operands> in{no_value, no_value, no_value};
    float constant = 0;
    const Resource* resource = nullptr;
    std::uint32_t buffer = 0;  ///< Where the value is kept while a batch runs.
    std::uint32_t origin = 0;  ///< The node that first asked for it, for inspection.

    [[nodiscard]] std::span<const ValueId> operands() const { return {in.data(), info(op).inputs}; }
};

/// Static single assignment form: operands always come before their users.
struct Tape {
    std::vector<Instruction> instructions;
    std::vector<std::shared_ptr<const Resource>> resources;  ///< Owns what instructions point to.
    std::uint32_t buffer_count = 0;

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
