#include "terrain/src/shown_chunks.hpp"

#include "streaming/src/octree.hpp"

namespace karst::terrain {

ChangeGroup ShownChunks::apply(Delivery delivery) {
    ChangeGroup group;
    for (const ChunkKey& key : delivery.removed) {
        if (const Entry entry = chunks_.extract(key).mapped(); entry.is_shown) {
            group.removed.push_back(key);
            triangle_count_ -= entry.triangles;
        }
    }
    for (BuiltChunk& built : delivery.added) {
        const Mesh* const mesh = built.mesh();
        const std::size_t triangles = mesh != nullptr ? mesh->triangle_count() : 0;
        chunks_[built.chunk.key] = {triangles, built.chunk.vacant, mesh != nullptr};
        coarsest_lod_ = std::max(coarsest_lod_, built.chunk.key.lod);
        if (mesh != nullptr) {
            group.added.push_back(std::move(built.contents.shown));
            triangle_count_ += triangles;
        }
    }
    mesh_count_ = mesh_count_ + group.added.size() - group.removed.size();
    return group;
}

bool ShownChunks::cover(const Box& box, const LodSettings& settings,
                        std::span<const Viewer> viewers, bool only_in_range) const {
    using streaming::ChunkRange;
    const streaming::LodRule rule(settings);
    const auto covered = [&](const ChunkKey& key, const auto& recurse) -> bool {
        const auto sees = [&](const Viewer& viewer) { return rule.sees(viewer, key); };
        if (only_in_range && std::none_of(viewers.begin(), viewers.end(), sees)) {
            return true;
        }
        if (const auto found = chunks_.find(key); found != chunks_.end()) {
            return found->second.vacant ||
                   (key.lod < settings.lod_count && !rule.splits(key, viewers));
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
