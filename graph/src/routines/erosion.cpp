#include "graph/src/routines/erosion.hpp"

#include "core/src/hashing.hpp"
#include "graph/src/routines/lanes.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst::graph {

void Erosion::compute(const RoutineBatch& batch) const {
    noise::GullyBatch gullies{.count = batch.count,
                              .position = batch.position,
                              .slope = {batch.in[1], batch.in[2], batch.in[3]},
                              .flat = batch.in[0],
                              .relief = batch.out[0],
                              .lines = batch.out[1]};
    if (batch.in.size() > 4) {
        gullies.up = {batch.in[4], batch.in[5], batch.in[6]};
    }
    double period = 1 / static_cast<double>(settings_.frequency);
    while (gullies.shown_octaves < settings_.octaves &&
           !is_cut_off(period, lod_cutoff_, batch.context->first_lod())) {
        ++gullies.shown_octaves;
        period /= static_cast<double>(settings_.lacunarity);
    }
    kernel_(settings_, gullies);
}

/// The slightest change of slope may move a gully, so nothing closer can be proven.
void Erosion::bound(const RoutineBoxes& boxes) const {
    for (Interval* const ranges : boxes.out) {
        std::fill_n(ranges, boxes.count, Interval{-noise::gully_limit, noise::gully_limit});
    }
}

std::uint64_t Erosion::hash(const ResourceHash& /*hash_resource*/) const {
    const noise::GullySettings& s = settings_;
    return hash_of(hash_of_text("erosion"), s.seed, s.octaves,
                   hash_floats(std::array{s.frequency, s.lacunarity, s.gain, s.branching,
                                          s.full_slope, s.rounding, lod_cutoff_}));
}

}  // namespace karst::graph
