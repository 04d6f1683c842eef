// A terrain's collision chunks in the PhysicsServer3D, each a static body.
#pragma once

#include <deque>
#include <unordered_map>

#include "integrations/godot/src/binding/server.hpp"
#include "integrations/godot/src/deadline.hpp"
#include "integrations/godot/src/placement.hpp"

namespace karst::godot {

struct BodySettings {
    /// The shape of a layer's instances, and where it is in each.
    struct InstanceShape {
        Rid shape = Rid::none;
        Transform transform;
    };

    /// The keys are the members' names.
    [[nodiscard]] static BodySettings read(const Variant& description);

    std::int64_t owner = 0;  ///< The id of the node that rays report.
    std::int64_t layer = 1;
    std::int64_t mask = 1;
    double friction = 1;
    double bounce = 0;
    std::vector<InstanceShape> foliage;  ///< By Instance::layer.
};

class Bodies {
public:
    Bodies() = default;
    Bodies(const Bodies&) = delete;
    Bodies& operator=(const Bodies&) = delete;

    void set_settings(BodySettings settings);
    void set_placement(const Placement& placement);

    /// `chunk_size` is that of the groups' keys.
    void enqueue(std::vector<ChangeGroup> groups, int chunk_size);

    /// Takes at least one step, and more while there is time.
    void work(const Deadline& deadline);

    /// Whether a chunk in the box has no body yet, but is waiting for one.
    [[nodiscard]] bool awaits_ground(const Box& box) const { return awaits(box, false); }
    /// The same, or its body is waiting to be replaced.
    [[nodiscard]] bool awaits_change(const Box& box) const { return awaits(box, true); }
    [[nodiscard]] bool is_idle() const { return waiting_.empty(); }

    /// Where edits have replaced collision since the last call.
    [[nodiscard]] std::vector<Box> take_edited() { return std::exchange(edited_, {}); }

    /// The instance whose shape a query has hit, if it is one.
    [[nodiscard]] const Instance* instance_at(Rid body, std::int64_t shape) const;

    void clear();

private:
    struct Body {
        Vec3i origin{0};
        std::vector<Instance> instances;
        /// For each of the body's shapes after the ground's pieces: its place among the instances.
        std::vector<std::size_t> shaped;
        std::vector<OwnedRid> ground;
        OwnedRid body;
    };

    /// Changes for one frame. The shapes of the added chunks may take several to build.
    struct Change {
        ChangeGroup group;
        std::vector<std::vector<OwnedRid>> shapes;  ///< By chunk, as far as they are built.
    };

    [[nodiscard]] bool awaits(const Box& box, bool counts_replacements) const;
    void forget_unbuilt(const ChunkKey& key);
    /// Builds the change's next shape. False if it has them all.
    bool build_shape(Change& change);
    void apply(Change& change);
    [[nodiscard]] OwnedRid take_spare_body();
    void configure(const OwnedRid& body) const;
    void place(const Body& body) const;
    void add_shapes(Body& body) const;

    const Variant server_ = Variant::singleton("PhysicsServer3D"_name);
    BodySettings settings_;
    Placement placement_;
    double scale_ = 1;  ///< Of the node. Godot's bodies must not be scaled, so their shapes are.
    int chunk_size_ = 0;
    std::deque<Change> waiting_;
    std::unordered_map<ChunkKey, Body> bodies_;
    /// Bodies with no shapes. A character remembers the body that it last stood on, and Godot
    /// reports an error if that has been freed.
    std::vector<OwnedRid> spare_;
    OwnedRid workbench_;  ///< A body that collides with nothing; see build_shape().
    std::vector<Box> edited_;
};

}  // namespace karst::godot
