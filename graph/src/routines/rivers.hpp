// The water near each voxel, as an operation.
#pragma once

#include "graph/src/routines/river_network.hpp"
#include "graph/src/tape/routine.hpp"

namespace karst::graph {

/// Its position has a y of 0, and its operand is the height of the ground.
class Rivers final : public Routine {
public:
    /// Its results. Where no water is within a valley's width, they are that width and the ground.
    static constexpr std::size_t shore = 0;  ///< The distance to the water's edge; negative in it.
    static constexpr std::size_t level = 1;  ///< The height of the water that is near.

    /// Above LOD 0, rivers are left out if `valley` is fewer cells than `lod_cutoff`.
    Rivers(Program ground, const RiverSettings& settings, float valley, float lod_cutoff)
        : network_(std::move(ground), settings), valley_(valley), lod_cutoff_(lod_cutoff) {}

    [[nodiscard]] std::size_t result_count() const override { return 2; }
    void compute(const RoutineBatch& batch) const override;
    void bound(const RoutineBoxes& boxes) const override;
    [[nodiscard]] std::uint64_t hash(const ResourceHash& hash_resource) const override;

private:
    [[nodiscard]] bool is_left_out(int lod) const;
    [[nodiscard]] Box valleys_round(const Box& box) const;
    [[nodiscard]] bool is_small(const Box& box) const;
    /// Those whose valleys may touch a small box, in an order that is the same for any box.
    [[nodiscard]] std::vector<RiverStretch> find(const Box& box) const;
    void compute_group(const RoutineBatch& batch, std::size_t first, std::size_t end,
                       std::span<const RiverStretch> stretches) const;
    void bound_roughly(const RoutineBoxes& boxes, std::size_t box) const;

    RiverNetwork network_;
    float valley_;
    float lod_cutoff_;
};

}  // namespace karst::graph
