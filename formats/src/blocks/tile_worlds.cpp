#include "formats/src/blocks/tile_worlds.hpp"

#include <algorithm>

#include "core/src/fail.hpp"

namespace karst::formats {

Result<std::vector<Graph>> tile_passes(const World& world) {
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

Vec3 tile_color(std::int32_t tile, const World& world) {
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

}  // namespace karst::formats
