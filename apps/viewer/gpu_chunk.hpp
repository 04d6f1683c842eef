// One chunk's buffers and textures on the GPU, as the shaders of shaders/ read them.
#pragma once

#include <list>
#include <optional>

#include "karst/formats/palette.hpp"
#include "karst/terrain/update.hpp"
#include "viewer/gl.hpp"

namespace karst::viewer {

/// A packed mesh, for smooth.vert or blocky.vert.
class GpuGround {
public:
    explicit GpuGround(const PackedMesh& packed);

    [[nodiscard]] bool is_blocky() const { return layout_.block_offset.has_value(); }
    [[nodiscard]] const std::vector<PackedPart>& parts() const { return layout_.parts; }

    /// Before its parts are drawn.
    void bind(const Program& program) const;
    static void draw(const PackedPart& part);

private:
    PackedLayout layout_;
    Geometry geometry_;
};

/// The instances of one layer, for model.vert.
class GpuInstances {
public:
    GpuInstances(const Mesh& model, std::span<const Instance> instances, const Vec3i& origin);

    void draw() const;

private:
    Geometry geometry_;
    GLsizei index_count_;
    GLsizei instance_count_;
};

/// A detail texture, for smooth.frag.
class GpuDetail {
public:
    /// `origin` is that of the chunk that it was baked for.
    GpuDetail(const DetailTexture& texture, const Vec3i& origin);

    /// For that chunk, or for one inside it.
    void bind(const Program& program, const Vec3i& chunk_origin) const;

private:
    Vec3i origin_;
    float brick_size_;
    int tile_size_;
    bool has_materials_;
    std::list<GpuTexture> images_;
};

/// A chunk's part of a further surface, for smooth.vert and surface.frag.
struct GpuSurface {
    GpuSurface(const PackedMesh& packed, const Material& material)
        : mesh(packed), color(material.color, material.opacity) {}

    GpuGround mesh;
    glm::vec4 color;
};

struct GpuChunk {
    /// The chunk must be packed.
    GpuChunk(const ChunkMesh& chunk, const Palette& palette);

    ChunkKey key;
    Vec3i origin;
    Box bounds;  ///< In the world, with the surfaces and the instances.
    std::optional<GpuGround> ground;
    std::list<GpuSurface> surfaces;
    std::list<GpuInstances> instances;
};

}  // namespace karst::viewer
