#include "render/renderer.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <glm/common.hpp>
#include <glm/exponential.hpp>

#include "core/src/fail.hpp"
#include "render/atmosphere.hpp"
#include "render/ground_colors.hpp"
#include "render/shadows.hpp"
#include "render/texturing.hpp"

namespace karst::cli {
namespace {

constexpr int samples_a_side = 2;
constexpr float focal_length = 1.1F;  ///< In picture heights: about 49 degrees from top to bottom.

/// A film-like curve (Krzysztof Narkowicz's fit to ACES), then display gamma.
Light to_display(const Light& light) {
    const Light x = light * 0.72F;
    const Light mapped = x * (2.51F * x + 0.03F) / (x * (2.43F * x + 0.59F) + 0.14F);
    return glm::pow(glm::clamp(mapped, 0.0F, 1.0F), Light(1 / 2.2F));
}

class Painter {
public:
    Painter(const Scene& scene, const Raster& view)
        : scene_(scene),
          view_(view),
          glass_(view.projection(), scene.chunks, scene.palette, true),
          surfaces_(view.projection(), scene.surfaces.meshes, plain_palette_),
          atmosphere_(scene.landscape, scene.eye, scene.view_distance),
          colors_(scene.landscape, scene.eye.origin, scene.chunks, scene.tint_lods),
          shadows_(make_shadows()) {}

    /// The light that arrives at each sample of a row.
    [[nodiscard]] std::vector<Light> paint_row(int y) const {
        const int width = view_.projection().width;
        std::vector<Vec3> directions;
        std::vector<SurfacePoint> points;
        for (int x = 0; x < width; ++x) {
            directions.push_back(glm::normalize(view_.projection().ray(x, y)));
            if (!view_.at(x, y).is_empty()) {
                points.push_back(surface_at(view_.at(x, y), x, y));
            }
        }
        std::vector<Light> row = atmosphere_.sky(directions);
        const std::vector<Light> ground = colors_.of(points);
        for (int x = 0, seen = 0; x < width; ++x) {
            float distance = std::numeric_limits<float>::infinity();
            Light lit{0};
            if (!view_.at(x, y).is_empty()) {
                const SurfacePoint& point = points[seen];
                const Vec3 offset(point.position - scene_.eye.origin);
                distance = glm::length(offset);
                lit = ground[seen++] * point.tint *
                      atmosphere_.light(point.normal, scene_.landscape.up_at(point.position),
                                        shadows_.sunlight(offset, point.mesh_normal),
                                        openness(view_, x, y, point.mesh_normal));
                row[x] = atmosphere_.through_haze(lit, offset);
            }
            row[x] = paint_clear_layers(x, y, row[x], distance);
            if (const std::optional<float> to_water = water_distance(directions[x]);
                to_water && *to_water < distance) {
                row[x] = paint_water(directions[x] * *to_water, lit, distance - *to_water);
            }
        }
        return row;
    }

private:
    [[nodiscard]] SunShadows make_shadows() const {
        Interval depths = Interval::empty();
        for (int y = 0; y < view_.projection().height; y += 4) {
            for (int x = 0; x < view_.projection().width; x += 4) {
                if (const Fragment fragment = view_.at(x, y); !fragment.is_empty()) {
                    depths = depths.joined({1 / fragment.nearness, 1 / fragment.nearness});
                }
            }
        }
        depths = depths.min <= depths.max ? depths : Interval{1, 1};
        return {scene_.chunks,        scene_.palette, scene_.eye,
                atmosphere_.to_sun(), depths.min,     depths.max};
    }

    /// The shares of a triangle's corners in the point where a ray from the eye meets it.
    [[nodiscard]] Vec3 weights_at(const ChunkMesh& chunk, std::uint32_t triangle,
                                  const Vec3& ray) const {
        const Mesh& mesh = *chunk.mesh;
        const std::uint32_t* const ids = &mesh.indices[std::size_t{triangle} * 3];
        std::array<Vec3d, 3> corners{};
        for (std::size_t i = 0; i < corners.size(); ++i) {
            corners[i] = Vec3d(chunk.origin) - scene_.eye.origin + Vec3d(mesh.positions[ids[i]]);
        }
        return corner_weights(corners, ray);
    }

    [[nodiscard]] static Vec3 normal_at(const Mesh& mesh, std::uint32_t triangle,
                                        const Vec3& weights, const Vec3& ray) {
        Vec3 normal(0);
        for (int i = 0; i < 3; ++i) {
            normal += mesh.normals[mesh.indices[std::size_t{triangle} * 3 + i]] * weights[i];
        }
        return glm::normalize(normal - ray * 1e-6F);
    }

