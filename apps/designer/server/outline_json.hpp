// The node library and a draft's outline, as page/api/types.ts describes them.
#pragma once

#include "designer/server/packet.hpp"
#include "karst/editor/outline.hpp"

namespace karst::designer {

[[nodiscard]] JsonObject describe_library(const CustomNodes* custom_nodes);
[[nodiscard]] JsonObject describe_outline(const Outline& outline);

}  // namespace karst::designer
