// Running a graph's GLSL with OpenGL, as a game would.
#pragma once

#include <glm/vec4.hpp>

#include "karst/glsl/glsl.hpp"
#include "support/results.hpp"
#include "viewer/graph_normals.hpp"

namespace karst::test {

/// A buffer that is bound for as long as it lives.
class BoundBuffer {
public:
    template <class Item>
    BoundBuffer(GLenum target, GLuint binding, const std::vector<Item>& items) : target_(target) {
        glGenBuffers(1, &id_);
        glBindBufferBase(target, binding, id_);
        glBufferData(target, std::ssize(std::as_bytes(std::span(items))), items.data(),
                     GL_STREAM_READ);
    }
    ~BoundBuffer() { glDeleteBuffers(1, &id_); }
    BoundBuffer(const BoundBuffer&) = delete;
    BoundBuffer& operator=(const BoundBuffer&) = delete;

    void read(std::vector<float>& values) const {
        glBindBuffer(target_, id_);
        glGetBufferSubData(target_, 0, std::ssize(std::as_bytes(std::span(values))), values.data());
    }

private:
    GLenum target_;
    GLuint id_ = 0;
};

/// All the outputs of the first point, then all those of the next, and so on.
inline std::vector<float> run_compute_shader(const GlslGraph& graph, std::span<const Vec3> points) {
    const char* const source = graph.compute_shader.c_str();
    const GLuint program = glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &source);
    GLint is_linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &is_linked);
    if (is_linked == GL_FALSE) {
        std::array<char, 2048> log{};
        glGetProgramInfoLog(program, log.size(), nullptr, log.data());
        throw std::runtime_error(log.data());
    }
    std::vector<glm::vec4> padded;
    for (const Vec3& point : points) {
        padded.emplace_back(point, 0);
    }
    std::vector<float> uniforms;
    for (const GlslUniform& uniform : graph.uniforms) {
        uniforms.push_back(uniform.value);
    }
    uniforms.resize((uniforms.size() + 3) / 4 * 4);
    std::vector<float> values(points.size() * graph.outputs.size());
    const BoundBuffer inputs(GL_SHADER_STORAGE_BUFFER, 0, padded);
    const BoundBuffer outputs(GL_SHADER_STORAGE_BUFFER, 1, values);
    const BoundBuffer block(GL_UNIFORM_BUFFER, 2, uniforms);
    const BoundBuffer table(GL_SHADER_STORAGE_BUFFER, 3, graph.table);
    glUseProgram(program);
    glDispatchCompute(static_cast<GLuint>(points.size() + 63) / 64, 1, 1);
    glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
    outputs.read(values);
    glUseProgram(0);
    glDeleteProgram(program);
    return values;
}

/// The gradient and the distance at each point, from the function in a vertex shader of GLSL 3.30.
inline std::vector<float> run_function(const GlslGraph& graph, std::span<const Vec3> points,
                                       float span) {
    const GLuint linked = must(viewer::link_program(graph.function + R"(
        layout(location = 0) in vec3 point;
        uniform float span;
        out vec4 result;
        void main() { result = vec4(karst_graph_gradient(point, span), karst_graph_sdf(point)); })",
                                                    "void main() {}"));
    const char* const output = "result";
    glTransformFeedbackVaryings(linked, 1, &output, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(linked);
    const viewer::GraphNormals normals(linked, graph);
    normals.bind(Vec3d(0)).set("span", span);
    viewer::Geometry geometry;
    geometry.add_inputs<Vec3>(points, {{0, 3, GL_FLOAT}});
    std::vector<float> values(points.size() * 4);
    const BoundBuffer outputs(GL_TRANSFORM_FEEDBACK_BUFFER, 0, values);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, static_cast<GLsizei>(points.size()));
    glEndTransformFeedback();
    outputs.read(values);
    return values;
}

}  // namespace karst::test
