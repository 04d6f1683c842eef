// Packed meshes for C.
#pragma once

#include "integrations/c/src/callbacks.hpp"
#include "karst/terrain/mesh_settings.hpp"

namespace karst::capi {

[[nodiscard]] Result<> apply_packing(const karst_packing& given, MeshSettings& settings);

/// It points into `layout`.
[[nodiscard]] karst_packed_layout to_c_layout(const PackedLayout& layout);

/// Null if Karst has allocated the mesh's memory.
[[nodiscard]] HostObject* hosts_memory(const PackedMesh& mesh);

}  // namespace karst::capi
