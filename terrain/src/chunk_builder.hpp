// One chunk, from its voxels to its mesh.
#pragma once

#include <chrono>

#include "karst/terrain/settings.hpp"
#include "terrain/src/schedule.hpp"
#include "world/src/world_state.hpp"

namespace karst::terrain {

struct Recipe {
    Purpose purpose = Purpose::drawing;
    decltype(CollisionSettings::cook) cook;
};

struct BuildReport {
    Contents contents;  ///< Nothing if the job was cancelled.
    std::optional<Error> error;
    std::chrono::duration<double> generating{0};
    std::chrono::duration<double> meshing{0};
};

[[nodiscard]] BuildReport build_chunk(const WorldState& world, const Job& job, int chunk_size,
                                      const Recipe& recipe = {});

}  // namespace karst::terrain
