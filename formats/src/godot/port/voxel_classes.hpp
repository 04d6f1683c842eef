// godot_voxel's classes, and what takes their place in Karst's addon.
#pragma once

#include <optional>
#include <string_view>

namespace karst::formats::godot {

/// The addon's class for one of godot_voxel's; empty if it has none. Nothing for any other name.
[[nodiscard]] std::optional<std::string_view> counterpart_of(std::string_view name);

/// For a `type` in a scene, which is never a script's class. So classes of versions of godot_voxel
/// that Karst does not know count too.
[[nodiscard]] bool is_voxel_type(std::string_view type);

/// Whether a node of godot_voxel has this property of its own, and not from Godot or a script.
[[nodiscard]] bool is_voxel_property(std::string_view type, std::string_view property);

/// Whether every Node3D has this property.
[[nodiscard]] bool is_node_property(std::string_view property);

}  // namespace karst::formats::godot
