#include "viewer/panel_painter.hpp"

#include <imgui.h>

namespace karst::viewer {
namespace {

constexpr const char* panel_vertex_shader = R"(
layout(location = 0) in vec2 position;
layout(location = 1) in vec2 texel;
layout(location = 2) in vec4 color;
uniform vec2 size;
out vec2 uv;
out vec4 tint;

void main() {
    uv = texel;
    tint = color;
    gl_Position = vec4((position / size - 0.5) * vec2(2, -2), 0, 1);
})";

constexpr const char* panel_fragment_shader = R"(
in vec2 uv;
in vec4 tint;
uniform sampler2D font;
out vec4 pixel;

void main() { pixel = tint * texture(font, uv); })";

}  // namespace

PanelPainter::PanelPainter() {
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
}

PanelPainter::~PanelPainter() {
    ImGui::DestroyContext();
}

Result<> PanelPainter::start() {
    unsigned char* pixels = nullptr;
    int width = 0;
    int height = 0;
    ImGui::GetIO().Fonts->GetTexDataAsRGBA32(&pixels, &width, &height);
    font_.bind();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    return link_program(panel_vertex_shader, panel_fragment_shader).map([&](GLuint linked) {
        program_ = linked;
    });
}

void PanelPainter::draw() const {
    ImGui::Render();
    const ImDrawData& frame = *ImGui::GetDrawData();
    const ImVec2 scale = frame.FramebufferScale;
    glUseProgram(program_);
    glUniform2f(glGetUniformLocation(program_, "size"), frame.DisplaySize.x, frame.DisplaySize.y);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_CULL_FACE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < frame.CmdListsCount; ++i) {
        const ImDrawList& list = *frame.CmdLists[i];
        Geometry geometry;
        geometry.add_inputs<ImDrawVert>({list.VtxBuffer.begin(), list.VtxBuffer.end()},
                                        {{0, 2, GL_FLOAT, offsetof(ImDrawVert, pos)},
                                         {1, 2, GL_FLOAT, offsetof(ImDrawVert, uv)},
                                         {2, 4, GL_UNSIGNED_BYTE, offsetof(ImDrawVert, col)}});
        geometry.add_indices<ImDrawIdx>({list.IdxBuffer.begin(), list.IdxBuffer.end()});
        for (const ImDrawCmd& command : list.CmdBuffer) {
            const ImVec4& clip = command.ClipRect;
            glScissor(static_cast<GLint>(clip.x * scale.x),
                      static_cast<GLint>((frame.DisplaySize.y - clip.w) * scale.y),
                      static_cast<GLint>((clip.z - clip.x) * scale.x),
                      static_cast<GLint>((clip.w - clip.y) * scale.y));
            glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(command.ElemCount), GL_UNSIGNED_SHORT,
                           buffer_offset(command.IdxOffset * sizeof(ImDrawIdx)));
        }
    }
    glDisable(GL_SCISSOR_TEST);
}

}  // namespace karst::viewer
