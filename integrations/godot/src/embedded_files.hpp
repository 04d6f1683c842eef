// Text that the build puts into the library.
#pragma once

#include <span>

namespace karst::godot {

/// The ground of a terrain that has no world and no generator.
extern const char* const default_world_json;

/// The editor's help for the native classes.
extern const std::span<const char* const> help_pages;

}  // namespace karst::godot
