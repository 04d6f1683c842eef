#include <tiny_gltf.h>

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec4.hpp>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"
#include "formats/src/images/png.hpp"
#include "formats/src/meshes/mesh_formats.hpp"

namespace karst::formats {
namespace {

/// A texture, and how its alpha is used.
using Look = std::pair<std::uint16_t, Opacity>;

bool has_colors(const Mesh& mesh) {
    return !mesh.materials.empty() || !mesh.colors.empty() || !mesh.block_vertices.empty();
}

class ModelBuilder {
public:
    ModelBuilder(const Palette& palette, bool is_ground_colored)
        : palette_(palette), is_ground_colored_(is_ground_colored) {
        model.asset.version = "2.0";
        model.asset.generator = "Karst";
        model.defaultScene = 0;
        model.scenes.emplace_back().name = "terrain";
        tinygltf::Material& ground = model.materials.emplace_back();
        ground.name = "ground";
        ground.pbrMetallicRoughness.metallicFactor = 0;
    }

    void add(const ChunkMesh& chunk) {
        if (!chunk.mesh->empty()) {
            add_node(chunk_name(chunk.key), add_mesh(*chunk.mesh, MeshRole::ground), chunk.origin);
        }
        for (const SurfaceMesh& surface : chunk.surface_meshes) {
            if (!surface.mesh->empty()) {
                add_surface(surface, chunk);
            }
        }
        for (const Instance& instance : chunk.instances) {
            if (instance.layer < palette_.models.size()) {
                add_instance(instance, palette_.models[instance.layer]);
            }
        }
    }

    /// Puts all the nodes so far under one.
    void place(const Transform& placement) {
        std::vector<int> children =
            std::exchange(model.scenes[0].nodes, {static_cast<int>(model.nodes.size())});
        tinygltf::Node& root = model.nodes.emplace_back();
        root.name = "terrain";
        root.children = std::move(children);
        for (const Vec3d& axis : placement.basis) {
            root.matrix.insert(root.matrix.end(), {axis.x, axis.y, axis.z, 0});
        }
        const Vec3d& origin = placement.origin;
        root.matrix.insert(root.matrix.end(), {origin.x, origin.y, origin.z, 1});
    }

    tinygltf::Model model;

private:
    tinygltf::Node& add_node(std::string name, int mesh, const Vec3d& position) {
        model.scenes[0].nodes.push_back(static_cast<int>(model.nodes.size()));
        tinygltf::Node& node = model.nodes.emplace_back();
        node.name = std::move(name);
        node.mesh = mesh;
        node.translation = {position.x, position.y, position.z};
        return node;
    }

    void add_surface(const SurfaceMesh& surface, const ChunkMesh& chunk) {
        const Material look = palette_.material_of_surface(surface.layer);
        const auto [known, is_new] =
            materials_of_surfaces_.try_emplace(surface.layer, model.materials.size());
        if (is_new) {
            const glm::dvec4 color = glm::clamp(glm::vec4(look.color, look.opacity), 0.0F, 1.0F);
            tinygltf::Material& material = model.materials.emplace_back();
            material.name = look.name;
            material.alphaMode = color.w < 1 ? "BLEND" : "OPAQUE";
            material.doubleSided = true;
            material.pbrMetallicRoughness.baseColorFactor = {color.x, color.y, color.z, color.w};
            material.pbrMetallicRoughness.metallicFactor = 0;
            material.pbrMetallicRoughness.roughnessFactor = color.w < 1 ? 0.1 : 1;
        }
        const int mesh = add_mesh(*surface.mesh, MeshRole::model);
        model.meshes.back().primitives.front().material = known->second;
        add_node(concat(chunk_name(chunk.key), '_', look.name), mesh, chunk.origin);
    }

    void add_instance(const Instance& instance, const Model& looks) {
        const auto [mesh, is_new] = meshes_of_layers_.try_emplace(instance.layer);
        if (is_new) {
            mesh->second = add_mesh(looks.mesh, MeshRole::model);
        }
        tinygltf::Node& node =
            add_node(concat(looks.name, ' ', instance.id), mesh->second, instance.position);
        const auto [x, y, z, w] = instance.rotation;
        const glm::dvec4 turn(x, y, z, w);
        if (std::isnormal(glm::length(turn))) {
            const glm::dvec4 unit = glm::normalize(turn);
            node.rotation = {unit.x, unit.y, unit.z, unit.w};
        }
        const Vec3d scale(instance.scale);
        node.scale = {scale.x, scale.y, scale.z};
    }

