// A texel stands for a point of the mesh, which only comes near the true surface. From there we go
// along the mesh's normal to that surface, and take its gradient and its materials. That depends on
// the point and its normal alone, and both are continuous; so tiles and chunks agree where they
// meet, whichever way they are projected.
//
// It takes seven samples a texel, in three batches: two to find the surface, and five at it.
#include <glm/common.hpp>

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "mesher/src/detail/tile_materials.hpp"
#include "mesher/src/mesh_check.hpp"

namespace karst {
namespace mesher {
namespace {

/// `fallback` if the vector gives no direction.
Vec3 direction_or(const Vec3& vector, const Vec3& fallback) {
    const float size = std::abs(vector.x) + std::abs(vector.y) + std::abs(vector.z);
    return size > 1e-30F && size < 1e37F ? glm::normalize(vector / size) : fallback;
}

/// Where a field is 0, in cells along a line, from its values at 0 and at `probe`. This is the
/// secant rule, damped so that it goes a cell at most, and smoothly to 0 where it would fail.
float secant_root(float at_start, float at_probe, float probe) {
    const auto value = static_cast<double>(at_start);
    const double slope = (static_cast<double>(at_probe) - value) / static_cast<double>(probe);
    const double root = -value * slope / (slope * slope + value * value / 4);
    return slope > 0 && std::isfinite(root) ? static_cast<float>(root) : 0;
}

/// Finds the true normal and materials for points of a mesh.
class SurfaceSampler {
public:
    std::vector<Vec3> normals;
    std::vector<MaterialBlend> blends;

    Result<> sample(std::span<const MeshPoint> points, const SmoothChunk& chunk,
                    int texels_per_cell, const FieldSampler& field) {
        origin_ = Vec3(chunk.key.origin(chunk.size));
        cell_ = static_cast<float>(1 << chunk.key.lod);
        texel_ = cell_ / static_cast<float>(texels_per_cell);
        normals.clear();
        blends.clear();
        constexpr std::size_t batch_size = 2048;
        for (std::size_t first = 0; first < points.size(); first += batch_size) {
            const auto batch = points.subspan(first, std::min(batch_size, points.size() - first));
            KARST_TRY(find_surface(batch, field));
            KARST_TRY(sample_surface(field));
        }
        return {};
    }

private:
    /// A line from the mesh, along its normal.
    struct Ray {
        Vec3 start{0};
        Vec3 normal{0};
        float distance = 0;  ///< The field's, at the start.

        /// How many cells to go for the second sample: towards the surface.
        [[nodiscard]] float probe() const { return is_matter(distance) ? 0.25F : -0.25F; }
    };

    Result<> ask(const FieldSampler& field) {
        const Vec3i size(static_cast<int>(asked_.size()), 1, 1);
        voxels_.reset(size);
        KARST_TRY(field(asked_, voxels_));
        if (voxels_.size() != size) {
            return fail("the field sampler resized its buffer; write to it as it arrives");
        }
        return {};
    }

    /// Moves each ray's start to the surface.
    Result<> find_surface(std::span<const MeshPoint> points, const FieldSampler& field) {
        rays_.resize(points.size());
        asked_.resize(points.size());
        for (std::size_t i = 0; i < points.size(); ++i) {
            asked_[i] = origin_ + points[i].position * (cell_ * DetailTexture::cells_per_brick);
            rays_[i] = {asked_[i], direction_or(points[i].normal, {0, 1, 0})};
        }
        KARST_TRY(ask(field));
        for (std::size_t i = 0; i < points.size(); ++i) {
            rays_[i].distance = voxels_.sdf[i];
            asked_[i] += rays_[i].normal * (rays_[i].probe() * cell_);
        }
        KARST_TRY(ask(field));
        for (std::size_t i = 0; i < points.size(); ++i) {
            Ray& ray = rays_[i];
            ray.start +=
                ray.normal * (secant_root(ray.distance, voxels_.sdf[i], ray.probe()) * cell_);
        }
        return {};
    }

