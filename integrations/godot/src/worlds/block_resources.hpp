// A block library, from what KarstBlockLibrary says of itself.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/formats/world_file.hpp"

namespace karst::godot {

/// Gives the world these blocks in place of its own. Each is a Dictionary of the members of a
/// BlockDefinition, with "boxes", or "faces" and "uvs", for its model, and "diggable".
void replace_blocks(World& world, const Variant& blocks);

}  // namespace karst::godot
