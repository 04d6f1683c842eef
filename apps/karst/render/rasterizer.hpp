// Which triangle each pixel sees.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "karst/formats/palette.hpp"
#include "karst/terrain/terrain.hpp"
#include "render/camera.hpp"

namespace karst::cli {

struct Fragment {
    static constexpr float nothing = -std::numeric_limits<float>::infinity();

    float nearness = nothing;  ///< See Projection::project().
    std::uint32_t chunk = 0;
    std::uint32_t triangle = 0;

    [[nodiscard]] bool is_empty() const { return nearness == nothing; }
};

class Raster {
public:
    /// Draws the triangles that face the viewpoint: the transparent ones, or all the others. Those
    /// that share an edge leave no gap.
    Raster(const Projection& projection, std::span<const ChunkMesh> chunks, const Palette& palette,
           bool transparent = false);

    [[nodiscard]] const Projection& projection() const { return projection_; }

    /// An empty fragment outside the picture.
    [[nodiscard]] Fragment at(int x, int y) const {
        const bool inside = !fragments_.empty() && x >= 0 && y >= 0 && x < projection_.width &&
                            y < projection_.height;
        return inside ? fragments_[static_cast<std::size_t>(y) * projection_.width + x]
                      : Fragment{};
    }

private:
    void place_vertices(const ChunkMesh& chunk);
    void draw_surface(const Mesh& mesh, const MeshSurface& surface, std::uint32_t chunk);
    [[nodiscard]] bool is_hole(int x, int y, std::uint32_t triangle) const;
    void draw_clipped(const std::array<Vec3, 3>& corners, Fragment fragment);
    void fill(const Vec3& a, const Vec3& b, const Vec3& c, Fragment fragment);

    Projection projection_;
    const Palette& palette_;
    const Mesh* cut_out_ = nullptr;    ///< The mesh being drawn, if its texture may have holes.
    std::vector<Fragment> fragments_;  ///< Empty until there is something to draw.
    std::vector<Vec3> local_;
    std::vector<Vec3> projected_;
};

}  // namespace karst::cli
