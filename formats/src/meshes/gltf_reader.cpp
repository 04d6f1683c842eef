// The triangles of a glTF's scene, at rest. As the specification orders it, a vertex is first
// moved by its morph targets. Then its joints place it, or else its instance and its node do.
#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <numeric>

#include "core/src/fail.hpp"
#include "formats/src/meshes/gltf_file.hpp"
#include "formats/src/meshes/mesh_formats.hpp"

namespace karst::formats {
namespace {

using graph::Json;
using Matrices = std::vector<glm::dmat4>;

enum GltfMode : int { triangle_list = 4, triangle_strip = 5, triangle_fan = 6 };

/// Empty if the member is absent. With a `count`, any other number of them is an error.
Result<std::vector<double>> gltf_numbers(const Json& object, std::string_view key,
                                         std::size_t count = 0) {
    std::vector<double> numbers;
    for (const Json& item : gltf_list(object, key)) {
        KARST_TRY(within(quote(key), item.read(numbers.emplace_back())));
    }
    if (count != 0 && !numbers.empty() && numbers.size() != count) {
        return fail(ErrorCode::damaged, quote(key), " needs ", count, " numbers; export it again");
    }
    return numbers;
}

/// From element `i` of each list. An empty list leaves its part out.
glm::dmat4 compose(std::span<const double> translations, std::span<const double> rotations,
                   std::span<const double> scales, std::size_t i) {
    glm::dmat4 matrix(1);
    if (!translations.empty()) {
        matrix = glm::translate(matrix, glm::make_vec3(&translations[3 * i]));
    }
    if (!rotations.empty()) {
        const double* const q = &rotations[4 * i];
        matrix *= glm::mat4_cast(glm::dquat(q[3], q[0], q[1], q[2]));
    }
    return scales.empty() ? matrix : glm::scale(matrix, glm::make_vec3(&scales[3 * i]));
}

Result<glm::dmat4> matrix_of(const Json& node) {
    KARST_ASSIGN(const auto matrix, gltf_numbers(node, "matrix", 16));
    if (!matrix.empty()) {
        return glm::make_mat4(matrix.data());
    }
    KARST_ASSIGN(const auto translation, gltf_numbers(node, "translation", 3));
    KARST_ASSIGN(const auto rotation, gltf_numbers(node, "rotation", 4));
    KARST_ASSIGN(const auto scale, gltf_numbers(node, "scale", 3));
    return compose(translation, rotation, scale, 0);
}

tl::unexpected<Error> refuse_counts(std::string_view what) {
    return fail(ErrorCode::damaged, what, " differ in number; export the file again");
}

/// How one node shows its mesh.
struct MeshUse {
    Matrices places{glm::dmat4(1)};  ///< One for each instance.
    Matrices joints;                 ///< From the mesh's space to the scene's.
    std::vector<double> weights;     ///< Of the morph targets; if empty, the mesh's own hold.
};

class SceneReader {
public:
    explicit SceneReader(GltfFile& file)
        : file_(file), nodes_(gltf_list(file.root(), "nodes")), placed_(nodes_.size()) {}

    Result<> add_scene(const Json& scene) {
        KARST_ASSIGN(const std::vector<std::size_t> shown, place_trees(gltf_list(scene, "nodes")));
        for (const std::size_t index : shown) {
            if (nodes_[index].find("mesh") != nullptr) {
                KARST_TRY(within(concat("node ", index), add_node(index)));
            }
        }
        return {};
    }

    Result<> add_mesh(const Json& source, MeshUse use) {
        if (use.weights.empty()) {
            KARST_ASSIGN(use.weights, gltf_numbers(source, "weights"));
        }
        for (const Json& primitive : gltf_list(source, "primitives")) {
            KARST_TRY(add_primitive(primitive, use));
        }
        return {};
    }

