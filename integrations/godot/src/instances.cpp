#include "integrations/godot/src/instances.hpp"

#include <functional>
#include <glm/gtc/quaternion.hpp>

namespace karst::godot {

Transform transform_of(const Instance& instance) {
    const auto [x, y, z, w] = instance.rotation;
    const glm::mat3 turn = glm::mat3_cast(glm::quat(w, x, y, z));
    const Vec3& scale = instance.scale;
    return {instance.position, {{turn[0] * scale.x, turn[1] * scale.y, turn[2] * scale.z}}};
}

Variant describe_instance(const Instance& instance) {
    const auto [x, y, z, w] = instance.data;
    const std::array home{instance.home.x, instance.home.y, instance.home.z};
    return Variant::dictionary({{"id", instance.id},
                                {"layer", instance.layer},
                                {"transform", Transform3D::of(transform_of(instance))},
                                {"data", glm::vec4(x, y, z, w)},
                                {"home", Variant::array_of(home, std::identity())}});
}

}  // namespace karst::godot
