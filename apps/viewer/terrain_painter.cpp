#include "viewer/terrain_painter.hpp"

#include <glm/common.hpp>

namespace karst::viewer {
namespace {

constexpr const char* vertex_shader = R"(
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 color;
layout(location = 3) in vec3 texel;
layout(location = 4) in vec3 place;
layout(location = 5) in vec4 turn;
layout(location = 6) in vec3 scale;
uniform mat4 camera;
uniform vec3 chunk;
out vec3 offset, facing, tint, uvw;

vec3 turned(vec3 v) { return v + 2 * cross(turn.xyz, cross(turn.xyz, v) + turn.w * v); }

void main() {
    offset = chunk + (place + turned(position * scale));
    facing = turned(normal);
    tint = color;
    uvw = texel;
    gl_Position = camera * vec4(offset, 1);
})";

constexpr const char* fragment_shader = R"(
in vec3 offset, facing, tint, uvw;
uniform sampler2DArray textures;
uniform vec3 sky;
uniform vec4 lod_tint;
uniform float view_distance, least_alpha;
out vec4 pixel;

void main() {
    vec4 texel = texture(textures, uvw);
    texel = uvw.z < 0 ? vec4(1) : texel;
    if (texel.a < least_alpha) discard;
    vec3 normal = normalize(facing);
    vec3 light = vec3(0.4, 0.45, 0.55) * (0.75 + 0.25 * normal.y) +
                 vec3(1.3, 1.2, 1) * max(dot(normal, vec3(0.55, 0.7, 0.45)), 0);
    vec3 lit = mix(texel.rgb * tint, lod_tint.rgb, lod_tint.a) * light;
    float haze = pow(min(length(offset) / view_distance, 1), 2.5);
    pixel = vec4(mix(pow(lit, vec3(1 / 2.2)), sky, haze), texel.a);
})";

constexpr Vec3 sky{0.62F, 0.76F, 0.92F};

struct Vertex {
    Vec3 position;
    Vec3 normal;
    Vec3 color;
    Vec3 texel;  ///< u, v and the texture, or -1 for none.
};

struct Placement {
    Vec3 place{0};
    std::array<float, 4> turn{0, 0, 0, 1};
    Vec3 scale{1};
};

Vertex vertex_of(const Mesh& mesh, std::size_t i, MeshRole role, const Palette& palette) {
    VertexColor color = palette.color_of(mesh, i, role);
    if (palette.materials.empty()) {
        // In a world that names no materials, steep ground of the first is rock.
        const float bare = glm::smoothstep(0.8F, 0.6F, mesh.normals[i].y);
        color.base = glm::mix(color.base, palette.color_of(1), bare * color.unpainted);
    }
    Vertex vertex{mesh.positions[i], mesh.normals[i], color.base * color.tint, Vec3(-1)};
    if (!mesh.block_vertices.empty()) {
        const BlockVertex& look = mesh.block_vertices[i];
        vertex.texel = {look.u, look.v, look.texture < palette.textures.size() ? look.texture : -1};
    }
    return vertex;
}

void upload(const Mesh& mesh, MeshRole role, std::span<const Placement> placements,
            const Palette& palette, Geometry& geometry) {
    std::vector<Vertex> vertices(mesh.positions.size());
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        vertices[i] = vertex_of(mesh, i, role, palette);
    }
    geometry.add_inputs<Vertex>(vertices, {{0, 3, GL_FLOAT, offsetof(Vertex, position)},
                                           {1, 3, GL_FLOAT, offsetof(Vertex, normal)},
                                           {2, 3, GL_FLOAT, offsetof(Vertex, color)},
                                           {3, 3, GL_FLOAT, offsetof(Vertex, texel)}});
    geometry.add_inputs(placements,
                        {{4, 3, GL_FLOAT, offsetof(Placement, place)},
                         {5, 4, GL_FLOAT, offsetof(Placement, turn)},
                         {6, 3, GL_FLOAT, offsetof(Placement, scale)}},
                        true);
    geometry.add_indices<std::uint32_t>(mesh.indices);
}

}  // namespace

Result<> TerrainPainter::start() {
    glGenTextures(1, &textures_);
    return link_program(vertex_shader, fragment_shader).map([&](GLuint linked) {
        program_ = linked;
    });
}

