// One chunk, from its voxels to its mesh.
#pragma once

#include <atomic>
#include <chrono>

#include "karst/terrain/mesh_settings.hpp"
#include "streaming/src/planner.hpp"
#include "world/src/world_state.hpp"

namespace karst::terrain {

struct Recipe {
    world::Purpose purpose = world::Purpose::drawing;
    decltype(CollisionSettings::cook) cook;
    MeshSettings meshes;
};

[[nodiscard]] Recipe recipe_for(const MeshSettings& settings);
[[nodiscard]] Recipe recipe_for(const CollisionSettings& settings);

struct Job {
    streaming::PlannedChunk chunk;
    std::shared_ptr<const std::atomic<bool>> cancelled;
};

struct Contents {
    ChunkMesh shown;  ///< Its mesh is null if the chunk holds nothing.
    std::vector<std::uint16_t> unknown_types;
    /// Empty if the chunk gets no detail texture. It holds all that it needs, the world as it was
    /// too, and throws nothing. Any thread may call it. It gives null if it is cancelled.
    std::function<Result<std::shared_ptr<const DetailTexture>>(const std::atomic<bool>& cancelled)>
        bake_detail;
};

struct BuildReport {
    Contents contents;  ///< Nothing if the job was cancelled.
    std::optional<Error> error;
    std::chrono::duration<double> generating{0};
    std::chrono::duration<double> meshing{0};
};

[[nodiscard]] BuildReport build_chunk(const std::shared_ptr<const world::WorldState>& world,
                                      const Job& job, int chunk_size, const Recipe& recipe = {});

}  // namespace karst::terrain
