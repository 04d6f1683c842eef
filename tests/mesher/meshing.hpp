// Meshing a generator without a terrain.
#pragma once

#include "karst/generators/generator.hpp"
#include "karst/mesher/smooth_mesher.hpp"
#include "support/results.hpp"

namespace karst::test {

inline Mesh mesh_of(const Generator& generator, const SmoothChunk& chunk) {
    std::vector<VoxelBuffer> blocks;
    for (const BlockRequest& request : blocks_to_mesh(chunk)) {
        generator.generate(request, blocks.emplace_back());
    }
    return must(mesh_smooth(chunk, blocks));
}

}  // namespace karst::test
