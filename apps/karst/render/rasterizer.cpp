#include "render/rasterizer.hpp"

#include <algorithm>

#include "render/texturing.hpp"

namespace karst::cli {
namespace {

constexpr float near_depth = 0.05F;

/// Twice the area of the triangle from a pixel to an edge. Swapping the ends negates it exactly,
/// so a pixel is never outside both triangles of an edge.
float edge_weight(const Vec3& from, const Vec3& to, float x, float y) {
    return (from.y - y) * (to.x - x) - (from.x - x) * (to.y - y);
}

/// The pixels along an axis whose middles lie within three coordinates.
std::pair<int, int> pixel_span(float a, float b, float c, int size) {
    const auto limit = static_cast<float>(size);
    return {static_cast<int>(std::ceil(std::clamp(std::min({a, b, c}) - 0.5F, 0.0F, limit))),
            static_cast<int>(std::clamp(std::max({a, b, c}) + 0.5F, 0.0F, limit))};
}

/// Narrows the columns of a row to those that may be inside an edge. Otherwise a long, thin
/// triangle would cost as much as the box round it.
void narrow_to_edge(const Vec3d& from, const Vec3d& to, int row, int& left, int& right) {
    const double rise = to.y - from.y;
    if (!(std::abs(rise) >= 1)) {
        return;
    }
    const double crossing = glm::mix(from.x, to.x, (row + 0.5 - from.y) / rise);
    const double slack = 2 + 1e-5 * (std::abs(from.x) + std::abs(to.x));
    if (rise > 0) {
        left = static_cast<int>(std::clamp<double>(crossing - slack, left, right));
    } else {
        right = static_cast<int>(std::clamp<double>(crossing + slack, left, right));
    }
}

}  // namespace

Raster::Raster(const Projection& projection, std::span<const ChunkMesh> chunks,
               const Palette& palette, bool transparent)
    : projection_(projection), palette_(palette) {
    for (std::uint32_t index = 0; index < chunks.size(); ++index) {
        const Mesh& mesh = *chunks[index].mesh;
        const MeshSurface whole{0, 0, static_cast<std::uint32_t>(mesh.indices.size())};
        local_.clear();
        for (const MeshSurface& surface :
             mesh.surfaces.empty() ? std::span(&whole, 1) : std::span(mesh.surfaces)) {
            const Opacity opacity = palette.opacity_of(surface);
            if ((opacity == Opacity::transparent) != transparent) {
                continue;
            }
            fragments_.resize(static_cast<std::size_t>(projection.width) * projection.height);
            if (local_.empty()) {
                place_vertices(chunks[index]);
            }
            cut_out_ = opacity == Opacity::cutout ? &mesh : nullptr;
            draw_surface(mesh, surface, index);
        }
    }
}

bool Raster::is_hole(int x, int y, std::uint32_t triangle) const {
    const Vec3 across = projection_.frame.local(projection_.ray(x, y));
    const Vec3 start = projection_.perspective ? Vec3(0) : Vec3(across.x, across.y, 0);
    const std::uint32_t* const ids = &cut_out_->indices[std::size_t{triangle} * 3];
    const Vec3 weights =
        corner_weights({local_[ids[0]] - start, local_[ids[1]] - start, local_[ids[2]] - start},
                       projection_.perspective ? across : Vec3(0, 0, 1));
    return texel_at(*cut_out_, triangle, weights, palette_).alpha < 128;
}

void Raster::place_vertices(const ChunkMesh& chunk) {
    const Mesh& mesh = *chunk.mesh;
    const Vec3d corner = Vec3d(chunk.origin) - projection_.frame.origin;
    projected_.clear();
    for (const Vec3& position : mesh.positions) {
        // Summed as doubles, so that chunks which share a vertex draw it in the same place.
        local_.push_back(projection_.frame.local(Vec3(corner + Vec3d(position))));
        projected_.push_back(projection_.project(local_.back()));
    }
}

void Raster::draw_surface(const Mesh& mesh, const MeshSurface& surface, std::uint32_t chunk) {
    const std::uint32_t end = (surface.first_index + surface.index_count) / 3;
    for (std::uint32_t triangle = surface.first_index / 3; triangle < end; ++triangle) {
        const std::uint32_t* const ids = &mesh.indices[std::size_t{triangle} * 3];
        const std::array corners{local_[ids[0]], local_[ids[1]], local_[ids[2]]};
        const Fragment fragment{0, chunk, triangle};
        const auto [nearest, farthest] = std::minmax({corners[0].z, corners[1].z, corners[2].z});
        if (!projection_.perspective || nearest >= near_depth) {
            fill(projected_[ids[0]], projected_[ids[1]], projected_[ids[2]], fragment);
        } else if (farthest >= near_depth) {
            draw_clipped(corners, fragment);
        }
    }
}

void Raster::draw_clipped(const std::array<Vec3, 3>& corners, Fragment fragment) {
    std::vector<Vec3> kept;
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const Vec3& here = corners[i];
        const Vec3& next = corners[(i + 1) % corners.size()];
        if (here.z >= near_depth) {
            kept.push_back(projection_.project(here));
        }
        if ((here.z >= near_depth) != (next.z >= near_depth)) {
            const Vec3& front = here.z > next.z ? here : next;
            const Vec3& back = here.z > next.z ? next : here;
            Vec3 crossing = front + (back - front) * ((front.z - near_depth) / (front.z - back.z));
            crossing.z = near_depth;
            kept.push_back(projection_.project(crossing));
        }
    }
    for (std::size_t i = 2; i < kept.size(); ++i) {
        fill(kept[0], kept[i - 1], kept[i], fragment);
    }
}

void Raster::fill(const Vec3& a, const Vec3& b, const Vec3& c, Fragment fragment) {
    const auto [left, right] = pixel_span(a.x, b.x, c.x, projection_.width);
    const auto [top, bottom] = pixel_span(a.y, b.y, c.y, projection_.height);
    for (int row = top; row < bottom; ++row) {
        const float y = static_cast<float>(row) + 0.5F;
        int first = left;
        int end = right;
        if (constexpr int wide = 12; right - left > wide) {
            narrow_to_edge(a, b, row, first, end);
            narrow_to_edge(b, c, row, first, end);
            narrow_to_edge(c, a, row, first, end);
        }
        for (int column = first; column < end; ++column) {
            const float x = static_cast<float>(column) + 0.5F;
            const Vec3 weights{edge_weight(b, c, x, y), edge_weight(c, a, x, y),
                               edge_weight(a, b, x, y)};
            const float area = weights.x + weights.y + weights.z;
            if (weights.x < 0 || weights.y < 0 || weights.z < 0 || !(area > 0)) {
                continue;
            }
            fragment.nearness = glm::dot(weights, Vec3(a.z, b.z, c.z)) / area;
            Fragment& drawn =
                fragments_[static_cast<std::size_t>(row) * projection_.width + column];
            if (fragment.nearness > drawn.nearness &&
                (cut_out_ == nullptr || !is_hole(column, row, fragment.triangle))) {
                drawn = fragment;
            }
        }
    }
}

}  // namespace karst::cli
