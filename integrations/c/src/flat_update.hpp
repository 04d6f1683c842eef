// An Update as one list of changes, in the order in which a host applies them.
#pragma once

#include "karst/karst.h"
#include "karst/terrain/update.hpp"

namespace karst::capi {

/// It points into the update.
struct Change {
    karst_change facts{};
    karst_change_details details{};
    const ChunkMesh* chunk = nullptr;
    const DetailTexture* texture = nullptr;
    std::vector<karst_instance> instances;

    [[nodiscard]] const PackedMesh* packed() const {
        return chunk != nullptr ? chunk->packed.get() : nullptr;
    }

    [[nodiscard]] std::span<const SurfaceMesh> surface_meshes() const {
        return chunk != nullptr ? chunk->surface_meshes : std::span<const SurfaceMesh>();
    }
};

[[nodiscard]] std::vector<Change> flatten(const Update& update);

}  // namespace karst::capi
