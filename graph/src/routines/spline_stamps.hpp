// A stamp along each of some splines.
#pragma once

#include "graph/src/routines/spline_set.hpp"
#include "graph/src/routines/stamp_body.hpp"

namespace karst::graph {

/// At each voxel, the stamp's point is the voxel's foot on the spline. Splines apply in order.
class SplineStamps final : public Routine {
public:
    struct Settings {
        bool is_flat = true;   ///< For heights: a stamp reaches any y, and the batch's y is 0.
        float margin = 0;      ///< How far a stamp reaches beyond the spline's width.
        float lod_cutoff = 0;  ///< They are left out where they reach fewer cells than this.
    };

    SplineStamps(StampBody body, std::span<const Spline> splines, const Settings& settings);

    [[nodiscard]] std::size_t result_count() const override { return body_.result_count(); }
    void compute(const RoutineBatch& batch) const override;
    void bound(const RoutineBoxes& boxes) const override;
    [[nodiscard]] std::uint64_t hash(const ResourceHash& hash_resource) const override;

private:
    [[nodiscard]] bool is_left_out(int lod) const;

    StampBody body_;
    SplineSet splines_;
    Settings settings_;
    std::uint64_t hash_of_splines_ = 0;
};

}  // namespace karst::graph
