// Brushes and modifiers, from the dictionaries in which the addon's scripts describe them.
#pragma once

#include "integrations/godot/src/binding/classes.hpp"
#include "karst/modifiers/edit.hpp"
#include "karst/modifiers/modifier.hpp"

namespace karst::godot {

/// KarstNativeShape: a mesh, baked to distances.
class BakedShape final : public KeepsErrors {
public:
    static void bind();

    MeshShape::Pointer shape;

private:
    bool bake(const Variant& faces, std::int64_t resolution);
};

/// The keys are "shape", those of that shape, and the members of the result. An enumerator is its
/// number, and an optional member may be left out.
[[nodiscard]] Brush read_brush(const Variant& description);
[[nodiscard]] Modifier read_modifier(const Variant& description);

/// From a PackedVector3Array of clockwise triangles. Each corner keeps its place in the array.
[[nodiscard]] Mesh mesh_of_faces(const Variant& faces);

}  // namespace karst::godot
