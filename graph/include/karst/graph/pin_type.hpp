// What a pin or a parameter holds.
#pragma once

#include <cstdint>
#include <string_view>

namespace karst {

enum class PinType : std::uint8_t {
    number,    ///< May differ from voxel to voxel.
    vector,    ///< Three numbers. A single number stands for all three.
    constant,  ///< A number that is the same everywhere; it may come from parameters.
    integer,   ///< A constant that is whole and fits in 32 bits.
    choice,    ///< One of a list of names.
    text,
    curve,
    image,
    function,
    mesh,
    any,  ///< It takes or gives whatever type is linked.
    vector2,
    color,      ///< Red, green, blue and alpha.
    range,      ///< A least and a greatest number.
    rotation,   ///< A quaternion: x, y, z, w.
    box,        ///< The lowest corner, then the highest.
    transform,  ///< A position, a rotation and a scale.
    surface,
    material,  ///< An index, or a blend.
    points,
    spawner,
    execution,
    table,  ///< Rows of numbers, such as a list of points.
};

[[nodiscard]] std::string_view to_string(PinType type);

}  // namespace karst