    [[nodiscard]] SurfacePoint surface_at(const Fragment& fragment, int x, int y) const {
        const ChunkMesh& chunk = scene_.chunks[fragment.chunk];
        const Mesh& mesh = *chunk.mesh;
        const std::uint32_t* const ids = &mesh.indices[std::size_t{fragment.triangle} * 3];
        const Vec3 ray = view_.projection().ray(x, y);
        const Vec3 weights = weights_at(chunk, fragment.triangle, ray);

        SurfacePoint point{.position = scene_.eye.origin + Vec3d(ray / fragment.nearness),
                           .normal = normal_at(mesh, fragment.triangle, weights, ray),
                           .lod = chunk.key.lod};
        point.mesh_normal = point.normal;
        add_color(fragment, weights, point);
        if (fragment.chunk < scene_.ground_count && scene_.details[fragment.chunk]) {
            Vec3 in_chunk(0);
            for (int i = 0; i < 3; ++i) {
                in_chunk += mesh.positions[ids[i]] * weights[i];
            }
            add_detail(*scene_.details[fragment.chunk], in_chunk, point);
        }
        return point;
    }

    void add_detail(const DetailTexture& texture, const Vec3& in_chunk, SurfacePoint& point) const {
        const std::optional<DetailSample> sample = texture.look_up(in_chunk, point.mesh_normal);
        if (!sample) {
            return;
        }
        point.normal = sample->normal;
        if (!texture.materials.empty()) {
            set_materials(scene_.palette.color_of(sample->materials),
                          static_cast<float>(sample->materials.weight_of(0)) / 255, point);
        }
    }

    /// `color` is that of all the point's materials, and `unpainted` the share of material 0.
    void set_materials(const Vec3& color, float unpainted, SurfacePoint& point) const {
        point.natural = scene_.has_materials ? 0 : unpainted;
        point.material = color - scene_.palette.color_of(0) * point.natural;
    }

    void add_color(const Fragment& fragment, const Vec3& weights, SurfacePoint& point) const {
        const Mesh& mesh = *scene_.chunks[fragment.chunk].mesh;
        const MeshRole role =
            fragment.chunk < scene_.ground_count ? MeshRole::ground : MeshRole::model;
        const bool is_smooth_ground = role == MeshRole::ground && mesh.block_vertices.empty();
        if (is_smooth_ground && !scene_.has_materials && mesh.materials.empty() &&
            mesh.colors.empty()) {
            return;  // It is all natural, as a point starts.
        }
        const VertexColor color = color_at(mesh, role, fragment.triangle, weights, scene_.palette);
        if (is_smooth_ground) {
            set_materials(color.base, color.unpainted, point);
            point.tint = color.tint;
            return;
        }
        const Color texel = texel_at(mesh, fragment.triangle, weights, scene_.palette);
        point.material = to_linear(texel) * color.tint;
        point.natural = 0;
        point.alpha = static_cast<float>(texel.alpha) / 255;
    }

    /// Lays the nearest transparent block and the nearest further surface over what is behind them.
    [[nodiscard]] Light paint_clear_layers(int x, int y, Light behind, float distance) const {
        const Fragment glass = glass_.at(x, y);
        const Fragment further = surfaces_.at(x, y);
        const bool has_glass = glass.nearness > view_.at(x, y).nearness;
        const bool has_further = further.nearness > view_.at(x, y).nearness;
        if (has_further && further.nearness <= glass.nearness) {
            behind = paint_further_surface(further, x, y, behind, distance);
        }
        if (has_glass) {
            behind = paint_glass(surface_at(glass, x, y), behind, distance);
        }
        if (has_further && further.nearness > glass.nearness) {
            behind = paint_further_surface(further, x, y, behind, distance);
        }
        return behind;
    }

    /// Its opacity is that of a thin sheet. It grows with the depth of what is behind, as water's.
    [[nodiscard]] Light paint_further_surface(const Fragment& fragment, int x, int y,
                                              const Light& behind, float distance) const {
        const ChunkMesh& chunk = scene_.surfaces.meshes[fragment.chunk];
        const Material& material = scene_.surfaces.materials[fragment.chunk];
        const Vec3 ray = view_.projection().ray(x, y);
        const Vec3 offset = ray / fragment.nearness;
        const Vec3 direction = glm::normalize(ray);
        const Vec3 normal = normal_at(*chunk.mesh, fragment.triangle,
                                      weights_at(chunk, fragment.triangle, ray), ray);
        const Vec3 up = scene_.landscape.up_at(scene_.eye.origin + Vec3d(offset));
        const Light lit =
            material.color * atmosphere_.light(normal, up, shadows_.sunlight(offset, normal), 1);
        const float steepness = std::max(-glm::dot(direction, normal), 0.01F);
        const float depth = std::max(distance - glm::length(offset), 0.0F) * steepness;
        const float clear = std::pow(1 - material.opacity, 1 + 0.12F * depth);
        const Light body = glm::mix(atmosphere_.through_haze(lit, offset), behind, clear);
        // Only what is partly clear is taken for a liquid, which mirrors the sky.
        const float gloss = std::min(8 * std::min(material.opacity, 1 - material.opacity), 1.0F);
        const float mirror = gloss * (0.02F + 0.7F * std::pow(1 - steepness, 6.0F));
        const Light sky = atmosphere_.clear_sky(glm::reflect(direction, normal));
        return glm::mix(body, atmosphere_.through_haze(sky, offset), mirror);
    }

