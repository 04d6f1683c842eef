#include "terrain/src/shown_chunks.hpp"

#include "core/src/assert.hpp"
#include "streaming/src/octree.hpp"

namespace karst::terrain {

ShownChunks::Removal ShownChunks::prepare(const Delivery& delivery) {
    Removal removal;
    const auto note = [&](const ChunkKey& key, const Entry* entry) {
        if (entry != nullptr && entry->summary.is_visible()) {
            removal.keys.push_back(key);
            removal.ids.push_back(entry->summary.id);
        }
    };
    if (delivery.replaces_all) {
        for (const auto& [key, entry] : chunks_) {
            note(key, find(key));
        }
    }
    for (const ChunkKey& key : delivery.removed) {
        KARST_ASSERT(find(key) != nullptr);
        note(key, find(key));
    }
    for (const BuiltChunk& built : delivery.added) {
        chunks_.try_emplace(built.chunk.key);
    }
    return removal;
}

void ShownChunks::apply(const Delivery& delivery) noexcept {
    if (delivery.replaces_all) {
        for (auto& [key, entry] : chunks_) {
            hide(entry);
        }
    }
    for (const ChunkKey& key : delivery.removed) {
        hide(chunks_.find(key)->second);
    }
    for (const BuiltChunk& built : delivery.added) {
        std::optional<Entry>& entry = chunks_.find(built.chunk.key)->second;
        KARST_ASSERT(!entry);
        entry = {built.summary, built.chunk.vacant};
        coarsest_lod_ = std::max(coarsest_lod_, built.chunk.key.lod);
        mesh_count_ += built.summary.is_visible() ? 1 : 0;
        triangle_count_ += built.summary.triangles;
        byte_count_ += built.summary.bytes;
    }
    // Only now, since an added chunk may have had the key of a removed one.
    if (delivery.replaces_all) {
        std::erase_if(chunks_, [](const auto& chunk) { return !chunk.second; });
    }
    for (const ChunkKey& key : delivery.removed) {
        if (find(key) == nullptr) {
            chunks_.erase(key);
        }
    }
}

void ShownChunks::hide(std::optional<Entry>& entry) noexcept {
    if (entry) {
        mesh_count_ -= entry->summary.is_visible() ? 1 : 0;
        triangle_count_ -= entry->summary.triangles;
        byte_count_ -= entry->summary.bytes;
        entry.reset();
    }
}

const ShownChunks::Entry* ShownChunks::find(const ChunkKey& key) const {
    const auto found = chunks_.find(key);
    return found != chunks_.end() && found->second ? &*found->second : nullptr;
}

bool ShownChunks::shows(const ChunkKey& key, ChunkId id) const {
    const Entry* const entry = find(key);
    return entry != nullptr && entry->summary.id == id;
}

/// It goes down the octree from the roots that hold the box, until it meets a shown chunk.
bool ShownChunks::cover(const Box& box, const LodSettings& settings,
                        std::span<const Viewer> viewers, bool only_in_range) const {
    using streaming::ChunkRange;
    const streaming::LodRule rule(settings);
    const auto covered = [&](const ChunkKey& key, const auto& recurse) -> bool {
        const auto sees = [&](const Viewer& viewer) { return rule.sees(viewer, key); };
        if (only_in_range && std::none_of(viewers.begin(), viewers.end(), sees)) {
            return true;
        }
        if (const Entry* const entry = find(key)) {
            return entry->vacant || (key.lod < settings.lod_count && !rule.splits(key, viewers));
        }
        if (key.lod == 0) {
            return false;
        }
        ChunkRange children = ChunkRange::holding(box, settings.chunk_size, key.lod - 1);
        for (int axis = 0; axis < 3; ++axis) {
            children.first[axis] = std::max(children.first[axis], key.index[axis] * 2);
            children.last[axis] = std::min(children.last[axis], key.index[axis] * 2 + 1);
        }
        return children.all_of([&](const ChunkKey& child) { return recurse(child, recurse); });
    };
    return ChunkRange::holding(box, settings.chunk_size,
                               std::max(coarsest_lod_, settings.lod_count - 1))
        .all_of([&](const ChunkKey& root) { return covered(root, covered); });
}

}  // namespace karst::terrain