    Mesh mesh;

private:
    /// Finds where each node under `roots` is, and returns those that are visible.
    Result<std::vector<std::size_t>> place_trees(std::span<const Json> roots) {
        struct Visit {
            const Json* index;
            glm::dmat4 parent;
            bool is_visible;
        };
        std::vector<Visit> waiting;
        for (const Json& root : roots) {
            waiting.push_back({&root, glm::dmat4(1), true});
        }
        std::vector<std::size_t> shown;
        while (!waiting.empty()) {
            const Visit visit = waiting.back();
            waiting.pop_back();
            KARST_ASSIGN(const std::size_t index, file_.index_in("nodes", visit.index));
            if (placed_[index]) {
                return fail(ErrorCode::damaged, "node ", index,
                            " has two parents; export the file again");
            }
            const Json& node = nodes_[index];
            KARST_ASSIGN(const glm::dmat4 own, within(concat("node ", index), matrix_of(node)));
            placed_[index] = visit.parent * own;
            bool is_visible = true;
            if (const Json* const visibility = gltf_extension(node, "KHR_node_visibility")) {
                KARST_TRY(visibility->read("visible", is_visible));
            }
            is_visible = is_visible && visit.is_visible;
            if (is_visible) {
                shown.push_back(index);
            }
            for (const Json& child : gltf_list(node, "children")) {
                waiting.push_back({&child, *placed_[index], is_visible});
            }
        }
        return shown;
    }

    /// Some exporters leave a skeleton out of the scene.
    Result<> place_other_trees() {
        std::vector<bool> is_child(nodes_.size());
        for (const Json& node : nodes_) {
            for (const Json& child : gltf_list(node, "children")) {
                KARST_ASSIGN(const std::size_t index, file_.index_in("nodes", &child));
                is_child[index] = true;
            }
        }
        std::vector<Json> roots;
        for (std::size_t index = 0; index < nodes_.size(); ++index) {
            if (!is_child[index] && !placed_[index]) {
                roots.push_back({static_cast<double>(index)});
            }
        }
        KARST_TRY(place_trees(roots));
        return {};
    }

    Result<Matrices> joints_of(const Json& skin) {
        const std::span<const Json> joints = gltf_list(skin, "joints");
        KARST_ASSIGN(const auto unbinds, optional_numbers(skin, "inverseBindMatrices", "MAT4"));
        if (!unbinds.empty() && unbinds.size() < 16 * joints.size()) {
            return refuse_counts("a skin's joints and matrices");
        }
        Matrices matrices;
        for (std::size_t i = 0; i < joints.size(); ++i) {
            KARST_ASSIGN(const std::size_t node, file_.index_in("nodes", &joints[i]));
            if (!placed_[node]) {
                KARST_TRY(place_other_trees());
            }
            if (!placed_[node]) {
                return fail(ErrorCode::damaged, "joint ", i,
                            " is in a cycle of nodes; export the file again");
            }
            matrices.push_back(unbinds.empty() ? *placed_[node]
                                               : *placed_[node] * glm::make_mat4(&unbinds[16 * i]));
        }
        return matrices;
    }

    Result<Matrices> instances_of(const Json& attributes, const glm::dmat4& node) {
        KARST_ASSIGN(const auto translations, optional_numbers(attributes, "TRANSLATION", "VEC3"));
        KARST_ASSIGN(const auto rotations, optional_numbers(attributes, "ROTATION", "VEC4"));
        KARST_ASSIGN(const auto scales, optional_numbers(attributes, "SCALE", "VEC3"));
        const std::array counts{translations.size() / 3, rotations.size() / 4, scales.size() / 3};
        const std::size_t count = std::max({counts[0], counts[1], counts[2], std::size_t{1}});
        if (std::any_of(counts.begin(), counts.end(),
                        [&](std::size_t own) { return own != 0 && own != count; })) {
            return refuse_counts("the instances' translations, rotations and scales");
        }
        if (count > most_gltf_items / 8) {
            return fail("it has more than ", most_gltf_items / 8, " instances; export fewer");
        }
        Matrices places(count);
        for (std::size_t i = 0; i < count; ++i) {
            places[i] = node * compose(translations, rotations, scales, i);
        }
        return places;
    }

    Result<> add_node(std::size_t index) {
        const Json& node = nodes_[index];
        MeshUse use{.places = {*placed_[index]}};
        KARST_ASSIGN(use.weights, gltf_numbers(node, "weights"));
        if (const Json* const skin_index = node.find("skin")) {
            KARST_ASSIGN(const Json* const skin, file_.item("skins", skin_index));
            KARST_ASSIGN(use.joints, joints_of(*skin));
        }
        const Json* const instancing = gltf_extension(node, "EXT_mesh_gpu_instancing");
        if (const Json* const attributes = instancing ? instancing->find("attributes") : nullptr) {
            KARST_ASSIGN(use.places, instances_of(*attributes, *placed_[index]));
        }
        KARST_ASSIGN(const Json* const source, file_.item("meshes", node.find("mesh")));
        return add_mesh(*source, std::move(use));
    }