    /// What is `behind` is `distance` from the eye, and fades the further it is behind the face.
    [[nodiscard]] Light paint_glass(const SurfacePoint& point, const Light& behind,
                                    float distance) const {
        const Vec3 offset(point.position - scene_.eye.origin);
        const Light lit =
            point.material * atmosphere_.light(point.normal, scene_.landscape.up_at(point.position),
                                               shadows_.sunlight(offset, point.normal), 1);
        const float thickness = std::min(distance - glm::length(offset), 24.0F);
        const float clear = std::pow(1 - point.alpha, 1 + 0.06F * thickness);
        return glm::mix(atmosphere_.through_haze(lit, offset), behind, clear);
    }

    /// How far along a direction the sea's surface is, for an eye above it.
    [[nodiscard]] std::optional<float> water_distance(const Vec3& direction) const {
        const Vec3d& eye = scene_.eye.origin;
        const double height = scene_.landscape.height_at(eye);
        const double descent = -glm::dot(Vec3d(direction), Vec3d(scene_.landscape.up_at(eye)));
        if (!scene_.water || height <= *scene_.water || descent <= 0) {
            return std::nullopt;
        }
        if (!scene_.landscape.round) {
            return (height - *scene_.water) / descent;
        }
        const double nearest = height * descent;
        const double inside = *scene_.water * *scene_.water - (height * height - nearest * nearest);
        return inside > 0 ? std::optional<float>(nearest - std::sqrt(inside)) : std::nullopt;
    }

    /// `below` is the ground seen through `thickness` of water.
    [[nodiscard]] Light paint_water(const Vec3& offset, const Light& below, float thickness) const {
        const Vec3 up = scene_.landscape.up_at(scene_.eye.origin + Vec3d(offset));
        const Vec3 direction = glm::normalize(offset);
        const float steepness = std::max(-glm::dot(direction, up), 0.01F);
        const Light light = atmosphere_.light(up, up, shadows_.sunlight(offset, up), 1);
        const Light clear = glm::exp(Light(-0.42F, -0.11F, -0.085F) * (thickness * steepness));
        const Light body = glm::mix(Light(0.004F, 0.042F, 0.085F) * light, below, clear);
        const float mirror = 0.02F + 0.7F * std::pow(1 - steepness, 6.0F);
        const Light sky = atmosphere_.clear_sky(glm::reflect(direction, up));
        return atmosphere_.through_haze(glm::mix(body, sky, mirror), offset);
    }

    const Scene& scene_;
    const Raster& view_;
    Raster glass_;                 ///< The nearest transparent faces.
    const Palette plain_palette_;  ///< It makes no triangle transparent or full of holes.
    Raster surfaces_;              ///< The nearest of the further surfaces.
    Atmosphere atmosphere_;
    GroundColors colors_;
    SunShadows shadows_;
};

/// A fragment for each sample, and three bytes a pixel for the picture and again for its PNG.
std::size_t bytes_for(int width, int height) {
    constexpr std::size_t a_pixel = sizeof(Fragment) * samples_a_side * samples_a_side + 6;
    return a_pixel * width * height;
}

tl::unexpected<Error> refuse_picture(int width, int height) {
    return fail(
        ErrorCode::out_of_memory, "out of memory: a picture of ", width, " by ", height,
        " pixels takes ", (bytes_for(width, height) >> 20U) + 1,
        " MiB, or twice that with transparent blocks or seas, besides the meshes; use a smaller "
        "--size or --view-distance");
}

Picture paint_picture(const Scene& scene, int width, int height) {
    const int rows = height * samples_a_side;
    const Raster view(
        {scene.eye, width * samples_a_side, rows, focal_length * static_cast<float>(rows)},
        scene.chunks, scene.palette);
    const Painter painter(scene, view);
    Picture picture(width, height);
    tbb::parallel_for(0, height, [&](int y) {
        std::vector<Light> sums(static_cast<std::size_t>(width), Light(0));
        for (int row = 0; row < samples_a_side; ++row) {
            const std::vector<Light> samples = painter.paint_row(y * samples_a_side + row);
            for (std::size_t x = 0; x < samples.size(); ++x) {
                sums[x / samples_a_side] += samples[x];
            }
        }
        for (int x = 0; x < width; ++x) {
            picture.set(x, y, to_display(sums[x] / float{samples_a_side * samples_a_side}));
        }
    });
    return picture;
}

}  // namespace

Result<> check_memory_for(int width, int height) {
    // Pages that are never touched cost nothing.
    void* const trial = ::operator new(bytes_for(width, height), std::nothrow);
    const bool is_granted = trial != nullptr;
    ::operator delete(trial);
    return is_granted ? Result<>() : refuse_picture(width, height);
}

Result<Picture> render(const Scene& scene, int width, int height) {
    try {
        return paint_picture(scene, width, height);
    } catch (const std::bad_alloc&) {
        return refuse_picture(width, height);
    }
}

}  // namespace karst::cli
