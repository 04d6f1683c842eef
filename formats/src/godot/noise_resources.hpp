// Godot's and godot_voxel's noise resources as our settings.
#pragma once

#include <optional>

#include "formats/src/godot/project.hpp"
#include "karst/generators/builtin_graphs.hpp"

namespace karst::formats::godot {

struct ImportedNoise {
    NoiseSource source;

    /// What FastNoise2 does to the value afterwards, as a formula of `value`.
    std::optional<std::string> formula;

    /// Set where the values cannot be the peer's.
    std::optional<std::string> warning;
};

/// The noise that the entry "noise" of a dictionary in `file` refers to.
[[nodiscard]] Result<ImportedNoise> read_noise(Project& project, const File& file,
                                               const Value& dictionary);

/// The warp that the entry `key` refers to.
[[nodiscard]] Result<WarpSettings> read_warp(Project& project, const File& file,
                                             const Value& dictionary, std::string_view key);

}  // namespace karst::formats::godot
