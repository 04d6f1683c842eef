// KarstNativeVoxels: the edits and queries of a running terrain, for karst_tool.gd.
#pragma once

#include "integrations/godot/src/terrain/running_terrain.hpp"

namespace karst::godot {

/// An edit gives what describe_edit() does. If a call fails, it gives null,
/// and the terrain keeps the error.
class TerrainVoxels final : public ScriptObject {
public:
    static void bind();

    void report(const char* class_name, const char* method, const std::string& message) override;

private:
    using Int = std::int64_t;

    void attach_to(const Variant& running_terrain);
    [[nodiscard]] RunningTerrain& running() const;
    [[nodiscard]] Snapshot snapshot() const { return running().terrain().snapshot(); }
    [[nodiscard]] Variant edit(const Edit& change) const;

    [[nodiscard]] Variant brush(const Variant& description) const;
    /// Its result comes with the terrain's update().
    [[nodiscard]] bool queue_brush(const Variant& description) const;
    /// The result also has "pieces".
    [[nodiscard]] Variant detach_loose_pieces(Aabb area) const;
    /// `value` is a float for the distance, and otherwise an integer.
    [[nodiscard]] Variant set_voxel(Vec3i position, Int channel, const Variant& value) const;
    /// `mask` is null, or a Dictionary of the "channel" and the "value" of the voxels to skip.
    [[nodiscard]] Variant paste(Vec3i position, const Variant& buffer, Int channels,
                                const Variant& mask) const;
    [[nodiscard]] Variant freeze(Aabb area) const;
    [[nodiscard]] Variant set_attachment(Vec3i position,
                                         const Typed<Type::byte_array>& bytes) const;
    /// Takes what get_instances() gave.
    [[nodiscard]] Variant set_instance_removed(const Variant& instance, bool is_removed) const;

    [[nodiscard]] bool undo() const;
    [[nodiscard]] bool redo() const;
    void begin_undo_group() const;
    void end_undo_group() const;

    [[nodiscard]] Variant get_voxel(Vec3i position, Int channel) const;
    [[nodiscard]] bool is_within_bounds(Aabb area) const;
    [[nodiscard]] Variant get_distance(Vec3 position) const;
    [[nodiscard]] bool copy(Vec3i position, const Variant& buffer, Int channels) const;
    [[nodiscard]] Typed<Type::byte_array> get_attachment(Vec3i position) const;
    [[nodiscard]] Variant get_instances(Aabb area) const;
    [[nodiscard]] Typed<Type::vector3_array> get_faces(Aabb area) const;
    /// Null, or a Dictionary of the members of a KarstRaycastResult.
    [[nodiscard]] Variant raycast(Vec3 origin, Vec3 direction, double max_distance,
                                  bool hits_any_block) const;
    /// A Dictionary of "motion" and "on_ground".
    [[nodiscard]] Variant move_box(Vec3 position, Aabb box, Vec3 motion, double step_height) const;

    Variant running_;
};

}  // namespace karst::godot
