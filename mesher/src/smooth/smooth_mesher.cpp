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
};

}  // namespace

std::vector<BlockRequest> blocks_to_mesh(const SmoothChunk& chunk) {
    const int lod = chunk.key.lod;
    if (!mesher::is_meshable(chunk)) {
        return {};
    }
    const Vec3i origin = chunk.key.origin(chunk.size);
    const ChannelSet channels{.sdf = true, .materials = chunk.materials, .color = true};
    std::vector<BlockRequest> requests{
        {origin - (1 << lod), Vec3i(chunk.size + 3), lod, Detail::surface, channels}};
    const mesher::SeamLayout layout(chunk.seams, chunk.size);
    for (const mesher::SeamLayout::Patch& patch : layout.patches()) {
        requests.push_back({origin + patch.block_origin() * (1 << (lod - 1)), patch.block_size(),
                            lod - 1, Detail::surface, channels});
    }
    return requests;
}

Result<Mesh> mesh_smooth(const SmoothChunk& chunk, std::span<const VoxelBuffer> blocks) {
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
    mesher::CellSet transitions{};
    work->regular.contour(blocks[0], layout, kernels, work->surface, transitions);
    if (!chunk.seams.empty()) {
        mesher::TransitionCells(work->grids, layout, work->regular, work->surface)
            .contour(transitions);
    }
    return work->surface.finish(work->grids, chunk.materials, kernels);
}

}  // namespace karst
