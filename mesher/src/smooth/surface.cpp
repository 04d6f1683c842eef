// A vertex is computed from the voxels round its lattice edge and from nothing else. So each chunk
// that has that edge, in its own grid or in a seam's, gives it the same bits.
#include "mesher/src/smooth/surface.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/assert.hpp"
#include "core/src/material_mix.hpp"

namespace karst::mesher {
namespace {

constexpr std::array<Vec3, 3> unit{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

std::array<std::ptrdiff_t, 3> strides_of(const VoxelBuffer& voxels) {
    const std::ptrdiff_t row = voxels.size().x;
    return {1, row * voxels.size().z, row};
}

/// Then its gradient is true, whatever the Detail.
bool touches_surface(const VoxelBuffer& voxels, std::size_t index) {
    const bool is_solid = is_matter(voxels.sdf[index]);
    const std::array<std::ptrdiff_t, 3> strides = strides_of(voxels);
    return std::any_of(strides.begin(), strides.end(), [&](std::ptrdiff_t stride) {
        return is_matter(voxels.sdf[index - stride]) != is_solid ||
               is_matter(voxels.sdf[index + stride]) != is_solid;
    });
}

}  // namespace

void Surface::clear() {
    crossings.clear();
    fans.clear();
    fan_vertices.clear();
    index_count_ = 0;
}

Mesh Surface::finish(std::span<const Grid> grids, ChannelSet channels, const Kernels& kernels) {
    Mesh mesh;
    const std::size_t vertex_count = crossings.size() + fans.size();
    mesh.positions.reserve(vertex_count);
    mesh.normals.reserve(vertex_count);
    mesh.materials.reserve(channels.materials ? vertex_count : 0);
    mesh.colors.reserve(channels.color ? vertex_count : 0);
    mesh.indices.reserve(index_count_ + 3 * fan_vertices.size());
    mesh.indices.assign(indices_.data(), indices_.data() + index_count_);

    for (std::size_t first = 0; first < crossings.size(); first += VertexBatch::capacity) {
        const std::span<const Crossing> edges = std::span(crossings).subspan(
            first, std::min(VertexBatch::capacity, crossings.size() - first));
        read_edges(grids, edges);
        if (!seam_signs.points().empty()) {
            follow_seam_signs(*grids[0].voxels, edges);
        }
        kernels.place_vertices(batch_, edges.size());
        add_vertices(grids, edges, mesh);
        if (channels.materials) {
            interpolate(grids, edges, &VoxelBuffer::materials, mesh.materials);
        }
        if (channels.color) {
            interpolate(grids, edges, &VoxelBuffer::color, mesh.colors);
        }
    }
    for (const Fan& fan : fans) {
        add_fan(fan, mesh);
    }
    KARST_ASSERT(mesh.positions.size() == vertex_count && mesh.indices.size() % 3 == 0);
    // The paint may all lie off the surface.
    if (std::count(mesh.colors.begin(), mesh.colors.end(), Color{}) == std::ssize(mesh.colors)) {
        mesh.colors = std::vector<Color>();
    }
    return mesh;
}

void Surface::read_edges(std::span<const Grid> grids, std::span<const Crossing> edges) {
    for (std::size_t i = 0; i < edges.size(); ++i) {
        const Crossing edge = edges[i];
        const VoxelBuffer& voxels = *grids[edge.grid].voxels;
        const std::array<std::ptrdiff_t, 3> strides = strides_of(voxels);
        const float* at = voxels.sdf.array().data() + voxels.index({edge.x, edge.y, edge.z});
        for (VertexBatch::End& end : batch_.ends) {
            end.distance[i] = *at;
            for (std::size_t axis = 0; axis < 3; ++axis) {
                end.gradient[axis][i] = at[strides[axis]] - at[-strides[axis]];
            }
            at += strides[edge.axis];
        }
    }
}

/// Puts the vertex of an edge with a flipped end next to that end. Only the signs count, since the
/// distances there may be clipped in one of the chunks that share the edge.
void Surface::follow_seam_signs(const VoxelBuffer& voxels, std::span<const Crossing> edges) {
    const std::array<std::ptrdiff_t, 3> strides = strides_of(voxels);
    for (std::size_t i = 0; i < edges.size(); ++i) {
        const Crossing edge = edges[i];
        const std::size_t first = edge.grid == 0 ? voxels.index({edge.x, edge.y, edge.z}) : 0;
        const std::array<std::size_t, 2> ends{first, first + strides[edge.axis]};
        const std::array is_flipped{seam_signs.flips(ends[0]), seam_signs.flips(ends[1])};
        if (edge.grid != 0 || !(is_flipped[0] || is_flipped[1])) {
            continue;
        }
        const std::size_t near = is_flipped[0] ? 0 : 1;
        const bool has_gradient = touches_surface(voxels, ends[near]);
        for (std::size_t end = 0; end < 2; ++end) {
            const float size = is_flipped[end] ? 1e-6F : 1;
            const bool is_solid = is_matter(voxels.sdf[ends[end]]) != is_flipped[end];
            batch_.ends[end].distance[i] = is_solid ? -size : size;
            for (std::size_t axis = 0; axis < 3; ++axis) {
                batch_.ends[end].gradient[axis][i] =
                    has_gradient ? batch_.ends[near].gradient[axis][i] : 0;
            }
        }
    }
}

void Surface::add_vertices(std::span<const Grid> grids, std::span<const Crossing> edges,
                           Mesh& mesh) const {
    const std::size_t first = mesh.positions.size();
    mesh.positions.resize(first + edges.size());
    mesh.normals.resize(first + edges.size());
    for (std::size_t i = 0; i < edges.size(); ++i) {
        const Crossing edge = edges[i];
        const Grid& grid = grids[edge.grid];
        const Vec3 along = unit[edge.axis];
        mesh.positions[first + i] =
            grid.origin + (Vec3(edge.x, edge.y, edge.z) + along * batch_.share[i]) * grid.step;
        Vec3 normal(batch_.normal[0][i], batch_.normal[1][i], batch_.normal[2][i]);
        // Where the gradient gives no direction, the edge does: it leads from matter to air.
        if (normal.y == 0 && normal.x == 0 && normal.z == 0) {
            normal[edge.axis] = is_matter(batch_.ends[0].distance[i]) ? 1 : -1;
        }
        mesh.normals[first + i] = normal;
    }
}

template <class T>
void Surface::interpolate(std::span<const Grid> grids, std::span<const Crossing> edges,
                          Channel<T> VoxelBuffer::*channel, std::vector<T>& out) const {
    for (std::size_t i = 0; i < edges.size(); ++i) {
        const Crossing edge = edges[i];
        const VoxelBuffer& voxels = *grids[edge.grid].voxels;
        const std::size_t index = voxels.index({edge.x, edge.y, edge.z});
        const std::size_t next = index + strides_of(voxels)[edge.axis];
        const auto is_flipped = [&](std::size_t end) {
            return edge.grid == 0 && seam_signs.flips(end);
        };
        const T from = (voxels.*channel)[is_flipped(next) ? next : index];
        const T to = (voxels.*channel)[is_flipped(index) ? index : next];
        out.push_back(from == to ? from : mix(from, to, batch_.share[i]));
    }
}

void Surface::add_fan(const Fan& fan, Mesh& mesh) const {
    const std::span<const std::uint32_t> loop =
        std::span(fan_vertices).subspan(fan.first, fan.count);
    const auto hub = static_cast<std::uint32_t>(mesh.positions.size());
    Vec3 middle(0);
    Vec3 normal(0);
    for (std::size_t i = 0; i < loop.size(); ++i) {
        middle += mesh.positions[loop[i]] / static_cast<float>(loop.size());
        normal += mesh.normals[loop[i]];
        mesh.indices.insert(mesh.indices.end(), {hub, loop[i], loop[(i + 1) % loop.size()]});
    }
    // The loop may lie in a face of the cell. The hub must not.
    mesh.positions.push_back(middle + (fan.cell_center - middle) / 32.0F);
    const float length = std::sqrt(normal.x * normal.x + normal.y * normal.y + normal.z * normal.z);
    mesh.normals.push_back(length > 0.01F ? normal / length : mesh.normals[loop[0]]);
    const auto add_middle = [&](auto& values) {
        if (!values.empty()) {
            values.push_back(mix(values[loop[0]], values[loop[loop.size() / 2]], 0.5F));
        }
    };
    add_middle(mesh.materials);
    add_middle(mesh.colors);
}

}  // namespace karst::mesher
