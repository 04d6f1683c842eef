// Edits as text, to send to other players or to keep in a script. docs/editing.md has the format.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "karst/modifiers/edit.hpp"
#include "karst/modifiers/modifier.hpp"

namespace karst {

/// Mesh and graph shapes that both sides have, by name. Any other is written out in full.
using ShapeLibrary = std::map<std::string, Shape>;

/// One line, without a line end. Reading it gives an edit with exactly the same effect.
[[nodiscard]] Result<std::string> edit_to_json(const Edit& edit, const ShapeLibrary& shapes = {});

/// Never opens a file.
[[nodiscard]] Result<Edit> edit_from_json(std::string_view text, const ShapeLibrary& shapes = {});

/// Reads an entry of a world file's "modifiers". Never opens a file.
[[nodiscard]] Result<Modifier> modifier_from_json(std::string_view text,
                                                  const ShapeLibrary& shapes = {});

}  // namespace karst
