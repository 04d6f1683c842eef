// A karst_brush as a Brush or a Modifier.
#pragma once

#include "karst/karst.h"
#include "karst/modifiers/edit.hpp"
#include "karst/modifiers/modifier.hpp"

namespace karst::capi {

// They check what C's types leave open. The terrain checks the rest.
[[nodiscard]] Result<Brush> to_brush(const karst_brush& given);
[[nodiscard]] Result<Modifier> to_modifier(const karst_brush& given);

}  // namespace karst::capi
