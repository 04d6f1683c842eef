// A chunk in Godot's own formats. The workers make it, so the main thread only passes it on.
//
// All positions are relative to the chunk's anchor: the nearest multiple of 4,096 voxels. Karst's
// textures repeat at that distance. So a shader can take VERTEX as the place of a texture, needs no
// uniform for each chunk, and keeps its precision far from the origin.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/terrain/chunk_mesh.hpp"

namespace karst::godot {

struct CookedChunk {
    struct Surface {
        std::uint32_t material = 0;  ///< As in PackedPart, or a further surface's layer.
        Variant data;                ///< For RenderingServer.mesh_add_surface().
        bool is_further = false;
    };

    /// The instances of one layer.
    struct Batch {
        std::uint32_t layer = 0;
        std::size_t count = 0;
        Variant
            buffer;  ///< For RenderingServer.multimesh_set_buffer(), with colours and custom data.
    };

    Vec3i anchor{0};
    Aabb bounds;  ///< Of the surfaces.
    std::vector<Surface> surfaces;
    std::vector<Batch> batches;
};

[[nodiscard]] Vec3i anchor_near(const Vec3i& origin);

/// The chunk must be packed, with clockwise triangles. Thread-safe.
[[nodiscard]] std::shared_ptr<CookedChunk> cook_for_drawing(const ChunkMesh& chunk);

}  // namespace karst::godot
