// A shape that stays movable.
#pragma once

#include <cstdint>
#include <optional>

#include "karst/core/transform.hpp"
#include "karst/modifiers/shape.hpp"

namespace karst {

enum class ModifierMode : std::uint8_t {
    add,
    remove,
    replace,  ///< The shape's distance becomes the world's: for graphs that read InputSDF.
    paint,    ///< No distance changes. What is in the shape takes its material or its type.
};

/// Modifiers apply to the generator's voxels in order of rising priority, and then in that in which
/// they were added. Edits override them, voxel by voxel. They are not saved.
struct Modifier {
    Shape shape;
    ModifierMode mode = ModifierMode::add;
    Transform transform;
    float smoothness = 0;  ///< The width of the fillet, or of the rim in which paint fades.
    std::optional<std::uint8_t> material;  ///< Of the matter that it adds or paints.
    std::optional<std::uint16_t> type;     ///< Of the blocks that it adds or paints.
    std::int32_t priority = 0;
};

enum class ModifierId : std::uint64_t {};

}  // namespace karst
