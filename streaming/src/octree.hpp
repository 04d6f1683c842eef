// Chunks as the nodes of an octree.
#pragma once

#include <cmath>

#include "karst/core/chunk_key.hpp"
#include "streaming/src/blocks/summary.hpp"

namespace karst::streaming {

/// `which` is from 0 to 7.
[[nodiscard]] inline ChunkKey child_of(const ChunkKey& key, int which) {
    return {key.index * 2 + Vec3i(which & 1, which >> 2, which >> 1 & 1), key.lod - 1};
}

[[nodiscard]] inline ChunkKey parent_of(const ChunkKey& key) {
    return {key.index >> 1, key.lod + 1};
}

/// The chunks of one LOD from `first` to `last`, both included.
struct ChunkRange {
    Vec3i first{0};
    Vec3i last{0};
    int lod = 0;

    /// Those that hold a point of the box. A point on a border belongs to the higher chunk.
    [[nodiscard]] static ChunkRange holding(const Box& box, int chunk_size, int lod) {
        const double width = chunk_size << lod;
        const auto index = [width](double at) {
            constexpr double limit = outermost_voxel;
            return static_cast<int>(std::floor(std::fmax(-limit, std::fmin(at, limit)) / width));
        };
        return {{index(box.min.x), index(box.min.y), index(box.min.z)},
                {index(box.max.x), index(box.max.y), index(box.max.z)},
                lod};
    }

    /// A double, since that of a wide box does not fit a whole number.
    [[nodiscard]] double count() const {
        const Vec3d sides(last - first + 1);
        return sides.x * sides.y * sides.z;
    }

    /// Calls `test` on each until it returns false. Returns whether it never did.
    template <class Test>
    [[nodiscard]] bool all_of(const Test& test) const {
        for (int y = first.y; y <= last.y; ++y) {
            for (int z = first.z; z <= last.z; ++z) {
                for (int x = first.x; x <= last.x; ++x) {
                    if (!test(ChunkKey{{x, y, z}, lod})) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    template <class Visit>
    void for_each(const Visit& visit) const {
        static_cast<void>(all_of([&](const ChunkKey& key) {
            visit(key);
            return true;
        }));
    }
};

/// How far outside a chunk the voxels lie that its mesh may depend on: one cell, and whatever that
/// cell's edits are a summary of.
[[nodiscard]] constexpr int margin_of_chunks(int lod) {
    return (1 << lod) + summarised_voxels(lod);
}

[[nodiscard]] inline Box reach_of(const ChunkKey& key, int chunk_size) {
    return key.bounds(chunk_size).expanded(margin_of_chunks(key.lod));
}

}  // namespace karst::streaming
