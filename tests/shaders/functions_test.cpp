// The shaders' functions, run by OpenGL and compared with the library's own.
#include "karst/mesher/triangle_materials.hpp"
#include "mesher/meshing.hpp"
#include "shaders/window.hpp"
#include "support/fields.hpp"
#include "viewer/gpu_chunk.hpp"
#include "viewer/palette_textures.hpp"
#include "viewer/shader_files.hpp"

namespace karst::test {
namespace {

/// Links a vertex shader so that these outputs of it can be captured, and puts it in use.
viewer::Program capturing(std::string_view source, const std::vector<const char*>& outputs) {
    const GLuint id = must(viewer::link_program(source, "void main() {}"));
    glTransformFeedbackVaryings(id, static_cast<GLsizei>(outputs.size()), outputs.data(),
                                GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(id);
    return viewer::Program(id);
}

/// The outputs for each vertex that `draw` sends.
template <class Output>
std::vector<Output> capture(GLenum primitive, std::size_t count,
                            const std::function<void()>& draw) {
    std::vector<Output> outputs(count);
    const auto bytes = static_cast<GLsizeiptr>(count * sizeof(Output));
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, bytes, nullptr, GL_STREAM_READ);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(primitive);
    draw();
    glEndTransformFeedback();
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, bytes, outputs.data());
    glDeleteBuffers(1, &buffer);
    return outputs;
}

/// For each index of the mesh.
template <class Output>
std::vector<Output> capture_mesh(const viewer::Program& program, const PackedMesh& packed) {
    const viewer::GpuGround ground(packed);
    ground.bind(program);
    return capture<Output>(GL_TRIANGLES, packed.layout.index_count, [&] {
        std::for_each(ground.parts().begin(), ground.parts().end(), viewer::GpuGround::draw);
    });
}

/// A rippled shell, thin enough for a brick to hold both its sides, in stripes of seven materials.
Field striped_shell() {
    const auto distance = [](const Vec3& at) {
        const float ripples =
            std::sin(at.x * 0.45F) + std::sin(at.y * 0.4F) + std::sin(at.z * 0.5F);
        return std::abs(glm::length(at - Vec3(64, 61, 66)) - 50 + 0.6F * ripples) - 6;
    };
    const auto materials = [](const Vec3& at) {
        return MaterialBlend::only(static_cast<std::uint8_t>(int(at.x + at.y + 99) / 7 % 7 * 40));
    };
    return Field(distance, materials);
}

const SmoothChunk shell_chunk{{{0, 0, 0}, 3}, 16, {}, true};

TEST(Shaders, UnpackSmoothVerticesAsTheLibraryDoes) {
    struct Output {
        Vec3 position;
        Vec3 normal;
        Vec3 tint;
        glm::vec4 weights;
        glm::ivec4 indices;
    };
    const Window window;
    const viewer::Program program =
        capturing(viewer::shader_file("smooth.vert"),
                  {"in_chunk", "mesh_normal", "tint", "mesh_weights", "mesh_indices"});
    Mesh mesh = must(with_triangle_materials(mesh_of(striped_shell(), shell_chunk)));
    for (const Vec3& position : mesh.positions) {
        mesh.colors.push_back({static_cast<std::uint8_t>(scramble(position, 1)), 7, 200});
    }
    for (const Presence extras : {Presence::always, Presence::never}) {
        const PackSettings settings{.materials = extras, .colors = extras};
        const PackedMesh packed =
            must(must(MeshPacker::create(mesh, shell_chunk, settings)).pack());
        Mesh expected = must(unpack_mesh(packed));
        expected.materials.resize(expected.positions.size());
        expected.colors.resize(expected.positions.size());
        const std::vector<Output> outputs = capture_mesh<Output>(program, packed);
        ASSERT_GT(outputs.size(), 3000U);
        for (std::size_t i = 0; i < outputs.size(); ++i) {
            const std::uint32_t vertex = expected.indices[i];
            const MaterialBlend& blend = expected.materials[vertex];
            ASSERT_EQ(outputs[i].position, expected.positions[vertex]);
            ASSERT_LT(glm::distance(outputs[i].normal, expected.normals[vertex]), 1e-5F);
            ASSERT_LT(glm::distance(outputs[i].tint, to_linear(expected.colors[vertex])), 1e-3F);
            for (int slot = 0; slot < 4; ++slot) {
                ASSERT_EQ(outputs[i].indices[slot], blend.indices[slot]);
                ASSERT_NEAR(outputs[i].weights[slot] * 255, blend.weights[slot], 1e-3);
            }
        }
    }
}

TEST(Shaders, UnpackBlockVerticesAsTheLibraryDoes) {
    struct Output {
        Vec3 position;
        glm::vec2 uv;
        Vec3 tint;
        float layer;
    };
    Mesh mesh;
    Dice dice(3);
    for (std::uint32_t i = 0; i < 300; ++i) {
        const Vec3 uv(dice.point(30));
        mesh.positions.emplace_back(glm::abs(dice.point(32)));
        mesh.normals.emplace_back(0, 1, 0);
        // Both textures and plain colours, which follow the last texture.
        const auto texture = static_cast<std::uint16_t>(2 * i);
        mesh.block_vertices.push_back({uv.x, uv.y, texture, static_cast<std::uint8_t>(i)});
        mesh.indices.push_back(i);
    }
    mesh.surfaces = {{0, 0, 120}, {1, 120, 180}};
    const PackedMesh packed = must(must(MeshPacker::create(mesh, BlockyChunk{})).pack());
    const Mesh expected = must(unpack_mesh(packed));
    const Palette palette{.textures = std::vector(300, Texture{1, 1, {Color{}}})};

    const Window window;
    viewer::PaletteTextures textures;
    textures.load(palette);
    const viewer::Program program =
        capturing(viewer::shader_file("blocky.vert"), {"place", "uv", "tint", "layer"});
    program.set("block_texture_count", 300);
    const std::vector<Output> outputs = capture_mesh<Output>(program, packed);
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        const BlockVertex& block = expected.block_vertices[expected.indices[i]];
        ASSERT_EQ(outputs[i].position, expected.positions[expected.indices[i]]);
        ASSERT_EQ(outputs[i].uv, glm::vec2(block.u, block.v));
        ASSERT_EQ(outputs[i].layer, block.texture < 300 ? block.texture : -1);
        ASSERT_LT(glm::distance(outputs[i].tint, palette.tint_of(block)), 1e-3F);
    }
}

