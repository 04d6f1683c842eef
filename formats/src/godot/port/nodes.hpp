// The properties that the addon's nodes get from godot_voxel's.
//
// Each function reads from the node's object, so that all that none of them reads is reported.
#pragma once

#include "formats/src/godot/port/resources.hpp"
#include "formats/src/godot/scene/scene_import.hpp"

namespace karst::formats::godot {

struct NodeToPort {
    Porting& porting;
    PortedResources& resources;
    Conversion& conversion;
    const SceneNode& node;
    Object& object;

    void warn(std::string_view message) const { porting.warn(porting.place_of(node), message); }

    /// Adds the resource that a property of `holder` names under the same name, or notes why not.
    void carry(Object& holder, std::string_view key, NewProperties& properties) const;
};

/// `world` is what convert_terrain() made of it, and will be the file `world_name` by the target.
[[nodiscard]] NewProperties port_terrain(const NodeToPort& terrain, const ImportedScene& world,
                                         const std::string& world_name);
[[nodiscard]] NewProperties port_viewer(const NodeToPort& viewer);
[[nodiscard]] NewProperties port_modifier(const NodeToPort& modifier);

/// How far a VoxelLodTerrain shows whatever its viewers say, in the scene's units. It is 0 for
/// any other node, and for a terrain that streams round its viewers.
[[nodiscard]] double own_view_distance(const SceneTree& tree, const SceneNode& node);

}  // namespace karst::formats::godot
