#include "viewer/terrain_painter.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <glm/matrix.hpp>
#include <utility>

#include "viewer/depth_slices.hpp"
#include "viewer/shader_files.hpp"

namespace karst::viewer {
namespace {

constexpr double texture_period = 4096;  ///< In voxels; see shaders/triplanar.glsl.

/// Whether all of a box is beyond an end of one of a camera's first `axes`: left or right, above
/// or below, and then too near or too far.
bool is_beside_picture(const Box& box, const Vec3d& anchor, const glm::mat4& camera, int axes = 2) {
    const glm::dmat4 rows = glm::transpose(glm::dmat4(camera));
    const std::array planes{rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1],
                            rows[3] - rows[1], rows[3] + rows[2], rows[3] - rows[2]};
    return std::any_of(
        planes.begin(), planes.begin() + std::ptrdiff_t{2} * axes, [&](const glm::dvec4& plane) {
            const Vec3d inwards(plane);
            const Vec3d innermost = glm::mix(box.min, box.max, glm::greaterThan(inwards, Vec3d(0)));
            return glm::dot(inwards, innermost - anchor) + plane.w < 0;
        });
}

}  // namespace

void TerrainPainter::prepare(TerrainSettings& settings) {
    settings.meshes.packing = PackSettings{};
    settings.meshes.triangle_materials = true;
    settings.meshes.detail = {.texels_per_cell = 4};
    settings.handover = Handover::in_two_steps;
}

Result<> TerrainPainter::start() {
    Result<> result;
    const auto link = [&](std::string_view vertex, std::string_view fragment) {
        const Result<GLuint> linked = link_program(shader_file(vertex), shader_file(fragment));
        if (!linked) {
            result = tl::unexpected(linked.error());
        }
        return Program(linked.value_or(0));
    };
    lit_programs_ = Programs{link("smooth.vert", "smooth.frag"), link("blocky.vert", "blocky.frag"),
                             link("model.vert", "model.frag")};
    shadow_programs_ =
        Programs{link("smooth.vert", "shadow.frag"), link("blocky.vert", "blocky_shadow.frag"),
                 link("model.vert", "shadow.frag")};
    surface_program_ = link("smooth.vert", "surface.frag");
    sky_program_ = link("sky.vert", "sky.frag");
    return result;
}

void TerrainPainter::reset(Scenery scenery) {
    scenery_ = std::move(scenery);
    chunks_ = ChunkSet();
    textures_.load(scenery_.palette);
    shadows_.emplace(scenery_.to_sun, scenery_.view_distance);
}

Update TerrainPainter::update(Terrain& terrain, const Budget& budget, double now) {
    chunks_.advance_to(now);
    // Uploading inside the call lets the budget count the time that it takes.
    Update update = terrain.update(budget, {.chunk = [&](const ChunkMesh& chunk) {
                                       chunks_.upload(chunk, scenery_.palette);
                                   }});
    for (const ChunkSwitch& change : update.switches) {
        for (const Box& box : chunks_.apply(change)) {
            shadows_->invalidate(box);
        }
    }
    // Not through the Uploader: a chunk must be shown first, since that is when it may borrow one.
    for (const ChunkDetail& detail : update.details) {
        chunks_.add_detail(detail);
    }
    return update;
}

