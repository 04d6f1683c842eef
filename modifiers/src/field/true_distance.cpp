#include "modifiers/src/field/true_distance.hpp"

namespace karst::modifiers {

TrueDistance::TrueDistance(const Settings& settings)
    : settings_(settings), kernels_(field_kernels_for(settings.simd)), scale_(settings.surveyed) {
    if (settings.depth) {
        surface_.emplace(settings.surveyed, *settings.depth, kernels_);
    }
}

void TrueDistance::survey(const VoxelBuffer& ground, Tile& tile) {
    tile.ground.take(tile.patch.origin, ground, kernels_);
    scale_.survey(tile.ground, kernels_);
    if (surface_) {
        surface_->survey(tile.patch, tile.patch.inner());
    }
}

void TrueDistance::finish_survey() {
    scale_.finish();
    if (surface_) {
        surface_->finish();
    }
}

void TrueDistance::find_distances(const VoxelRange& part, Tile& tile) const {
    const FieldPatch& patch = tile.patch;
    tile.scales.resize(patch.field.count);
    tile.distances.resize(patch.field.count);
    scale_.fill(patch, tile.scales);
    kernels_.estimate_distances(patch.field, patch.slopes.data(), tile.scales.data(),
                                tile.distances.data());
    if (surface_) {
        surface_->find_distances(patch, part & patch.inner(), tile.near, tile.distances);
    }
}

void TrueDistance::to_field(const Tile& tile, std::span<float> changed,
                            std::vector<float>& rise) const {
    rise.resize(changed.size());
    kernels_.to_field(tile.patch.field,
                      {tile.patch.untamed(), tile.patch.slopes.data(), tile.scales.data(),
                       tile.distances.data(), changed.data(), settings_.is_gradual, settings_.band},
                      changed.data(), rise.data());
    // The kernel leaves out the lowest and the highest layer.
    const FieldSpan& field = tile.patch.field;
    for (const std::size_t first : {std::size_t{0}, field.count - field.layer}) {
        std::copy_n(tile.patch.untamed() + first, field.layer, &changed[first]);
    }
}

}  // namespace karst::modifiers