    Result<std::vector<double>> optional_numbers(const Json& object, std::string_view key,
                                                 std::string_view type) {
        const Json* const index = object.find(key);
        return index != nullptr ? file_.numbers(index, type) : std::vector<double>();
    }

    Result<> morph(const Json& primitive, std::span<const double> weights,
                   std::vector<double>& positions) {
        const std::span<const Json> targets = gltf_list(primitive, "targets");
        for (std::size_t i = 0; i < std::min(targets.size(), weights.size()); ++i) {
            if (weights[i] == 0) {
                continue;
            }
            KARST_ASSIGN(const auto moves, optional_numbers(targets[i], "POSITION", "VEC3"));
            if (!moves.empty() && moves.size() != positions.size()) {
                return refuse_counts("the vertices of a mesh and of its morph target");
            }
            for (std::size_t n = 0; n < moves.size(); ++n) {
                positions[n] += weights[i] * moves[n];
            }
        }
        return {};
    }

    /// Moves the vertices into the scene. Returns whether the joints mirror most of them.
    Result<bool> skin(const Json& attributes, const Matrices& joints,
                      std::vector<double>& positions) {
        const std::size_t count = positions.size() / 3;
        std::vector<glm::dvec4> sums(count, glm::dvec4(0));  // w is the sum of the weights.
        double handedness = 0;
        for (int set = 0; attributes.find(concat("JOINTS_", set)) != nullptr; ++set) {
            KARST_ASSIGN(const auto ids,
                         optional_numbers(attributes, concat("JOINTS_", set), "VEC4"));
            KARST_ASSIGN(const auto weights,
                         optional_numbers(attributes, concat("WEIGHTS_", set), "VEC4"));
            if (ids.size() != 4 * count || weights.size() != 4 * count) {
                return refuse_counts("a mesh's vertices, joints and weights");
            }
            for (std::size_t i = 0; i < ids.size(); ++i) {
                if (weights[i] == 0) {
                    continue;
                }
                if (ids[i] < 0 || ids[i] >= static_cast<double>(joints.size())) {
                    return fail(ErrorCode::damaged,
                                "a vertex uses a joint that is not there; export the file again");
                }
                const glm::dmat4& joint = joints[static_cast<std::size_t>(ids[i])];
                const glm::dvec4 position(glm::make_vec3(&positions[i / 4 * 3]), 1);
                sums[i / 4] += weights[i] * (joint * position);
                handedness += glm::determinant(joint) < 0 ? -weights[i] : weights[i];
            }
        }
        for (std::size_t i = 0; i < positions.size(); ++i) {
            const glm::dvec4& sum = sums[i / 3];
            positions[i] = sum.w > 0 ? sum[static_cast<int>(i % 3)] / sum.w : positions[i];
        }
        return handedness < 0;
    }

    /// Three vertices for each triangle.
    Result<std::vector<std::uint32_t>> corners_of(const Json& primitive, int mode,
                                                  std::size_t vertex_count) {
        KARST_ASSIGN(std::vector<double> ids, optional_numbers(primitive, "indices", "SCALAR"));
        if (primitive.find("indices") == nullptr) {
            ids.resize(vertex_count);
            std::iota(ids.begin(), ids.end(), 0);
        }
        if (std::any_of(ids.begin(), ids.end(), [&](double id) {
                return id < 0 || id >= static_cast<double>(vertex_count);
            })) {
            return fail(ErrorCode::damaged,
                        "a triangle uses a vertex that is not there; export the file again");
        }
        std::vector<std::uint32_t> corners;
        for (std::size_t i = 0; i + 2 < ids.size(); i += mode == triangle_list ? 3 : 1) {
            const bool flips = mode == triangle_strip && i % 2 == 1;
            for (const std::size_t n :
                 {mode == triangle_fan ? 0 : i, flips ? i + 2 : i + 1, flips ? i + 1 : i + 2}) {
                corners.push_back(static_cast<std::uint32_t>(ids[n]));
            }
        }
        return corners;
    }

