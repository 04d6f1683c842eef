// Values in the binary form of Godot 4's var_to_bytes().
#pragma once

#include "core/src/bytes.hpp"

namespace karst::formats::godot {

/// Moves past one value, which does not say how long it is. False if it is not one.
[[nodiscard]] bool skip_variant(ByteReader& reader);

}  // namespace karst::formats::godot
