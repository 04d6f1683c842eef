// The meshers take a chunk at a time, so the buffer is meshed in chunks, and those are joined.
#include "world/src/piece_mesh.hpp"

#include <map>

#include "core/src/channels.hpp"
#include "core/src/fail.hpp"
#include "karst/mesher/blocky_mesher.hpp"
#include "karst/mesher/smooth_mesher.hpp"

namespace karst::world {
namespace {

constexpr int largest_piece_chunk = 32;

class MeshJoiner {
public:
    void add(const Mesh& part, const Vec3& offset) {
        const auto first = static_cast<std::uint32_t>(joined_.positions.size());
        for (const Vec3& position : part.positions) {
            joined_.positions.push_back(position + offset);
        }
        append(joined_.normals, part.normals, first);
        append(joined_.materials, part.materials, first);
        append(joined_.colors, part.colors, first);
        append(joined_.block_vertices, part.block_vertices, first);
        const auto count = static_cast<std::uint32_t>(part.indices.size());
        const std::vector<MeshSurface> whole{{0, 0, count}};
        for (const MeshSurface& surface : part.surfaces.empty() ? whole : part.surfaces) {
            for (std::uint32_t i = 0; i < surface.index_count; ++i) {
                indices_[surface.material].push_back(first + part.indices[surface.first_index + i]);
            }
        }
    }

    [[nodiscard]] Mesh finish() {
        const std::size_t count = joined_.positions.size();
        joined_.materials.resize(joined_.materials.empty() ? 0 : count);
        joined_.colors.resize(joined_.colors.empty() ? 0 : count);
        for (const auto& [material, indices] : indices_) {
            if (!joined_.block_vertices.empty()) {
                joined_.surfaces.push_back({material,
                                            static_cast<std::uint32_t>(joined_.indices.size()),
                                            static_cast<std::uint32_t>(indices.size())});
            }
            joined_.indices.insert(joined_.indices.end(), indices.begin(), indices.end());
        }
        return std::move(joined_);
    }

private:
    /// Earlier parts may have lacked these values, and get the defaults.
    template <class T>
    static void append(std::vector<T>& all, const std::vector<T>& more, std::size_t first) {
        if (!more.empty()) {
            all.resize(first);
            all.insert(all.end(), more.begin(), more.end());
        }
    }

    Mesh joined_;
    std::map<std::uint32_t, std::vector<std::uint32_t>> indices_;  ///< By material.
};

/// With no seams, a mesher reads one block.
template <class Chunk>
std::vector<VoxelBuffer> voxels_of(const Chunk& chunk, const VoxelBuffer& voxels) {
    const BlockRequest request = blocks_to_mesh(chunk).front();
    std::vector<VoxelBuffer> blocks(1, VoxelBuffer(request.size));
    const VoxelRange part = VoxelRange::of_size(request.size).moved(request.origin) &
                            VoxelRange::of_size(voxels.size());
    copy_voxels(voxels, part.first, part.size(), blocks[0], part.first - request.origin,
                ChannelSet::all());
    return blocks;
}

}  // namespace

Result<Mesh> mesh_piece(const WorldState& world, const VoxelBuffer& voxels) {
    // Most pieces are crumbs, and a small chunk is quick.
    const Vec3i extent = voxels.size();
    const int size = std::min(std::max({extent.x, extent.y, extent.z}), largest_piece_chunk);
    MeshJoiner joiner;
    for (const Vec3i& index : VoxelRange{Vec3i(0), (extent - 1) / size}) {
        const SmoothChunk smooth{{index}, size, {}, world.channels.materials, world.simd, true};
        const BlockyChunk blocky{{index}, size, {}, world.drawing.merge_faces, world.simd};
        const BlockLibrary* const blocks = world.drawing.blocks.get();
        KARST_ASSIGN(const Mesh part, blocks != nullptr
                                          ? mesh_blocky(blocky, voxels_of(blocky, voxels), *blocks)
                                          : mesh_smooth(smooth, voxels_of(smooth, voxels)));
        joiner.add(part, index * size);
    }
    return joiner.finish();
}

}  // namespace karst::world
