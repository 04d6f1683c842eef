// The gullies of noise/src/gullies.cpp, as an operation.
#pragma once

#include "graph/src/tape/routine.hpp"
#include "noise/src/gullies.hpp"

namespace karst::graph {

/// After the position, its operands are the value on level ground, the three parts of the slope,
/// and on a planet the three of "up". All must be finite. It gives the relief, and then the lines.
class Erosion final : public Routine {
public:
    /// Above LOD 0, an octave goes if its period is less than `lod_cutoff` cells.
    Erosion(const noise::GullySettings& settings, float lod_cutoff, SimdLevel simd)
        : settings_(settings), lod_cutoff_(lod_cutoff), kernel_(noise::gully_kernel(simd)) {}

    [[nodiscard]] std::size_t result_count() const override { return 2; }
    void compute(const RoutineBatch& batch) const override;
    void bound(const RoutineBoxes& boxes) const override;
    [[nodiscard]] std::uint64_t hash(const ResourceHash& hash_resource) const override;

private:
    noise::GullySettings settings_;
    float lod_cutoff_;
    noise::GullyKernel kernel_;
};

}  // namespace karst::graph
