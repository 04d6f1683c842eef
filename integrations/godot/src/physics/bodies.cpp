// Godot builds a shape's tree of triangles on the main thread, and that is most of what a terrain
// costs there. So chunks wait in a queue, in their order, and each frame builds as many of their
// pieces as it has time for. The chunks of an edit replace the old ones together, once all their
// shapes are built.
#include "integrations/godot/src/physics/bodies.hpp"

#include <glm/geometric.hpp>

#include "integrations/godot/src/instances.hpp"
#include "integrations/godot/src/physics/pieces.hpp"

namespace karst::godot {
namespace {

// PhysicsServer3D's BODY_MODE_STATIC, BODY_STATE_TRANSFORM, BODY_PARAM_BOUNCE and _FRICTION.
constexpr int static_mode = 0;
constexpr int transform_state = 0;
constexpr int bounce_parameter = 0;
constexpr int friction_parameter = 1;

Transform combined(const Transform& outer, const Transform& inner) {
    const auto& [x, y, z] = inner.basis;
    return {outer(inner.origin), {{outer.turn(x), outer.turn(y), outer.turn(z)}}};
}

Transform scaling(double scale) {
    return {Vec3d(0), {{{scale, 0, 0}, {0, scale, 0}, {0, 0, scale}}}};
}

}  // namespace

BodySettings BodySettings::read(const Variant& description) {
    BodySettings settings{.owner = description.field<std::int64_t>("owner"),
                          .layer = description.field<std::int64_t>("layer"),
                          .mask = description.field<std::int64_t>("mask"),
                          .friction = description.field<double>("friction"),
                          .bounce = description.field<double>("bounce")};
    for (const Variant& layer : description["foliage"].items()) {
        settings.foliage.push_back(
            {layer.field<Rid>("shape"), layer.field<Transform3D>("transform").transform()});
    }
    return settings;
}

void Bodies::set_settings(BodySettings settings) {
    settings_ = std::move(settings);
    for (auto& [key, body] : bodies_) {
        configure(body.body);
        add_shapes(body);
    }
}

void Bodies::set_placement(const Placement& placement) {
    const bool is_same_world = placement.world == placement_.world;
    const double scale = glm::length(placement.transform.basis[0]);
    // Turning a node changes its scale in the last bits.
    const bool is_same_scale = std::abs(scale - scale_) < 1e-5 * scale_;
    placement_ = placement;
    scale_ = is_same_scale ? scale_ : scale;
    for (auto& [key, body] : bodies_) {
        place(body);
        if (!is_same_scale) {
            add_shapes(body);
        }
        if (!is_same_world) {
            configure(body.body);
        }
    }
    if (!is_same_world) {
        spare_.clear();
        workbench_ = {};
    }
}

void Bodies::enqueue(std::vector<ChangeGroup> groups, int chunk_size) {
    chunk_size_ = chunk_size;
    for (ChangeGroup& group : groups) {
        for (const ChunkKey& key : group.removed) {
            const auto has_key = [&](const ChunkMesh& chunk) { return chunk.key == key; };
            if (std::none_of(group.added.begin(), group.added.end(), has_key)) {
                forget_unbuilt(key);
            }
        }
        waiting_.push_back({std::move(group)});
    }
}

/// A fast viewer may have left a chunk behind before its turn came.
void Bodies::forget_unbuilt(const ChunkKey& key) {
    for (Change& change : waiting_) {
        if (change.shapes.empty()) {
            std::erase_if(change.group.added,
                          [&](const ChunkMesh& chunk) { return chunk.key == key; });
        }
    }
}

void Bodies::work(const Deadline& deadline) {
    while (!waiting_.empty()) {
        if (!build_shape(waiting_.front())) {
            apply(waiting_.front());
            waiting_.pop_front();
        }
        if (deadline.has_passed()) {
            return;
        }
    }
}

bool Bodies::build_shape(Change& change) {
    change.shapes.resize(change.group.added.size());
    for (std::size_t index = 0; index < change.shapes.size(); ++index) {
        const auto& pieces = *static_cast<const Pieces*>(change.group.added[index].cooked.get());
        std::vector<OwnedRid>& shapes = change.shapes[index];
        if (shapes.size() == pieces.size()) {
            continue;
        }
        OwnedRid shape(server_, "concave_polygon_shape_create"_name);
        shape.call("shape_set_data"_name, pieces[shapes.size()]);
        // Jolt builds a shape only when a body in a space first has it. That is to happen now.
        if (!workbench_) {
            workbench_ = take_spare_body();
            workbench_.call("body_set_collision_layer"_name, 0);
            workbench_.call("body_set_collision_mask"_name, 0);
            workbench_.call("body_set_space"_name, placement_.world);
        }
        workbench_.call("body_add_shape"_name, shape.get());
        workbench_.call("body_clear_shapes"_name);
        shapes.push_back(std::move(shape));
        return true;
    }
    return false;
}

void Bodies::apply(Change& change) {
    ChangeGroup& group = change.group;
    std::vector<ChunkKey> gone = std::move(group.removed);
    for (std::size_t index = 0; index < group.added.size(); ++index) {
        ChunkMesh& chunk = group.added[index];
        // A chunk that is replaced keeps its body, and so do those who stand on it.
        std::erase(gone, chunk.key);
        Body& body = bodies_[chunk.key];
        const bool is_new = !body.body;
        const std::vector<OwnedRid> old_ground =
            std::exchange(body.ground, std::move(change.shapes[index]));
        body.origin = chunk.origin;
        body.instances = std::move(chunk.instances);
        if (is_new) {
            body.body = take_spare_body();
            // In a space, Jolt would combine the body's shapes again as each one is added.
            body.body.call("body_set_space"_name, Rid::none);
            place(body);
        }
        add_shapes(body);
        if (is_new) {
            configure(body.body);
        }
        if (group.is_edit) {
            edited_.push_back(chunk.key.bounds(chunk_size_));
        }
    }
    for (const ChunkKey& key : gone) {
        auto entry = bodies_.extract(key);
        if (entry.empty()) {
            continue;  // It was forgotten before it was built.
        }
        entry.mapped().body.call("body_clear_shapes"_name);
        spare_.push_back(std::move(entry.mapped().body));
        if (group.is_edit) {
            edited_.push_back(key.bounds(chunk_size_));
        }
    }
}

OwnedRid Bodies::take_spare_body() {
    if (spare_.empty()) {
        OwnedRid body(server_, "body_create"_name);
        body.call("body_set_mode"_name, static_mode);
        return body;
    }
    OwnedRid body = std::move(spare_.back());
    spare_.pop_back();
    return body;
}

void Bodies::configure(const OwnedRid& body) const {
    body.call("body_attach_object_instance_id"_name, settings_.owner);
    body.call("body_set_collision_layer"_name, settings_.layer);
    body.call("body_set_collision_mask"_name, settings_.mask);
    body.call("body_set_param"_name, friction_parameter, settings_.friction);
    body.call("body_set_param"_name, bounce_parameter, settings_.bounce);
    body.call("body_set_space"_name, placement_.world);
}

void Bodies::place(const Body& body) const {
    const Transform unscaled = combined(placement_.at(body.origin), scaling(1 / scale_));
    body.body.call("body_set_state"_name, transform_state, Transform3D::of(unscaled));
}

void Bodies::add_shapes(Body& body) const {
    const auto add = [&](Rid shape, const Transform& in_chunk) {
        body.body.call("body_add_shape"_name, shape,
                       Transform3D::of(combined(scaling(scale_), in_chunk)));
    };
    body.body.call("body_clear_shapes"_name);
    body.shaped.clear();
    for (const OwnedRid& piece : body.ground) {
        add(piece.get(), {});
    }
    for (std::size_t index = 0; index < body.instances.size(); ++index) {
        const Instance& instance = body.instances[index];
        if (instance.layer >= settings_.foliage.size() ||
            settings_.foliage[instance.layer].shape == Rid::none) {
            continue;
        }
        const BodySettings::InstanceShape& layer = settings_.foliage[instance.layer];
        // Round shapes cannot be stretched, so each takes its instance's mean scale.
        Instance even = instance;
        even.scale = Vec3(glm::dot(glm::abs(instance.scale), Vec3(1)) / 3);
        even.position -= Vec3d(body.origin);
        if (even.scale.x > 0) {
            add(layer.shape, combined(transform_of(even), layer.transform));
            body.shaped.push_back(index);
        }
    }
}

bool Bodies::awaits(const Box& box, bool counts_replacements) const {
    const auto is_awaited = [&](const ChunkKey& key) {
        return key.bounds(chunk_size_).intersects(box) &&
               (counts_replacements || !bodies_.contains(key));
    };
    return std::any_of(waiting_.begin(), waiting_.end(), [&](const Change& change) {
        const ChangeGroup& group = change.group;
        return std::any_of(group.removed.begin(), group.removed.end(), is_awaited) ||
               std::any_of(group.added.begin(), group.added.end(),
                           [&](const ChunkMesh& chunk) { return is_awaited(chunk.key); });
    });
}

const Instance* Bodies::instance_at(Rid body, std::int64_t shape) const {
    for (const auto& [key, known] : bodies_) {
        const std::int64_t number = shape - std::ssize(known.ground);
        if (known.body.get() == body && number >= 0 && number < std::ssize(known.shaped)) {
            return &known.instances[known.shaped[number]];
        }
    }
    return nullptr;
}

void Bodies::clear() {
    waiting_.clear();
    edited_.clear();
    for (auto& [key, body] : bodies_) {
        body.body.call("body_clear_shapes"_name);
        spare_.push_back(std::move(body.body));
    }
    bodies_.clear();
}

}  // namespace karst::godot
