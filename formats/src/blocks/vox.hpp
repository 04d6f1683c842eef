// MagicaVoxel's .vox files.
#pragma once

#include <string_view>

#include "karst/generators/pass_generator.hpp"

namespace karst::formats {

/// The file's one model, turned so that y is up. Its blocks are palette indices, from 1 to 255.
[[nodiscard]] Result<Structure> read_vox(std::string_view bytes);

}  // namespace karst::formats
