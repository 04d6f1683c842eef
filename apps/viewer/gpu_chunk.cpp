#include "viewer/gpu_chunk.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <map>

namespace karst::viewer {
namespace {

// The locations in smooth.vert and blocky.vert.
constexpr GLuint vertex_location = 0;
constexpr GLuint color_location = 1;
constexpr GLuint block_location = 2;
constexpr GLuint indices_location = 2;
constexpr GLuint weights_location = 3;

struct ModelVertex {
    Vec3 position;
    Vec3 color;
    Vec3 normal;
};

struct Placement {
    Vec3 position;
    std::array<float, 4> rotation;
    Vec3 scale;
};

/// Holds the instances, however they are turned.
Box bounds_of(const Mesh& model, std::span<const Instance> instances) {
    const Box unplaced = model.bounds();
    const Vec3d farthest = glm::max(glm::abs(unplaced.min), glm::abs(unplaced.max));
    Box box{instances.front().position, instances.front().position};
    for (const Instance& instance : instances) {
        const double reach = glm::length(farthest * Vec3d(instance.scale));
        box = box.joined({instance.position - reach, instance.position + reach});
    }
    return box;
}

}  // namespace

GpuGround::GpuGround(const PackedMesh& packed) : layout_(packed.layout) {
    std::vector<Input> inputs{{vertex_location, 4, GL_UNSIGNED_SHORT, 0, true}};
    if (layout_.color_offset) {
        inputs.push_back({color_location, 4, GL_UNSIGNED_BYTE, *layout_.color_offset});
    }
    if (layout_.block_offset) {
        inputs.push_back({block_location, 4, GL_UNSIGNED_SHORT, *layout_.block_offset, true});
    } else if (layout_.materials_offset) {
        inputs.push_back({indices_location, 4, GL_UNSIGNED_BYTE, *layout_.materials_offset, true});
        inputs.push_back({weights_location, 4, GL_UNSIGNED_BYTE,
                          *layout_.materials_offset + offsetof(MaterialBlend, weights)});
    }
    geometry_.add_inputs(packed.buffers.vertices, layout_.stride, inputs);
    geometry_.add_indices<std::uint16_t>(packed.buffers.indices);
}

void GpuGround::bind(const Program& program) const {
    geometry_.bind();
    program.set("position_scale", layout_.position_scale);
    program.set("position_bias", layout_.position_bias);
    program.set("uv_scale", layout_.uv_scale);
    // What the vertices lack, the shader reads from these. A vertex array does not keep them.
    glVertexAttrib4f(color_location, 1, 1, 1, 1);
    glVertexAttribI4ui(indices_location, 0, 0, 0, 0);
    glVertexAttrib4f(weights_location, 1, 0, 0, 0);
}

void GpuGround::draw(const PackedPart& part) {
    glDrawElementsBaseVertex(GL_TRIANGLES, static_cast<GLsizei>(part.index_count),
                             GL_UNSIGNED_SHORT,
                             buffer_offset(part.first_index * sizeof(std::uint16_t)),
                             static_cast<GLint>(part.base_vertex));
}

GpuInstances::GpuInstances(const Mesh& model, std::span<const Instance> instances,
                           const Vec3i& origin)
    : index_count_(static_cast<GLsizei>(model.indices.size())),
      instance_count_(static_cast<GLsizei>(instances.size())) {
    std::vector<ModelVertex> vertices;
    for (std::size_t i = 0; i < model.positions.size(); ++i) {
        const Color color = model.colors.empty() ? Color{} : model.colors[i];
        vertices.push_back({model.positions[i], to_linear(color), model.normals[i]});
    }
    std::vector<Placement> placements;
    for (const Instance& instance : instances) {
        placements.push_back(
            {instance.position - Vec3d(origin), instance.rotation, instance.scale});
    }
    geometry_.add_inputs<ModelVertex>(vertices, {{0, 3, GL_FLOAT, offsetof(ModelVertex, position)},
                                                 {1, 3, GL_FLOAT, offsetof(ModelVertex, color)},
                                                 {2, 3, GL_FLOAT, offsetof(ModelVertex, normal)}});
    geometry_.add_inputs<Placement>(placements,
                                    {{3, 3, GL_FLOAT, offsetof(Placement, position)},
                                     {4, 4, GL_FLOAT, offsetof(Placement, rotation)},
                                     {5, 3, GL_FLOAT, offsetof(Placement, scale)}},
                                    true);
    geometry_.add_indices<std::uint32_t>(model.indices);
}

void GpuInstances::draw() const {
    geometry_.bind();
    glDrawElementsInstanced(GL_TRIANGLES, index_count_, GL_UNSIGNED_INT, nullptr, instance_count_);
}

GpuDetail::GpuDetail(const DetailTexture& texture, const Vec3i& origin)
    : origin_(origin),
      brick_size_(texture.brick_size),
      tile_size_(texture.tile_size),
      has_materials_(!texture.materials.empty()) {
    const auto add = [&](const DetailImage& image, Unit unit, GLint filter) {
        images_.emplace_back(unit, GL_TEXTURE_2D, filter, filter);
        const bool has_two = image.channels == 2;
        glTexImage2D(GL_TEXTURE_2D, 0, has_two ? GL_RG8 : GL_RGBA8, image.width, image.height, 0,
                     has_two ? GL_RG : GL_RGBA, GL_UNSIGNED_BYTE, image.bytes.data());
    };
    add(texture.bricks, Unit::detail_bricks, GL_NEAREST);
    add(texture.normals, Unit::detail_normals, GL_LINEAR);
    if (has_materials_) {
        add(texture.materials, Unit::detail_materials, GL_NEAREST);
        add(texture.weights, Unit::detail_weights, GL_LINEAR);
    }
}

void GpuDetail::bind(const Program& program, const Vec3i& chunk_origin) const {
    for (const GpuTexture& image : images_) {
        image.bind();
    }
    program.set("detail_offset", Vec3(chunk_origin - origin_));
    program.set("detail_brick_size", brick_size_);
    program.set("detail_tile_size", tile_size_);
    program.set("detail_has_materials", has_materials_ ? 1 : 0);
}

GpuChunk::GpuChunk(const ChunkMesh& chunk, const Palette& palette)
    : key(chunk.key), origin(chunk.origin), bounds{Vec3d(origin), Vec3d(origin)} {
    if (chunk.packed) {
        ground.emplace(*chunk.packed);
        const Box& local = chunk.packed->layout.bounds;
        bounds = {local.min + Vec3d(origin), local.max + Vec3d(origin)};
    }
    for (const SurfaceMesh& surface : chunk.surface_meshes) {
        surfaces.emplace_back(*surface.packed, palette.material_of_surface(surface.layer));
        const Box& local = surface.packed->layout.bounds;
        bounds = bounds.joined({local.min + Vec3d(origin), local.max + Vec3d(origin)});
    }
    std::map<std::uint32_t, std::vector<Instance>> by_layer;
    for (const Instance& instance : chunk.instances) {
        by_layer[instance.layer].push_back(instance);
    }
    for (const auto& [layer, some] : by_layer) {
        if (layer < palette.models.size() && !palette.models[layer].mesh.empty()) {
            instances.emplace_back(palette.models[layer].mesh, some, origin);
            bounds = bounds.joined(bounds_of(palette.models[layer].mesh, some));
        }
    }
}

}  // namespace karst::viewer
