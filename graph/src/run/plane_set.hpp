// The XZ stage of a block.
#pragma once

#include <memory>
#include <vector>

#include "graph/src/run/brick_grid.hpp"
#include "graph/src/run/machine.hpp"
#include "graph/src/run/plane_cache.hpp"

namespace karst::graph {

/// The planes that a block's per-voxel steps read.
class PlaneSet {
public:
    /// Takes out of `steps` those that depend only on x and z, and puts planes in their place:
    /// from the cache, or computed and added to it. The machine gets each plane's exact range, and
    /// a buffer for it that the caller fills for each batch.
    void extract(const Program& program, const BlockRequest& block, const BrickGrid& grid,
                 std::span<const ValueId> roots, Machine& machine, PlaneCache& cache,
                 std::vector<ValueId>& steps);

    void clear() { planes_.clear(); }
    [[nodiscard]] bool empty() const { return planes_.empty(); }
    [[nodiscard]] std::size_t size() const { return planes_.size(); }
    [[nodiscard]] auto begin() const { return planes_.begin(); }
    [[nodiscard]] auto end() const { return planes_.end(); }

private:
    void compute_missing(const Program& program, const BlockRequest& block, const BrickGrid& grid,
                         Machine& machine, PlaneCache& cache);

    std::vector<std::shared_ptr<const Plane>> planes_;
    std::vector<ValueId> xz_steps_;
    std::vector<ValueId> voxel_steps_;
    std::vector<ValueId> wanted_;
    std::vector<ValueId> missing_;
    AlignedStorage buffers_;
};

}  // namespace karst::graph
