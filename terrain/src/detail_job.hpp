// A chunk's detail texture, to be baked later than its mesh.
#pragma once

#include <atomic>

#include "karst/terrain/mesh_settings.hpp"
#include "world/src/world_state.hpp"

namespace karst::terrain {

/// 0 if chunks of that LOD get no texture.
[[nodiscard]] int texels_per_cell(const DetailSettings& settings, int lod);

struct DetailJob {
    std::shared_ptr<const world::WorldState> world;
    std::shared_ptr<const Mesh> mesh;
    SmoothChunk chunk;
    int texels_per_cell = 0;

    /// Null if it is cancelled.
    Result<std::shared_ptr<const DetailTexture>> operator()(
        const std::atomic<bool>& cancelled) const;
};

}  // namespace karst::terrain
