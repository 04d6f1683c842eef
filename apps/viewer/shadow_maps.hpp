// The sun's shadow maps, for shaders/shadows.glsl.
//
// Each cascade is a cube round the eye, seen from the sun. It does not turn with the eye, and it
// moves only in steps of many whole texels. So shadows never shimmer, and a map is drawn again only
// when its cube takes a step or a chunk in it changes.
#pragma once

#include <functional>

#include "karst/core/box.hpp"
#include "viewer/gl.hpp"

namespace karst::viewer {

class ShadowMaps {
public:
    /// Draws what casts shadows, with a camera that takes offsets from the anchor.
    using Casters = std::function<void(const glm::mat4& camera)>;

    ShadowMaps(const Vec3& to_sun, double view_distance);
    ~ShadowMaps() { glDeleteFramebuffers(1, &framebuffer_); }
    ShadowMaps(const ShadowMaps&) = delete;
    ShadowMaps& operator=(const ShadowMaps&) = delete;

    /// Something in the box has come or gone.
    void invalidate(const Box& box);

    /// Draws the nearest map if it is stale, and at most one of the others. It changes the
    /// viewport.
    void refresh(const Vec3d& eye, const Vec3d& anchor, const Casters& draw_casters);

    [[nodiscard]] bool is_stale() const;

    void bind(const Program& program, const Vec3d& anchor) const;

private:
    struct Cascade {
        double reach = 0;  ///< From the cube's centre to a face.
        Vec3d centre{0};   ///< Along the sun's axes, when the map was drawn.
        bool is_stale = true;
    };

    [[nodiscard]] Vec3d centre_for(const Cascade& cascade, const Vec3d& eye) const;
    [[nodiscard]] glm::mat4 camera_of(const Cascade& cascade, const Vec3d& anchor) const;
    void redraw(std::size_t index, const Vec3d& eye, const Vec3d& anchor,
                const Casters& draw_casters);

    glm::dmat3 to_sun_axes_;  ///< z runs the way that the light does.
    std::vector<Cascade> cascades_;
    std::size_t turn_ = 0;  ///< The further cascade that was drawn last.
    GpuTexture maps_{Unit::shadow_maps, GL_TEXTURE_2D_ARRAY, GL_LINEAR, GL_LINEAR};
    GLuint framebuffer_ = 0;
};

}  // namespace karst::viewer
