// Takes a terrain's chunks, and draws them with the shaders of shaders/.
#pragma once

#include "karst/terrain/terrain.hpp"
#include "viewer/changed_ground.hpp"
#include "viewer/chunk_set.hpp"
#include "viewer/graph_normals.hpp"
#include "viewer/palette_textures.hpp"
#include "viewer/shadow_maps.hpp"

namespace karst::viewer {

struct Style {
    bool tints_lods = false;
    bool is_wireframe = false;
    bool has_shadows = true;
    bool has_details = true;
    bool has_sea = true;
    bool has_pixel_normals = true;
};

/// What stays the same while a world is shown.
struct Scenery {
    Palette palette;
    double view_distance = 0;
    Vec3 to_sun{0, 1, 0};       ///< Of length 1.
    double planet_radius = 0;   ///< Or 0 for a flat world.
    std::optional<double> sea;  ///< Its height, or its radius on a planet.
};

struct View {
    Vec3d eye{0};
    /// Takes offsets from the eye to the screen, so floats suffice however far out it is.
    glm::mat4 camera{1};
    glm::ivec2 pixels{1};
    /// With both of these, ground that has not changed gets its normals from the graph.
    const GraphNormals* graph_normals = nullptr;
    const ChangedGround* changed = nullptr;
};

class TerrainPainter {
public:
    /// Asks for chunks in the form that the shaders read.
    static void prepare(TerrainSettings& settings);

    [[nodiscard]] Result<> start();

    /// Drops all chunks. It must come before the calls below.
    void reset(Scenery scenery);

    /// Takes the terrain's uploads, switches and details, and returns the rest of its update.
    /// `now` is in seconds.
    [[nodiscard]] Update update(Terrain& terrain, const Budget& budget, double now);

    void draw(const View& view, const Style& style);

    /// Whether the last picture was final: nothing was fading, and no shadow was out of date.
    [[nodiscard]] bool is_settled() const { return is_settled_; }

private:
    /// One for each kind of geometry.
    struct Programs {
        Program smooth;
        Program blocky;
        Program model;
    };

    /// What every draw call of a pass shares.
    struct Pass {
        const Programs& programs;
        Vec3d anchor;      ///< The whole voxel that places are measured from.
        glm::mat4 camera;  ///< From places to the screen.
        Style style;
        std::vector<const ChunkSet::Entry*> entries;
        const Program* smooth = &programs.smooth;
        const ChangedGround* changed = nullptr;  ///< Set if `smooth` takes normals from the graph.
    };

    void draw_shadows(const Vec3d& eye, const Vec3d& anchor,
                      std::span<const ChunkSet::Entry* const> visible);
    void draw_slice(const View& view, Pass pass, bool with_sky) const;
    void draw_solids(const Pass& pass) const;
    void draw_blocks(const Pass& pass, bool transparent) const;
    void draw_surfaces(const Pass& pass) const;
    void draw_sky(const View& view, const Pass& pass) const;
    void set_daylight(const Program& program, const Vec3d& eye, const Pass& pass) const;
    void set_chunk(const Program& program, const ChunkSet::Entry& entry, const Pass& pass) const;

    std::optional<Programs> lit_programs_;
    std::optional<Programs> shadow_programs_;
    std::optional<Program> surface_program_;
    std::optional<Program> sky_program_;
    Geometry no_vertices_;
    Scenery scenery_;
    PaletteTextures textures_;
    std::optional<ShadowMaps> shadows_;
    ChunkSet chunks_;
    bool is_settled_ = false;
};

}  // namespace karst::viewer
