#include "viewer/graph_normals.hpp"

#include "viewer/shader_files.hpp"

namespace karst::viewer {
namespace {

GLsizei table_rows(const GlslGraph& graph) {
    return static_cast<GLsizei>(graph.table.size() / GlslGraph::table_width);
}

}  // namespace

Result<std::unique_ptr<GraphNormals>> GraphNormals::create(const GlslGraph& graph) {
    GLint most_texels = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &most_texels);
    if (!graph.table.empty() && std::max(table_rows(graph), GlslGraph::table_width) > most_texels) {
        return tl::unexpected(
            Error{"the graph's images do not fit in a texture of this GPU; use smaller ones"});
    }
    const std::string fragment =
        "#define KARST_GRAPH_NORMALS\n" + graph.function + std::string(shader_file("smooth.frag"));
    return link_program(shader_file("smooth.vert"), fragment).map([&](GLuint linked) {
        return std::make_unique<GraphNormals>(linked, graph);
    });
}

GraphNormals::GraphNormals(GLuint linked, const GlslGraph& graph)
    : program_(linked), table_(Unit::graph_table, GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST) {
    if (!graph.table.empty()) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_R32F, GlslGraph::table_width, table_rows(graph), 0,
                     GL_RED, GL_FLOAT, graph.table.data());
    }
    set_uniforms(graph.uniforms);
}

void GraphNormals::set_uniforms(std::span<const GlslUniform> uniforms) const {
    program_.use();
    for (const GlslUniform& uniform : uniforms) {
        glUniform1f(glGetUniformLocation(program_.id(), uniform.name.c_str()), uniform.value);
    }
}

const Program& GraphNormals::bind(const Vec3d& anchor) const {
    table_.bind();
    program_.use();
    program_.set("graph_anchor", Vec3(anchor));
    return program_;
}

}  // namespace karst::viewer
