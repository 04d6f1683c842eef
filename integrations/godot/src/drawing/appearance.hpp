// What a terrain's chunks are drawn with, and where.
#pragma once

#include "integrations/godot/src/binding/server.hpp"

namespace karst::godot {

/// The material of the ground, of one kind of blocks, or of a further surface.
///
/// A chunk that fades or has a detail texture needs uniforms of its own. Godot's uniforms for each
/// instance cannot be textures, and its renderers have room for too few. So such a chunk gets a
/// copy of the material, made from the shader and the parameters here.
class Look {
public:
    /// Either {"material"}, which is used as it is, or {"shader", "parameters"} and optionally
    /// "fading_shader", "next_pass" and "priority". The script keeps those resources alive.
    Look(const Variant& server, const Variant& description);

    /// For chunks that need no copy.
    [[nodiscard]] Rid shared() const { return own_ ? own_.get() : given_; }

    [[nodiscard]] bool can_be_copied() const { return shader_ != Rid::none; }
    [[nodiscard]] bool can_fade() const { return fading_shader_ != Rid::none; }

    /// Discarding pixels slows a shader down, so there is one for fades and one for the rest.
    [[nodiscard]] Rid shader(bool is_fading) const {
        return is_fading && can_fade() ? fading_shader_ : shader_;
    }
    [[nodiscard]] OwnedRid copy(bool is_fading) const;

    /// Later copies get it too, but not those that exist.
    void set_parameter(const Variant& name, const Variant& value);

private:
    const Variant* server_;
    Rid given_;
    Rid shader_;
    Rid fading_shader_;
    Rid next_pass_;
    int priority_;
    std::vector<std::pair<Variant, Variant>> parameters_;
    OwnedRid own_;
};

struct FoliageLook {
    Rid mesh = Rid::none;
    Rid material = Rid::none;
    std::int64_t cast_shadow = 1;  ///< A ShadowCastingSetting.
};

struct Appearance {
    /// The keys are the members' names. `server` is the RenderingServer, and must outlive it.
    [[nodiscard]] static Appearance read(const Variant& server, const Variant& description);

    /// By PackedPart::material, and from `first_surface_look` on by SurfaceMesh::layer.
    std::vector<Look> looks;
    std::vector<FoliageLook> foliage;  ///< By Instance::layer.
    std::int64_t cast_shadow = 1;
    std::int64_t render_layers = 1;
    double fade_seconds = 0;
    std::size_t first_surface_look = 0;
};

}  // namespace karst::godot