constexpr std::string_view detail_probe = R"(
#include "detail.glsl"
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 mesh_normal;
uniform float detail_brick_size;
uniform int detail_tile_size;
uniform sampler2D detail_bricks, detail_normals, detail_materials, detail_weights;
flat out int direction;
out vec3 normal;
flat out ivec4 indices;
out vec4 shares;

void main() {
    KarstDetailTexel texel = karst_find_detail(detail_bricks, detail_brick_size, detail_tile_size,
                                               position, mesh_normal);
    direction = texel.direction;
    normal = karst_detail_normal(detail_normals, texel);
    karst_detail_materials(detail_materials, detail_weights, texel, indices, shares);
})";

TEST(Shaders, LookUpDetailTexturesAsTheLibraryDoes) {
    struct Point {
        Vec3 position;
        Vec3 normal;
    };
    struct Output {
        int direction;
        Vec3 normal;
        glm::ivec4 indices;
        glm::vec4 shares;
    };
    const Field field = striped_shell();
    const Mesh mesh = mesh_of(field, shell_chunk);
    // The first is in the hollow, away from the mesh.
    std::vector<Point> points{{{66, 60, 66}, {0, 1, 0}}};
    for_points_on(mesh, 3, [&](const Vec3& at, const Vec3& normal) {
        points.push_back({at, normal});
    });

    const Window window;
    const viewer::Program program =
        capturing(detail_probe, {"direction", "normal", "indices", "shares"});
    viewer::Geometry geometry;
    geometry.add_inputs<Point>(points, {{0, 3}, {1, 3, GL_FLOAT, offsetof(Point, normal)}});
    const FieldSampler sampler = [&](std::span<const Vec3> at, VoxelBuffer& out) -> Result<> {
        field.sample(at, out);
        return {};
    };
    for (const int texels : {2, 4, 8}) {
        const DetailTexture texture = must(bake_detail_texture(mesh, shell_chunk, texels, sampler));
        const viewer::GpuDetail detail(texture, Vec3i(0));
        detail.bind(program, Vec3i(0));
        const std::vector<Output> outputs = capture<Output>(GL_POINTS, points.size(), [&] {
            glDrawArrays(GL_POINTS, 0, static_cast<GLsizei>(points.size()));
        });
        std::set<int> directions;
        for (std::size_t i = 0; i < points.size(); ++i) {
            const auto expected = texture.look_up(points[i].position, points[i].normal);
            directions.insert(outputs[i].direction);
            ASSERT_EQ(outputs[i].direction >= 0, expected.has_value());
            if (!expected) {
                continue;
            }
            // A GPU may filter with 8 bits, which is up to two steps off: 1.35 degrees each.
            ASSERT_LT(degrees_between(outputs[i].normal, expected->normal), 3.8F);
            for (int slot = 0; slot < 4; ++slot) {
                ASSERT_EQ(outputs[i].indices[slot], expected->materials.indices[slot]);
                ASSERT_NEAR(outputs[i].shares[slot] * 255, expected->materials.weights[slot], 3);
            }
        }
        EXPECT_EQ(directions, (std::set{-1, 0, 1, 2, 3, 4, 5}));
    }
}

