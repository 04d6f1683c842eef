// What edits give, for scripts.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/world/loose_piece.hpp"

namespace karst::godot {

/// A Dictionary of "bounds", "added" and "removed".
[[nodiscard]] Variant describe_edit(const EditResult& result, bool is_blocky);

/// A Dictionary of "voxels" (a KarstBuffer), "position", "center", "voxel_count", "hull", "anchor"
/// and "surfaces". Each surface is a Dictionary of its "look", and of "arrays" for an ArrayMesh.
/// Those are relative to the anchor, and the points of the hull to the centre.
[[nodiscard]] Variant describe_piece(const LoosePiece& piece);

}  // namespace karst::godot
