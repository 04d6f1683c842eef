// The parts of a world file other than its generator.
#pragma once

#include "graph/src/document/json.hpp"
#include "karst/formats/world_file.hpp"

namespace karst::formats {

/// The files that they name are read from the world's `files` and `folder`.
[[nodiscard]] Result<> read_sections(const graph::Json& json, World& world);

}  // namespace karst::formats
