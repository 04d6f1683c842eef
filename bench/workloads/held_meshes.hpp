// The host's part in a workload.
#pragma once

#include <map>

#include "karst/terrain/update.hpp"

namespace karst::bench {

/// Keeps each mesh until the terrain takes it back, as a host does.
class HeldMeshes {
public:
    /// Fails with the update's first error, if it has any.
    [[nodiscard]] Result<> apply(Update update) {
        if (!update.errors.empty()) {
            return tl::unexpected(std::move(update.errors.front()));
        }
        for (ChangeGroup& group : update.groups) {
            for (const ChunkKey& key : group.removed) {
                by_key_.erase(key);
            }
            for (ChunkMesh& chunk : group.added) {
                by_key_.emplace(chunk.key, std::move(chunk));
            }
        }
        for (ChunkMesh& chunk : update.uploads) {
            by_id_.emplace(chunk.id, std::move(chunk));
        }
        for (const ChunkSwitch& change : update.switches) {
            for (const ChunkId id : change.hidden) {
                by_id_.erase(id);
            }
        }
        for (const ChunkDetail& detail : update.details) {
            detail_bytes_ += detail.texture->byte_size();
        }
        return {};
    }

    /// Of all the detail textures so far.
    [[nodiscard]] std::size_t detail_bytes() const { return detail_bytes_; }

private:
    std::map<ChunkKey, ChunkMesh> by_key_;
    std::map<ChunkId, ChunkMesh> by_id_;
    std::size_t detail_bytes_ = 0;
};

}  // namespace karst::bench