    int add_mesh(const Mesh& mesh, MeshRole role) {
        tinygltf::Primitive primitive;
        primitive.mode = TINYGLTF_MODE_TRIANGLES;
        primitive.material = 0;
        primitive.attributes["POSITION"] = add_positions(mesh);
        primitive.attributes["NORMAL"] = add_vectors(mesh.normals);
        add_attributes(mesh, primitive);
        if (!mesh.materials.empty()) {
            add_materials(mesh.materials, primitive);
        }
        if (role == MeshRole::ground ? is_ground_colored_ : has_colors(mesh)) {
            primitive.attributes["COLOR_0"] = add_vectors(colors_of(mesh, role));
        }
        tinygltf::Mesh made;
        if (mesh.block_vertices.empty() || palette_.textures.empty()) {
            primitive.indices = add_indices(mesh.indices);
            made.primitives.push_back(std::move(primitive));
        } else {
            made.primitives = split_by_texture(mesh, std::move(primitive));
        }
        model.meshes.push_back(std::move(made));
        return static_cast<int>(model.meshes.size()) - 1;
    }

    [[nodiscard]] std::vector<Vec3> colors_of(const Mesh& mesh, MeshRole role) const {
        std::vector<Vec3> colors(mesh.positions.size());
        for (std::size_t i = 0; i < colors.size(); ++i) {
            const VertexColor color = palette_.color_of(mesh, i, role);
            colors[i] = glm::clamp(color.base, 0.0F, 1.0F) * color.tint;
        }
        return colors;
    }

    /// glTF has no texture arrays.
    std::vector<tinygltf::Primitive> split_by_texture(const Mesh& mesh,
                                                      tinygltf::Primitive shared) {
        std::vector<std::array<float, 2>> places;
        places.reserve(mesh.block_vertices.size());
        for (const BlockVertex& vertex : mesh.block_vertices) {
            places.push_back({vertex.u, vertex.v});
        }
        shared.attributes["TEXCOORD_0"] =
            add_accessor(places, TINYGLTF_COMPONENT_TYPE_FLOAT, TINYGLTF_TYPE_VEC2);
        std::map<Look, std::vector<std::uint32_t>> parts;
        for (const MeshSurface& surface : mesh.surfaces) {
            for (const std::uint32_t index :
                 std::span(mesh.indices).subspan(surface.first_index, surface.index_count)) {
                parts[{mesh.block_vertices[index].texture, palette_.opacity_of(surface)}].push_back(
                    index);
            }
        }
        std::vector<tinygltf::Primitive> primitives;
        for (const auto& [look, indices] : parts) {
            shared.material = material_for(look);
            shared.indices = add_indices(indices);
            primitives.push_back(shared);
        }
        return primitives;
    }

    int material_for(const Look& look) {
        const auto [number, opacity] = look;
        if (number >= palette_.textures.size()) {
            return 0;
        }
        const auto [known, is_new] = materials_.try_emplace(look, model.materials.size());
        if (!is_new) {
            return known->second;
        }
        model.samplers.resize(1);
        model.samplers[0].magFilter = TINYGLTF_TEXTURE_FILTER_NEAREST;
        tinygltf::Texture& texture = model.textures.emplace_back();
        texture.sampler = 0;
        texture.source = static_cast<int>(model.images.size());
        tinygltf::Image& image = model.images.emplace_back();
        image.mimeType = "image/png";
        image.bufferView = add_view(encode_png(palette_.textures[number]).value_or(""), 0);

        tinygltf::Material& material = model.materials.emplace_back();
        material.name = concat("texture ", number);
        material.alphaMode = std::array{"OPAQUE", "MASK", "BLEND"}[static_cast<int>(opacity)];
        material.pbrMetallicRoughness.metallicFactor = 0;
        material.pbrMetallicRoughness.baseColorTexture.index = texture.source;
        return known->second;
    }

    void add_attributes(const Mesh& mesh, tinygltf::Primitive& primitive) {
        const std::size_t count = palette_.attribute_names.size();
        for (std::size_t i = 0;
             i < count && mesh.attributes.size() == count * mesh.positions.size(); ++i) {
            std::vector<float> values(mesh.positions.size());
            for (std::size_t vertex = 0; vertex < values.size(); ++vertex) {
                values[vertex] = mesh.attributes[vertex * count + i];
            }
            std::string name = '_' + palette_.attribute_names[i];
            for (char& letter : name) {
                letter =
                    letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
            }
            primitive.attributes[name] =
                add_accessor(values, TINYGLTF_COMPONENT_TYPE_FLOAT, TINYGLTF_TYPE_SCALAR);
        }
    }

    int add_view(std::string_view bytes, int target) {
        model.buffers.resize(1);
        std::vector<unsigned char>& data = model.buffers[0].data;
        tinygltf::BufferView& view = model.bufferViews.emplace_back();
        view.buffer = 0;
        view.byteOffset = data.size();
        view.byteLength = bytes.size();
        view.target = target;
        data.insert(data.end(), bytes.begin(), bytes.end());
        data.resize((data.size() + 3) / 4 * 4);
        return static_cast<int>(model.bufferViews.size()) - 1;
    }

