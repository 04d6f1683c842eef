// The formats behind save_meshes() and load_mesh().
#pragma once

#include <ostream>

#include "karst/formats/mesh_files.hpp"

namespace karst::formats {

/// Such as "lod2_-1_0_3".
[[nodiscard]] std::string chunk_name(const ChunkKey& key);

void write_obj(std::span<const ChunkMesh> chunks, const Palette& palette,
               const Transform& placement, std::ostream& file);

[[nodiscard]] Result<> check_fits_glb(std::span<const ChunkMesh> chunks,
                                      const Transform& placement);
void write_glb(std::span<const ChunkMesh> chunks, const Palette& palette,
               const Transform& placement, std::ostream& file);

[[nodiscard]] Result<Mesh> read_obj(std::string_view bytes);

/// Buffers in other files are looked for in `folder`.
[[nodiscard]] Result<Mesh> read_gltf(std::string_view bytes, const FileSource& files,
                                     const std::filesystem::path& folder);

}  // namespace karst::formats