    [[nodiscard]] Result<Color> color_of(const Json& primitive) const {
        const Result<const Json*> material = file_.item("materials", primitive.find("material"));
        const Json* const pbr = material ? (*material)->find("pbrMetallicRoughness") : nullptr;
        if (pbr == nullptr) {
            return Color{};
        }
        KARST_ASSIGN(const auto linear, gltf_numbers(*pbr, "baseColorFactor"));
        return linear.size() < 3 ? Color{}
                                 : to_srgb(glm::clamp(glm::make_vec3(linear.data()), 0.0, 1.0));
    }

    Result<> add_primitive(const Json& primitive, const MeshUse& use) {
        int mode = triangle_list;
        KARST_TRY(primitive.read("mode", mode));
        const Json* const attributes = primitive.find("attributes");
        const Json* const position = attributes ? attributes->find("POSITION") : nullptr;
        if (mode < triangle_list || mode > triangle_fan || position == nullptr) {
            return {};  // Points and lines enclose nothing.
        }
        KARST_ASSIGN(const Json* const accessor, file_.item("accessors", position));
        if (gltf_extension(primitive, "KHR_draco_mesh_compression") != nullptr &&
            accessor->find("bufferView") == nullptr) {
            return fail("it is compressed with Draco, which is not read; export it without");
        }
        KARST_ASSIGN(std::vector<double> positions, file_.numbers(position, "VEC3"));
        KARST_ASSIGN(const auto corners, corners_of(primitive, mode, positions.size() / 3));
        KARST_ASSIGN(const Color color, color_of(primitive));
        if (mesh.positions.size() + positions.size() / 3 * use.places.size() > most_gltf_items ||
            mesh.indices.size() + corners.size() * use.places.size() > 3 * most_gltf_items) {
            return fail("the scene has more than ", most_gltf_items,
                        " vertices or triangles; simplify it");
        }
        KARST_TRY(morph(primitive, use.weights, positions));
        if (!use.joints.empty() && attributes->find("JOINTS_0") != nullptr) {
            KARST_ASSIGN(const bool mirrors, skin(*attributes, use.joints, positions));
            append(positions, corners, glm::dmat4(1), mirrors);
        } else {
            for (const glm::dmat4& place : use.places) {
                append(positions, corners, place, glm::determinant(place) < 0);
            }
        }
        mesh.colors.resize(mesh.positions.size(), color);
        return {};
    }

    void append(std::span<const double> positions, std::span<const std::uint32_t> corners,
                const glm::dmat4& place, bool mirrors) {
        const auto first = static_cast<std::uint32_t>(mesh.positions.size());
        for (std::size_t i = 0; i < positions.size(); i += 3) {
            mesh.positions.emplace_back(place * glm::dvec4(glm::make_vec3(&positions[i]), 1));
        }
        for (std::size_t i = 0; i < corners.size(); i += 3) {
            mesh.indices.insert(mesh.indices.end(),
                                {first + corners[i], first + corners[mirrors ? i + 2 : i + 1],
                                 first + corners[mirrors ? i + 1 : i + 2]});
        }
    }

    GltfFile& file_;
    std::span<const Json> nodes_;
    std::vector<std::optional<glm::dmat4>> placed_;
};

}  // namespace

Result<Mesh> read_gltf(std::string_view bytes, const FileSource& files,
                       const std::filesystem::path& folder) {
    KARST_ASSIGN(GltfFile file, GltfFile::open(bytes, files, folder));
    SceneReader reader(file);
    if (gltf_list(file.root(), "scenes").empty()) {
        for (const Json& mesh : gltf_list(file.root(), "meshes")) {
            KARST_TRY(reader.add_mesh(mesh, {}));
        }
        return std::move(reader.mesh);
    }
    const Json first{0.0};
    const Json* const chosen = file.root().find("scene");
    KARST_ASSIGN(const Json* const scene, file.item("scenes", chosen ? chosen : &first));
    KARST_TRY(reader.add_scene(*scene));
    return std::move(reader.mesh);
}

}  // namespace karst::formats