void TerrainPainter::reset(const Palette& palette) {
    chunks_.clear();
    // The layers of an array have one size, so smaller textures are stretched to the largest.
    int side = 1;
    for (const Texture& texture : palette.textures) {
        side = std::min(std::max({side, texture.width, texture.height}), 512);
    }
    std::vector<Color> pixels;
    for (const Texture& texture : palette.textures) {
        for (int i = 0; i < side * side; ++i) {
            pixels.push_back(texture.pixels[i / side * texture.height / side * texture.width +
                                            i % side * texture.width / side]);
        }
    }
    pixels.resize(std::max<std::size_t>(pixels.size(), 1));
    glBindTexture(GL_TEXTURE_2D_ARRAY, textures_);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_SRGB8_ALPHA8, side, side,
                 static_cast<GLsizei>(pixels.size()) / (side * side), 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 pixels.data());
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glGenerateMipmap(GL_TEXTURE_2D_ARRAY);
}

void TerrainPainter::apply(const ChangeGroup& group, const Palette& palette) {
    for (const ChunkKey& key : group.removed) {
        chunks_.erase(key);
    }
    for (const ChunkMesh& added : group.added) {
        Chunk& chunk = chunks_[added.key];
        chunk.origin = added.origin;
        const auto add = [&](const Mesh& mesh, MeshRole role,
                             std::span<const Placement> placements) {
            Geometry& geometry = chunk.geometries.emplace_back();
            upload(mesh, role, placements, palette, geometry);
            const MeshSurface whole{0, 0, static_cast<std::uint32_t>(mesh.indices.size())};
            for (const MeshSurface& range :
                 mesh.surfaces.empty() ? std::vector{whole} : mesh.surfaces) {
                chunk.parts.push_back({&geometry, range, static_cast<GLsizei>(placements.size()),
                                       palette.opacity_of(range)});
            }
        };
        add(*added.mesh, MeshRole::ground, std::array<Placement, 1>{});
        std::unordered_map<std::uint32_t, std::vector<Placement>> by_layer;
        for (const Instance& instance : added.instances) {
            by_layer[instance.layer].push_back(
                {instance.position - Vec3d(added.origin), instance.rotation, instance.scale});
        }
        for (const auto& [layer, placements] : by_layer) {
            if (layer < palette.models.size()) {
                add(palette.models[layer].mesh, MeshRole::model, placements);
            }
        }
    }
}

void TerrainPainter::draw(const Vec3d& eye, const glm::mat4& camera, float view_distance,
                          const Style& style) const {
    glClearColor(sky.x, sky.y, sky.z, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glUseProgram(program_);
    glUniformMatrix4fv(glGetUniformLocation(program_, "camera"), 1, GL_FALSE, &camera[0].x);
    glUniform3fv(glGetUniformLocation(program_, "sky"), 1, &sky.x);
    glUniform1f(glGetUniformLocation(program_, "view_distance"), view_distance);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    glPolygonMode(GL_FRONT_AND_BACK, style.is_wireframe ? GL_LINE : GL_FILL);
    glDisable(GL_BLEND);
    draw_parts(eye, false, style);

    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glDepthMask(GL_FALSE);
    draw_parts(eye, true, style);
    glDepthMask(GL_TRUE);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

void TerrainPainter::draw_parts(const Vec3d& eye, bool transparent, const Style& style) const {
    const GLint origin = glGetUniformLocation(program_, "chunk");
    const GLint lod_tint = glGetUniformLocation(program_, "lod_tint");
    const GLint least_alpha = glGetUniformLocation(program_, "least_alpha");
    for (const auto& [key, chunk] : chunks_) {
        const Vec3 offset(Vec3d(chunk.origin) - eye);
        const Vec3 tint = Vec3((key.lod % 7 + 1) >> Vec3i(0, 1, 2) & 1) * 0.5F + 0.05F;
        for (const Part& part : chunk.parts) {
            if ((part.opacity == Opacity::transparent) != transparent) {
                continue;
            }
            glUniform3fv(origin, 1, &offset.x);
            glUniform4f(lod_tint, tint.x, tint.y, tint.z, style.tints_lods ? 0.8F : 0);
            glUniform1f(least_alpha, part.opacity == Opacity::cutout ? 0.5F : 0);
            part.geometry->bind();
            glDrawElementsInstanced(
                GL_TRIANGLES, static_cast<GLsizei>(part.range.index_count), GL_UNSIGNED_INT,
                buffer_offset(part.range.first_index * sizeof(std::uint32_t)), part.instances);
        }
    }
}

}  // namespace karst::viewer
