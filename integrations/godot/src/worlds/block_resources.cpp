#include "integrations/godot/src/worlds/block_resources.hpp"

#include "integrations/godot/src/voxels/shapes.hpp"

namespace karst::godot {
namespace {

std::vector<Box> read_boxes(const Variant& list) {
    std::vector<Box> boxes;
    for (const Variant& box : list.items()) {
        boxes.push_back(box.as<Aabb>().box());
    }
    return boxes;
}

Mesh read_model(const Variant& block) {
    Mesh mesh = mesh_of_faces(block["faces"]);
    const Variant uv_array = block["uvs"];
    const std::span<const float> uvs = uv_array.elements<float>();
    for (std::size_t first = 0; first + 1 < uvs.size(); first += 2) {
        mesh.block_vertices.push_back({uvs[first], uvs[first + 1]});
    }
    return mesh;
}

BlockDefinition read_block(const Variant& block) {
    constexpr auto last_opacity = static_cast<int>(Opacity::transparent);
    BlockDefinition definition{
        .name = block["name"].text(),
        .id = block.field<std::uint16_t>("id"),
        .opacity = static_cast<Opacity>(
            in_range<int>(block.field<std::int64_t>("opacity"), "opacity", 0, last_opacity)),
        .material = block["material"].text(),
        .rotation = block.field<Vec3i>("rotation"),
        .joins = block.field<bool>("joins")};
    const Variant textures = block["textures"];
    for (std::size_t side = 0; side < definition.textures.size(); ++side) {
        definition.textures[side] = textures[side].text();
    }
    if (!block["faces"].is_null()) {
        definition.model = read_model(block);
    } else if (!block["boxes"].is_null()) {
        definition.model = read_boxes(block["boxes"]);
    }
    if (!block["collision"].is_null()) {
        definition.collision = read_boxes(block["collision"]);
    }
    return definition;
}

}  // namespace

void replace_blocks(World& world, const Variant& blocks) {
    std::vector<BlockDefinition> definitions;
    world.undiggable.types.clear();
    for (const Variant& block : blocks.items()) {
        definitions.push_back(read_block(block));
        if (!block.field<bool>("diggable")) {
            world.undiggable.types.insert(definitions.back().id);
        }
    }
    world.blocks.library =
        value_of(within("the block library", BlockLibrary::create(std::move(definitions))));
    world.palette.textures.clear();
}

}  // namespace karst::godot
