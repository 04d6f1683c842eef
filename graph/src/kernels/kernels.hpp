// The vector code of every operation, for one instruction set.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "graph/src/tape/op.hpp"
#include "karst/core/materials.hpp"
#include "karst/core/simd.hpp"

namespace karst::graph {

struct Resource;
struct RunContext;

/// Kernels work on whole vectors, so their arrays are aligned and padded to the widest one.
inline constexpr std::size_t max_lanes = 16;
inline constexpr std::size_t vector_bytes = max_lanes * sizeof(float);

/// The most values that one call of a kernel takes.
inline constexpr std::size_t max_batch = 1024;

[[nodiscard]] constexpr std::size_t whole_vectors(std::size_t count) {
    return (count + max_lanes - 1) / max_lanes * max_lanes;
}

/// An array, or one vector that stands for an array of the same number. The instruction that reads
/// it knows whether it holds floats or doubles.
struct Operand {
    const void* data = nullptr;
    std::size_t index_mask = 0;

    [[nodiscard]] static Operand array(const void* values) { return {values, ~std::size_t{0}}; }
    [[nodiscard]] static Operand repeated(const void* vector) { return {vector, 0}; }

    template <class Number = float>
    [[nodiscard]] const Number* at(std::size_t index) const {
        return static_cast<const Number*>(data) + (index & index_mask);
    }
    [[nodiscard]] float operator[](std::size_t index) const { return *at(index); }
    [[nodiscard]] Operand after(std::size_t bytes) const {
        return {at<std::byte>(bytes), index_mask};
    }
};

struct RangeOperand {
    Operand min;
    Operand max;
};

struct ValueArgs {
    std::array<Operand, max_operands> in{};
    std::array<void*, max_operands> out{};
    std::size_t count = 0;
    const Resource* resource = nullptr;
    const RunContext* context = nullptr;
};

/// A range is finite, and then holds every value, or it is -infinity to +infinity, and then the
/// value may be anything, even NaN. An unknown operand makes the result unknown.
struct RangeArgs {
    std::array<RangeOperand, max_operands> in{};
    std::array<void*, max_operands> out_min{};
    std::array<void*, max_operands> out_max{};
    std::size_t count = 0;
    const Resource* resource = nullptr;
    const RunContext* context = nullptr;
};

struct OpKernels {
    void (*values)(const ValueArgs&) = nullptr;
    void (*ranges)(const RangeArgs&) = nullptr;
};

struct MaterialLayer {
    std::uint8_t material = 0;
    Operand weight;  ///< From 0 to 1.
};

struct OpTable {
    std::array<OpKernels, op_table.size()> by_op;

    [[nodiscard]] const OpKernels& operator[](Op op) const {
        return by_op[static_cast<std::size_t>(op)];
    }
};

/// Those that work on floats, or those that work on doubles.
template <class Number>
struct Kernels {
    OpTable ops;

    /// Sets `count` numbers, a whole number of vectors.
    void (*fill)(Number* values, std::size_t count, Number value);
    /// Copies each group of 16 numbers four times over: from tiles to bricks.
    void (*stack_tile)(const Number* tile, Number* brick);
    /// The least and the greatest of each of `count` groups of 16, or the unknown range.
    void (*tile_ranges)(const Number* values, std::size_t count, Number* min, Number* max);
};

/// From a tape's results to voxels.
struct OutputKernels {
    /// Bit i is set if the i-th of 64 distances is matter.
    std::uint64_t (*matter_bits)(const float* distances);
    /// Keeps the four heaviest layers of each voxel; the first layer wins where all weigh 0.
    void (*blend_materials)(std::span<const MaterialLayer> layers, std::size_t count,
                            MaterialBlend* blends);
};

template <class Number>
[[nodiscard]] const Kernels<Number>& kernels_of(SimdLevel level);
template <>
[[nodiscard]] const Kernels<float>& kernels_of<float>(SimdLevel level);
template <>
[[nodiscard]] const Kernels<double>& kernels_of<double>(SimdLevel level);

[[nodiscard]] const OutputKernels& output_kernels_of(SimdLevel level);

}  // namespace karst::graph