constexpr std::string_view blend_probe = R"(
#include "noise.glsl"
#include "triplanar.glsl"
#include "materials.glsl"
uniform sampler2D material_table;
uniform sampler2DArray layer_colors, layer_normals;
uniform vec4 indices, weights;
out vec3 color;

void main() {
    vec3 position = float(gl_VertexID) * vec3(0.37, 0.11, 0.23);
    KarstPoint point = KarstPoint(position, vec3(0.01, 0, 0), vec3(0, 0, 0.01), vec3(0.6, 0.8, 0));
    color = karst_blend_materials(material_table, layer_colors, layer_normals, ivec4(indices),
                                  weights, point).color;
})";

TEST(Shaders, BlendByHeightWhateverTheSlotsAndTheirUnusedIndices) {
    constexpr int count = 2000;
    const Window window;
    viewer::PaletteTextures textures;
    textures.load({.materials = {{"gravel", {1, 0, 0}}, {"rock", {0, 1, 0}}, {"snow", {0, 0, 1}}}});
    const viewer::Program program = capturing(blend_probe, {"color"});
    const viewer::Geometry geometry;
    geometry.bind();
    const auto blend = [&](const glm::vec4& indices, const glm::vec4& weights) {
        program.set("indices", indices);
        program.set("weights", weights);
        return capture<Vec3>(GL_POINTS, count, [&] { glDrawArrays(GL_POINTS, 0, count); });
    };
    const std::vector<Vec3> halves = blend({0, 1, 0, 0}, {0.5F, 0.5F, 0, 0});
    const std::vector<Vec3> shuffled = blend({2, 1, 2, 0}, {0, 0.5F, 0, 0.5F});
    int gravel = 0;
    int rock = 0;
    for (int i = 0; i < count; ++i) {
        ASSERT_LT(glm::distance(halves[i], shuffled[i]), 1e-5F);
        gravel += halves[i].r > 4 * halves[i].g ? 1 : 0;
        rock += halves[i].g > 4 * halves[i].r ? 1 : 0;
    }
    // Blending by weight alone would give a mixture everywhere.
    EXPECT_GT(gravel, count / 5);
    EXPECT_GT(rock, count / 5);
}

}  // namespace
}  // namespace karst::test
