// One chunk, from its generator to its mesh.
#pragma once

#include <chrono>

#include "karst/generators/generator.hpp"
#include "terrain/schedule.hpp"

namespace karst::terrain {

struct BuildReport {
    std::shared_ptr<const Mesh> mesh;  ///< Null if there is no surface, or the job was cancelled.
    std::optional<Error> error;
    std::chrono::duration<double> generating{0};
    std::chrono::duration<double> meshing{0};
};

/// Neither of these lets an exception from the generator out.
[[nodiscard]] BuildReport build_chunk(const Generator& generator, const Job& job, int chunk_size);

/// Whether the generator's bounds prove that no surface passes through a box.
[[nodiscard]] bool is_vacant(const Generator* generator, const Box& box);

}  // namespace karst::terrain
