// A block library as the mesher wants it.
#pragma once

#include <glm/vec2.hpp>

#include "karst/mesher/block_library.hpp"

namespace karst::mesher {

/// Sides are numbered -x, +x, -y, +y, -z, +z. A face spans two axes, u and v.
inline constexpr std::array<int, 3> u_axis{2, 0, 0};
inline constexpr std::array<int, 3> v_axis{1, 2, 1};
inline constexpr int no_side = 6;

[[nodiscard]] constexpr Vec3i outwards(int side) {
    const int sign = side % 2 * 2 - 1;
    return {side / 2 == 0 ? sign : 0, side / 2 == 1 ? sign : 0, side / 2 == 2 ? sign : 0};
}

struct FaceLook {
    std::uint16_t texture = 0;
    Vec3 right{0};  ///< The directions of the texture's u and v.
    Vec3 down{0};
    int turn = 0;  ///< The same for looks whose directions are.
};

/// Triangles with vertices of their own.
struct ModelPart {
    std::vector<Vec3> positions;
    std::vector<Vec3> normals;
    std::vector<BlockVertex> looks;
    std::vector<std::uint32_t> indices;
    bool is_hidden_by_own_type = false;
    /// Set if a row of it along x can be drawn as one: by vertex, what each further block adds to u
    /// and v.
    std::vector<glm::vec2> stretch;
};

enum class Form : std::uint8_t { none, cube, model };

struct BlockEntry {
    Form form = Form::cube;
    Opacity opacity = Opacity::opaque;
    bool is_known = true;
    std::uint32_t material = 0;
    std::array<FaceLook, 6> faces;
    /// What lies in each side of the cube, which a neighbour can hide; then the rest.
    std::array<ModelPart, no_side + 1> parts;
    std::vector<Box> collision{{Vec3d(0), Vec3d(1)}};
    /// How far below the top of its voxel a liquid's surface lies, unless more of it is above.
    float surface_drop = 0;

    [[nodiscard]] bool is_liquid() const {
        return opacity == Opacity::transparent && collision.empty();
    }
    [[nodiscard]] Form form_at(int lod) const {
        return form != Form::model || lod == 0 ? form
               : opacity != Opacity::cutout    ? Form::cube
                                               : Form::none;
    }
    [[nodiscard]] bool is_clear_cube_at(int lod) const {
        return opacity == Opacity::transparent && form_at(lod) == Form::cube;
    }
    [[nodiscard]] bool hides_at(int lod) const {
        return form_at(lod) == Form::cube && opacity == Opacity::opaque;
    }
};

struct BlockTable {
    std::vector<BlockEntry> entries;    ///< Air, the stand-in for unknown types, and then the rest.
    std::vector<std::uint32_t> places;  ///< By type, as far as there are any.
    std::vector<std::uint16_t> see_through;  ///< The types that are not opaque cubes, in order.
    std::uint32_t material_count = 1;
    bool textures_are_types = false;
    bool has_surface_drops = false;

    [[nodiscard]] const BlockEntry& operator[](std::uint16_t type) const {
        return entries[type < places.size() ? places[type] : 1];
    }
};

/// `textures` are the numbers of the definition's. The material is left for the caller.
[[nodiscard]] Result<BlockEntry> bake(const BlockDefinition& block,
                                      const std::array<std::uint16_t, 6>& textures);

}  // namespace karst::mesher
