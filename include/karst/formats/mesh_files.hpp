// Meshes in other programs' formats.
#pragma once

#include <filesystem>
#include <span>

#include "karst/formats/palette.hpp"
#include "karst/terrain/update.hpp"

namespace karst {

/// Writes chunks in the order given, as the path's ending says:
///
/// - .obj: world coordinates with six decimals, and normals.
/// - .glb: a node for each chunk. Materials become COLOR_0, and are kept whole in the attributes
///   _MATERIAL_INDICES and _MATERIAL_WEIGHTS.
[[nodiscard]] Result<> save_meshes(std::span<const ChunkMesh> chunks, const Palette& palette,
                                   const std::filesystem::path& path);

/// All the triangles of an .obj, .gltf or .glb file, placed as its scene places them. Only
/// positions and indices are read, which is what MeshShape::bake() needs.
[[nodiscard]] Result<Mesh> load_mesh(const std::filesystem::path& path);

}  // namespace karst