void TerrainPainter::draw(const View& view, const Style& style) {
    const Vec3d anchor = glm::floor(view.eye);
    Pass pass{*lit_programs_, anchor, glm::translate(view.camera, Vec3(anchor - view.eye)), style,
              chunks_.visible(view.eye)};
    if (style.has_pixel_normals && view.graph_normals != nullptr && view.changed != nullptr) {
        pass.smooth = &view.graph_normals->bind(anchor);
        pass.changed = view.changed;
    }
    textures_.bind();
    glDisable(GL_BLEND);
    if (style.has_shadows) {
        draw_shadows(view.eye, anchor, pass.entries);
    }
    is_settled_ = !chunks_.is_fading() && !(style.has_shadows && shadows_->is_stale());

    for (const Program* program : {pass.smooth, &pass.programs.blocky, &pass.programs.model,
                                   &*std::as_const(surface_program_)}) {
        set_daylight(*program, view.eye, pass);
    }
    glViewport(0, 0, view.pixels.x, view.pixels.y);
    glClear(GL_COLOR_BUFFER_BIT);
    bool needs_sky = true;
    for (const glm::mat4& camera : depth_slices(view.camera, scenery_.view_distance)) {
        Pass slice = pass;
        slice.camera = glm::translate(camera, Vec3(anchor - view.eye));
        std::erase_if(slice.entries, [&](const ChunkSet::Entry* entry) {
            return is_beside_picture(entry->chunk.bounds, anchor, slice.camera, 3);
        });
        draw_slice(view, std::move(slice), needs_sky);
        needs_sky = false;
    }
}

void TerrainPainter::draw_slice(const View& view, Pass pass, bool with_sky) const {
    const GLenum polygon_mode = pass.style.is_wireframe ? GL_LINE : GL_FILL;
    glClear(GL_DEPTH_BUFFER_BIT);
    glDisable(GL_BLEND);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    glPolygonMode(GL_FRONT_AND_BACK, polygon_mode);
    draw_solids(pass);

    glDepthMask(GL_FALSE);
    if (with_sky) {
        glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
        draw_sky(view, pass);
    }

    // Glass and water come last, and the farthest first.
    std::reverse(pass.entries.begin(), pass.entries.end());
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glPolygonMode(GL_FRONT_AND_BACK, polygon_mode);
    draw_surfaces(pass);
    draw_blocks(pass, true);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    glDepthMask(GL_TRUE);
}

void TerrainPainter::draw_shadows(const Vec3d& eye, const Vec3d& anchor,
                                  std::span<const ChunkSet::Entry* const> visible) {
    shadows_->refresh(eye, anchor, [&](const glm::mat4& camera) {
        Pass pass{*shadow_programs_, anchor, camera, {.has_details = false}};
        for (const ChunkSet::Entry* entry : visible) {
            if (!entry->hidden_at && !is_beside_picture(entry->chunk.bounds, anchor, camera)) {
                pass.entries.push_back(entry);
            }
        }
        draw_solids(pass);
    });
}

void TerrainPainter::draw_solids(const Pass& pass) const {
    // Instances come first: they are cheap to shade, and hide ground that is not.
    const Program& model = pass.programs.model;
    model.use();
    model.set("camera", pass.camera);
    for (const ChunkSet::Entry* entry : pass.entries) {
        for (const GpuInstances& instances : entry->chunk.instances) {
            set_chunk(model, *entry, pass);
            instances.draw();
        }
    }

    const Program& smooth = *pass.smooth;
    smooth.use();
    smooth.set("camera", pass.camera);
    smooth.set("texture_anchor", Vec3(glm::mod(pass.anchor, texture_period)));
    // In a world that names no materials, steep ground of the first is rock.
    smooth.set("cliff_material", scenery_.palette.materials.empty() ? 1 : 0);
    for (const ChunkSet::Entry* entry : pass.entries) {
        const std::optional<GpuGround>& ground = entry->chunk.ground;
        if (!ground || ground->is_blocky()) {
            continue;
        }
        set_chunk(smooth, *entry, pass);
        const float strength = pass.style.has_details ? chunks_.detail_strength(*entry) : 0;
        smooth.set("detail_strength", strength);
        if (strength > 0) {
            entry->detail->bind(smooth, entry->chunk.origin);
        }
        if (pass.changed != nullptr) {
            // A change alters the triangles of the cells that it touches, and of those beside them.
            const Box reach = entry->chunk.bounds.expanded(std::ldexp(2.0, entry->chunk.key.lod));
            smooth.set("is_unedited", pass.changed->touches(reach) ? 0 : 1);
        }
        ground->bind(smooth);
        std::for_each(ground->parts().begin(), ground->parts().end(), GpuGround::draw);
    }

    draw_blocks(pass, false);
}

