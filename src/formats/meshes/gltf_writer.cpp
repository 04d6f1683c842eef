#include <tiny_gltf.h>

#include <glm/common.hpp>

#include "core/fail.hpp"
#include "formats/meshes/mesh_formats.hpp"

namespace karst::formats {
namespace {

class ModelBuilder {
public:
    explicit ModelBuilder(const Palette& palette) : palette_(palette) {
        model.asset.version = "2.0";
        model.asset.generator = "Karst";
        model.defaultScene = 0;
        model.scenes.emplace_back().name = "terrain";
        tinygltf::Material& ground = model.materials.emplace_back();
        ground.name = "ground";
        ground.pbrMetallicRoughness.metallicFactor = 0;
    }

    void add(const ChunkMesh& chunk) {
        const Mesh& mesh = *chunk.mesh;
        tinygltf::Primitive primitive;
        primitive.mode = TINYGLTF_MODE_TRIANGLES;
        primitive.material = 0;
        primitive.attributes["POSITION"] = add_positions(mesh.positions);
        primitive.attributes["NORMAL"] = add_vectors(mesh.normals);
        if (!mesh.materials.empty()) {
            add_materials(mesh.materials, primitive);
        }
        primitive.indices =
            add_accessor(mesh.indices, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT, TINYGLTF_TYPE_SCALAR);
        model.bufferViews.back().target = TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER;

        model.scenes[0].nodes.push_back(static_cast<int>(model.nodes.size()));
        tinygltf::Node& node = model.nodes.emplace_back();
        node.name = chunk_name(chunk.key);
        node.mesh = static_cast<int>(model.meshes.size());
        const Vec3d origin(chunk.origin);
        node.translation = {origin.x, origin.y, origin.z};
        model.meshes.emplace_back().primitives.push_back(std::move(primitive));
    }

    tinygltf::Model model;

private:
    template <class T>
    int add_accessor(const std::vector<T>& items, int component_type, int type) {
        static_assert(sizeof(T) % 4 == 0, "glTF aligns items to four bytes");
        model.buffers.resize(1);
        std::vector<unsigned char>& data = model.buffers[0].data;
        tinygltf::BufferView& view = model.bufferViews.emplace_back();
        view.buffer = 0;
        view.byteOffset = data.size();
        view.byteLength = items.size() * sizeof(T);
        view.target = TINYGLTF_TARGET_ARRAY_BUFFER;
        const auto* const bytes = reinterpret_cast<const unsigned char*>(items.data());
        data.insert(data.end(), bytes, bytes + view.byteLength);

        tinygltf::Accessor& accessor = model.accessors.emplace_back();
        accessor.bufferView = static_cast<int>(model.bufferViews.size()) - 1;
        accessor.componentType = component_type;
        accessor.type = type;
        accessor.count = items.size();
        return static_cast<int>(model.accessors.size()) - 1;
    }

    int add_vectors(const std::vector<Vec3>& vectors) {
        return add_accessor(vectors, TINYGLTF_COMPONENT_TYPE_FLOAT, TINYGLTF_TYPE_VEC3);
    }

    int add_positions(const std::vector<Vec3>& positions) {
        Box box{positions.front(), positions.front()};
        for (const Vec3& position : positions) {
            box = box.joined({position, position});
        }
        const int index = add_vectors(positions);
        model.accessors.back().minValues = {box.min.x, box.min.y, box.min.z};
        model.accessors.back().maxValues = {box.max.x, box.max.y, box.max.z};
        return index;
    }

    void add_materials(const std::vector<MaterialBlend>& blends, tinygltf::Primitive& primitive) {
        std::vector<Vec3> colors;
        std::vector<std::array<std::uint8_t, 4>> indices;
        std::vector<std::array<std::uint8_t, 4>> weights;
        for (const MaterialBlend& blend : blends) {
            colors.push_back(glm::clamp(palette_.color_of(blend), 0.0F, 1.0F));
            indices.push_back(blend.indices);
            weights.push_back(blend.weights);
        }
        constexpr int bytes = TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE;
        primitive.attributes["COLOR_0"] = add_vectors(colors);
        primitive.attributes["_MATERIAL_INDICES"] =
            add_accessor(indices, bytes, TINYGLTF_TYPE_VEC4);
        primitive.attributes["_MATERIAL_WEIGHTS"] =
            add_accessor(weights, bytes, TINYGLTF_TYPE_VEC4);
        model.accessors.back().normalized = true;
    }

    const Palette& palette_;
};

}  // namespace

Result<> check_fits_glb(std::span<const ChunkMesh> chunks) {
    constexpr std::uint64_t description = 2048;  // More than a chunk takes in the JSON part.
    std::uint64_t bytes = 0;
    for (const ChunkMesh& chunk : chunks) {
        const Mesh& mesh = *chunk.mesh;
        bytes += description + 24 * mesh.positions.size() + 20 * mesh.materials.size() +
                 4 * mesh.indices.size();
    }
    if (bytes >= std::uint64_t{1} << 32U) {
        return fail("the meshes take ", bytes >> 20U,
                    " MB, and a .glb holds 4,096; shorten the LOD distance, or write .obj");
    }
    return {};
}

void write_glb(std::span<const ChunkMesh> chunks, const Palette& palette, std::ostream& file) {
    ModelBuilder builder(palette);
    for (const ChunkMesh& chunk : chunks) {
        builder.add(chunk);
    }
    if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&builder.model, file, false, true)) {
        file.setstate(std::ios::failbit);
    }
}

}  // namespace karst::formats
