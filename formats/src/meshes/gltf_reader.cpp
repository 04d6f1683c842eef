#include <tiny_gltf.h>

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <numeric>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/meshes/mesh_formats.hpp"

namespace karst::formats {
namespace {

template <class T>
const T* item_of(const std::vector<T>& items, int index) {
    return index >= 0 && index < std::ssize(items) ? &items[index] : nullptr;
}

glm::dmat4 matrix_of(const tinygltf::Node& node) {
    if (node.matrix.size() == 16) {
        return glm::make_mat4(node.matrix.data());
    }
    glm::dmat4 matrix(1);
    if (node.translation.size() == 3) {
        matrix = glm::translate(matrix, glm::make_vec3(node.translation.data()));
    }
    if (const std::vector<double>& q = node.rotation; q.size() == 4) {
        matrix *= glm::mat4_cast(glm::dquat(q[3], q[0], q[1], q[2]));
    }
    return node.scale.size() == 3 ? glm::scale(matrix, glm::make_vec3(node.scale.data())) : matrix;
}

class SceneReader {
public:
    explicit SceneReader(const tinygltf::Model& model) : model_(model), seen_(model.nodes.size()) {}

    Result<> add_scene(const tinygltf::Scene& scene) {
        std::vector<std::pair<int, glm::dmat4>> waiting;
        for (const int root : scene.nodes) {
            waiting.emplace_back(root, glm::dmat4(1));
        }
        while (!waiting.empty()) {
            const auto [index, parent] = waiting.back();
            waiting.pop_back();
            const tinygltf::Node* const node = item_of(model_.nodes, index);
            if (node == nullptr || seen_[index]) {
                return fail(ErrorCode::damaged, "node ", index,
                            " is missing or has two parents; export the file again");
            }
            seen_[index] = true;
            const glm::dmat4 matrix = parent * matrix_of(*node);
            if (const tinygltf::Mesh* const found = item_of(model_.meshes, node->mesh)) {
                KARST_TRY(add_mesh(*found, matrix));
            }
            for (const int child : node->children) {
                waiting.emplace_back(child, matrix);
            }
        }
        return {};
    }

    Result<> add_mesh(const tinygltf::Mesh& source, const glm::dmat4& matrix) {
        for (const tinygltf::Primitive& primitive : source.primitives) {
            if (primitive.mode >= TINYGLTF_MODE_TRIANGLES &&
                primitive.attributes.contains("POSITION")) {
                KARST_TRY(within("mesh " + quote(source.name), add_primitive(primitive, matrix)));
            }
        }
        return {};
    }

    Mesh mesh;

private:
    /// Each item of an accessor, padded with zeros to the size of T.
    template <class T>
    Result<std::vector<T>> read(int index, int type) const {
        const tinygltf::Accessor* const accessor = item_of(model_.accessors, index);
        const auto* const view =
            accessor != nullptr ? item_of(model_.bufferViews, accessor->bufferView) : nullptr;
        const auto* const buffer =
            view != nullptr ? item_of(model_.buffers, view->buffer) : nullptr;
        const bool wants_floats = type == TINYGLTF_TYPE_VEC3;
        if (buffer == nullptr || accessor->sparse.isSparse || accessor->type != type ||
            accessor->ByteStride(*view) <= 0 ||
            wants_floats != (accessor->componentType == TINYGLTF_COMPONENT_TYPE_FLOAT)) {
            return fail("accessor ", index,
                        " is missing, compressed, quantised or sparse; export the file plainly");
        }
        const auto stride = static_cast<std::size_t>(accessor->ByteStride(*view));
        const std::size_t size =
            wants_floats ? sizeof(T) : tinygltf::GetComponentSizeInBytes(accessor->componentType);
        ByteReader reader(bytes_of(std::span(buffer->data)));
        reader.take(view->byteOffset);
        reader.take(accessor->byteOffset);
        std::vector<T> items;
        while (items.size() < accessor->count && !reader.overran()) {
            reader.take(items.empty() ? 0 : stride - size);
            const std::string_view bytes = reader.take(size).substr(0, sizeof(T));
            std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(&items.emplace_back(0)));
        }
        if (reader.overran()) {
            return fail(ErrorCode::damaged, "accessor ", index,
                        " runs past its buffer; export the file again");
        }
        return items;
    }

    [[nodiscard]] Color color_of(const tinygltf::Primitive& primitive) const {
        const tinygltf::Material* const material = item_of(model_.materials, primitive.material);
        if (material == nullptr || material->pbrMetallicRoughness.baseColorFactor.size() < 3) {
            return {};
        }
        const std::vector<double>& linear = material->pbrMetallicRoughness.baseColorFactor;
        return to_srgb(Vec3(linear[0], linear[1], linear[2]));
    }