    int add_indices(const std::vector<std::uint32_t>& indices) {
        const int accessor =
            add_accessor(indices, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT, TINYGLTF_TYPE_SCALAR);
        model.bufferViews.back().target = TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER;
        return accessor;
    }

    template <class T>
    int add_accessor(const std::vector<T>& items, int component_type, int type) {
        static_assert(sizeof(T) % 4 == 0, "glTF aligns items to four bytes");
        tinygltf::Accessor& accessor = model.accessors.emplace_back();
        accessor.bufferView = add_view(bytes_of(std::span(items)), TINYGLTF_TARGET_ARRAY_BUFFER);
        accessor.componentType = component_type;
        accessor.type = type;
        accessor.count = items.size();
        return static_cast<int>(model.accessors.size()) - 1;
    }

    int add_vectors(const std::vector<Vec3>& vectors) {
        return add_accessor(vectors, TINYGLTF_COMPONENT_TYPE_FLOAT, TINYGLTF_TYPE_VEC3);
    }

    int add_positions(const Mesh& mesh) {
        const Box box = mesh.bounds();
        const int index = add_vectors(mesh.positions);
        model.accessors.back().minValues = {box.min.x, box.min.y, box.min.z};
        model.accessors.back().maxValues = {box.max.x, box.max.y, box.max.z};
        return index;
    }

    void add_materials(const std::vector<MaterialBlend>& blends, tinygltf::Primitive& primitive) {
        std::vector<std::array<std::uint8_t, 4>> indices;
        std::vector<std::array<std::uint8_t, 4>> weights;
        for (const MaterialBlend& blend : blends) {
            indices.push_back(blend.indices);
            weights.push_back(blend.weights);
        }
        constexpr int bytes = TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE;
        primitive.attributes["_MATERIAL_INDICES"] =
            add_accessor(indices, bytes, TINYGLTF_TYPE_VEC4);
        primitive.attributes["_MATERIAL_WEIGHTS"] =
            add_accessor(weights, bytes, TINYGLTF_TYPE_VEC4);
        model.accessors.back().normalized = true;
    }

    const Palette& palette_;
    bool is_ground_colored_;
    std::map<Look, int> materials_;
    std::map<std::uint32_t, int> meshes_of_layers_;
    std::map<std::uint32_t, int> materials_of_surfaces_;
};

}  // namespace

Result<> check_fits_glb(std::span<const ChunkMesh> chunks, const Transform& placement) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double cosine = glm::dot(glm::normalize(placement.basis[axis]),
                                       glm::normalize(placement.basis[(axis + 1) % 3]));
        if (std::abs(cosine) > 1e-4) {
            return fail(
                "the world's transform shears it, which glTF does not allow; write an .obj");
        }
    }
    constexpr std::uint64_t description = 2048;  // More than a chunk takes in the JSON part.
    std::uint64_t bytes = 0;
    for (const ChunkMesh& chunk : chunks) {
        const Mesh& mesh = *chunk.mesh;
        bytes += description + 24 * mesh.positions.size() + 20 * mesh.materials.size() +
                 4 * (mesh.indices.size() + mesh.attributes.size()) +
                 20 * mesh.block_vertices.size() + 400 * chunk.instances.size();
        for (const SurfaceMesh& surface : chunk.surface_meshes) {
            bytes += description + surface.mesh->byte_size();
        }
    }
    if (bytes >= std::uint64_t{1} << 32U) {
        return fail("the meshes take ", bytes >> 20U,
                    " MB, and a .glb holds 4,096; shorten the LOD distance, or write .obj");
    }
    return {};
}

void write_glb(std::span<const ChunkMesh> chunks, const Palette& palette,
               const Transform& placement, std::ostream& file) {
    // All chunks or none have colours, or a painted one would stand out among white neighbours.
    const bool is_ground_colored =
        std::any_of(chunks.begin(), chunks.end(),
                    [](const ChunkMesh& chunk) { return has_colors(*chunk.mesh); });
    ModelBuilder builder(palette, is_ground_colored);
    for (const ChunkMesh& chunk : chunks) {
        builder.add(chunk);
    }
    if (placement != Transform()) {
        builder.place(placement);
    }
    tinygltf::TinyGLTF writer;
    writer.SetImageWriter(nullptr, nullptr);  // The images are in the buffer already.
    if (!writer.WriteGltfSceneToStream(&builder.model, file, false, true)) {
        file.setstate(std::ios::failbit);
    }
}

}  // namespace karst::formats
