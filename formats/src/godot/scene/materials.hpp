// What Karst can keep of a Godot material: a picture, a colour, and how much shows through.
#pragma once

#include "formats/src/godot/scene/conversion.hpp"
#include "karst/formats/palette.hpp"

namespace karst::formats::godot {

struct Look {
    std::string name;
    std::shared_ptr<const Texture> picture;  ///< May be null.
    glm::dvec4 color{1};                     ///< In sRGB, from 0 to 1. It multiplies the picture.
    Opacity opacity = Opacity::opaque;
    bool is_double_sided = false;
};

[[nodiscard]] Color to_bytes(const glm::dvec4& color);

/// Reads each material and picture once.
class Materials {
public:
    explicit Materials(Conversion& conversion) : conversion_(conversion) {}

    /// Plain white for null.
    [[nodiscard]] const Look& look_of(Object* material);

    /// The texture of a block, as a world file names it: a new file, or a colour. It is one tile of
    /// the look's picture, which has `tiles` of them, times `tint`.
    [[nodiscard]] Result<std::string> texture(const Look& look, const glm::dvec4& tint,
                                              const glm::ivec2& tile = glm::ivec2(0),
                                              const glm::ivec2& tiles = glm::ivec2(1));

private:
    std::shared_ptr<const Texture> picture_of(Object& material, const std::string& key);

    Conversion& conversion_;
    std::map<const Object*, Look> looks_{{nullptr, {}}};
    std::map<const Object*, std::shared_ptr<const Texture>> pictures_;
    std::map<std::tuple<const Texture*, std::uint32_t, int, int, int, int>, std::string> textures_;
};

}  // namespace karst::formats::godot