    Result<> add_primitive(const tinygltf::Primitive& primitive, const glm::dmat4& matrix) {
        KARST_ASSIGN(const std::vector<Vec3> positions,
                     read<Vec3>(primitive.attributes.at("POSITION"), TINYGLTF_TYPE_VEC3));
        std::vector<std::uint32_t> ids(positions.size());
        std::iota(ids.begin(), ids.end(), 0);
        if (primitive.indices >= 0) {
            KARST_ASSIGN(ids, read<std::uint32_t>(primitive.indices, TINYGLTF_TYPE_SCALAR));
        }
        if (std::any_of(ids.begin(), ids.end(),
                        [&](std::size_t id) { return id >= positions.size(); })) {
            return fail(ErrorCode::damaged,
                        "a triangle uses a vertex that is not there; export the file again");
        }
        const auto first = static_cast<std::uint32_t>(mesh.positions.size());
        for (const Vec3& position : positions) {
            mesh.positions.emplace_back(matrix * glm::dvec4(position, 1));
        }
        mesh.colors.resize(mesh.positions.size(), color_of(primitive));
        const bool is_list = primitive.mode == TINYGLTF_MODE_TRIANGLES;
        const bool is_strip = primitive.mode == TINYGLTF_MODE_TRIANGLE_STRIP;
        for (std::size_t i = 0; i + 2 < ids.size(); i += is_list ? 3 : 1) {
            const bool flips = (glm::determinant(matrix) < 0) != (is_strip && i % 2 == 1);
            mesh.indices.insert(mesh.indices.end(), {first + ids[is_list || is_strip ? i : 0],
                                                     first + ids[flips ? i + 2 : i + 1],
                                                     first + ids[flips ? i + 1 : i + 2]});
        }
        return {};
    }

    const tinygltf::Model& model_;
    std::vector<bool> seen_;
};

/// Has the loader read its other files from a FileSource.
struct BufferFiles {
    const FileSource& source;
    std::optional<Error> last_error;

    [[nodiscard]] tinygltf::FsCallbacks callbacks() {
        tinygltf::FsCallbacks calls{};
        // If a file did not exist beside the glTF, the loader would try the working folder.
        calls.FileExists = [](const std::string& /*path*/, void* /*self*/) { return true; };
        calls.ExpandFilePath = [](const std::string& path, void* /*self*/) { return path; };
        calls.ReadWholeFile = [](std::vector<unsigned char>* out, std::string* /*error*/,
                                 const std::string& path, void* self) {
            return static_cast<BufferFiles*>(self)->read(path, *out);
        };
        calls.user_data = this;
        return calls;
    }

    bool read(const std::string& path, std::vector<unsigned char>& out) {
        const Result<std::string> bytes = source.read(from_text(path));
        if (bytes) {
            out.assign(bytes->begin(), bytes->end());
        } else {
            last_error = bytes.error();
        }
        return bytes.has_value();
    }
};

}  // namespace

Result<Mesh> read_gltf(std::string_view bytes, const FileSource& files,
                       const std::filesystem::path& folder) {
    tinygltf::TinyGLTF loader;
    BufferFiles buffer_files{files};
    loader.SetFsCallbacks(buffer_files.callbacks());
    loader.SetImageLoader([](auto... /*image*/) { return true; }, nullptr);
    tinygltf::Model model;
    std::string error;
    std::string warning;
    const auto size = static_cast<unsigned>(bytes.size());
    const bool loaded =
        bytes.starts_with("glTF")
            ? loader.LoadBinaryFromMemory(&model, &error, &warning,
                                          reinterpret_cast<const unsigned char*>(bytes.data()),
                                          size, to_text(folder))
            : loader.LoadASCIIFromString(&model, &error, &warning, bytes.data(), size,
                                         to_text(folder));
    if (!loaded) {
        if (error == std::bad_alloc().what()) {
            throw std::bad_alloc();  // The loader catches it, and passes on only its text.
        }
        // A missing picture does no harm, so only the loader knows whether a file was needed.
        if (buffer_files.last_error && error.starts_with("File read error")) {
            return tl::unexpected(*buffer_files.last_error);
        }
        return fail(ErrorCode::damaged, "not valid glTF (", printable(trim(error)),
                    "); export it again");
    }
    SceneReader reader(model);
    if (const tinygltf::Scene* const scene =
            item_of(model.scenes, std::max(model.defaultScene, 0))) {
        KARST_TRY(reader.add_scene(*scene));
        return std::move(reader.mesh);
    }
    for (const tinygltf::Mesh& mesh : model.meshes) {
        KARST_TRY(reader.add_mesh(mesh, glm::dmat4(1)));
    }
    return std::move(reader.mesh);
}

}  // namespace karst::formats
