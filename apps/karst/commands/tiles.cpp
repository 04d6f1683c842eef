#include <glm/exponential.hpp>
#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "formats/src/blocks/world_graph.hpp"
#include "formats/src/files.hpp"
#include "picture.hpp"

namespace karst::cli {
namespace {

Result<std::vector<Graph>> graphs_of(const World& world) {
    std::vector<Graph> graphs;
    for (const Pass& pass : world.passes) {
        if (!std::holds_alternative<Graph>(pass)) {
            return fail("pass ", graphs.size() + 1,
                        " places structures, which need three dimensions; use karst render");
        }
        graphs.push_back(std::get<Graph>(pass));
    }
    return graphs.empty() ? std::vector{world.graph} : graphs;
}

/// The mean of its block's front, if it has one.
Vec3 color_of(std::int32_t tile, const World& world) {
    const BlockLibrary* const library = world.blocks.library.get();
    for (std::size_t i = 0; library != nullptr && i < library->blocks().size(); ++i) {
        const std::span<const std::string> names = library->textures();
        const auto name = std::find(names.begin(), names.end(), library->blocks()[i].textures[5]);
        if (library->blocks()[i].id == tile && name != names.end()) {
            const std::vector<Color>& pixels = world.palette.textures[name - names.begin()].pixels;
            Vec3 sum(0);
            for (const Color& pixel : pixels) {
                sum += to_linear(pixel);
            }
            return sum / static_cast<float>(pixels.size());
        }
    }
    return tile == 0 ? Vec3(0.5F, 0.7F, 0.9F)
                     : world.palette.color_of(static_cast<std::uint8_t>(tile - 1));
}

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
                is_new ? glm::pow(color_of(tile, world), Vec3(1 / 2.2F)) : known->second;
            picture.set(x, y, known->second);
        }
    }
    return picture;
}

}  // namespace

Result<> run(const TilesOptions& options) {
    KARST_ASSIGN(World world, load_world(options.graph));
    KARST_ASSIGN(std::vector<Graph> passes,
                 within(formats::to_text(options.graph), graphs_of(world)));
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
