// Godot's Curve and Image resources.
#pragma once

#include "formats/src/godot/project.hpp"
#include "karst/core/curve.hpp"
#include "karst/core/image.hpp"

namespace karst::formats::godot {

[[nodiscard]] Result<Curve> read_curve(const Resource& resource);

/// An embedded image, or an image file that the project imports.
[[nodiscard]] Result<Image> read_image(const FileSource& files, const Resource& resource,
                                       std::vector<std::string>& warnings);

}  // namespace karst::formats::godot
