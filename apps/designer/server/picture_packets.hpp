// The answers that the page makes flat pictures and labels of. Each takes the page's request.
#pragma once

#include "designer/server/packet.hpp"
#include "karst/editor/draft.hpp"

namespace karst::designer {

/// The values of some pins on a grid.
[[nodiscard]] Result<std::string> answer_slices(const Preview& preview, const Json& request);

/// Each node's state, ranges and time in a box.
[[nodiscard]] Result<std::string> answer_report(const Preview& preview, const Json& request);

/// The finished tiles on a grid, and their colours.
[[nodiscard]] Result<std::string> answer_tiles(const DraftWorld& world, const Json& request);

/// A small copy of it.
[[nodiscard]] std::string answer_image(const Image& image);

}  // namespace karst::designer
