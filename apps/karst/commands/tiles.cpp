#include <glm/exponential.hpp>
#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "formats/src/blocks/tile_worlds.hpp"
#include "formats/src/blocks/world_graph.hpp"
#include "formats/src/files.hpp"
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

}  // namespace

Result<> run(const TilesOptions& options) {
    KARST_ASSIGN(World world, load_world(options.graph));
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
