#include "karst/mesher/blocky_mesher.hpp"

#include <bit>

#include "core/src/scratch.hpp"
#include "core/src/voxel_range.hpp"
#include "mesher/src/blocky/lowered_faces.hpp"
#include "mesher/src/blocky/mesh_writer.hpp"
#include "mesher/src/blocky/seam_faces.hpp"

namespace karst {
namespace {

using namespace mesher;

struct BlockyWorkspace {
    TypeMasks masks;
    VoxelBuffer spread;
    Levels levels;
    Levels seam_levels;
    CubeFaces faces;
    std::vector<PlacedPart> parts;
};

/// Whether the next part carries on where the row ends. Occlusion would have to be even along it.
bool continues(const PlacedPart& row, const PlacedPart& next) {
    return next.block == row.block + Vec3(row.further_blocks + 1, 0, 0) && next.type == row.type &&
           next.color == row.color && next.occlusion == 0 && row.occlusion == 0;
}

void add_models(const BlockyChunk& chunk, const VoxelBuffer& voxels, const TypeMasks& masks,
                const BlockTable& table, std::vector<PlacedPart>& parts) {
    const int size = voxels.size().x - 2;
    std::array<std::optional<std::size_t>, no_side + 1> last_of_side;
    for (const Vec3i& row : VoxelRange{Vec3i(1), Vec3i(size)}.rows()) {
        for (std::uint64_t left = masks.models[row.y][row.z] & ((std::uint64_t{2} << size) - 2);
             left != 0; left &= left - 1) {
            const Vec3i voxel(std::countr_zero(left), row.y, row.z);
            const std::size_t index = voxels.index(voxel);
            const std::uint16_t type = voxels.type[index];
            for (int side = 0; side <= no_side; ++side) {
                const ModelPart& part = table[type].parts[side];
                const Vec3i front = voxel + outwards(side);
                const bool is_hidden =
                    (side != no_side && (masks.opaque[front.y][front.z] >> front.x & 1U) != 0) ||
                    (part.is_hidden_by_own_type && voxels.type[voxels.index(front)] == type);
                if (is_hidden || part.indices.empty()) {
                    continue;
                }
                const Occlusion occlusion =
                    side != no_side ? occlusion_at(masks.opaque, voxel, side) : 0;
                const PlacedPart placed{voxel - 1, type, side, occlusion, voxels.color[index]};
                std::optional<std::size_t>& last = last_of_side[side];
                if (chunk.merge_faces && !part.stretch.empty() && last &&
                    continues(parts[*last], placed)) {
                    ++parts[*last].further_blocks;
                } else {
                    last = parts.size();
                    parts.push_back(placed);
                }
            }
        }
    }
}

}  // namespace

std::vector<BlockRequest> blocks_to_mesh(const BlockyChunk& chunk) {
    if (!is_meshable(chunk)) {
        return {};
    }
    const int lod = chunk.key.lod;
    const Vec3i origin = chunk.key.origin(chunk.size);
    const ChannelSet channels{.type = true, .color = true};
    std::vector<BlockRequest> requests{
        {origin - (1 << lod), Vec3i(chunk.size + 2), lod, Detail::surface, channels}};
    for (int side = 0; side < no_side; ++side) {
        if (chunk.seams.has(outwards(side))) {
            BlockRequest& layers = requests.emplace_back(
                BlockRequest{origin, Vec3i(2 * chunk.size), lod - 1, Detail::surface, channels});
            layers.origin[side / 2] += (side % 2 * 2 * chunk.size - 1) * (1 << (lod - 1));
            layers.size[side / 2] = 2;
            layers.size.y += side / 2 != 1 && chunk.measure_depths ? 1 : 0;
        }
    }
    return requests;
}

Result<Mesh> mesh_blocky(const BlockyChunk& chunk, std::span<const VoxelBuffer> blocks,
                         const BlockLibrary& library, std::vector<std::uint16_t>* unknown_types) {
    const StandardFloats standard_floats;
    const std::vector<BlockRequest> requests = blocks_to_mesh(chunk);
    KARST_TRY(check(chunk, requests, blocks));
    const BlockTable& table = library.table();
    const int lod = chunk.key.lod;
    const Scratch<BlockyWorkspace> work;
    work->levels.reset(lod);
    work->faces.quads.clear();
    work->faces.cuts.clear();
    work->parts.clear();

    // One type all over shows nothing, unless it is full of holes.
    const VoxelBuffer* voxels = blocks.data();
    const BlockEntry& first = table[voxels->type[0]];
    if (voxels->type.is_uniform() &&
        (first.form_at(lod) == Form::model || first.opacity == Opacity::cutout)) {
        work->spread = *voxels;
        static_cast<void>(work->spread.type.edit());
        voxels = &work->spread;
    }
    if (!voxels->type.is_uniform()) {
        work->masks.classify(*voxels, table, lod, chunk.simd);
        KARST_TRY(work->levels.find(chunk, requests[0], *voxels, work->masks, table));
    }
    std::size_t seam = 0;
    for (int side = 0; side < no_side; ++side) {
        if (chunk.seams.has(outwards(side))) {
            ++seam;
            KARST_TRY(work->seam_levels.find_at_seam(chunk, requests[seam], blocks[seam], blocks[0],
                                                     table));
            add_seam_faces({blocks[0], work->levels, lod},
                           {blocks[seam], work->seam_levels, lod - 1}, table, side, work->faces);
        }
    }
    if (!voxels->type.is_uniform()) {
        add_lowered_faces(chunk, *voxels, work->levels, work->masks, work->faces);
        add_cube_faces(chunk, *voxels, work->masks, work->faces.quads);
        if (work->masks.has_models()) {
            add_models(chunk, *voxels, work->masks, table, work->parts);
        }
        if (unknown_types != nullptr) {
            unknown_types->insert(unknown_types->end(), work->masks.unknown_types.begin(),
                                  work->masks.unknown_types.end());
        }
    }
    return write_mesh(work->faces, work->parts, table, chunk.simd);
}

}  // namespace karst
