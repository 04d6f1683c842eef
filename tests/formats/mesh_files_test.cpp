#include "karst/formats/mesh_files.hpp"

#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <map>
#include <numbers>
#include <random>

#include "core/src/bytes.hpp"
#include "core/src/text.hpp"
#include "formats/src/meshes/polygon.hpp"
#include "support/results.hpp"

namespace karst::test {
namespace {

using MeshFiles = std::map<std::string, std::string>;

Result<Mesh> mesh_in(const MeshFiles& files, const std::string& name) {
    const FileSource source([&](const std::string& path) -> Result<std::string> {
        if (!files.contains(path)) {
            return tl::unexpected(Error{"no such file", ErrorCode::not_found});
        }
        return files.at(path);
    });
    return load_mesh(source, name);
}

Result<Mesh> obj_of(const std::string& text) {
    return mesh_in({{"a.obj", text}}, "a.obj");
}

/// The corners of all triangles in turn, to a thousandth.
std::vector<Vec3> corners_in(const Result<Mesh>& mesh) {
    std::vector<Vec3> corners;
    for (const Mesh whole = must(mesh); const std::uint32_t index : whole.indices) {
        corners.push_back(glm::round(whole.positions[index] * 1000.0F) / 1000.0F);
    }
    return corners;
}

/// Triangles with the face's outline cover it just once if none of them is turned over.
void expect_covered(const std::vector<Vec3>& face, const Vec3& normal) {
    const auto triangles = formats::triangulate(face);
    ASSERT_EQ(triangles.size(), face.size() - 2);
    double area = 0;
    for (std::size_t i = 0; i < face.size(); ++i) {
        area +=
            glm::dot(glm::cross(Vec3d(face[i]), Vec3d(face[(i + 1) % face.size()])), Vec3d(normal));
    }
    for (const auto& [a, b, c] : triangles) {
        area -= static_cast<double>(glm::length(glm::cross(face[b] - face[a], face[c] - face[a])));
    }
    EXPECT_NEAR(area, 0, 0.02);
}

TEST(Polygons, AreCoveredJustOnceWhateverTheirShapePlaceAndFirstCorner) {
    std::mt19937 random(1);
    const auto share = [&] { return static_cast<float>(random() % 1000) / 1000; };
    std::vector<std::vector<glm::vec2>> outlines{
        {{0, 0}, {9, -1}, {8, 0}, {9, 1}},  // A dart, whose shorter diagonal runs outside.
        {{0, 0}, {2, 0}, {4, 0}, {4, 1}, {1, 1}, {1, 2}, {4, 2}, {4, 3}, {0, 3}, {0, 1}},
        // A frame, with a cut that leads to its hole.
        {{0, 0}, {6, 0}, {6, 6}, {0, 6}, {0, 0}, {2, 2}, {2, 4}, {4, 4}, {4, 2}, {2, 2}}};
    for (const int count : {4, 5, 6, 9, 30, 300}) {
        outlines.emplace_back();
        for (int i = 0; i < count; ++i) {
            const float angle =
                2 * std::numbers::pi_v<float> * static_cast<float>(i) / static_cast<float>(count);
            outlines.back().push_back(glm::vec2(std::cos(angle), std::sin(angle)) *
                                      (1 + 9 * share()));
        }
    }
    for (std::vector<glm::vec2>& outline : outlines) {
        for (int round = 0; round < 30; ++round) {
            std::rotate(outline.begin(), outline.begin() + 1, outline.end());
            const Vec3 normal = glm::normalize(Vec3(share(), share(), share()) - 0.5001F);
            const Vec3 u = glm::normalize(glm::cross(normal, Vec3(1, 2, 3)));
            const Vec3 origin = (Vec3(share(), share(), share()) - 0.5F) * 40.0F;
            std::vector<Vec3> face;
            for (const glm::vec2& point : outline) {
                face.push_back(origin + u * point.x + glm::cross(normal, u) * point.y);
            }
            expect_covered(face, normal);
        }
    }
}

TEST(Obj, IsTheSameHoweverItsLinesAreWritten) {
    const std::vector<Vec3> right{{1, 2, 3}, {4, 5, 6}, {7, 8, -9}};
    for (const char* const text :
         {"v 1 2 3\nv 4 5 6\nv 7 8 -9\nf 1 2 3",
          "v 1 2 \\\n3\r\nv 4\\  \r\n5 6\rv 7 8 -9\nf 1 \\\n 2 \\\n 3 \\",
          "v 1 2 3 # one\nv 4 5 6#two\n# C:\\models\\\nv 7 8 -9\nf 1 2 3 # 4 5",
          "\tv\t+1 2.0 .3e1 1\nv 4 5 6\ng caf\xe9\nv 7 8 -9\nf 1 2 3\nl 1 2",
          "v 1 2 3\nv 4 5 6\nv 7 8 -9\nvt nan nan\nf -3/1 -2//1 -1/1/1",
          "f 1 2 3\nmtllib C:\\maps\\\nv 1 2 3\ng a \\\n v\nv 4 5 6\nv 7 8 -9\n"}) {
        EXPECT_EQ(corners_in(obj_of(text)), right) << text;
    }
}

TEST(Obj, KeepsColoursAndTextureCoordinates) {
    const Mesh mesh = must(obj_of("v 0 0 0 1 0.2 0\nv 1 0 0\nv 0 1 0\nvt 0.25 1\nf 1/1 2 3"));
    EXPECT_EQ(mesh.colors[0], (Color{255, 51, 0}));
    EXPECT_EQ(mesh.colors[1], Color{});
    EXPECT_EQ(mesh.block_vertices[0].u, 0.25F);
    EXPECT_EQ(mesh.block_vertices[0].v, 0);
}

TEST(Obj, IsRefusedWithTheLine) {
    EXPECT_TRUE(fails_with(obj_of("\nv 1,5 2 3"), {"line 2", "1,5"}));
    EXPECT_TRUE(fails_with(obj_of("v 1 2"), {"line 1", "x, y and z"}));
    EXPECT_TRUE(fails_with(obj_of("v 1 2 \\\n3\nf 1 1 2"), {"line 3", "not there"}));
    EXPECT_TRUE(fails_with(obj_of("v 1 2 3\nf 0 1 1"), {"line 2", "not there"}));
    EXPECT_TRUE(fails_with(obj_of("v 1 2 nan\nf 1 1 1"), {"vertex 1", "finite"}));
    EXPECT_TRUE(fails_with(obj_of("surf 0 1 0 1 1 2 3 4"), {"NURBS"}));
}

/// One triangle, with its corners on the axes, as accessor 0. `members` must hold the nodes.
class GltfTriangle {
public:
    GltfTriangle() { add<float>("VEC3", 5126, 3, {1, 0, 0, 0, 1, 0, 0, 0, 1}); }

