// What brushes and modifiers are shaped like.
#pragma once

#include <variant>
#include <vector>

#include "karst/core/box.hpp"
#include "karst/core/mesh_shape.hpp"
#include "karst/modifiers/graph_shape.hpp"

namespace karst {

struct Sphere {
    Vec3d center{0.0};
    double radius = 1;
};

struct Capsule {
    Vec3d from{0.0};
    Vec3d to{0.0};
    double radius = 1;
};

/// A tube through up to 1,024 points. Its radius changes evenly from each to the next.
struct Path {
    std::vector<Sphere> points;
};

using Shape = std::variant<Sphere, Box, Capsule, Path, MeshShape::Pointer, GraphShape::Pointer>;

}  // namespace karst
