// Changing a JSON file as little as possible.
#pragma once

#include "graph/src/document/json.hpp"

namespace karst::editor {

/// The bytes of a file that holds `wanted`, made from those of one that holds `original`.
///
/// What is the same in both keeps its bytes, and the file keeps its encoding. No comment is lost:
/// one that stood by a value that is gone stays at that place.
[[nodiscard]] Result<std::string> rewrite_json(std::string_view bytes, const graph::Json& original,
                                               const graph::Json& wanted);

}  // namespace karst::editor
