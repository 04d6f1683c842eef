// A further surface is contoured like smooth ground, on the chunk's own lattice and with its seams,
// so it has no cracks between LODs either. Most of a sea lies under the land, so the triangles are
// then dropped that only pass through cells which are wholly inside the ground. The mesh so ends
// less than a cell behind the shore, where the ground hides its edge.
//
// At the world's bounds it is cut off, and gets no wall: that would lie in the ground's own wall.
#include "terrain/src/further_surfaces.hpp"

#include <glm/geometric.hpp>

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "karst/mesher/simplify.hpp"

namespace karst::terrain {
namespace {

/// The triangles that have an area and may be seen, with only the vertices that they use.
Mesh visible_part(const Mesh& whole, const OpenCells& open) {
    constexpr std::uint32_t unused = ~0U;
    std::vector<std::uint32_t> new_indices(whole.positions.size(), unused);
    Mesh part;
    for (std::size_t first = 0; first < whole.indices.size(); first += 3) {
        const std::span<const std::uint32_t> corners = std::span(whole.indices).subspan(first, 3);
        const Vec3d a = whole.positions[corners[0]];
        const Vec3d b = whole.positions[corners[1]];
        const Vec3d c = whole.positions[corners[2]];
        if (glm::cross(b - a, c - a) == Vec3d(0) ||
            !open.any_in(Box{a, a}.joined({b, b}).joined({c, c}))) {
            continue;
        }
        for (const std::uint32_t corner : corners) {
            if (new_indices[corner] == unused) {
                new_indices[corner] = static_cast<std::uint32_t>(part.positions.size());
                part.positions.push_back(whole.positions[corner]);
                part.normals.push_back(whole.normals[corner]);
            }
            part.indices.push_back(new_indices[corner]);
        }
    }
    return part;
}

/// Drops the triangles outside a box, and moves the outer corners of the others onto its sides.
void cut_off_outside(const Box& box, Mesh& mesh) {
    std::vector<std::uint32_t> kept;
    for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
        const std::span<const std::uint32_t> corners = std::span(mesh.indices).subspan(first, 3);
        const Vec3d a = mesh.positions[corners[0]];
        const Vec3d b = mesh.positions[corners[1]];
        const Vec3d c = mesh.positions[corners[2]];
        if (box.intersects(Box{a, a}.joined({b, b}).joined({c, c}))) {
            kept.insert(kept.end(), corners.begin(), corners.end());
        }
    }
    mesh.indices = std::move(kept);
    for (Vec3& position : mesh.positions) {
        position = glm::clamp(Vec3d(position), box.min, box.max);
    }
}

}  // namespace

OpenCells::OpenCells(const SmoothChunk& chunk, const BlockLibrary* library,
                     std::span<const BlockRequest> requests, std::span<const VoxelBuffer> blocks)
    : origin_(chunk.key.origin(chunk.size)),
      lod_(chunk.key.lod),
      cells_(VoxelRange::of_size(Vec3i(chunk.size))) {
    KARST_ASSERT(chunk.size <= side && !blocks.empty() && requests.size() == blocks.size());
    if (library != nullptr) {
        open_clear_blocks(*library, requests[0], blocks[0]);
        return;
    }
    // The finer voxels on a seam shape the ground too.
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        open_round_air(requests[i], blocks[i]);
    }
}

std::size_t OpenCells::index_of(const Vec3i& cell) {
    return (static_cast<std::size_t>(cell.y) * side + cell.z) * side + cell.x;
}

void OpenCells::open_round_air(const BlockRequest& request, const VoxelBuffer& voxels) {
    if (voxels.sdf.is_uniform() && is_matter(voxels.sdf[0])) {
        return;
    }
    if (voxels.sdf.is_uniform() && request.lod == lod_) {
        open_.set();
        return;
    }
    for (const Vec3i& voxel : VoxelRange::of_size(request.size)) {
        if (is_matter(voxels.sdf[voxels.index(voxel)])) {
            continue;
        }
        const Vec3i at = request.position(voxel) - origin_;
        const VoxelRange touching = VoxelRange{at - 1, at}.cubes(lod_) & cells_;
        for (const Vec3i& cell : touching) {
            open_[index_of(cell)] = true;
        }
    }
}

void OpenCells::open_clear_blocks(const BlockLibrary& library, const BlockRequest& request,
                                  const VoxelBuffer& voxels) {
    KARST_ASSERT(request.lod == lod_);
    const Vec3i margin = (origin_ - request.origin) >> lod_;
    for (const Vec3i& cell : cells_) {
        const std::uint16_t type = voxels.type[voxels.index(cell + margin)];
        open_[index_of(cell)] = type == 0 || !library.are_opaque_cubes(type, type);
    }
}

bool OpenCells::any_in(const Box& box) const {
    const double width = 1 << lod_;
    const Vec3i low(glm::floor(box.min / width));
    const Vec3i high(glm::ceil(box.max / width) - 1.0);
    // A box that is flat and lies between two layers of cells is in both.
    const VoxelRange holding = VoxelRange{glm::min(low, high), glm::max(low, high)} & cells_;
    for (const Vec3i& cell : holding) {
        if (open_[index_of(cell)]) {
            return true;
        }
    }
    return false;
}

Result<Mesh> mesh_further_surface(const world::WorldState& world, std::size_t layer,
                                  SmoothChunk chunk, const OpenCells& open, float simplify) {
    chunk.materials = false;
    chunk.materials_if_painted = false;
    const std::vector<BlockRequest> requests = blocks_to_mesh(chunk);
    const Scratch<std::vector<VoxelBuffer>> blocks;
    blocks->resize(std::max(blocks->size(), requests.size()));
    for (std::size_t i = 0; i < requests.size(); ++i) {
        world.drawing.surfaces[layer]->generate(requests[i], (*blocks)[i]);
    }
    KARST_ASSIGN(Mesh mesh, mesh_smooth(chunk, std::span(*blocks).first(requests.size())));

    // Only a triangle within one cell can have its corners moved without folding over another.
    const Box space = chunk.key.bounds(chunk.size);
    if (world.bounds && world.bounds->cuts(space)) {
        const Box& bounds = world.bounds->box();
        cut_off_outside({bounds.min - space.min, bounds.max - space.min}, mesh);
    } else if (simplify > 0) {
        KARST_ASSIGN(mesh, simplify_mesh(mesh, chunk, simplify));
    }
    return visible_part(mesh, open);
}

}  // namespace karst::terrain
