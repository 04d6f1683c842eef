// KarstNativeTerrain: a Terrain, with its chunks in Godot's servers.
//
// internal/runner.gd owns one. It says what to run and where, and calls update() in each frame. All
// lengths here are in voxels. Only the main thread may call it, and it never calls back.
#pragma once

#include <map>

#include "integrations/godot/src/binding/classes.hpp"
#include "integrations/godot/src/drawing/drawing.hpp"
#include "integrations/godot/src/physics/bodies.hpp"
#include "integrations/godot/src/worlds/setup.hpp"
#include "karst/terrain/terrain.hpp"

namespace karst::godot {

class RunningTerrain final : public KeepsErrors {
public:
    static void bind();

    /// These throw if it is not running.
    [[nodiscard]] Terrain& terrain();
    [[nodiscard]] const Setup& setup() const;

    /// In voxels.
    [[nodiscard]] const std::optional<Box>& bounds() const { return bounds_; }
    /// Of the collision's meshes.
    [[nodiscard]] float collision_error() const { return collision_error_; }

private:
    using Key = std::int64_t;  ///< The id of a node.

    struct KnownViewer {
        std::optional<ViewerId> id;
        Viewer viewer;
        bool has_failed = false;  ///< Its error is reported once, and not in every frame.
    };

    /// Takes the place of what is running. See internal/runner.gd for the options.
    bool start(const Variant& setup, const Variant& stores, const Variant& options);
    /// Commits first. If that fails, it keeps running.
    bool stop();
    [[nodiscard]] bool is_running() const { return terrain_.has_value(); }
    /// False if the setup differs in more than its generator, and needs a start().
    bool replace_generator(const Variant& setup);
    void set_lods(const Variant& options);

    void set_appearance(const Variant& description) { drawing_.set_appearance(description); }
    void set_parameter(std::int64_t look, const Variant& name, const Variant& value);
    void set_body_settings(const Variant& description);
    void place(Rid scenario, Rid space, Transform3D transform);

    void set_viewer(Key key, Vec3 position, double view_distance, double collision_distance);
    void remove_viewer(Key key);
    void set_modifier(Key key, const Variant& description);
    void remove_modifier(Key key);

    /// Null, or a Dictionary with "committed", "edits", "warnings" and "collision_changes".
    [[nodiscard]] Variant update(double elapsed_seconds, double budget_seconds);

    [[nodiscard]] bool is_idle();
    [[nodiscard]] bool is_ready(Aabb area);
    [[nodiscard]] bool has_collision(Aabb area);
    [[nodiscard]] Variant get_statistics();
    [[nodiscard]] Variant get_instance_at(Rid body, std::int64_t shape) const;

    /// The commit's number, or 0 if it failed.
    std::int64_t commit();
    bool commit_and_wait();
    bool set_world_data(const Typed<Type::byte_array>& bytes);
    [[nodiscard]] Typed<Type::byte_array> get_world_data();

    [[nodiscard]] Variant news_of(Update& update);

    Variant setup_;
    LodSettings lods_;
    std::optional<Box> bounds_;
    float collision_error_ = 0;
    bool has_skipped_collision_ = false;  ///< In the last update.
    std::map<Key, KnownViewer> viewers_;
    std::map<Key, ModifierId> modifiers_;
    Drawing drawing_;
    Bodies bodies_;
    std::optional<Terrain> terrain_;
};

}  // namespace karst::godot