void TerrainPainter::draw_blocks(const Pass& pass, bool transparent) const {
    const Program& program = pass.programs.blocky;
    program.use();
    program.set("camera", pass.camera);
    program.set("block_texture_count", static_cast<int>(scenery_.palette.textures.size()));
    for (const ChunkSet::Entry* entry : pass.entries) {
        const std::optional<GpuGround>& ground = entry->chunk.ground;
        if (!ground || !ground->is_blocky()) {
            continue;
        }
        for (const PackedPart& part : ground->parts()) {
            const Opacity opacity = scenery_.palette.opacity_of({.material = part.material});
            if ((opacity == Opacity::transparent) == transparent) {
                set_chunk(program, *entry, pass);
                program.set("least_alpha", opacity == Opacity::cutout ? 0.5F : 0.0F);
                ground->bind(program);
                GpuGround::draw(part);
            }
        }
    }
}

void TerrainPainter::draw_surfaces(const Pass& pass) const {
    const Program& program = *surface_program_;
    program.use();
    program.set("camera", pass.camera);
    glDisable(GL_CULL_FACE);
    for (const ChunkSet::Entry* entry : pass.entries) {
        for (const GpuSurface& surface : entry->chunk.surfaces) {
            set_chunk(program, *entry, pass);
            program.set("surface_color", surface.color);
            glDepthMask(surface.color.a == 1 ? GL_TRUE : GL_FALSE);
            surface.mesh.bind(program);
            std::for_each(surface.mesh.parts().begin(), surface.mesh.parts().end(),
                          GpuGround::draw);
        }
    }
    glDepthMask(GL_FALSE);
    glEnable(GL_CULL_FACE);
}

/// At the farthest depth, so that only the pixels that are still empty are shaded.
void TerrainPainter::draw_sky(const View& view, const Pass& pass) const {
    set_daylight(*sky_program_, view.eye, pass);
    // Of an offset from the eye, the camera's rows x, y and w give a point of the screen.
    const glm::mat4 rows = glm::transpose(view.camera);
    const glm::mat3 to_screen = glm::transpose(glm::mat3(rows[0], rows[1], rows[3]));
    sky_program_->set("screen_to_ray", glm::inverse(to_screen));
    no_vertices_.bind();
    glDepthFunc(GL_LEQUAL);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDepthFunc(GL_LESS);
}

void TerrainPainter::set_daylight(const Program& program, const Vec3d& eye,
                                  const Pass& pass) const {
    const double height = scenery_.planet_radius > 0 ? glm::length(eye) : eye.y;
    const double sea = pass.style.has_sea ? scenery_.sea.value_or(height) : height;
    program.use();
    program.set("eye", Vec3(eye - pass.anchor));
    program.set("to_sun", scenery_.to_sun);
    program.set("view_distance", static_cast<float>(scenery_.view_distance));
    program.set("planet", glm::vec4(-pass.anchor, scenery_.planet_radius));
    program.set("above_sea", static_cast<float>(height - sea));
    shadows_->bind(program, pass.anchor);
    if (!pass.style.has_shadows) {
        program.set("cascade_count", 0);
    }
}

void TerrainPainter::set_chunk(const Program& program, const ChunkSet::Entry& entry,
                               const Pass& pass) const {
    const Vec3 lod_color = Vec3((entry.chunk.key.lod % 7 + 1) >> Vec3i(0, 1, 2) & 1) * 0.4F + 0.04F;
    program.set("chunk_place", Vec3(Vec3d(entry.chunk.origin) - pass.anchor));
    program.set("fade_ages", chunks_.fade_ages(entry));
    program.set("overlay", glm::vec4(lod_color, pass.style.tints_lods ? 0.8F : 0.0F));
}

}  // namespace karst::viewer
