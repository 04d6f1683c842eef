// OpenGL objects that free themselves.
#pragma once

#include <epoxy/gl.h>

#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "karst/core/result.hpp"

namespace karst::viewer {

/// Unless it is deleted, it lives as long as the context. The sources get their #version here, and
/// each line of the form `#include "name"` is replaced by that file of shaders/.
[[nodiscard]] Result<GLuint> link_program(std::string_view vertex_source,
                                          std::string_view fragment_source);

/// Each kind of texture has a unit to itself, so that it stays bound.
enum class Unit : std::uint8_t {
    font,
    material_table,
    layer_colors,
    layer_normals,
    block_textures,
    shadow_maps,
    detail_bricks,
    detail_normals,
    detail_materials,
    detail_weights,
    graph_table,
};

/// A linked program's uniforms. Setting one that it lacks does nothing.
class Program {
public:
    /// Points each sampler at the Unit of its name.
    explicit Program(GLuint linked);

    void use() const { glUseProgram(id_); }
    [[nodiscard]] GLuint id() const { return id_; }

    // The program must be in use, and the names must be literals.
    void set(const char* name, int value) const;
    void set(const char* name, float value) const;
    void set(const char* name, const glm::vec2& value) const;
    void set(const char* name, const glm::vec3& value) const;
    void set(const char* name, const glm::vec4& value) const;
    void set(const char* name, const glm::mat3& value) const;
    void set(const char* name, const glm::mat4& value) const;
    void set(const char* name, std::span<const float> values) const;
    void set(const char* name, std::span<const glm::mat4> values) const;

private:
    [[nodiscard]] GLint location_of(const char* name) const;

    GLuint id_;
    mutable std::unordered_map<std::string_view, GLint> locations_;
};

class GpuTexture {
public:
    /// Leaves it bound, to be filled. `target` is GL_TEXTURE_2D or GL_TEXTURE_2D_ARRAY.
    GpuTexture(Unit unit, GLenum target, GLint min_filter, GLint mag_filter);
    ~GpuTexture() { glDeleteTextures(1, &id_); }
    GpuTexture(const GpuTexture&) = delete;
    GpuTexture& operator=(const GpuTexture&) = delete;

    void bind() const;
    [[nodiscard]] GLuint id() const { return id_; }

private:
    GLuint id_ = 0;
    Unit unit_;
    GLenum target_;
};

/// One input of a vertex shader, within a struct.
struct Input {
    GLuint location = 0;
    GLint count = 0;
    GLenum type = GL_FLOAT;
    std::size_t offset = 0;
    bool is_integer = false;  ///< If not, bytes are scaled to 0 to 1.
};

/// A vertex array with its buffers.
class Geometry {
public:
    Geometry() { glGenVertexArrays(1, &array_); }
    ~Geometry();
    Geometry(const Geometry&) = delete;
    Geometry& operator=(const Geometry&) = delete;

    void bind() const { glBindVertexArray(array_); }

    void add_inputs(std::span<const std::byte> bytes, std::size_t stride,
                    const std::vector<Input>& inputs, bool by_instance = false);

    template <class Item>
    void add_inputs(std::span<const Item> items, const std::vector<Input>& inputs,
                    bool by_instance = false) {
        add_inputs(std::as_bytes(items), sizeof(Item), inputs, by_instance);
    }

    template <class Index>
    void add_indices(std::span<const Index> indices) {
        upload(GL_ELEMENT_ARRAY_BUFFER, std::as_bytes(indices));
    }

private:
    void upload(GLenum target, std::span<const std::byte> bytes);

    GLuint array_ = 0;
    std::vector<GLuint> buffers_;
};

/// Whether the processor does the drawing, for which the costliest filters are too slow.
[[nodiscard]] bool is_software_renderer();

/// OpenGL takes a place in a buffer as a pointer.
[[nodiscard]] inline const void* buffer_offset(std::size_t bytes) {
    return reinterpret_cast<const void*>(bytes);
}

}  // namespace karst::viewer
