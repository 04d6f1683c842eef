// KarstNativeTextures: work on pixels that is too slow for a script.
#pragma once

#include "integrations/godot/src/binding/classes.hpp"

namespace karst::godot {

class Textures final : public ScriptObject {
public:
    static void bind();

private:
    /// One of Karst's own GroundLayers: a Dictionary of its "side", and its "colors" and "normals"
    /// as RGBA8 and RG8. Each is painted once. Thread-safe.
    [[nodiscard]] Variant get_ground_layer(std::int64_t layer) const;

    /// RGBA8 pixels whose alpha is these R8 heights, or with none, their own brightness. The
    /// heights are shifted to a mean of a half, so that no material is favoured where they are
    /// blended.
    [[nodiscard]] Variant with_heights(const Variant& colors, const Variant& heights) const;
};

}  // namespace karst::godot
