// Draws what Dear ImGui lays out. Debian ships ImGui's own back ends only as documentation, which
// small systems leave out.
#pragma once

#include "viewer/gl.hpp"

namespace karst::viewer {

/// Owns ImGui's context.
class PanelPainter {
public:
    PanelPainter();
    ~PanelPainter();
    PanelPainter(const PanelPainter&) = delete;
    PanelPainter& operator=(const PanelPainter&) = delete;

    [[nodiscard]] Result<> start();

    /// Ends ImGui's frame.
    void draw() const;

private:
    GLuint program_ = 0;
    GpuTexture font_{Unit::font, GL_TEXTURE_2D, GL_LINEAR, GL_LINEAR};
};

}  // namespace karst::viewer
