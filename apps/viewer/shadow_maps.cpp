#include "viewer/shadow_maps.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace karst::viewer {
namespace {

constexpr int map_texels = 2048;
constexpr int texels_per_step = 128;
constexpr int most_cascades = 4;  ///< As in shadows.glsl.
constexpr double nearest_reach = 48;
constexpr double farthest_reach = 65536;  ///< Wider maps would be too coarse to show a shadow.

}  // namespace

ShadowMaps::ShadowMaps(const Vec3& to_sun, double view_distance) {
    const Vec3d along = -glm::normalize(Vec3d(to_sun));
    const Vec3d other = std::abs(along.y) < 0.9 ? Vec3d(0, 1, 0) : Vec3d(1, 0, 0);
    const Vec3d across = glm::normalize(glm::cross(other, along));
    to_sun_axes_ = glm::transpose(glm::dmat3(across, glm::cross(along, across), along));

    // Each cascade reaches about four times as far as the one before, and the last to the haze.
    const double span = std::max(std::min(view_distance, farthest_reach) / nearest_reach, 2.0);
    const int count = std::min(1 + static_cast<int>(std::ceil(std::log2(span) / 2)), most_cascades);
    for (int index = 0; index < count; ++index) {
        cascades_.push_back({nearest_reach * std::pow(span, index / (count - 1.0))});
    }

    maps_.bind();
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT16, map_texels, map_texels, count, 0,
                 GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, nullptr);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glGenFramebuffers(1, &framebuffer_);
    // Until its turn comes, a map holds no shadow.
    for (std::size_t index = 0; index < cascades_.size(); ++index) {
        redraw(index, Vec3d(0), Vec3d(0), [](const glm::mat4& /*camera*/) {});
    }
}

void ShadowMaps::invalidate(const Box& box) {
    const Vec3d middle = to_sun_axes_ * ((box.min + box.max) / 2.0);
    const double radius = glm::distance(box.min, box.max) / 2;
    for (Cascade& cascade : cascades_) {
        const Vec3d gap = glm::abs(middle - cascade.centre);
        if (std::max(gap.x, gap.y) <= cascade.reach + radius) {
            cascade.is_stale = true;
        }
    }
}

void ShadowMaps::refresh(const Vec3d& eye, const Vec3d& anchor, const Casters& draw_casters) {
    for (Cascade& cascade : cascades_) {
        if (centre_for(cascade, eye) != cascade.centre) {
            cascade.is_stale = true;
        }
    }
    if (cascades_.front().is_stale) {
        redraw(0, eye, anchor, draw_casters);
    }
    const std::size_t further_count = cascades_.size() - 1;
    for (std::size_t tried = 0; tried < further_count; ++tried) {
        turn_ = turn_ % further_count + 1;
        if (cascades_[turn_].is_stale) {
            redraw(turn_, eye, anchor, draw_casters);
            return;
        }
    }
}

void ShadowMaps::redraw(std::size_t index, const Vec3d& eye, const Vec3d& anchor,
                        const Casters& draw_casters) {
    Cascade& cascade = cascades_[index];
    cascade.centre = centre_for(cascade, eye);
    cascade.is_stale = false;

    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, maps_.id(), 0,
                              static_cast<GLint>(index));
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    glViewport(0, 0, map_texels, map_texels);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glDisable(GL_CULL_FACE);
    // What lies between the sun and the cube is flattened onto the cube's face.
    glEnable(GL_DEPTH_CLAMP);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1, 2);
    draw_casters(camera_of(cascade, anchor));
    glDisable(GL_POLYGON_OFFSET_FILL);
    glDisable(GL_DEPTH_CLAMP);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

bool ShadowMaps::is_stale() const {
    return std::any_of(cascades_.begin(), cascades_.end(),
                       [](const Cascade& cascade) { return cascade.is_stale; });
}

void ShadowMaps::bind(const Program& program, const Vec3d& anchor) const {
    std::vector<glm::mat4> cameras;
    std::vector<float> texels;
    for (const Cascade& cascade : cascades_) {
        cameras.push_back(camera_of(cascade, anchor));
        texels.push_back(static_cast<float>(2 * cascade.reach / map_texels));
    }
    maps_.bind();
    program.set("cascade_count", static_cast<int>(cascades_.size()));
    program.set("cascades", cameras);
    program.set("cascade_texels", texels);
}

Vec3d ShadowMaps::centre_for(const Cascade& cascade, const Vec3d& eye) const {
    const double step = 2 * cascade.reach * texels_per_step / map_texels;
    return glm::round(to_sun_axes_ * eye / step) * step;
}

glm::mat4 ShadowMaps::camera_of(const Cascade& cascade, const Vec3d& anchor) const {
    glm::dmat4 camera(to_sun_axes_ / cascade.reach);
    camera[3] = glm::dvec4((to_sun_axes_ * anchor - cascade.centre) / cascade.reach, 1);
    return camera;
}

}  // namespace karst::viewer
