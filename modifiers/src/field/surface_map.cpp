#include "modifiers/src/field/surface_map.hpp"

#include <bit>
#include <glm/geometric.hpp>

#include "core/src/material_mix.hpp"

namespace karst::modifiers {
namespace {

constexpr int node_shift = 2;
constexpr int node_spacing = 1 << node_shift;

/// Discs must overlap, so that a plane is exact. Wider ones would stick out at corners.
constexpr float near_disc = 0.75F;
constexpr float far_disc = 2.5F;

float distance_to_disc(const Vec3& way, const Vec3& normal, float radius) {
    const float height = glm::dot(way, normal);
    const float aside = std::sqrt(std::max(glm::dot(way, way) - height * height, 0.0F));
    const float past_rim = std::max(aside - radius, 0.0F);
    return std::sqrt(height * height + past_rim * past_rim);
}

Vec3 normal_at(const FieldPatch& patch, std::size_t index) {
    return Vec3(patch.gradient[0][index], patch.gradient[1][index], patch.gradient[2][index]) /
           patch.slopes[index];
}

/// From a voxel that touches the surface to its point on it.
Vec3 way_to_surface(const FieldPatch& patch, std::size_t index) {
    const float value = patch.field.values[index];
    const float size = std::fmin(std::abs(value) / patch.slopes[index], 1.0F);
    return normal_at(patch, index) * (is_matter(value) ? size : -size);
}

/// It has the look of the vertex on the voxel's steepest edge.
SurfacePoint point_at(const FieldPatch& patch, std::size_t index) {
    const VoxelBuffer& voxels = *patch.voxels;
    SurfacePoint point{normal_at(patch, index), voxels.materials[index], voxels.color[index],
                       voxels.type[index]};
    if (voxels.materials.is_uniform() && voxels.color.is_uniform() && voxels.type.is_uniform()) {
        return point;
    }
    const Vec3 steepness = glm::abs(point.normal);
    int axis = steepness.y >= steepness.x ? 1 : 0;
    axis = steepness.z > steepness[axis] ? 2 : axis;
    const std::size_t stride = std::array{std::size_t{1}, patch.field.layer, patch.field.row}[axis];
    const float value = patch.field.values[index];
    const std::size_t other =
        (point.normal[axis] > 0) == is_matter(value) ? index + stride : index - stride;
    const float share = value / (value - patch.field.values[other]);
    if (share >= 0 && share <= 1) {
        if (point.materials != voxels.materials[other]) {
            point.materials = mix(point.materials, voxels.materials[other], share);
        }
        point.color = mix(point.color, voxels.color[other], share);
    }
    point.type = voxels.type[is_matter(value) ? index : other];
    return point;
}

/// Calls `visit(voxel, index)` for those of a part of a patch that touch the surface.
template <class Visit>
void for_each_touching(const FieldPatch& patch, const VoxelRange& part, const Visit& visit) {
    for (const Vec3i& start : part.rows()) {
        const std::size_t first = patch.index(start);
        for (int x = 0; x < part.size().x; ++x) {
            if (patch.touches_surface(first + x)) {
                visit(start + Vec3i(x, 0, 0), first + x);
            }
        }
    }
}

}  // namespace

SurfaceMap::SurfaceMap(const VoxelRange& surveyed, float wanted, const FieldKernels& kernels)
    : kernels_(kernels),
      first_step_(wanted > 5 ? 8 : 4),
      anchor_(surveyed.first),
      size_(((surveyed.size() - 1) >> node_shift) + 2) {
    nearest_.reset(size_);
}

std::size_t SurfaceMap::node_nearest_to(const Vec3i& voxel) const {
    return index_of((voxel - anchor_ + node_spacing / 2) >> node_shift);
}

void SurfaceMap::survey(const FieldPatch& patch, const VoxelRange& part) {
    for_each_touching(patch, part, [&](const Vec3i& voxel, std::size_t index) {
        const std::size_t node = node_nearest_to(voxel);
        const Vec3i past_node =
            ((voxel - anchor_ + node_spacing / 2) & (node_spacing - 1)) - node_spacing / 2;
        const Vec3 way = (Vec3(past_node) + way_to_surface(patch, index)) / float{node_spacing};
        if (glm::dot(way, way) >= glm::dot(nearest_.way(node), nearest_.way(node))) {
            return;
        }
        int number = nearest_.number(node);
        if (number == NearestPoints::none) {
            number = static_cast<int>(points_.size());
            points_.emplace_back();
        }
        points_[number] = point_at(patch, index);
        nearest_.put(node, way, number);
    });
}

void SurfaceMap::finish() {
    const auto longest = static_cast<unsigned>(std::max({size_.x, size_.y, size_.z}));
    nearest_.flood(static_cast<int>(std::bit_floor(longest - 1)), kernels_);
    distances_.assign(index_of({0, size_.y, 0}), farthest);
    for (std::size_t node = 0; node < distances_.size(); ++node) {
        if (const int number = nearest_.number(node); number != NearestPoints::none) {
            distances_[node] = distance_to_disc(nearest_.way(node) * float{node_spacing},
                                                points_[number].normal, far_disc);
        }
    }
}

float SurfaceMap::far_distance_at(const Vec3i& voxel) const {
    const Vec3i node = (voxel - anchor_) >> node_shift;
    const Vec3 share = Vec3((voxel - anchor_) & (node_spacing - 1)) / float{node_spacing};
    const auto along_x = [&](int y, int z) {
        const float* const pair = &distances_[index_of(node + Vec3i(0, y, z))];
        return pair[0] + (pair[1] - pair[0]) * share.x;
    };
    const auto along_z = [&](int y) {
        const float near = along_x(y, 0);
        return near + (along_x(y, 1) - near) * share.z;
    };
    const float low = along_z(0);
    return low + (along_z(1) - low) * share.y;
}

float SurfaceMap::nearness(const NearSurface& near, std::size_t index) const {
    const auto reach = static_cast<float>(2 * first_step_ - 1);
    return std::clamp((reach - glm::length(near.nearest.way(index))) / 2, 0.0F, 1.0F);
}

void SurfaceMap::find_distances(const FieldPatch& patch, const VoxelRange& part, NearSurface& near,
                                std::span<float> distances) const {
    near.points.clear();
    near.nearest.reset(patch.voxels->size());
    for_each_touching(patch, patch.inner(), [&](const Vec3i& /*voxel*/, std::size_t index) {
        near.nearest.put(index, way_to_surface(patch, index), static_cast<int>(near.points.size()));
        near.points.push_back(point_at(patch, index));
    });
    if (!near.points.empty()) {
        near.nearest.flood(first_step_, kernels_);
    }
    for (const Vec3i& voxel : part) {
        const std::size_t index = patch.index(voxel);
        if (patch.touches_surface(index)) {
            continue;
        }
        const float share = nearness(near, index);
        float size = share < 1 ? far_distance_at(voxel) * (1 - share) : 0;
        if (share > 0) {
            const Vec3& normal = near.points[near.nearest.number(index)].normal;
            size += distance_to_disc(near.nearest.way(index), normal, near_disc) * share;
        }
        // A surface any nearer would have crossed one of the voxel's edges.
        size = std::max(size, 0.5F);
        distances[index] = is_matter(patch.field.values[index]) ? -size : size;
    }
}

const SurfacePoint* SurfaceMap::point_nearest_to(const Vec3i& voxel, const FieldPatch& patch,
                                                 const NearSurface& near) const {
    if (const std::size_t index = patch.index(voxel); nearness(near, index) > 0) {
        return &near.points[near.nearest.number(index)];
    }
    const int number = nearest_.number(node_nearest_to(voxel));
    return number != NearestPoints::none ? &points_[number] : nullptr;
}

}  // namespace karst::modifiers
