// Meshing takes three steps, which all work on a Surface:
//
// 1. RegularCells contours the cells that touch no finer chunk, by marching cubes.
// 2. TransitionCells contours the rest, with the finer lattice's samples on the sides that touch.
// 3. Surface::finish() computes the vertices. Until then, one is only the name of a lattice edge.
#include "karst/mesher/smooth_mesher.hpp"

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "mesher/src/smooth/transition_cells.hpp"

namespace karst {
namespace {

struct Workspace {
    mesher::RegularCells regular;
    mesher::Surface surface;
    std::vector<mesher::Grid> grids;
    VoxelBuffer spread;
};

/// Whether any voxel has other than the default value in a channel.
template <class T>
bool is_painted(std::span<const VoxelBuffer> blocks, Channel<T> VoxelBuffer::*channel) {
    const auto differs = [](const T& value) { return value != T{}; };
    return std::any_of(blocks.begin(), blocks.end(), [&](const VoxelBuffer& voxels) {
        const std::span<const T> values = (voxels.*channel).array();
        return differs((voxels.*channel)[0]) || std::any_of(values.begin(), values.end(), differs);
    });
}

/// The channels that the vertices get besides their positions and normals.
ChannelSet vertex_channels(const SmoothChunk& chunk, std::span<const VoxelBuffer> blocks) {
    ChannelSet channels{.materials = chunk.materials,
                        .color = is_painted(blocks, &VoxelBuffer::color)};
    if (!channels.materials && chunk.materials_if_painted) {
        channels.materials = channels.color || is_painted(blocks, &VoxelBuffer::materials);
    }
    return channels;
}

}  // namespace

std::vector<BlockRequest> blocks_to_mesh(const SmoothChunk& chunk) {
    const int lod = chunk.key.lod;
    if (!mesher::is_meshable(chunk)) {
        return {};
    }
    const Vec3i origin = chunk.key.origin(chunk.size);
    const ChannelSet channels{
        .sdf = true, .materials = chunk.materials || chunk.materials_if_painted, .color = true};
    std::vector<BlockRequest> requests{
        {origin - (1 << lod), Vec3i(chunk.size + 3), lod, Detail::surface, channels}};
    const mesher::SeamLayout layout(chunk.seams, chunk.size);
    for (const mesher::SeamLayout::Patch& patch : layout.patches()) {
        requests.push_back({origin + patch.block_origin() * (1 << (lod - 1)), patch.block_size(),
                            lod - 1, Detail::surface, channels});
    }
    for (const Vec3i& corner : layout.lone_corners()) {
        requests.push_back({origin + corner * (1 << (lod - 1)),
                            Vec3i(1),
                            lod - 1,
                            Detail::surface,
                            {.sdf = true}});
    }
    return requests;
}

Result<Mesh> mesh_smooth(const SmoothChunk& chunk, std::span<const VoxelBuffer> blocks) {
    const StandardFloats standard_floats;
    const std::vector<BlockRequest> requests = blocks_to_mesh(chunk);
    KARST_TRY(mesher::check(chunk, requests, blocks));

    const Scratch<Workspace> work;
    work->surface.clear();
    work->grids.clear();
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        work->grids.push_back({&blocks[i], Vec3(requests[i].origin - chunk.key.origin(chunk.size)),
                               static_cast<float>(1 << requests[i].lod)});
    }
    const mesher::Kernels kernels = mesher::kernels_for(chunk.simd);
    const mesher::SeamLayout layout(chunk.seams, chunk.size);
    work->surface.seam_signs.find(layout, blocks);
    if (blocks[0].sdf.is_uniform() && !work->surface.seam_signs.points().empty()) {
        work->spread = blocks[0];
        static_cast<void>(work->spread.sdf.edit());
        work->grids[0].voxels = &work->spread;
    }
    mesher::CellSet transitions{};
    work->regular.contour(*work->grids[0].voxels, layout, kernels, work->surface, transitions);
    if (!chunk.seams.empty()) {
        mesher::TransitionCells(work->grids, layout, work->regular, work->surface)
            .contour(transitions);
    }
    return work->surface.finish(
        work->grids, vertex_channels(chunk, blocks.first(1 + layout.patches().size())), kernels);
}

}  // namespace karst
