// Viewers and modifiers.
#include <glm/geometric.hpp>

#include "formats/src/godot/port/nodes.hpp"

namespace karst::formats::godot {
namespace {

/// godot_voxel heeds only where a sphere is, but Karst scales it with its node.
double radius_for_scaled_node(const NodeToPort& sphere) {
    const double radius = sphere.object.number("radius", 10);
    const auto& [x, y, z] = sphere.node.local_transform().basis;
    const double least = std::min({glm::length(x), glm::length(y), glm::length(z)});
    const double most = std::max({glm::length(x), glm::length(y), glm::length(z)});
    if (!(least > 0.999 * most)) {
        sphere.warn("its scale now stretches the sphere, which godot_voxel did not; set it to 1");
        return radius;
    }
    // A turned node's scale is not exactly 1.
    return std::abs(most - 1) < 1e-4 ? radius : radius / most;
}

/// godot_voxel heeds only the children of a VoxelLodTerrain.
void warn_if_newly_active(const NodeToPort& modifier) {
    const SceneTree& tree = modifier.porting.tree();
    const SceneNode* const parent = tree.find(modifier.node.parent_path());
    for (const SceneNode* above = parent; above != nullptr && !above->path.empty();
         above = tree.find(above->parent_path())) {
        if (above->type == "VoxelLodTerrain" && above == parent) {
            return;
        }
        if (above->type == "VoxelLodTerrain" || above->type == "VoxelTerrain") {
            modifier.warn(concat("it did nothing there, but will now change ", quote(above->name),
                                 "; delete it if it should not"));
            return;
        }
    }
}

}  // namespace

void NodeToPort::carry(Object& holder, std::string_view key, NewProperties& properties) const {
    if (!holder.has(key)) {
        return;
    }
    if (const Result<std::string> value =
            resources.carry(*holder.layer_with(key).file, holder.take(key))) {
        properties.push_back({std::string(key), *value});
    } else {
        conversion.leave_out(holder.type(), concat(key, " (", value.error().message, ')'));
    }
}

double own_view_distance(const SceneTree& tree, const SceneNode& node) {
    if (node.type != "VoxelLodTerrain" || node["streaming_system"].number != 0) {
        return 0;
    }
    const double scale = glm::length(tree.global_transform(node).basis[0]);
    const double distance = std::round(Object(node).number("view_distance", 512) * scale);
    return std::isfinite(distance) ? distance : 0;
}

NewProperties port_viewer(const NodeToPort& viewer) {
    // In Karst, only viewers say how far the ground shows.
    const double own_distance = viewer.object.number("view_distance", 128);
    double distance = own_distance;
    bool knows_terrain = false;
    for (const SceneNode& node : viewer.porting.tree().nodes()) {
        knows_terrain =
            knows_terrain || node.type == "VoxelTerrain" || node.type == "VoxelLodTerrain";
        distance = std::max(distance, own_view_distance(viewer.porting.tree(), node));
    }
    if (!knows_terrain && !viewer.object.has("view_distance")) {
        // Such as a player's scene. With 0, each terrain that it is put into chooses.
        distance = 0;
    }
    NewProperties properties{{"view_distance", godot_number(distance)}};
    if (!viewer.object.flag("requires_visuals", true)) {
        // Its distance can only have been meant for collision.
        properties.push_back({"collision_distance", godot_number(own_distance)});
    }
    for (const char* const key : {"requires_visuals", "requires_collisions", "enabled_in_editor"}) {
        if (viewer.object.has(key)) {
            properties.push_back({key, godot_flag(viewer.object.flag(key, true))});
        }
    }
    return properties;
}

NewProperties port_modifier(const NodeToPort& modifier) {
    Object& object = modifier.object;
    warn_if_newly_active(modifier);
    const double smoothness = object.number("smoothness", 0);
    if (smoothness > 64) {
        modifier.conversion.leave_out(object.type(), "a smoothness above 64");
    }
    NewProperties properties{{"operation", object.number("operation", 0) == 1 ? "1" : "0"},
                             {"smoothness", godot_number(std::clamp(smoothness, 0.0, 64.0))}};
    if (object.type() == "VoxelModifierSphere") {
        properties.push_back({"radius", godot_number(radius_for_scaled_node(modifier))});
    } else {
        modifier.carry(object, "mesh_sdf", properties);
    }
    return properties;
}

}  // namespace karst::formats::godot
