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

/// An array, or one vector that stands for an array of the same number.
struct Operand {
    const float* data = nullptr;
    std::size_t index_mask = 0;

    [[nodiscard]] static Operand array(const float* values) { return {values, ~std::size_t{0}}; }
    [[nodiscard]] static Operand repeated(const float* vector) { return {vector, 0}; }

    [[nodiscard]] const float* at(std::size_t index) const { return data + (index & index_mask); }
    [[nodiscard]] float operator[](std::size_t index) const { return *at(index); }
    [[nodiscard]] Operand from(std::size_t index) const { return {at(index), index_mask}; }
};

struct RangeOperand {
    Operand min;
    Operand max;
};

struct ValueArgs {
    std::array<Operand, max_operands> in{};
    std::array<float*, max_operands> out{};
    std::size_t count = 0;
    const Resource* resource = nullptr;
    const RunContext* context = nullptr;
};

/// A range is finite, and then holds every value, or it is -infinity to +infinity, and then the
/// value may be anything, even NaN. An unknown operand makes the result unknown.
struct RangeArgs {
    std::array<RangeOperand, max_operands> in{};
    std::array<float*, max_operands> out_min{};
    std::array<float*, max_operands> out_max{};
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

struct Kernels {
    std::array<OpKernels, op_table.size()> ops;

    /// Sets `count` floats, a whole number of vectors.
    void (*fill)(float* values, std::size_t count, float value);

    /// Copies each group of 16 floats four times over: from tiles to bricks.
    void (*stack_tile)(const float* tile, float* brick);

    /// Bit i is set if the i-th of 64 distances is matter.
    std::uint64_t (*matter_bits)(const float* distances);

    /// The least and the greatest of each of `count` groups of 16, or the unknown range.
    void (*tile_ranges)(const float* values, std::size_t count, float* min, float* max);

    /// Keeps the four heaviest layers of each voxel; the first layer wins where all weigh 0.
    void (*blend_materials)(std::span<const MaterialLayer> layers, std::size_t count,
                            MaterialBlend* blends);

    [[nodiscard]] const OpKernels& operator[](Op op) const {
        return ops[static_cast<std::size_t>(op)];
    }
};

[[nodiscard]] const Kernels& kernels_for(SimdLevel level);

}  // namespace karst::graph
