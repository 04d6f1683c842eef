#include "karst/core/mesh_shape.hpp"

#include <glm/geometric.hpp>

#include "core/src/distance_baker.hpp"
#include "core/src/fail.hpp"
#include "core/src/mesh_distance.hpp"
#include "core/src/triangle_tree.hpp"
#include "core/src/voxel_range.hpp"

namespace karst {
namespace {

/// Cells of air round the mesh.
constexpr int padding = 2;

Result<std::vector<Triangle>> triangles_of(const Mesh& mesh) {
    if (mesh.indices.empty() || mesh.indices.size() % 3 != 0) {
        return fail("the mesh has ", mesh.indices.size(), " indices; give it whole triangles");
    }
    std::vector<Triangle> triangles(mesh.triangle_count());
    for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
        const std::uint32_t index = mesh.indices[i];
        if (index >= mesh.positions.size() ||
            !is_in_world({mesh.positions[index], mesh.positions[index]})) {
            return fail("triangle ", i / 3, " uses vertex ", index,
                        ", which is missing or not within ", max_coordinate,
                        " of the origin; repair the mesh");
        }
        triangles[i / 3][i % 3] = mesh.positions[index];
    }
    return triangles;
}

}  // namespace

Result<MeshShape::Pointer> MeshShape::bake(const Mesh& mesh, int resolution) {
    return public_call([&]() -> Result<Pointer> {
        if (resolution < 4 || resolution > max_resolution) {
            return fail("the resolution is ", resolution, "; use 4 to ", max_resolution);
        }
        KARST_ASSIGN(std::vector<Triangle> triangles, triangles_of(mesh));
        const TriangleTree tree(std::move(triangles));
        const Vec3d extent = tree.bounds().size();
        const double spacing = std::max({extent.x, extent.y, extent.z, 1e-6}) / resolution;

        Grid grid{.spacing = static_cast<float>(spacing)};
        grid.size = glm::min(Vec3i(glm::ceil(extent / spacing)), resolution) + 1 + 2 * padding;
        const Vec3d origin = tree.bounds().center() - Vec3d(grid.size - 1) * (spacing / 2);
        grid.origin = origin;
        // Worlds depend on the last bit of each distance, and the first release measured them from
        // here. GCC 12 had dropped the rounding of x and y in a conversion to floats and back.
        const Vec3d measured_from(origin.x, origin.y, static_cast<double>(grid.origin.z));
        grid.distances = bake_distances(tree, {measured_from, spacing, grid.size});
        if (std::none_of(grid.distances.begin(), grid.distances.end(),
                         [](float distance) { return distance < 0; })) {
            return fail("the mesh encloses nothing at a resolution of ", resolution,
                        "; close it, thicken it, or raise the resolution");
        }
        return create(std::move(grid));
    });
}

Result<MeshShape::Pointer> MeshShape::create(Grid grid) {
    return public_call([&]() -> Result<Pointer> {
        constexpr int most = max_resolution + 1 + 2 * padding;
        const Vec3i size = grid.size;
        const auto is_tame = [](float value) { return std::abs(value) <= 4.0F * max_coordinate; };
        if (size != glm::clamp(size, 2, most) ||
            std::ssize(grid.distances) != size.x * size.y * size.z || !(grid.spacing > 1e-9F) ||
            !is_tame(grid.spacing) || !is_in_world({grid.origin, grid.origin}) ||
            !std::all_of(grid.distances.begin(), grid.distances.end(), is_tame)) {
            return fail("this is not the grid of a mesh: it needs 2 to ", most,
                        " finite samples a side, and a spacing above 0; bake the mesh again");
        }
        Vec3 steps(0);
        const float* row = grid.distances.data();
        for (const Vec3i& start : VoxelRange::of_size(size).rows()) {
            const float* const below = start.y > 0 ? row - size.x * size.z : row;
            const float* const behind = start.z > 0 ? row - size.x : row;
            for (int x = 0; x < size.x; ++x) {
                const Vec3 before(row[std::max(x - 1, 0)], below[x], behind[x]);
                steps.x = std::max(steps.x, std::abs(row[x] - before.x));
                steps.y = std::max(steps.y, std::abs(row[x] - before.y));
                steps.z = std::max(steps.z, std::abs(row[x] - before.z));
            }
            row += size.x;
        }
        const float steepness = glm::length(steps) / grid.spacing + 1;
        return Pointer(new MeshShape(std::move(grid), steepness));
    });
}

Box MeshShape::bounds() const {
    const StandardFloats standard_floats;
    return {grid_.origin, grid_.origin + Vec3(grid_.size - 1) * grid_.spacing};
}

float MeshShape::distance(const Vec3& point) const {
    const StandardFloats standard_floats;
    return distance_in(grid_, point);
}

float distance_in(const MeshShape::Grid& grid, const Vec3& point) {
    const Vec3 place = (point - grid.origin) / grid.spacing;
    const Vec3 inside = glm::clamp(place, Vec3(0), Vec3(grid.size - 1));
    const Vec3i cell = glm::min(Vec3i(inside), grid.size - 2);
    const Vec3 share = inside - Vec3(cell);
    const auto along_x = [&](int y, int z) {
        const float* const row = &grid.distances[(y * grid.size.z + z) * grid.size.x + cell.x];
        return glm::mix(row[0], row[1], share.x);
    };
    const auto along_z = [&](int y) {
        return glm::mix(along_x(y, cell.z), along_x(y, cell.z + 1), share.z);
    };
    return glm::mix(along_z(cell.y), along_z(cell.y + 1), share.y) +
           glm::length(place - inside) * grid.spacing;
}

}  // namespace karst
