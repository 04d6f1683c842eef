// XZ work, kept for the other blocks of a column.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "graph/src/run/aligned_numbers.hpp"
#include "graph/src/run/range.hpp"
#include "graph/src/tape/tape.hpp"
#include "karst/core/block_request.hpp"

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

    Plane(const Key& key, std::size_t tile_count, bool is_double);

    [[nodiscard]] const Key& key() const { return key_; }
    [[nodiscard]] std::size_t tile_count() const { return tile_count_; }

    /// The 16 values of a tile, then those of the next.
    template <class Number>
    [[nodiscard]] Number* tile(std::size_t index) {
        return numbers_.of<Number>().data() + index * max_lanes;
    }
    template <class Number>
    [[nodiscard]] const Number* tile(std::size_t index) const {
        return numbers_.of<Number>().data() + index * max_lanes;
    }

    /// Call once the values are written.
    template <class Number>
    void find_ranges(const Kernels<Number>& kernels);

    [[nodiscard]] RangeOf<double> range() const { return range_; }
    [[nodiscard]] const RangeOperand& tile_ranges() const { return tile_ranges_; }

private:
    Key key_;
    std::size_t tile_count_;
    AlignedStorage numbers_;  ///< The values, then each tile's least, then each tile's greatest.
    RangeOf<double> range_;
    RangeOperand tile_ranges_;
};

/// The planes of one program that were made last. Thread-safe; holds at most about 16 MB, or twice
/// that in doubles.
class PlaneCache {
public:
    [[nodiscard]] std::shared_ptr<const Plane> find(const Plane::Key& key) const;
    void insert(std::shared_ptr<const Plane> plane);

private:
    mutable std::mutex mutex_;
    std::vector<std::shared_ptr<const Plane>> slots_;
};

}  // namespace karst::graph