    /// The gradient comes from a tetrahedron round the point: four corners of a cube one texel
    /// wide. That evens out what is too fine for the texture, and being centred, it shifts no
    /// ridge.
    Result<> sample_surface(const FieldSampler& field) {
        constexpr std::array<Vec3, 4> corners{{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}}};
        constexpr std::size_t per_ray = 1 + corners.size();  // The first gives the materials.
        asked_.resize(per_ray * rays_.size());
        for (std::size_t i = 0; i < rays_.size(); ++i) {
            asked_[per_ray * i] = rays_[i].start;
            for (std::size_t corner = 0; corner < corners.size(); ++corner) {
                asked_[per_ray * i + 1 + corner] = rays_[i].start + corners[corner] * (texel_ / 2);
            }
        }
        KARST_TRY(ask(field));
        for (std::size_t i = 0; i < rays_.size(); ++i) {
            const Vec3& coarse = rays_[i].normal;
            Vec3 gradient(0);
            for (std::size_t corner = 0; corner < corners.size(); ++corner) {
                gradient += corners[corner] * voxels_.sdf[per_ray * i + 1 + corner];
            }
            const Vec3 normal = direction_or(gradient, coarse);
            // A normal that points into the mesh would show as a black speck.
            const float lift = 0.1F - glm::dot(normal, coarse);
            normals.push_back(lift > 0 ? glm::normalize(normal + coarse * lift) : normal);
            blends.push_back(voxels_.materials[per_ray * i]);
        }
        return {};
    }

    Vec3 origin_{0};
    float cell_ = 1;
    float texel_ = 1;
    std::vector<Ray> rays_;
    std::vector<Vec3> asked_;
    VoxelBuffer voxels_;
};

DetailImage brick_table(const TilePlan& plan) {
    const int side = plan.bricks_per_side;
    DetailImage image{side * side, side, 4};
    image.bytes.resize(texel_offset(image, {0, side}));
    for (const TilePlan::Brick& brick : plan.bricks) {
        set_texel(image, {brick.index.x + brick.index.z * side, brick.index.y},
                  tile_reference(brick.first_tile, brick.directions));
    }
    return image;
}

DetailImage normal_atlas(const TilePlan& plan, std::span<const Vec3> normals) {
    const glm::ivec2 size(plan.tile_size);
    DetailImage image = make_atlas(plan.tiles.size(), size, 2);
    // A texel that no point of the mesh reads faces its tile's direction.
    std::fill(image.bytes.begin(), image.bytes.end(), std::uint8_t{128});
    for (std::size_t number = 0; number < plan.tiles.size(); ++number) {
        const TilePlan::Tile& tile = plan.tiles[number];
        const glm::ivec2 corner = tile_corner(image, static_cast<int>(number), size);
        for (std::size_t i = tile.first_texel; i < tile.end_texel; ++i) {
            set_texel(image, corner + glm::ivec2(plan.places[i]),
                      encode_tile_normal(normals[i], tile.direction));
        }
    }
    return image;
}

}  // namespace
}  // namespace mesher

Result<DetailTexture> bake_detail_texture(const Mesh& mesh, const SmoothChunk& chunk,
                                          int texels_per_cell, const FieldSampler& field) {
    return public_call([&]() -> Result<DetailTexture> {
        KARST_TRY(mesher::check_smooth_mesh(mesh, chunk));
        if (texels_per_cell != 1 && texels_per_cell != 2 && texels_per_cell != 4 &&
            texels_per_cell != 8) {
            return fail("cannot bake ", texels_per_cell, " texels a cell; use 1, 2, 4 or 8");
        }
        if (!field) {
            return fail("there is no field to bake; pass a function that samples the world");
        }
        constexpr int cells = DetailTexture::cells_per_brick;
        DetailTexture texture{.brick_size = static_cast<float>(cells << chunk.key.lod),
                              .bricks_per_side = (chunk.size + cells - 1) / cells,
                              .tile_size = cells * texels_per_cell + 1};
        const Scratch<mesher::TilePlan> plan;
        plan->bricks_per_side = texture.bricks_per_side;
        plan->tile_size = texture.tile_size;
        mesher::plan_tiles(mesh, texture.brick_size, *plan);

        const Scratch<mesher::SurfaceSampler> surface;
        KARST_TRY(surface->sample(plan->points, chunk, texels_per_cell, field));

        texture.bricks = mesher::brick_table(*plan);
        texture.normals = mesher::normal_atlas(*plan, surface->normals);
        if (chunk.materials) {
            mesher::write_tile_materials(*plan, surface->blends, texture);
        }
        return texture;
    });
}

}  // namespace karst