    /// Adds a view, and an accessor of the same number.
    template <class T>
    void add(const char* type, int code, int count, std::initializer_list<T> numbers,
             const char* more = "") {
        const std::string_view bytes = karst::bytes_of(std::span(numbers.begin(), numbers.size()));
        const char* const comma = count_ > 0 ? "," : "";
        views_ += concat(comma, R"({"buffer": 0, "byteOffset": )", buffer_.size(),
                         R"(, "byteLength": )", bytes.size(), "}");
        accessors += concat(comma, R"({"bufferView": )", count_++, R"(, "type": ")", type,
                            R"(", "componentType": )", code, R"(, "count": )", count, more, "}");
        buffer_ += bytes;
    }

    [[nodiscard]] Result<Mesh> load(const std::string& members) const {
        const std::string text = concat(
            R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "buffers": [{"uri": ")",
            uri, R"("}], "bufferViews": [)", views_, R"(], "accessors": [)", accessors,
            R"(], "meshes": [)", mesh, "], ", members, "}");
        return mesh_in({{"a.gltf", text}, {file, buffer_}}, "a.gltf");
    }

    std::string mesh = R"({"primitives": [{"attributes": {"POSITION": 0}}]})";
    std::string accessors;
    std::string uri = "a.bin";
    std::string file = "a.bin";

private:
    std::string buffer_;
    std::string views_;
    int count_ = 0;
};

const std::string one_node = R"("nodes": [{"mesh": 0}])";
const std::vector<Vec3> on_axes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

