// MagicaVoxel's .vox files.
#pragma once

#include <string_view>

#include "karst/generators/pass_generator.hpp"

namespace karst::formats {

/// All that the file's scene shows, in its first frame, turned so that y is up. The blocks are
/// palette indices, from 1 to 255.
[[nodiscard]] Result<Structure> read_vox(std::string_view bytes);

}  // namespace karst::formats
