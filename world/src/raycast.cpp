#include "world/src/raycast.hpp"

#include <glm/geometric.hpp>

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "karst/mesher/smooth_mesher.hpp"
#include "streaming/src/octree.hpp"

namespace karst::world {
namespace {

constexpr int ray_chunk_size = 8;

/// A ray along an edge or through a vertex must not slip between the triangles there.
constexpr double slack = 1e-7;

class RayWalk {
public:
    RayWalk(const WorldState& world, const Ray& ray) : world_(world), ray_(ray) {}

    /// Nearest first, so that a hit rules out the rest.
    Result<> visit_all(const streaming::ChunkRange& range) {
        std::vector<std::pair<double, ChunkKey>> met;
        range.for_each([&](const ChunkKey& key) {
            if (const std::optional<double> distance = entry_into(key.bounds(ray_chunk_size))) {
                met.emplace_back(*distance, key);
            }
        });
        std::sort(met.begin(), met.end());
        for (const auto& [distance, key] : met) {
            if (distance > ray_.max_distance ||
                world_.has_no_surface(key.bounds(ray_chunk_size), 0)) {
                continue;
            }
            KARST_TRY(key.lod == 0 ? test_chunk(key)
                                   : visit_all({key.index * 2, key.index * 2 + 1, key.lod - 1}));
        }
        return {};
    }

    std::optional<RayHit> hit;

private:
    [[nodiscard]] std::optional<double> entry_into(const Box& box) const {
        double entry = 0;
        double exit = ray_.max_distance;
        for (int axis = 0; axis < 3; ++axis) {
            const double low = box.min[axis] - ray_.origin[axis] - slack;
            const double high = box.max[axis] - ray_.origin[axis] + slack;
            const double step = ray_.direction[axis];
            if (step != 0) {
                entry = std::max(entry, std::min(low / step, high / step));
                exit = std::min(exit, std::max(low / step, high / step));
            } else if (low > 0 || high < 0) {
                return std::nullopt;
            }
        }
        return entry <= exit ? std::optional(entry) : std::nullopt;
    }

    Result<> test_chunk(const ChunkKey& key) {
        const SmoothChunk chunk{
            .key = key, .size = ray_chunk_size, .materials = true, .simd = world_.simd};
        const Scratch<VoxelBuffer> voxels;
        KARST_TRY(world_.read(blocks_to_mesh(chunk).front(), *voxels));
        KARST_ASSIGN(const Mesh mesh, mesh_smooth(chunk, {&*voxels, 1}));
        const Vec3d start = ray_.origin - Vec3d(key.origin(ray_chunk_size));
        for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
            test_triangle(mesh, std::span(mesh.indices).subspan(first, 3), start);
        }
        return {};
    }

    /// The test of Möller and Trumbore.
    void test_triangle(const Mesh& mesh, std::span<const std::uint32_t> ids, const Vec3d& start) {
        const Vec3d corner(mesh.positions[ids[0]]);
        const Vec3d first = Vec3d(mesh.positions[ids[1]]) - corner;
        const Vec3d second = Vec3d(mesh.positions[ids[2]]) - corner;
        const Vec3d across = glm::cross(ray_.direction, second);
        const double facing = glm::dot(first, across);
        if (std::abs(facing) < 1e-13) {
            return;
        }
        const Vec3d turned = glm::cross(start - corner, first);
        const double u = glm::dot(start - corner, across) / facing;
        const double v = glm::dot(ray_.direction, turned) / facing;
        const double distance = glm::dot(second, turned) / facing;
        if (std::min({u, v, 1 - u - v}) < -slack || distance < 0 || distance > ray_.max_distance) {
            return;
        }
        const Vec3 shares(1 - u - v, u, v);
        Vec3 normal = Vec3(glm::normalize(glm::cross(first, second))) * 1e-4F;
        std::array<float, 256> weights{};
        for (int i = 0; i < 3; ++i) {
            normal += mesh.normals[ids[i]] * shares[i];
            const MaterialBlend& blend = mesh.materials[ids[i]];
            for (std::size_t slot = 0; slot < blend.indices.size(); ++slot) {
                weights[blend.indices[slot]] += static_cast<float>(blend.weights[slot]) * shares[i];
            }
        }
        const auto heaviest = std::max_element(weights.begin(), weights.end()) - weights.begin();
        hit = {distance, ray_.origin + ray_.direction * distance, glm::normalize(normal),
               static_cast<std::uint8_t>(heaviest), facing < 0};
        ray_.max_distance = distance;
    }

    const WorldState& world_;
    Ray ray_;
};

}  // namespace

Result<Ray> normalized(Ray ray, Precision precision) {
    constexpr int longest = 1 << 16;
    if (!is_in_world({ray.origin, ray.origin}, precision) ||
        !std::isnormal(glm::length(ray.direction))) {
        return fail(
            "the ray is too far out, has no direction, or is not a number; start it within ",
            max_coordinate_for(precision), " voxels of the origin, and give it a direction");
    }
    if (!(ray.max_distance >= 0 && ray.max_distance <= longest)) {
        return fail("the ray's max_distance is ", ray.max_distance, "; use 0 to ", longest);
    }
    ray.direction /= glm::length(ray.direction);
    return ray;
}

Result<std::optional<RayHit>> raycast(const WorldState& world, const Ray& ray) {
    int lod = 0;
    while (ray_chunk_size << lod < ray.max_distance) {
        ++lod;
    }
    const Vec3d end = ray.origin + ray.direction * ray.max_distance;
    // The slack alone would be lost to rounding at the edge of a world in doubles.
    const Box swept = Box{ray.origin, ray.origin}.joined({end, end}).expanded(16 * slack);
    RayWalk walk(world, ray);
    KARST_TRY(walk.visit_all(streaming::ChunkRange::holding(swept, ray_chunk_size, lod)));
    return walk.hit;
}

}  // namespace karst::world