TEST(Gltf, PlacesEachInstanceWithinItsNode) {
    GltfTriangle gltf;
    gltf.add<float>("VEC3", 5126, 2, {10, 0, 0, 0, 20, 0});
    gltf.add<std::int16_t>("VEC4", 5122, 2, {0, 0, 0, 32767, 0, 0, 32767, 0},
                           R"(, "normalized": true)");
    gltf.add<float>("VEC3", 5126, 2, {1, 1, 1, 1, 1, -3});
    // The second is turned half round z, and mirrored, which reverses its corners.
    EXPECT_EQ(corners_in(gltf.load(R"("extensionsRequired": ["EXT_mesh_gpu_instancing"],
        "nodes": [{"mesh": 0, "scale": [2, 2, 2], "extensions": {"EXT_mesh_gpu_instancing":
            {"attributes": {"TRANSLATION": 1, "ROTATION": 2, "SCALE": 3}}}}])")),
              (std::vector<Vec3>{
                  {22, 0, 0}, {20, 2, 0}, {20, 0, 2}, {-2, 40, 0}, {0, 40, -6}, {0, 38, 0}}));
}

TEST(Gltf, MorphsByTheNodesWeightsOrElseTheMeshs) {
    GltfTriangle gltf;
    gltf.add<float>("VEC3", 5126, 1, {0, 8, 0});
    gltf.add<std::uint8_t>("SCALAR", 5121, 1, {2});
    gltf.accessors +=
        R"(, {"type": "VEC3", "componentType": 5126, "count": 3, "sparse": {"count": 1,
        "indices": {"bufferView": 2, "componentType": 5121}, "values": {"bufferView": 1}}})";
    gltf.mesh = R"({"weights": [0.5, 0], "primitives":
        [{"attributes": {"POSITION": 0}, "targets": [{"POSITION": 3}, {"POSITION": 0}]}]})";
    EXPECT_EQ(corners_in(gltf.load(one_node)),
              (std::vector<Vec3>{{1, 0, 0}, {0, 1, 0}, {0, 4, 1}}));
    EXPECT_EQ(corners_in(gltf.load(R"("nodes": [{"mesh": 0, "weights": [1, 2]}])")),
              (std::vector<Vec3>{{3, 0, 0}, {0, 3, 0}, {0, 8, 3}}));
}

TEST(Gltf, PlacesASkinnedMeshByItsJointsAlone) {
    GltfTriangle gltf;
    gltf.add<std::uint8_t>("VEC4", 5121, 3, {0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0});
    gltf.add<float>("VEC4", 5126, 3, {1, 0, 0, 0, 1, 0, 0, 0, 0.75, 0.25, 0, 0});
    gltf.add<float>("MAT4", 5126, 2, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0,  0, 1,
                                      1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -4, 0, 1});
    gltf.mesh =
        R"({"primitives": [{"attributes": {"POSITION": 0, "JOINTS_0": 1, "WEIGHTS_0": 2}}]})";
    EXPECT_EQ(corners_in(gltf.load(R"("skins": [{"joints": [1, 2], "inverseBindMatrices": 3}],
        "nodes": [{"mesh": 0, "skin": 0, "translation": [99, 0, 0]},
                  {"translation": [5, 0, 0], "children": [2]}, {"translation": [0, 12, 0]}])")),
              (std::vector<Vec3>{{6, 0, 0}, {5, 9, 0}, {5, 2, 1}}));
}

TEST(Gltf, ReadsQuantisedPositions) {
    GltfTriangle gltf;
    gltf.add<std::int16_t>("VEC3", 5122, 3, {-7, 0, 0, 0, 300, 0, 0, 0, 1});
    gltf.mesh = R"({"primitives": [{"attributes": {"POSITION": 1}}]})";
    EXPECT_EQ(
        corners_in(gltf.load(one_node + R"(, "extensionsRequired": ["KHR_mesh_quantization"])")),
        (std::vector<Vec3>{{-7, 0, 0}, {0, 300, 0}, {0, 0, 1}}));
}

TEST(Gltf, FindsItsBuffersByTheirUris) {
    for (const auto& [uri, file] : MeshFiles{{"a+b.bin", "a+b.bin"},
                                             {"a%20b%2B%C3%A9.bin", "a b+\xc3\xa9.bin"},
                                             {"100%.bin", "100%.bin"},
                                             {"c+d.bin", "c d.bin"}}) {
        GltfTriangle gltf;
        gltf.uri = uri;
        gltf.file = file;
        EXPECT_EQ(corners_in(gltf.load(one_node)), on_axes) << uri;
    }
}

TEST(Gltf, RefusesByNameWhatItRequiresAndIsNotRead) {
    GltfTriangle gltf;
    const auto requiring = [&](const char* name) {
        return gltf.load(concat(one_node, R"(, "extensionsRequired": [")", name, "\"]"));
    };
    EXPECT_TRUE(fails_with(requiring("KHR_draco_mesh_compression"), {"a.gltf", "Draco"}));
    EXPECT_TRUE(fails_with(requiring("EXT_meshopt_compression"), {"with meshopt"}));
    EXPECT_TRUE(fails_with(requiring("ACME_bend"), {"ACME_bend"}));
    EXPECT_EQ(corners_in(requiring("KHR_texture_basisu")), on_axes);
    EXPECT_TRUE(fails_with(gltf.load(R"("nodes": [{"children": [0]}])"), {"node 0"}));
    gltf.add<float>("VEC3", 5126, 3, {1, 2, 3});
    gltf.mesh = R"({"primitives": [{"attributes": {"POSITION": 1}}]})";
    EXPECT_TRUE(fails_with(gltf.load(one_node), {"accessor 1", "past its buffer"}));
}

}  // namespace
}  // namespace karst::test
