// OpenGL objects that free themselves.
#pragma once

#include <epoxy/gl.h>

#include <span>
#include <vector>

#include "karst/core/result.hpp"

namespace karst::viewer {

/// It lives as long as the context. The sources get their #version here.
[[nodiscard]] Result<GLuint> link_program(const char* vertex_source, const char* fragment_source);

/// One input of a vertex shader, within a struct.
struct Input {
    GLuint location = 0;
    GLint count = 0;
    GLenum type = GL_FLOAT;  ///< Bytes are scaled to 0 to 1.
    std::size_t offset = 0;
};

/// A vertex array with its buffers.
class Geometry {
public:
    Geometry() { glGenVertexArrays(1, &array_); }
    ~Geometry();
    Geometry(const Geometry&) = delete;
    Geometry& operator=(const Geometry&) = delete;

    void bind() const { glBindVertexArray(array_); }

    template <class Item>
    void add_inputs(std::span<const Item> items, std::initializer_list<Input> inputs,
                    bool by_instance = false) {
        upload(GL_ARRAY_BUFFER, std::as_bytes(items));
        describe(inputs, sizeof(Item), by_instance);
    }

    template <class Index>
    void add_indices(std::span<const Index> indices) {
        upload(GL_ELEMENT_ARRAY_BUFFER, std::as_bytes(indices));
    }

private:
    void upload(GLenum target, std::span<const std::byte> bytes);
    static void describe(std::initializer_list<Input> inputs, GLsizei stride, bool by_instance);

    GLuint array_ = 0;
    std::vector<GLuint> buffers_;
};

/// OpenGL takes a place in a buffer as a pointer.
[[nodiscard]] inline const void* buffer_offset(std::size_t bytes) {
    return reinterpret_cast<const void*>(bytes);
}

}  // namespace karst::viewer
