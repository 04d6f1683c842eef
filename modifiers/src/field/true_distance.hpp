// Letting a brush work on true distances, in a world whose field is anything.
//
// A brush first surveys its surroundings. Then, a tile at a time, the field is turned into true
// distance, the brush changes that, and the changed voxels are turned back into the field's scale.
// All of it is counted from the stroke's own corner, so the result is the same wherever the tiles
// lie, and wherever in the world the stroke is.
#pragma once

#include <optional>

#include "modifiers/src/field/field_scale.hpp"
#include "modifiers/src/field/surface_map.hpp"

namespace karst::modifiers {

class TrueDistance {
public:
    /// What is kept between the steps of one tile.
    struct Tile {
        FieldPatch ground;
        FieldPatch patch;
        NearSurface near;
        std::vector<float> scales;
        std::vector<float> distances;
    };

    struct Settings {
        VoxelRange surveyed;
        /// A brush that only cuts a new surface needs true distances at the old one alone, which
        /// is much faster. Any other says how far from it they matter most.
        std::optional<float> depth;
        bool is_gradual = false;  ///< These two are as in Reshaping.
        float band = farthest;
        SimdLevel simd = default_simd_level();
    };

    explicit TrueDistance(const Settings& settings);

    /// How far a voxel's distance depends on the voxels of its tile.
    [[nodiscard]] int padding() const { return surface_ ? surface_->padding() : 1; }

    /// The first step for every buffer. It must outlive the use of the tile.
    void measure(const Vec3i& origin, const VoxelBuffer& voxels, Tile& tile) const {
        tile.patch.take(origin, voxels, kernels_);
        tile.patch.find_slopes(surface_.has_value(), kernels_);
    }

    /// Takes in the voxels inside the tile's border. `ground` is the same buffer without the built
    /// layer. Call finish_survey() after the last.
    void survey(const VoxelBuffer& ground, Tile& tile);
    void finish_survey();

    /// Fills `tile.distances`. Outside `part` they are only estimates.
    void find_distances(const VoxelRange& part, Tile& tile) const;

    /// Null if there is no surface in sight, or the settings have no depth.
    [[nodiscard]] const SurfacePoint* point_nearest_to(const Vec3i& voxel, const Tile& tile) const {
        return surface_ ? surface_->point_nearest_to(voxel, tile.patch, tile.near) : nullptr;
    }

    /// Turns changed distances back, in place. `rise` gets their change.
    void to_field(const Tile& tile, std::span<float> changed, std::vector<float>& rise) const;

private:
    Settings settings_;
    const FieldKernels& kernels_;
    FieldScale scale_;
    std::optional<SurfaceMap> surface_;
};

}  // namespace karst::modifiers
