#include "viewer/gl.hpp"

#include <array>

namespace karst::viewer {

Result<GLuint> link_program(const char* vertex_source, const char* fragment_source) {
    const GLuint program = glCreateProgram();
    std::string problems;
    std::array<char, 2048> log{};
    for (const GLenum stage : {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}) {
        const std::array<const char*, 2> parts{
            "#version 330 core\n", stage == GL_VERTEX_SHADER ? vertex_source : fragment_source};
        const GLuint shader = glCreateShader(stage);
        glShaderSource(shader, parts.size(), parts.data(), nullptr);
        glCompileShader(shader);
        glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
        problems += log.data();
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    glLinkProgram(program);
    GLint is_linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &is_linked);
    if (is_linked == GL_FALSE) {
        return tl::unexpected(
            Error{"a shader does not compile (" + problems + "); update the graphics driver"});
    }
    return program;
}

Geometry::~Geometry() {
    glDeleteBuffers(static_cast<GLsizei>(buffers_.size()), buffers_.data());
    glDeleteVertexArrays(1, &array_);
}

void Geometry::upload(GLenum target, std::span<const std::byte> bytes) {
    bind();
    glGenBuffers(1, &buffers_.emplace_back());
    glBindBuffer(target, buffers_.back());
    glBufferData(target, std::ssize(bytes), bytes.data(), GL_STATIC_DRAW);
}

void Geometry::describe(std::initializer_list<Input> inputs, GLsizei stride, bool by_instance) {
    for (const Input& input : inputs) {
        glEnableVertexAttribArray(input.location);
        glVertexAttribPointer(input.location, input.count, input.type,
                              input.type == GL_UNSIGNED_BYTE, stride, buffer_offset(input.offset));
        glVertexAttribDivisor(input.location, by_instance ? 1 : 0);
    }
}

}  // namespace karst::viewer
