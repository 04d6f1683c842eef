// Godot's plain values, laid out as in its builds of single precision.
#pragma once

#include <array>
#include <glm/vec2.hpp>
#include <glm/vec4.hpp>

#include "integrations/godot/src/binding/interface.hpp"
#include "karst/core/box.hpp"
#include "karst/core/materials.hpp"
#include "karst/core/transform.hpp"

namespace karst::godot {

/// Names something that one of Godot's servers holds. 0 is nothing.
enum class Rid : std::uint64_t { none = 0 };

/// Godot's Color: from 0 to 1, and usually sRGB.
struct Rgba {
    glm::vec4 channels{1};

    [[nodiscard]] static Rgba of(const Color& color) {
        return {glm::vec4(color.red, color.green, color.blue, color.alpha) / 255.0F};
    }
};

struct Aabb {
    Vec3 position{0};
    Vec3 size{0};

    [[nodiscard]] static Aabb of(const Box& box) { return {box.min, box.size()}; }
    [[nodiscard]] Box box() const { return {position, Vec3d(position) + Vec3d(size)}; }
};

struct Transform3D {
    std::array<Vec3, 3> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    Vec3 origin{0};

    [[nodiscard]] static Transform3D of(const Transform& transform) {
        const auto& [x, y, z] = transform.basis;
        return {{{{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}}}, transform.origin};
    }

    [[nodiscard]] Transform transform() const {
        const auto& [x, y, z] = rows;
        return {origin, {{{x.x, y.x, z.x}, {x.y, y.y, z.y}, {x.z, y.z, z.z}}}};
    }
};

/// The Type of a value that Godot takes and gives byte for byte, or nil for any other.
template <class T>
inline constexpr Type plain_type = Type::nil;
// clang-format off
template <> inline constexpr Type plain_type<bool> = Type::boolean;
template <> inline constexpr Type plain_type<std::int64_t> = Type::integer;
template <> inline constexpr Type plain_type<double> = Type::real;
template <> inline constexpr Type plain_type<glm::vec2> = Type::vector2;
template <> inline constexpr Type plain_type<Vec3> = Type::vector3;
template <> inline constexpr Type plain_type<Vec3i> = Type::vector3i;
template <> inline constexpr Type plain_type<glm::vec4> = Type::vector4;
template <> inline constexpr Type plain_type<glm::ivec4> = Type::vector4i;
template <> inline constexpr Type plain_type<Aabb> = Type::aabb;
template <> inline constexpr Type plain_type<Transform3D> = Type::transform3d;
template <> inline constexpr Type plain_type<Rgba> = Type::color;
template <> inline constexpr Type plain_type<Rid> = Type::rid;
// clang-format on

template <class T>
concept Plain = plain_type<T>
!= Type::nil;

/// The Type of a packed array of these.
template <class T>
inline constexpr Type packed_type = Type::nil;
// clang-format off
template <> inline constexpr Type packed_type<char> = Type::byte_array;
template <> inline constexpr Type packed_type<float> = Type::float32_array;
template <> inline constexpr Type packed_type<glm::vec2> = Type::vector2_array;
template <> inline constexpr Type packed_type<Rgba> = Type::color_array;
template <> inline constexpr Type packed_type<Vec3> = Type::vector3_array;
// clang-format on

}  // namespace karst::godot
