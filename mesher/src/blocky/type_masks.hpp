// What kind of block each voxel of a chunk is, a row to a word.
#pragma once

#include "karst/core/simd.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "mesher/src/blocky/block_table.hpp"
#include "mesher/src/chunk_check.hpp"

namespace karst::mesher {

/// By y and z of the buffer, margin included; bits by x.
using RowMasks = std::array<std::array<std::uint64_t, max_chunk_size + 2>, max_chunk_size + 2>;

class TypeMasks {
public:
    /// The types must not be uniform.
    void classify(const VoxelBuffer& voxels, const BlockTable& table, int lod, SimdLevel simd);

    [[nodiscard]] bool has_transparent() const { return has_kind_[2]; }
    [[nodiscard]] bool has_models() const { return has_kind_[3]; }

    RowMasks opaque{};       ///< Opaque cubes.
    RowMasks cubes{};        ///< All cubes.
    RowMasks transparent{};  ///< The cubes that hide their own type.
    RowMasks models{};
    /// By axis: where the next voxel has the same type. The last of each row or column is unknown.
    std::array<RowMasks, 3> same_as_next{};
    std::vector<std::uint16_t> unknown_types;

private:
    using Bits = std::vector<std::uint64_t>;

    void add(std::uint16_t type, const BlockEntry& entry, int lod, std::size_t first_word,
             std::span<const std::uint64_t> words);

    std::vector<std::uint16_t> padded_;
    std::array<bool, 4> has_kind_{};
    Bits left_;
    Bits matches_;
    std::array<Bits, 4> kinds_;  ///< The four masks above, a bit for each voxel in order.
};

}  // namespace karst::mesher
