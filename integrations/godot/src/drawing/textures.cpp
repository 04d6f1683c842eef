#include "integrations/godot/src/drawing/textures.hpp"

#include <numeric>

#include "karst/formats/ground_layers.hpp"

namespace karst::godot {

void Textures::bind() {
    ScriptClass<Textures>("KarstNativeTextures")
        .method<&Textures::get_ground_layer>("get_ground_layer", {"layer"})
        .method<&Textures::with_heights>("with_heights", {"colors", "heights"});
}

Variant Textures::get_ground_layer(std::int64_t layer) const {
    struct Painted {
        std::mutex mutex;
        GroundTexture texture;
    };
    static std::array<Painted, ground_layer_count> all;
    auto& [mutex, texture] = all[in_range<int>(layer, "the layer", 0, ground_layer_count - 1)];
    const std::lock_guard lock(mutex);
    if (texture.colors.empty()) {
        texture = value_of(paint_ground_layer(static_cast<GroundLayer>(layer)));
    }
    return Variant::dictionary(
        {{"side", ground_layer_side},
         {"colors", Variant::bytes(std::as_bytes(std::span(texture.colors)))},
         {"normals", Variant::bytes(std::as_bytes(std::span(texture.normals)))}});
}

Variant Textures::with_heights(const Variant& colors, const Variant& heights) const {
    Variant result = Variant::bytes(std::as_bytes(colors.elements<char>()));
    const std::span<char> pixels = result.writable<char>();
    const std::span<const char> given = heights.elements<char>();
    std::vector<std::uint8_t> levels(pixels.size() / 4);
    if (levels.empty() || (!given.empty() && given.size() != levels.size())) {
        refuse("there are ", given.size(), " heights for ", levels.size(),
               " pixels; give one for each, or none");
    }
    for (std::size_t index = 0; index < levels.size(); ++index) {
        constexpr std::size_t green = 1;
        levels[index] =
            static_cast<std::uint8_t>(given.empty() ? pixels[4 * index + green] : given[index]);
    }
    const auto mean = static_cast<int>(
        std::accumulate(levels.begin(), levels.end(), std::size_t{0}) / levels.size());
    for (std::size_t index = 0; index < levels.size(); ++index) {
        pixels[4 * index + 3] = static_cast<char>(std::clamp(levels[index] + 128 - mean, 0, 255));
    }
    return result;
}

}  // namespace karst::godot
