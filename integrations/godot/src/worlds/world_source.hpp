// KarstNativeWorld: a world file that has been read, but not yet compiled.
#pragma once

#include "integrations/godot/src/binding/classes.hpp"
#include "karst/formats/world_file.hpp"

namespace karst::godot {

class WorldSource final : public KeepsErrors {
public:
    static void bind();

    std::shared_ptr<const World> world;      ///< Null until a file has loaded.
    std::shared_ptr<const Store> own_edits;  ///< Those that come with the world, if any.

private:
    /// `files` is an internal/world_files.gd. On an error, the old world stays.
    bool load(const std::string& path, const Variant& files);
    void load_default();

    /// A Dictionary of "parameters", "seed", "viewer" and "warnings".
    [[nodiscard]] Variant describe() const;

    std::vector<std::string> warnings_;
};

}  // namespace karst::godot
