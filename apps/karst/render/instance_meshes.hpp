// Instances as plain triangles.
#pragma once

#include "karst/formats/palette.hpp"
#include "karst/terrain/update.hpp"

namespace karst::cli {

/// The chunks, and after them, for each one that has instances, a mesh of them all.
[[nodiscard]] std::vector<ChunkMesh> with_instances(std::span<const ChunkMesh> chunks,
                                                    const Palette& palette);

}  // namespace karst::cli
