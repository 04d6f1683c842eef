// From a block's definition to its faces and triangles.
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vector_relational.hpp>
#include <set>
#include <utility>

#include "core/src/fail.hpp"
#include "mesher/src/blocky/block_table.hpp"
#include "mesher/src/blocky/quarter_turns.hpp"

namespace karst::mesher {
namespace {

/// As seen from outside, with y up on the sides, and -z up on the top.
FaceLook upright_look(int side, std::uint16_t texture) {
    const Vec3 down = side == 3 ? Vec3(0, 0, 1) : side == 2 ? Vec3(0, 0, -1) : Vec3(0, -1, 0);
    return {texture, glm::cross(Vec3(outwards(side)), down), down};
}

Vec3 turned_in_cube(const Vec3& point, const Vec3i& quarters) {
    return turned(point - 0.5F, quarters) + 0.5F;
}

Box turned_box(const Box& box, const Vec3i& quarters) {
    const Vec3d a = turned_in_cube(box.min, quarters);
    const Vec3d b = turned_in_cube(box.max, quarters);
    return {glm::min(a, b), glm::max(a, b)};
}

int side_facing(const Vec3& normal) {
    for (int side = 0; side < no_side; ++side) {
        if (glm::dot(normal, Vec3(outwards(side))) > 0.999F) {
            return side;
        }
    }
    return no_side;
}

/// Adds a flat, convex polygon to the part that it belongs to.
void add_polygon(std::span<const Vec3> corners, std::span<const BlockVertex> looks,
                 const Vec3i& quarters, BlockEntry& entry) {
    const Vec3 area =
        turned(glm::cross(corners[1] - corners[0], corners[2] - corners[0]), quarters);
    if (!std::isnormal(glm::length(area))) {
        return;
    }
    int side = side_facing(glm::normalize(area));
    for (const Vec3& corner : corners) {
        side = side != no_side &&
                       turned_in_cube(corner, quarters)[side / 2] == static_cast<float>(side % 2)
                   ? side
                   : no_side;
    }
    ModelPart& part = entry.parts[side];
    const auto first = static_cast<std::uint32_t>(part.positions.size());
    for (std::uint32_t i = 0; i < corners.size(); ++i) {
        part.positions.push_back(turned_in_cube(corners[i], quarters));
        part.normals.push_back(glm::normalize(area));
        part.looks.push_back(looks[i]);
        if (i >= 2) {
            part.indices.insert(part.indices.end(), {first, first + i - 1, first + i});
        }
    }
}

/// Each face shows the part of its texture that a whole cube would have there.
void add_box(const Box& box, const std::array<std::uint16_t, 6>& textures, const Vec3i& quarters,
             BlockEntry& entry) {
    for (int side = 0; side < no_side; ++side) {
        const FaceLook look = upright_look(side, textures[side]);
        std::array<Vec3, 4> corners{};
        std::array<BlockVertex, 4> looks;
        for (std::size_t i = 0; i < corners.size(); ++i) {
            const Vec3 signs = Vec3(outwards(side)) + look.right * (i < 2 ? -1.0F : 1.0F) +
                               look.down * (i % 3 == 0 ? -1.0F : 1.0F);
            corners[i] = glm::mix(box.min, box.max, glm::greaterThan(signs, Vec3(0)));
            looks[i] = {glm::dot(corners[i] - 0.5F, look.right) + 0.5F,
                        glm::dot(corners[i] - 0.5F, look.down) + 0.5F, look.texture};
        }
        add_polygon(corners, looks, quarters, entry);
    }
}

Result<> check_boxes(std::span<const Box> boxes) {
    for (const Box& box : boxes) {
        if (!glm::all(glm::greaterThanEqual(box.min, Vec3d(0)) && glm::lessThan(box.min, box.max) &&
                      glm::lessThanEqual(box.max, Vec3d(1)))) {
            return fail("a box must lie from 0 to 1 on each axis, with min below max; correct it");
        }
    }
    return {};
}

Result<> add_mesh(const Mesh& mesh, std::uint16_t texture, const Vec3i& quarters,
                  BlockEntry& entry) {
    for (std::size_t first = 0; first + 2 < mesh.indices.size(); first += 3) {
        std::array<Vec3, 3> corners{};
        std::array<BlockVertex, 3> looks;
        for (std::size_t i = 0; i < corners.size(); ++i) {
            const std::uint32_t index = mesh.indices[first + i];
            if (index >= mesh.positions.size() ||
                !(glm::distance(mesh.positions[index], Vec3(0.5F)) < 2)) {
                return fail(
                    "its model has a vertex that is missing or far outside the block; scale it to "
                    "lie from 0 to 1");
            }
            corners[i] = mesh.positions[index];
            looks[i] =
                index < mesh.block_vertices.size() ? mesh.block_vertices[index] : BlockVertex{};
            looks[i].texture = texture;
        }
        add_polygon(corners, looks, quarters, entry);
    }
    return {};
}

/// The corners of a side's part, as seen along that side's axis. Each counts once.
std::set<std::pair<float, float>> outline_of(const BlockEntry& entry, int side) {
    std::set<std::pair<float, float>> corners;
    for (const Vec3& position : entry.parts[side].positions) {
        corners.emplace(position[u_axis[side / 2]], position[v_axis[side / 2]]);
    }
    return corners;
}

float area_of(const ModelPart& part) {
    float area = 0;
    for (std::size_t first = 0; first < part.indices.size(); first += 3) {
        const auto corner = [&](std::size_t i) { return part.positions[part.indices[first + i]]; };
        area += glm::length(glm::cross(corner(1) - corner(0), corner(2) - corner(0))) / 2;
    }
    return area;
}

/// The part must be faces of boxes, which have four corners each. It has a stretch only if all of
/// them reach from x = 0 to 1.
std::vector<glm::vec2> stretch_of(const ModelPart& part) {
    std::vector<glm::vec2> stretch(part.positions.size());
    for (std::size_t i = 0; i < stretch.size(); ++i) {
        const Vec3& position = part.positions[i];
        const auto face = std::span(part.positions).subspan(i / 4 * 4, 4);
        const auto across =
            std::find(face.begin(), face.end(), Vec3(1 - position.x, position.y, position.z));
        if ((position.x != 0 && position.x != 1) || across == face.end()) {
            return {};
        }
        const BlockVertex& other = part.looks[i / 4 * 4 + (across - face.begin())];
        stretch[i] = glm::vec2(part.looks[i].u - other.u, part.looks[i].v - other.v) * position.x;
    }
    return stretch;
}

void prepare_joins(bool is_boxes, BlockEntry& entry) {
    for (int side = 0; side <= no_side; ++side) {
        ModelPart& part = entry.parts[side];
        part.is_hidden_by_own_type =
            side != no_side && entry.opacity != Opacity::cutout &&
            outline_of(entry, side) == outline_of(entry, side ^ 1) &&
            std::abs(area_of(part) - area_of(entry.parts[side ^ 1])) < 1e-5F;
        if (is_boxes) {
            part.stretch = stretch_of(part);
        }
    }
}

}  // namespace

Result<BlockEntry> bake(const BlockDefinition& block,
                        const std::array<std::uint16_t, 6>& textures) {
    BlockEntry entry{block.model.index() == 0 ? Form::cube : Form::model, block.opacity};
    for (int side = 0; side < no_side; ++side) {
        const FaceLook look = upright_look(side, textures[side]);
        const Vec3 right = turned(look.right, block.rotation);
        const Vec3 down = turned(look.down, block.rotation);
        entry.faces[side_facing(turned(outwards(side), block.rotation))] = {
            look.texture, right, down, side_facing(right) * no_side + side_facing(down)};
    }
    if (const auto* const boxes = std::get_if<std::vector<Box>>(&block.model)) {
        KARST_TRY(check_boxes(*boxes));
        for (const Box& box : *boxes) {
            add_box(box, textures, block.rotation, entry);
        }
        entry.form = boxes->empty() ? Form::none : Form::model;
        entry.collision = *boxes;
    } else if (const auto* const mesh = std::get_if<Mesh>(&block.model)) {
        KARST_TRY(add_mesh(*mesh, textures[0], block.rotation, entry));
        entry.collision.clear();
    }
    if (block.joins || block.opacity == Opacity::transparent) {
        prepare_joins(std::holds_alternative<std::vector<Box>>(block.model), entry);
    }
    entry.collision = block.collision.value_or(entry.collision);
    KARST_TRY(within("collision", check_boxes(entry.collision)));
    for (Box& box : entry.collision) {
        box = turned_box(box, block.rotation);
    }
    // A liquid that only stops short of the top is a cube, whose surface is lowered when meshing.
    const auto* const boxes = std::get_if<std::vector<Box>>(&block.model);
    if (entry.is_liquid() && boxes != nullptr && boxes->size() == 1) {
        const Box box = turned_box(boxes->front(), block.rotation);
        if (box.min == Vec3d(0) && box.max.x == 1 && box.max.z == 1) {
            entry.form = Form::cube;
            entry.surface_drop = static_cast<float>(1 - box.max.y);
        }
    }
    return entry;
}

}  // namespace karst::mesher
