// Instances and further surfaces as plain triangles.
#pragma once

#include "karst/formats/palette.hpp"
#include "karst/terrain/update.hpp"

namespace karst::cli {

/// The chunks, and after them, for each one that has instances, a mesh of them all.
[[nodiscard]] std::vector<ChunkMesh> with_instances(std::span<const ChunkMesh> chunks,
                                                    const Palette& palette);

/// The chunks' further surfaces, each as if it were the ground of a chunk.
struct FurtherSurfaces {
    std::vector<ChunkMesh> meshes;
    std::vector<Material> materials;  ///< One for each of those.
};

[[nodiscard]] FurtherSurfaces further_surfaces_of(std::span<const ChunkMesh> chunks,
                                                  const Palette& palette);

}  // namespace karst::cli
