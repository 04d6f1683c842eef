#include "integrations/godot/src/drawing/mesh_arrays.hpp"

#include "integrations/godot/src/drawing/surface_data.hpp"
#include "karst/mesher/triangle_materials.hpp"

namespace karst::godot {
namespace {

// Places among Mesh.ArrayType.
enum class ArraySlot : std::uint8_t {
    positions = 0,
    normals = 1,
    colors = 3,
    uv = 4,
    uv2 = 5,
    custom0 = 6
};
constexpr int array_slot_count = 13;

/// As a compressed UV holds four bytes.
glm::vec2 as_uv(const std::array<std::uint8_t, 4>& bytes) {
    return glm::vec2(bytes[0] + 256 * bytes[1], bytes[2] + 256 * bytes[3]) / 65535.0F;
}

/// Each corner of a triangle gets a vertex of its own, in Godot's clockwise order.
Variant arrays_of(const Mesh& mesh, const MeshSurface& surface, const Vec3& offset) {
    Variant arrays = Variant::empty(Type::array);
    arrays.call("resize"_name, array_slot_count);
    const auto fill = [&](ArraySlot slot, const auto& value_of_vertex) {
        using Value = decltype(value_of_vertex(0));
        Variant array = Variant::packed<Value>(surface.index_count);
        const std::span<Value> values = array.writable<Value>();
        for (std::size_t corner = 0; corner < values.size(); ++corner) {
            const std::size_t mirrored = corner - corner % 3 + (3 - corner % 3) % 3;
            values[corner] = value_of_vertex(mesh.indices[surface.first_index + mirrored]);
        }
        arrays.set(static_cast<int>(slot), array);
    };
    const std::vector<BlockVertex>& blocks = mesh.block_vertices;
    fill(ArraySlot::positions, [&](std::size_t vertex) { return mesh.positions[vertex] + offset; });
    fill(ArraySlot::normals, [&](std::size_t vertex) { return mesh.normals[vertex]; });
    fill(ArraySlot::colors, [&](std::size_t vertex) {
        const Color tint = mesh.colors.empty() ? Color{} : mesh.colors[vertex];
        return Rgba::of(blocks.empty() ? tint : occluded(tint, blocks[vertex].light));
    });
    if (!blocks.empty()) {
        fill(ArraySlot::uv,
             [&](std::size_t vertex) { return glm::vec2(blocks[vertex].u, blocks[vertex].v); });
        fill(ArraySlot::custom0,
             [&](std::size_t vertex) { return static_cast<float>(blocks[vertex].texture); });
    } else if (!mesh.materials.empty()) {
        fill(ArraySlot::uv,
             [&](std::size_t vertex) { return as_uv(mesh.materials[vertex].indices); });
        fill(ArraySlot::uv2,
             [&](std::size_t vertex) { return as_uv(mesh.materials[vertex].weights); });
    }
    return arrays;
}

}  // namespace

Variant mesh_arrays(const Mesh& mesh, const Vec3& offset) {
    const Mesh drawn = value_of(with_triangle_materials(mesh));
    std::vector<MeshSurface> surfaces = drawn.surfaces;
    if (surfaces.empty() && !drawn.empty()) {
        surfaces.push_back({0, 0, static_cast<std::uint32_t>(drawn.indices.size())});
    }
    return Variant::array_of(surfaces, [&](const MeshSurface& surface) {
        return Variant::dictionary(
            {{"look", surface.material}, {"arrays", arrays_of(drawn, surface, offset)}});
    });
}

}  // namespace karst::godot
