// KarstNativeSetup: a terrain node's world, generator and block library, compiled together.
#pragma once

#include "integrations/godot/src/binding/classes.hpp"
#include "karst/formats/world_file.hpp"

namespace karst::godot {

class Setup final : public KeepsErrors {
public:
    static void bind();

    /// Null for smooth ground.
    [[nodiscard]] BlockLibrary::Pointer blocks() const { return blocks_; }
    [[nodiscard]] bool is_blocky() const { return blocks_ != nullptr; }

    [[nodiscard]] Precision precision() const { return compiled.settings.generator->precision(); }

    /// Whether a terrain that runs on `older` can go on with this generator, and the rest as it is.
    [[nodiscard]] bool can_replace(const Setup& older) const;

    WorldSetup compiled;
    std::shared_ptr<const Store> own_edits;
    bool is_scripted = false;

private:
    /// The keys are "world" (a KarstNativeWorld) with "parameters" and "seed", "generator" (a
    /// resource) with "kind", "foliage" with "is_planet", and "blocks"; any group may be missing.
    /// The rest are the members of a GraphEnvironment.
    bool compile(const Variant& parts);

    /// What the scripts need to draw it: see internal/looks.gd.
    [[nodiscard]] Variant describe() const;

    std::shared_ptr<const World> source_;
    BlockLibrary::Pointer blocks_;
    std::vector<std::string> warnings_;
};

}  // namespace karst::godot
