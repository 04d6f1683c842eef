// One chunk, from its voxels to its mesh.
#pragma once

#include <chrono>

#include "terrain/schedule.hpp"
#include "terrain/world/world_state.hpp"

namespace karst::terrain {

struct BuildReport {
    std::shared_ptr<const Mesh> mesh;  ///< Null if there is no surface, or the job was cancelled.
    std::optional<Error> error;
    std::chrono::duration<double> generating{0};
    std::chrono::duration<double> meshing{0};
};

[[nodiscard]] BuildReport build_chunk(const WorldState& world, const Job& job, int chunk_size);

}  // namespace karst::terrain
