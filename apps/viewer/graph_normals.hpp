// The program for smooth ground that takes each pixel's normal from the graph itself.
#pragma once

#include <memory>

#include "karst/glsl/glsl.hpp"
#include "viewer/gl.hpp"

namespace karst::viewer {

class GraphNormals {
public:
    /// The graph must have a distance, and the default prefix.
    [[nodiscard]] static Result<std::unique_ptr<GraphNormals>> create(const GlslGraph& graph);

    /// Takes over a linked program.
    GraphNormals(GLuint linked, const GlslGraph& graph);
    ~GraphNormals() { glDeleteProgram(program_.id()); }
    GraphNormals(const GraphNormals&) = delete;
    GraphNormals& operator=(const GraphNormals&) = delete;

    void set_uniforms(std::span<const GlslUniform> uniforms) const;

    /// Before a frame. The program takes the place of the one of smooth.vert and smooth.frag.
    [[nodiscard]] const Program& bind(const Vec3d& anchor) const;

private:
    Program program_;
    GpuTexture table_;
};

}  // namespace karst::viewer
