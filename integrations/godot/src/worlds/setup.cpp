#include "integrations/godot/src/worlds/setup.hpp"

#include "integrations/godot/src/worlds/block_resources.hpp"
#include "integrations/godot/src/worlds/builtin_generators.hpp"
#include "integrations/godot/src/worlds/graph_arguments.hpp"
#include "integrations/godot/src/worlds/scattered_foliage.hpp"
#include "integrations/godot/src/worlds/script_generator.hpp"
#include "integrations/godot/src/worlds/world_source.hpp"
#include "karst/formats/ground_layers.hpp"
#include "karst/formats/world_parameters.hpp"
#include "karst/scatter/scatter.hpp"

namespace karst::godot {
namespace {

/// Returns the numbers, and puts the values of other types into the world.
ParameterValues read_parameters(const Variant& dictionary, World& world) {
    ParameterValues numbers;
    if (dictionary.is_null()) {
        return numbers;
    }
    for (const Variant& name : dictionary.call("keys"_name).items()) {
        const Variant value = dictionary[name];
        if (value.type() == Type::integer || value.type() == Type::real) {
            numbers[name.text()] = value.as<double>();
            continue;
        }
        const auto read = [&]() -> Result<Argument> { return read_argument(value); };
        const Argument argument =
            value_of(within("parameter " + quote(name.text()), without_exceptions(read)));
        value_of(set_parameter(world, name.text(), argument));
    }
    return numbers;
}

Variant describe_surfaces(const Palette& palette) {
    Variant surfaces = Variant::empty(Type::array);
    for (std::uint32_t layer = 0; layer < palette.surface_layers.size(); ++layer) {
        const Material look = palette.material_of_surface(layer);
        surfaces.call("push_back"_name,
                      Variant::dictionary(
                          {{"name", look.name}, {"color", Rgba{{look.color, look.opacity}}}}));
    }
    return surfaces;
}

/// All 256, since a brush can paint any.
Variant describe_materials(const Palette& palette) {
    std::vector<Material> materials = palette.materials;
    while (materials.size() < 256) {
        materials.push_back({"", palette.color_of(static_cast<std::uint8_t>(materials.size()))});
    }
    return Variant::array_of(materials, [](const Material& material) {
        const GroundLook look = ground_look_of(material);
        const glm::vec4 layers(static_cast<int>(look.fine), look.fine_width,
                               static_cast<int>(look.broad), look.broad_width);
        return Variant::dictionary(
            {{"name", material.name}, {"color", Rgba{{material.color, 1}}}, {"layers", layers}});
    });
}

Variant describe_texture(const Texture& texture) {
    return Variant::dictionary(
        {{"width", texture.width},
         {"height", texture.height},
         {"pixels", Variant::bytes(std::as_bytes(std::span(texture.pixels)))}});
}

Variant describe_blocks(const BlockLibrary& library, const Palette& palette) {
    const std::span<const std::string> names = library.textures();
    const auto describe_block = [&](const BlockDefinition& block) {
        // A name that is not in the list is that of the first, the missing texture.
        const auto front = std::find(names.begin(), names.end(), block.textures.back());
        const std::ptrdiff_t texture = front != names.end() ? front - names.begin() : 0;
        return Variant::dictionary({{"name", block.name}, {"id", block.id}, {"texture", texture}});
    };
    const auto describe_material = [](const BlockMaterial& material) {
        return Variant::dictionary(
            {{"name", material.name}, {"opacity", static_cast<int>(material.opacity)}});
    };
    return Variant::dictionary(
        {{"types", Variant::array_of(library.blocks(), describe_block)},
         {"materials", Variant::array_of(library.materials(), describe_material)},
         {"texture_names", Variant::array_of({names.begin(), names.end()})},
         {"textures", Variant::array_of(palette.textures, describe_texture)}});
}

/// A vertex for each corner, in Godot's clockwise order.
Variant describe_model(const Mesh& mesh) {
    std::vector<std::uint32_t> corners = mesh.indices;
    for (std::size_t first = 0; first + 2 < corners.size(); first += 3) {
        std::swap(corners[first + 1], corners[first + 2]);
    }
    const auto position = [&](std::uint32_t vertex) { return mesh.positions[vertex]; };
    const auto normal = [&](std::uint32_t vertex) { return mesh.normals[vertex]; };
    const auto color = [&](std::uint32_t vertex) { return Rgba::of(mesh.colors[vertex]); };
    return Variant::dictionary({{"positions", Variant::array_of(corners, position)},
                                {"normals", Variant::array_of(corners, normal)},
                                {"colors", Variant::array_of(corners, color)}});
}

Variant describe_layers(const WorldSetup& setup) {
    Variant layers = Variant::empty(Type::array);
    const GraphGenerator* const graph = setup.settings.generator->as_graph();
    if (graph == nullptr) {
        return layers;
    }
    const Scatter scatter(*graph);
    for (std::size_t index = 0; index < scatter.layers().size(); ++index) {
        const InstanceLayer& layer = scatter.layers()[index];
        layers.call(
            "push_back"_name,
            Variant::dictionary({{"name", layer.name},
                                 {"mesh", layer.mesh},
                                 {"has_collision", layer.has_collision},
                                 {"model", describe_model(setup.palette.models.at(index).mesh)}}));
    }
    return layers;
}

}  // namespace

void Setup::bind() {
    ScriptClass<Setup>("KarstNativeSetup")
        .method<&Setup::compile>("compile", {"parts"})
        .method<&Setup::describe>("describe");
}

bool Setup::compile(const Variant& parts) {
    World world;
    ParameterValues parameters;
    if (const Variant source = parts["world"]; !source.is_null()) {
        const WorldSource& loaded = ScriptClass<WorldSource>::in(source);
        if (loaded.world == nullptr) {
            refuse("the world has not loaded; set its file, or mend the error in it");
        }
        source_ = loaded.world;
        own_edits = loaded.own_edits;
        world = *source_;
        parameters = read_parameters(parts["parameters"], world);
    }
    world.environment = {
        .seed = parts.optional_field<std::int32_t>("seed").value_or(world.environment.seed),
        .is_server = parts.field<bool>("is_server"),
        .is_editor = parts.field<bool>("is_editor"),
        .has_collision = parts.field<bool>("has_collision")};
    if (const Variant blocks = parts["blocks"]; !blocks.is_null()) {
        replace_blocks(world, blocks);
    }
    const Variant generator = parts["generator"];
    if (!generator.is_null()) {
        const std::string kind = parts["kind"].text();
        is_scripted = kind == "script";
        // A script takes the place of this air below.
        world.graph = is_scripted ? Graph{.nodes = {{"air", "OutputType"}}}
                                  : builtin_graph(kind, generator, world.blocks.library != nullptr);
        world.passes.clear();
        parameters.clear();
    }
    if (const Variant foliage = parts["foliage"]; !foliage.is_null()) {
        warnings_ = scatter_foliage(world.graph, foliage, parts.field<bool>("is_planet"));
    }
    WorldSetup next = value_of(set_up_world(world, parameters));
    if (is_scripted) {
        next.settings.generator = make_script_generator(generator);
    }
    const ChannelSet channels = next.settings.generator->channels();
    blocks_ = next.settings.blocks.library;
    if (blocks_ == nullptr && channels.type && !channels.sdf) {
        blocks_ = BlockLibrary::plain();
    }
    compiled = std::move(next);
    return true;
}

bool Setup::can_replace(const Setup& older) const {
    const TerrainSettings& before = older.compiled.settings;
    const TerrainSettings& after = compiled.settings;
    if (is_blocky() != older.is_blocky() || is_scripted != older.is_scripted ||
        after.collision.lod != before.collision.lod) {
        return false;
    }
    if (source_ == older.source_) {
        return true;
    }
    // Another reading of a file. What cannot be compared must be absent from both.
    const auto is_only_a_generator = [](const Setup& setup) {
        return !setup.is_blocky() && setup.compiled.settings.modifiers.empty() &&
               setup.own_edits == nullptr;
    };
    return is_only_a_generator(*this) && is_only_a_generator(older) &&
           after.space.bounds == before.space.bounds &&
           after.edits.undiggable.materials == before.edits.undiggable.materials;
}

Variant Setup::describe() const {
    const TerrainSettings& settings = compiled.settings;
    if (settings.generator == nullptr) {
        refuse("nothing is compiled; call compile() first");
    }
    Variant description =
        Variant::dictionary({{"is_blocky", is_blocky()},
                             {"has_materials", settings.generator->channels().materials},
                             {"materials", describe_materials(compiled.palette)},
                             {"named_material_count", compiled.palette.materials.size()},
                             {"layers", describe_layers(compiled)},
                             {"surfaces", describe_surfaces(compiled.palette)},
                             {"warnings", Variant::array_of(warnings_)},
                             {"lod_count", settings.lod.lod_count},
                             {"lod_distance", settings.lod.lod_distance},
                             {"view_distance", compiled.viewer.view_distance}});
    if (is_blocky()) {
        description.set("blocks", describe_blocks(*blocks_, compiled.palette));
    }
    return description;
}

}  // namespace karst::godot
