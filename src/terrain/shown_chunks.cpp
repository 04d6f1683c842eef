#include "terrain/shown_chunks.hpp"

#include "streaming/octree.hpp"

namespace karst::terrain {

ChangeGroup ShownChunks::apply(Delivery delivery) {
    ChangeGroup group;
    for (const ChunkKey& key : delivery.removed) {
        const std::size_t triangles = chunks_.extract(key).mapped().triangles;
        if (triangles > 0) {
            group.removed.push_back(key);
            triangle_count_ -= triangles;
        }
    }
    for (BuiltChunk& built : delivery.added) {
        const ChunkKey& key = built.chunk.key;
        const std::size_t triangles = built.mesh ? built.mesh->triangle_count() : 0;
        chunks_[key] = {triangles, built.chunk.vacant};
        coarsest_lod_ = std::max(coarsest_lod_, key.lod);
        if (triangles > 0) {
            group.added.push_back({key, key.origin(delivery.chunk_size), std::move(built.mesh)});
            triangle_count_ += triangles;
        }
    }
    mesh_count_ = mesh_count_ + group.added.size() - group.removed.size();
    return group;
}

bool ShownChunks::cover(const Box& box, const LodSettings& settings,
                        std::span<const Viewer> viewers) const {
    using streaming::ChunkRange;
    const streaming::LodRule rule(settings);
    const auto covered = [&](const ChunkKey& key, const auto& recurse) -> bool {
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
    return ChunkRange::holding(box, settings.chunk_size, coarsest_lod_)
        .all_of([&](const ChunkKey& root) { return covered(root, covered); });
}

}  // namespace karst::terrain
