// Meshes in other programs' formats.
#pragma once

#include <filesystem>
#include <span>

#include "karst/core/transform.hpp"
#include "karst/formats/file_source.hpp"
#include "karst/formats/palette.hpp"
#include "karst/terrain/update.hpp"

namespace karst {

/// Writes chunks in the order given, as the path's ending says:
///
/// - .obj: world coordinates with six decimals, and normals. It has no instances. A further
///   surface is an object named after its chunk and its layer.
/// - .glb: a node for each chunk. Materials, times any paint, become COLOR_0. They are kept whole
///   in _MATERIAL_INDICES and _MATERIAL_WEIGHTS. An attribute of the surface called "wet" is _WET.
///   Blocks have a primitive for each texture, with their occlusion in COLOR_0. Each instance is a
///   node, named after its layer and its id. A further surface has a node for each chunk, and a
///   material with the colour and the opacity of Palette::material_of_surface().
[[nodiscard]] Result<> save_meshes(std::span<const ChunkMesh> chunks, const Palette& palette,
                                   const std::filesystem::path& path);
/// The same, placed in a scene, as by World::transform. In a .glb that is one node above the rest.
[[nodiscard]] Result<> save_meshes(std::span<const ChunkMesh> chunks, const Palette& palette,
                                   const Transform& placement, const std::filesystem::path& path);

/// All the triangles of an .obj, .gltf or .glb file, placed as its scene places them: with
/// instances, default morph weights and skins. Colours are an OBJ's of its vertices or a glTF's of
/// its materials. An OBJ's u and v are in block_vertices.
[[nodiscard]] Result<Mesh> load_mesh(const std::filesystem::path& path);
[[nodiscard]] Result<Mesh> load_mesh(const FileSource& files, const std::filesystem::path& path);

}  // namespace karst
