#include <glm/exponential.hpp>
#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "formats/src/blocks/tile_worlds.hpp"
#include "formats/src/blocks/world_graph.hpp"
#include "formats/src/files.hpp"
#include "karst/formats/world_graph_json.hpp"
#include "picture.hpp"

namespace karst::cli {
namespace {

/// Y is up. A small grid gets several pixels a tile.
Picture draw(std::span<const std::int32_t> tiles, const glm::ivec2& size, const World& world) {
    const int zoom = std::clamp(1024 / std::max(size.x, size.y), 1, 8);
    Picture picture(size.x * zoom, size.y * zoom);
    std::map<std::int32_t, Vec3> colors;
    for (int y = 0; y < size.y * zoom; ++y) {
        for (int x = 0; x < size.x * zoom; ++x) {
            const std::int32_t tile = tiles[(size.y - 1 - y / zoom) * size.x + x / zoom];
            const auto [known, is_new] = colors.try_emplace(tile);
            known->second =
                is_new ? glm::pow(formats::tile_color(tile, world), Vec3(1 / 2.2F)) : known->second;
            picture.set(x, y, known->second);
        }
    }
    return picture;
}

/// A parameter may belong to only some of the passes.
ParameterValues parameters_in(const Graph& pass, ParameterValues given) {
    std::erase_if(given, [&](const auto& value) {
        return std::none_of(pass.parameters.begin(), pass.parameters.end(),
                            [&](const Parameter& own) { return same_name(own.name, value.first); });
    });
    return given;
}

/// A file of WorldGraph holds one pass. None is written unless all can be.
Result<> save_world_graphs(const std::vector<Graph>& passes, const TilesOptions& options) {
    std::vector<std::string> texts;
    for (const Graph& pass : passes) {
        KARST_ASSIGN(std::string text,
                     to_world_graph_json(pass, parameters_in(pass, options.parameters)));
        texts.push_back(std::move(text));
    }
    for (std::size_t i = 0; i < texts.size(); ++i) {
        std::filesystem::path path = options.world_graph;
        if (texts.size() > 1) {
            path.replace_extension();
            path += concat('-', i + 1);
            path += options.world_graph.extension();
        }
        KARST_TRY(formats::write_file(path, texts[i]));
        std::cout << formats::to_text(path) << ": pass " << i + 1 << " of " << texts.size() << '\n';
    }
    return {};
}

}  // namespace

Result<> run(const TilesOptions& options) {
    KARST_ASSIGN(World world, load_world(options.graph));
    KARST_TRY(set_parameters(world, options.parameter_texts));
    KARST_ASSIGN(std::vector<Graph> passes,
                 within(formats::to_text(options.graph), formats::tile_passes(world)));
    if (options.output_node) {
        KARST_TRY(formats::set_tile_output(passes.back(), *options.output_node));
    }
    if (!options.output_node || passes.size() > 1) {
        std::for_each(world.warnings.begin(), world.warnings.end(), warn);
    }
    world.environment.seed = options.seed.value_or(world.environment.seed);
    KARST_ASSIGN(const TileGenerator generator,
                 TileGenerator::create(passes, options.parameters, {}, world.environment));
    if (!options.world_graph.empty()) {
        return save_world_graphs(passes, options);
    }
    KARST_ASSIGN(const std::vector<std::int32_t> tiles,
                 generator.generate(options.origin, options.size));
    if (!options.picture.empty()) {
        KARST_TRY(draw(tiles, options.size, world).save(options.picture));
        std::cout << formats::to_text(options.picture) << ": " << tiles.size() << " tiles\n";
        return {};
    }
    for (std::size_t i = 0; i < tiles.size(); ++i) {
        std::cout << tiles[i] << ((i + 1) % options.size.x == 0 ? '\n' : ',');
    }
    return {};
}

}  // namespace karst::cli
