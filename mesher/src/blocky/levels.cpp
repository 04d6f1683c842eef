#include "mesher/src/blocky/levels.hpp"

#include <bit>

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"

namespace karst::mesher {

void Levels::reset(int lod) {
    lod_ = lod;
    full_ = static_cast<float>(1 << lod);
    surface_.clear();
    lowered_.clear();
}

Result<> Levels::find(const BlockyChunk& chunk, const BlockRequest& request,
                      const VoxelBuffer& voxels, const TypeMasks& masks, const BlockTable& table) {
    reset(request.lod);
    const bool may_lower = table.has_surface_drops || (lod_ > 0 && chunk.measure_depths);
    if (!may_lower || !masks.has_transparent()) {
        return {};
    }
    const Vec3i size = voxels.size();
    // The masks compare only the chunk's own voxels with those above them.
    const std::uint64_t margin = 1U | std::uint64_t{1} << (size.x - 1);
    for (const Vec3i& row : VoxelRange{{0, 1, 0}, size - Vec3i(1, 2, 1)}.rows()) {
        const std::uint64_t covered =
            row.z + 1 < size.z ? masks.same_as_next[1][row.y][row.z] & ~margin : 0;
        for (std::uint64_t left = masks.transparent[row.y][row.z] & ~covered; left != 0;
             left &= left - 1) {
            const Vec3i voxel(std::countr_zero(left), row.y, row.z);
            const std::uint16_t type = voxels.type[voxels.index(voxel)];
            consider(request.position(voxel), type,
                     voxels.type[voxels.index(voxel + Vec3i(0, 1, 0))], table[type]);
        }
    }
    return measure(chunk, request, voxels, table);
}

Result<> Levels::find_at_seam(const BlockyChunk& chunk, const BlockRequest& request,
                              const VoxelBuffer& fine, const VoxelBuffer& coarse,
                              const BlockTable& table) {
    reset(request.lod);
    const bool may_lower = table.has_surface_drops || (lod_ > 0 && chunk.measure_depths);
    if (!may_lower || (fine.type.is_uniform() && !table[fine.type[0]].is_clear_cube_at(lod_))) {
        return {};
    }
    const Vec3i size = fine.size();
    const Vec3i coarse_origin = chunk.key.origin(chunk.size) - (1 << chunk.key.lod);
    // A top row that lies above the chunk only tells what covers the row below.
    const int height = size.y == 2 * chunk.size ? size.y : size.y - 1;
    for (const Vec3i& row : VoxelRange::of_size({size.x, height, size.z}).rows()) {
        const std::size_t first = fine.index(row);
        for (int x = 0; x < size.x; ++x) {
            const std::uint16_t type = fine.type[first + x];
            if (type == 0 || table[type].opacity != Opacity::transparent) {
                continue;
            }
            const Vec3i above(x, row.y + 1, row.z);
            // Above the finer layers, the coarse block stands in for them.
            const std::uint16_t type_above =
                above.y < size.y ? fine.type[fine.index(above)]
                                 : coarse.type[coarse.index(
                                       (request.position(above) - coarse_origin) >> chunk.key.lod)];
            consider(request.position({x, row.y, row.z}), type, type_above, table[type]);
        }
    }
    return measure(chunk, request, fine, table);
}

/// Glass with something on it stays full, or a window would open.
void Levels::consider(const Vec3i& position, std::uint16_t type, std::uint16_t above,
                      const BlockEntry& entry) {
    if (above != type && entry.is_clear_cube_at(lod_) && (above == 0 || entry.is_liquid())) {
        surface_.push_back({position, type, 1 << lod_});
    }
}

Result<> Levels::measure(const BlockyChunk& chunk, const BlockRequest& request,
                         const VoxelBuffer& voxels, const BlockTable& table) {
    if (lod_ > 0 && chunk.measure_depths && !surface_.empty()) {
        KARST_TRY(without_exceptions([&] { return chunk.measure_depths(lod_, surface_); }));
    }
    for (const SurfaceBlock& block : surface_) {
        const Vec3i voxel = (block.position - request.origin) >> lod_;
        if (block.depth < 1 || block.depth > 1 << lod_ ||
            voxel != glm::clamp(voxel, Vec3i(0), voxels.size() - 1)) {
            return fail("measure_depths moved a block or gave it a depth outside 1 to ", 1 << lod_,
                        "; only lower the depths");
        }
        const float height = static_cast<float>(block.depth) - table[block.type].surface_drop;
        if (height < full_) {
            if (lowered_.empty()) {
                heights_.assign(voxels.voxel_count(), full_);
            }
            lowered_.push_back(voxel);
            heights_[voxels.index(voxel)] = height;
        }
    }
    return {};
}

}  // namespace karst::mesher
