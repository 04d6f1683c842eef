// What both meshers demand of their input.
#pragma once

#include <algorithm>
#include <span>

#include "core/src/fail.hpp"
#include "karst/core/block_request.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst::mesher {

inline constexpr int max_chunk_size = 32;

template <class Chunk>
[[nodiscard]] bool is_meshable(const Chunk& chunk) {
    return chunk.size >= 1 && chunk.size <= max_chunk_size && chunk.key.lod < max_view_lod_count &&
           chunk.key.lod >= (chunk.seams.empty() ? 0 : 1);
}

template <class Chunk>
[[nodiscard]] Result<> check_chunk(const Chunk& chunk) {
    if (!is_meshable(chunk)) {
        return fail("cannot mesh a chunk of size ", chunk.size, " at LOD ", chunk.key.lod,
                    "; use a size from 1 to ", max_chunk_size, ", a LOD from 0 to ",
                    max_view_lod_count - 1, ", and no seams at LOD 0");
    }
    return {};
}

template <class Chunk>
[[nodiscard]] Result<> check(const Chunk& chunk, std::span<const BlockRequest> requests,
                             std::span<const VoxelBuffer> blocks) {
    KARST_TRY(check_chunk(chunk));
    const auto fits = [](const BlockRequest& request, const VoxelBuffer& block) {
        return request.size == block.size();
    };
    if (!std::equal(requests.begin(), requests.end(), blocks.begin(), blocks.end(), fits)) {
        return fail("the voxels do not fit the chunk; pass one buffer for each of the ",
                    requests.size(), " blocks that blocks_to_mesh() lists, of that block's size");
    }
    return {};
}

}  // namespace karst::mesher
