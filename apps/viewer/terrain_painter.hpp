// The chunks that a terrain has handed over, on the GPU.
#pragma once

#include <glm/mat4x4.hpp>
#include <list>
#include <unordered_map>

#include "karst/formats/palette.hpp"
#include "karst/terrain/update.hpp"
#include "viewer/gl.hpp"

namespace karst::viewer {

struct Style {
    bool tints_lods = false;
    bool is_wireframe = false;
};

class TerrainPainter {
public:
    [[nodiscard]] Result<> start();

    /// Drops all chunks.
    void reset(const Palette& palette);
    void apply(const ChangeGroup& group, const Palette& palette);

    /// `camera` takes offsets from the eye to the screen, so floats suffice however far out it is.
    void draw(const Vec3d& eye, const glm::mat4& camera, float view_distance,
              const Style& style) const;

private:
    /// A range of indices, drawn once or for each instance.
    struct Part {
        const Geometry* geometry = nullptr;
        MeshSurface range;
        GLsizei instances = 1;
        Opacity opacity = Opacity::opaque;
    };

    struct Chunk {
        Vec3i origin{0};
        std::list<Geometry> geometries;
        std::vector<Part> parts;
    };

    void draw_parts(const Vec3d& eye, bool transparent, const Style& style) const;

    GLuint program_ = 0;
    GLuint textures_ = 0;
    std::unordered_map<ChunkKey, Chunk> chunks_;
};

}  // namespace karst::viewer
