// karst_terrain_settings as TerrainSettings.
#pragma once

#include "integrations/c/src/callbacks.hpp"
#include "karst/terrain/settings.hpp"

namespace karst::capi {

/// `given` may be the shorter struct of an earlier release.
[[nodiscard]] Result<> apply_settings(const karst_terrain_settings& given,
                                      TerrainSettings& settings, HostContexts& contexts);

}  // namespace karst::capi
