// Surfaces and materials as values.
#pragma once

#include <map>
#include <string>

#include "graph/src/nodes/value.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst::graph {

/// The weight of each material. Those that are not listed weigh 0.
using Materials = std::map<int, Scalar>;

/// `index` must be a constant; any other gives the index -1, which is refused where it is used.
[[nodiscard]] Materials only_material(Scalar index);

[[nodiscard]] Value infinite_box();

/// The default is empty space.
struct Surface {
    Scalar distance = far_distance;
    Value bounds = infinite_box();
    Materials materials;  ///< Empty if none was set, which stands for material 0.
    std::map<std::string, Scalar> attributes;

    [[nodiscard]] Value value() const { return Value::holding(PinType::surface, *this); }
};

/// `a` at a ratio of 0, and `b` at 1.
[[nodiscard]] Materials blend(const Materials& a, const Materials& b, Scalar ratio);

/// The materials and attributes in between; the distance and the bounds are those of `a`.
[[nodiscard]] Surface blend(const Surface& a, const Surface& b, Scalar ratio);

/// The share of `b` in a smooth union.
[[nodiscard]] Scalar merge_share(Scalar a, Scalar b, Scalar smoothness);

[[nodiscard]] Value join_boxes(const Value& a, const Value& b);
[[nodiscard]] Value extend_box(const Value& box, Scalar margin);

/// Both must be of one type: a row of numbers, a surface or a material.
[[nodiscard]] Value select(Scalar condition, const Value& if_set, const Value& if_clear);

}  // namespace karst::graph
