// The scripts, scenes and resources that the new scene still depends on.
#pragma once

#include "formats/src/godot/port/porting.hpp"

namespace karst::formats::godot {

/// Whether it is a scene that needs godot_voxel, by itself or through the scenes that it loads.
[[nodiscard]] bool needs_converting(Project& project, const std::filesystem::path& scene);

/// Makes the scene's external resources right for its new place and name. A relative path becomes
/// a "res://" path if the folder changes. And when "a.tscn" becomes "a_karst.tscn", an instance of
/// a "b.tscn" that needs godot_voxel becomes one of "b_karst.tscn", if that is there.
void redirect_external_resources(Porting& porting);

/// Warns of every file that still needs godot_voxel, however indirectly the new scene uses it.
/// `new_scene` is that scene's text.
void warn_of_other_files(Porting& porting, std::string_view new_scene);

}  // namespace karst::formats::godot
