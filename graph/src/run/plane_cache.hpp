// XZ work, kept for the other blocks of a column.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "graph/src/run/aligned_floats.hpp"
#include "graph/src/tape/tape.hpp"
#include "karst/core/block_request.hpp"
#include "karst/core/interval.hpp"

namespace karst::graph {

/// One value that depends only on x and z, over the footprint of a block.
class Plane {
public:
    struct Key {
        ValueId value = no_value;
        int x = 0;
        int z = 0;
        int width = 0;
        int depth = 0;
        int lod = 0;

        Key(ValueId id, const BlockRequest& block);
        friend bool operator==(const Key&, const Key&) = default;
    };

    Plane(const Key& key, std::size_t tile_count);

    [[nodiscard]] const Key& key() const { return key_; }
    [[nodiscard]] std::size_t tile_count() const { return tile_count_; }

    /// The 16 values of a tile, then those of the next.
    [[nodiscard]] float* tile(std::size_t index) { return floats_.data() + index * max_lanes; }
    [[nodiscard]] const float* tile(std::size_t index) const {
        return floats_.data() + index * max_lanes;
    }

    /// Call once the values are written.
    void find_ranges(const Kernels& kernels);

    [[nodiscard]] Interval range() const { return range_; }
    [[nodiscard]] RangeOperand tile_ranges() const;

private:
    Key key_;
    std::size_t tile_count_;
    AlignedFloats floats_;  ///< The values, then each tile's least, then each tile's greatest.
    Interval range_;
};

/// The planes of one program that were made last. Thread-safe; holds at most about 16 MB.
class PlaneCache {
public:
    [[nodiscard]] std::shared_ptr<const Plane> find(const Plane::Key& key) const;
    void insert(std::shared_ptr<const Plane> plane);

private:
    mutable std::mutex mutex_;
    std::vector<std::shared_ptr<const Plane>> slots_;
};

}  // namespace karst::graph
