#include "designer/server/terrain_packets.hpp"

#include <algorithm>
#include <cstring>

#include "core/src/fail.hpp"
#include "karst/formats/shader_textures.hpp"

namespace karst::designer {
namespace {

/// One field of each vertex. WebGL's attributes cannot mix types in one of three.js's buffers.
template <class Field>
std::vector<Field> fields_at(const PackedMesh& mesh, std::size_t offset) {
    std::vector<Field> fields(mesh.layout.vertex_count);
    for (std::size_t i = 0; i < fields.size(); ++i) {
        std::memcpy(&fields[i], &mesh.buffers.vertices[i * mesh.layout.stride + offset],
                    sizeof(Field));
    }
    return fields;
}

using FourBytes = std::array<std::uint8_t, 4>;
using FourShorts = std::array<std::uint16_t, 4>;

/// The first part of the pin at each vertex.
Result<std::vector<float>> drape_over(const ChunkMesh& chunk, std::span<const FourShorts> vertices,
                                      const Drape& drape) {
    const PackedLayout& layout = chunk.packed->layout;
    std::vector<Vec3d> points;
    points.reserve(vertices.size());
    for (const FourShorts& vertex : vertices) {
        points.push_back(Vec3d(chunk.origin) +
                         Vec3d(Vec3(vertex[0], vertex[1], vertex[2]) * layout.position_scale +
                               layout.position_bias));
    }
    KARST_ASSIGN(auto values, drape.preview.sample_doubles({&drape.pin, 1}, points, chunk.key.lod));
    std::vector<float>& all = values.front();
    const std::size_t parts = all.size() / points.size();
    for (std::size_t i = 0; parts > 1 && i < points.size(); ++i) {
        all[i] = all[i * parts];
    }
    all.resize(points.size());
    return std::move(all);
}

JsonObject describe_packed(const PackedMesh& mesh, const Palette& palette, Packet& packet) {
    const PackedLayout& layout = mesh.layout;
    const auto describe_part = [&](const PackedPart& part) {
        constexpr std::array opacities{"opaque", "cutout", "transparent"};
        const Opacity opacity =
            layout.block_offset ? palette.opacity_of({.material = part.material}) : Opacity::opaque;
        return JsonObject{{"opacity", {opacities[static_cast<std::size_t>(opacity)]}},
                          {"baseVertex", number(part.base_vertex)},
                          {"firstIndex", number(part.first_index)},
                          {"indexCount", number(part.index_count)}};
    };
    JsonObject ground{{"positionScale", number(layout.position_scale)},
                      {"positionBias", number(layout.position_bias)},
                      {"uvScale", number(layout.uv_scale)},
                      {"min", graph::to_json(layout.bounds.min)},
                      {"max", graph::to_json(layout.bounds.max)},
                      {"parts", list_of(layout.parts, describe_part)},
                      {"vertices", packet.add(fields_at<FourShorts>(mesh, 0))},
                      {"indices", packet.add(mesh.buffers.indices)}};
    if (layout.block_offset) {
        ground.push_back({"blocks", packet.add(fields_at<FourShorts>(mesh, *layout.block_offset))});
    } else if (layout.materials_offset) {
        const std::size_t weights = *layout.materials_offset + offsetof(MaterialBlend, weights);
        ground.push_back(
            {"materials", packet.add(fields_at<FourBytes>(mesh, *layout.materials_offset))});
        ground.push_back({"weights", packet.add(fields_at<FourBytes>(mesh, weights))});
    }
    if (layout.color_offset) {
        ground.push_back({"colors", packet.add(fields_at<FourBytes>(mesh, *layout.color_offset))});
    }
    return ground;
}

Result<JsonObject> describe_ground(const ChunkMesh& chunk, const Palette& palette,
                                   const std::optional<Drape>& drape, Packet& packet) {
    JsonObject ground = describe_packed(*chunk.packed, palette, packet);
    if (drape && drape->preview.shape_of(drape->pin)) {
        const std::vector<FourShorts> vertices = fields_at<FourShorts>(*chunk.packed, 0);
        KARST_ASSIGN(const std::vector<float> values, drape_over(chunk, vertices, *drape));
        ground.push_back({"drape", packet.add(values)});
    }
    return ground;
}

Json describe_surfaces(const ChunkMesh& chunk, const Palette& palette, Packet& packet) {
    return list_of(chunk.surface_meshes, [&](const SurfaceMesh& surface) {
        const Material material = palette.material_of_surface(surface.layer);
        return JsonObject{{"color", graph::to_json(Vec3d(material.color))},
                          {"opacity", number(material.opacity)},
                          {"mesh", {describe_packed(*surface.packed, palette, packet)}}};
    });
}

/// For each layer, ten floats an instance: its position in the chunk, its rotation and its scale.
Json describe_instances(const ChunkMesh& chunk, Packet& packet) {
    std::map<std::uint32_t, std::vector<float>> by_layer;
    for (const Instance& instance : chunk.instances) {
        const Vec3 position(instance.position - Vec3d(chunk.origin));
        std::vector<float>& floats = by_layer[instance.layer];
        floats.insert(floats.end(), {position.x, position.y, position.z});
        floats.insert(floats.end(), instance.rotation.begin(), instance.rotation.end());
        floats.insert(floats.end(), {instance.scale.x, instance.scale.y, instance.scale.z});
    }
    return list_of(by_layer, [&](const auto& layer) {
        return JsonObject{{"layer", number(layer.first)}, {"placements", packet.add(layer.second)}};
    });
}

JsonObject describe_palette(const Palette& palette, Packet& packet) {
    const auto describe_model = [&](const Model& model) {
        std::vector<Vec3> colors(model.mesh.positions.size(), Vec3(1));
        std::transform(model.mesh.colors.begin(), model.mesh.colors.end(), colors.begin(),
                       to_linear);
        return JsonObject{{"positions", packet.add(model.mesh.positions)},
                          {"normals", packet.add(model.mesh.normals)},
                          {"colors", packet.add(colors)},
                          {"indices", packet.add(model.mesh.indices)}};
    };
    const TextureArray blocks = make_texture_array(palette);
    return {{"materialTable", packet.add(make_material_table(palette))},
            {"hasMaterials", {!palette.materials.empty()}},
            {"blockSide", number(blocks.side)},
            {"blockCount", number(palette.textures.size())},
            {"blockPixels", packet.add(blocks.pixels)},
            {"models", list_of(palette.models, describe_model)}};
}

std::string hash_of_palette(const Palette& palette) {
    Packet packet;
    const JsonObject header = describe_palette(palette, packet);
    return concat(std::hash<std::string>()(packet.finish(header)));
}

JsonObject describe_scenery(const FeedView& view) {
    const std::optional<double>& water = view.world->world.view.water;
    return {{"eye", graph::to_json(view.home.eye)},
            {"target", graph::to_json(view.home.target)},
            {"planetRadius", {view.home.planet_radius}},
            {"viewDistance", {view.view_distance}},
            {"sea", water ? Json{*water} : Json()}};
}

}  // namespace

Result<std::string> answer_terrain(const FeedView& view, const PageHoldings& holdings,
                                   const std::optional<Drape>& drape) {
    Packet packet;
    JsonObject header{
        {"version", number(view.version)},
        {"world", number(view.world_number)},
        {"isComplete", {view.is_complete}},
        {"error", {view.error}},
        {"shown", list_of(view.chunks, [](const auto& chunk) { return number(chunk->id); })}};
    JsonArray added;
    for (const std::shared_ptr<const FeedChunk>& chunk : view.chunks) {
        if (holdings.chunks.contains(chunk->id)) {
            continue;
        }
        const ChunkMesh& mesh = chunk->mesh;
        JsonObject object{{"id", number(chunk->id)},
                          {"lod", number(mesh.key.lod)},
                          {"origin", graph::to_json(Vec3d(mesh.origin))},
                          {"surfaces", describe_surfaces(mesh, view.world->setup.palette, packet)},
                          {"instances", describe_instances(mesh, packet)}};
        if (mesh.packed != nullptr) {
            KARST_ASSIGN(JsonObject ground,
                         describe_ground(mesh, view.world->setup.palette, drape, packet));
            object.push_back({"ground", {std::move(ground)}});
        }
        added.push_back({std::move(object)});
    }
    header.push_back({"added", {std::move(added)}});
    if (view.world != nullptr) {
        const Palette& palette = view.world->setup.palette;
        const std::string hash = hash_of_palette(palette);
        header.push_back({"scenery", {describe_scenery(view)}});
        if (hash != holdings.palette) {
            JsonObject described = describe_palette(palette, packet);
            described.push_back({"hash", {hash}});
            header.push_back({"palette", {std::move(described)}});
        }
    }
    return packet.finish(std::move(header));
}

Result<std::string> answer_ground_layers() {
    KARST_ASSIGN(const GroundTexture layers, paint_all_ground_layers());
    Packet packet;
    const JsonObject header{{"side", number(ground_layer_side)},
                            {"count", number(ground_layer_count)},
                            {"colors", packet.add(layers.colors)},
                            {"normals", packet.add(layers.normals)}};
    return packet.finish(header);
}

}  // namespace karst::designer
