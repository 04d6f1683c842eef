#include "viewer/gl.hpp"

#include <array>

#include "viewer/shader_files.hpp"

namespace karst::viewer {
namespace {

std::string with_includes(std::string_view source) {
    constexpr std::string_view opening = "#include \"";
    std::string text(source);
    for (std::size_t start = text.find(opening); start != std::string::npos;
         start = text.find(opening, start)) {
        const std::size_t name = start + opening.size();
        const std::size_t end = text.find('"', name);
        text.replace(start, end + 1 - start, shader_file(text.substr(name, end - name)));
    }
    return text;
}

}  // namespace

Result<GLuint> link_program(std::string_view vertex_source, std::string_view fragment_source) {
    const GLuint program = glCreateProgram();
    std::string problems;
    std::array<char, 2048> log{};
    for (const GLenum stage : {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}) {
        const std::string source =
            with_includes(stage == GL_VERTEX_SHADER ? vertex_source : fragment_source);
        const std::array<const char*, 2> parts{"#version 330 core\n", source.c_str()};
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
        glGetProgramInfoLog(program, log.size(), nullptr, log.data());
        glDeleteProgram(program);
        return tl::unexpected(Error{"a shader does not compile (" + problems + log.data() +
                                    "); update the graphics driver"});
    }
    return program;
}

Program::Program(GLuint linked) : id_(linked) {
    constexpr std::array<std::pair<const char*, Unit>, 10> samplers{
        {{"material_table", Unit::material_table},
         {"layer_colors", Unit::layer_colors},
         {"layer_normals", Unit::layer_normals},
         {"block_textures", Unit::block_textures},
         {"shadow_maps", Unit::shadow_maps},
         {"detail_bricks", Unit::detail_bricks},
         {"detail_normals", Unit::detail_normals},
         {"detail_materials", Unit::detail_materials},
         {"detail_weights", Unit::detail_weights},
         {"karst_graph_table", Unit::graph_table}}};
    use();
    for (const auto& [name, unit] : samplers) {
        set(name, static_cast<int>(unit));
    }
}

GLint Program::location_of(const char* name) const {
    const auto [entry, is_new] = locations_.try_emplace(name);
    if (is_new) {
        entry->second = glGetUniformLocation(id_, name);
    }
    return entry->second;
}

void Program::set(const char* name, int value) const {
    glUniform1i(location_of(name), value);
}

void Program::set(const char* name, float value) const {
    glUniform1f(location_of(name), value);
}

void Program::set(const char* name, const glm::vec2& value) const {
    glUniform2fv(location_of(name), 1, &value.x);
}

void Program::set(const char* name, const glm::vec3& value) const {
    glUniform3fv(location_of(name), 1, &value.x);
}

void Program::set(const char* name, const glm::vec4& value) const {
    glUniform4fv(location_of(name), 1, &value.x);
}

void Program::set(const char* name, const glm::mat3& value) const {
    glUniformMatrix3fv(location_of(name), 1, GL_FALSE, &value[0].x);
}

void Program::set(const char* name, const glm::mat4& value) const {
    set(name, std::span(&value, 1));
}

void Program::set(const char* name, std::span<const float> values) const {
    glUniform1fv(location_of(name), static_cast<GLsizei>(values.size()), values.data());
}

void Program::set(const char* name, std::span<const glm::mat4> values) const {
    glUniformMatrix4fv(location_of(name), static_cast<GLsizei>(values.size()), GL_FALSE,
                       &values.front()[0].x);
}

GpuTexture::GpuTexture(Unit unit, GLenum target, GLint min_filter, GLint mag_filter)
    : unit_(unit), target_(target) {
    glGenTextures(1, &id_);
    bind();
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, min_filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, mag_filter);
}

void GpuTexture::bind() const {
    glActiveTexture(GL_TEXTURE0 + static_cast<GLenum>(unit_));
    glBindTexture(target_, id_);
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

void Geometry::add_inputs(std::span<const std::byte> bytes, std::size_t stride,
                          const std::vector<Input>& inputs, bool by_instance) {
    upload(GL_ARRAY_BUFFER, bytes);
    for (const Input& input : inputs) {
        glEnableVertexAttribArray(input.location);
        if (input.is_integer) {
            glVertexAttribIPointer(input.location, input.count, input.type,
                                   static_cast<GLsizei>(stride), buffer_offset(input.offset));
        } else {
            glVertexAttribPointer(input.location, input.count, input.type,
                                  input.type == GL_UNSIGNED_BYTE, static_cast<GLsizei>(stride),
                                  buffer_offset(input.offset));
        }
        glVertexAttribDivisor(input.location, by_instance ? 1 : 0);
    }
}

bool is_software_renderer() {
    const std::string_view name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
    return name.starts_with("llvmpipe") || name.starts_with("softpipe");
}

}  // namespace karst::viewer
