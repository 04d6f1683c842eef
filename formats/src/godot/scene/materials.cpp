#include "formats/src/godot/scene/materials.hpp"

#include <bit>
#include <glm/common.hpp>

#include "formats/src/files.hpp"
#include "formats/src/images/png.hpp"
#include "graph/src/document/json.hpp"

namespace karst::formats::godot {
namespace {

Opacity opacity_of(Object& material) {
    enum : std::uint8_t { disabled, alpha, scissor, hash, alpha_with_prepass };
    const int mode =
        material.whole("transparency", material.flag("flags_transparent", false) ? alpha : disabled,
                       disabled, alpha_with_prepass);
    if (mode == disabled) {
        return Opacity::opaque;
    }
    return mode == scissor || mode == hash ? Opacity::cutout : Opacity::transparent;
}

/// A shader's uniforms have any names. These are the usual ones for its main picture.
std::string main_picture_of_shader(const Object& material) {
    for (const std::string_view word : {"albedo", "atlas", "diffuse", "tex"}) {
        for (const std::string& key : material.keys()) {
            const std::string& kind = (*material.layer_with(key).properties)[key].text;
            if (key.starts_with("shader_param") &&
                lower_case(key).find(word) != std::string::npos && kind.ends_with("Resource")) {
                return key;
            }
        }
    }
    return {};
}

Texture cut_tile(const Texture& picture, const glm::ivec2& tile, const glm::ivec2& tiles,
                 const Color& tint) {
    Texture part{std::max(1, picture.width / tiles.x), std::max(1, picture.height / tiles.y)};
    const auto times = [](int a, int b) { return static_cast<std::uint8_t>((a * b + 127) / 255); };
    // A tile outside the picture repeats it, as a texture does.
    const auto first = [](int index, int count, int size) {
        return std::int64_t{(index % count + count) % count} * size / count;
    };
    const std::int64_t left = first(tile.x, tiles.x, picture.width);
    const std::int64_t top = first(tile.y, tiles.y, picture.height);
    for (int y = 0; y < part.height; ++y) {
        for (int x = 0; x < part.width; ++x) {
            const Color& pixel = picture.pixels[(top + y) * picture.width + left + x];
            part.pixels.push_back({times(pixel.red, tint.red), times(pixel.green, tint.green),
                                   times(pixel.blue, tint.blue), times(pixel.alpha, tint.alpha)});
        }
    }
    return part;
}

}  // namespace

Color to_bytes(const glm::dvec4& color) {
    const glm::vec<4, std::uint8_t> levels(glm::round(glm::clamp(color, 0.0, 1.0) * 255.0));
    return {levels.x, levels.y, levels.z, levels.w};
}

const Look& Materials::look_of(Object* material) {
    const auto [place, is_new] = looks_.try_emplace(material);
    Look& look = place->second;
    if (!is_new) {
        return look;
    }
    look.name = material->text("resource_name");
    if (look.name.empty()) {
        look.name = to_text(from_text(material->resource().name).stem());
    }
    if (material->resource().section == nullptr) {
        conversion_.leave_out(material->type(), concat(quote(look.name), " (it is a binary file)"));
    } else if (material->type() == "ShaderMaterial") {
        look.picture = picture_of(*material, main_picture_of_shader(*material));
    } else {
        material->skip({"vertex_color_use_as_albedo", "vertex_color_is_srgb"});
        look.picture = picture_of(*material, "albedo_texture");
        look.color = material->vector("albedo_color", look.color);
        look.opacity = opacity_of(*material);
        constexpr double cull_disabled = 2;
        look.is_double_sided =
            material->number("cull_mode", material->number("params_cull_mode", 0)) == cull_disabled;
    }
    return look;
}

std::shared_ptr<const Texture> Materials::picture_of(Object& material, const std::string& key) {
    const Object* const texture = conversion_.follow(material, key);
    if (texture == nullptr) {
        return nullptr;
    }
    const auto [place, is_new] = pictures_.try_emplace(texture);
    if (!is_new) {
        return place->second;
    }
    const Resource& resource = texture->resource();
    Result<Texture> picture = fail(quote(resource.name), " is not a PNG file");
    if (resource.section == nullptr && extension_of(resource.path) == ".png") {
        picture = conversion_.project().source().read(resource.path).and_then(decode_png_texture);
    }
    if (picture) {
        place->second = std::make_shared<const Texture>(std::move(*picture));
    } else {
        conversion_.leave_out(material.type(), concat(key, " (", picture.error().message, ')'));
    }
    return place->second;
}

Result<std::string> Materials::texture(const Look& look, const glm::dvec4& tint,
                                       const glm::ivec2& tile, const glm::ivec2& tiles) {
    const Color color = to_bytes(look.color * tint);
    if (look.picture == nullptr) {
        return *graph::to_json(color).as<std::string>();
    }
    std::string& path = textures_[{look.picture.get(), std::bit_cast<std::uint32_t>(color), tile.x,
                                   tile.y, tiles.x, tiles.y}];
    if (path.empty()) {
        KARST_ASSIGN(std::string bytes, encode_png(cut_tile(*look.picture, tile, tiles, color)));
        const bool is_whole = tiles == glm::ivec2(1);
        path = conversion_.add_asset(is_whole ? look.name : concat("tile_", tile.x, '_', tile.y),
                                     ".png", std::move(bytes));
    }
    return path;
}

}  // namespace karst::formats::godot
