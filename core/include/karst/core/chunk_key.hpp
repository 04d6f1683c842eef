// The name of a chunk.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <tuple>

#include "karst/core/box.hpp"

namespace karst {

/// A cube of `chunk_size` cells a side, each cell 2^lod voxels wide.
struct ChunkKey {
    Vec3i index{0};  ///< In chunks of this LOD; chunk 0,0,0 starts at the origin.
    int lod = 0;

    /// The voxel at the lowest corner. Mesh positions are relative to it.
    [[nodiscard]] Vec3i origin(int chunk_size) const { return index * (chunk_size << lod); }

    [[nodiscard]] Box bounds(int chunk_size) const {
        const Vec3d corner(origin(chunk_size));
        return {corner, corner + static_cast<double>(chunk_size << lod)};
    }

    friend bool operator==(const ChunkKey&, const ChunkKey&) = default;

    /// A fixed order: by LOD, then y, z and x.
    friend bool operator<(const ChunkKey& a, const ChunkKey& b) {
        return std::tie(a.lod, a.index.y, a.index.z, a.index.x) <
               std::tie(b.lod, b.index.y, b.index.z, b.index.x);
    }
};

}  // namespace karst

template <>
struct std::hash<karst::ChunkKey> {
    std::size_t operator()(const karst::ChunkKey& key) const noexcept {
        auto mixed = static_cast<std::uint64_t>(key.lod);
        for (int axis = 0; axis < 3; ++axis) {
            mixed = (mixed + static_cast<std::uint32_t>(key.index[axis])) * 0x9e3779b97f4a7c15U;
            mixed ^= mixed >> 32U;
        }
        return static_cast<std::size_t>(mixed);
    }
};
