#include "streaming/src/planner.hpp"

#include <algorithm>
#include <array>

#include "core/src/assert.hpp"
#include "streaming/src/octree.hpp"

namespace karst::streaming {
namespace {

/// The voxels that a chunk's vacancy may depend on.
Box space_tested(const ChunkKey& key, int chunk_size) {
    const Box bounds = key.bounds(chunk_size);
    return bounds.expanded(bounds.size().x / 8);
}

void remove_repeats(std::vector<ChunkKey>& keys) {
    std::sort(keys.begin(), keys.end());
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
}

}  // namespace

class Planner::Descent {
public:
    Descent(Planner& planner, const VacancyTest& is_vacant)
        : planner_(planner),
          chunk_size_(planner.settings_.chunk_size),
          rule_(planner.settings_),
          test_(is_vacant) {}

    /// Adds the leaves at and below a chunk.
    void visit(const ChunkKey& key, std::span<const Viewer> candidates) {
        const auto sees = [&](const Viewer& viewer) { return rule_.sees(viewer, key); };
        if (std::none_of(candidates.begin(), candidates.end(), sees)) {
            return;
        }
        if (is_vacant(key)) {
            leaves.added.push_back({.key = key, .vacant = true});
            return;
        }
        const std::span<const Viewer> viewers = those_that_matter(candidates, key);
        if (!rule_.splits(key, viewers)) {
            leaves.added.push_back({.key = key, .seams = rule_.seams(key, viewers)});
            return;
        }
        for (int child = 0; child < 8; ++child) {
            visit(child_of(key, child), viewers);
        }
    }

    /// Replaces the branches at and below a chunk whose vacancy is no longer what it was.
    void revisit(const ChunkKey& key, std::span<const Viewer> candidates,
                 const ChangedSpace& changed) {
        const auto node = planner_.tree_.find(key);
        if (node == planner_.tree_.end() || !changed.intersects(space_tested(key, chunk_size_))) {
            return;
        }
        const bool vacant = test_(key.bounds(chunk_size_));
        const std::span<const Viewer> viewers = those_that_matter(candidates, key);
        if (vacant != node->second.vacant) {
            cut(key);
            planner_.tree_[key].vacant = vacant;
            visit(key, candidates);
        } else if (!vacant && rule_.splits(key, viewers)) {
            for (int child = 0; child < 8; ++child) {
                revisit(child_of(key, child), viewers, changed);
            }
        }
    }

    PlanChanges leaves;

private:
    bool is_vacant(const ChunkKey& key) {
        const auto [node, is_new] = planner_.tree_.try_emplace(key);
        if (is_new) {
            node->second.vacant = test_(key.bounds(chunk_size_));
        }
        node->second.last_used = planner_.plan_count_;
        return node->second.vacant;
    }

    /// It is valid until the next call for that LOD.
    std::span<const Viewer> those_that_matter(std::span<const Viewer> candidates,
                                              const ChunkKey& key) {
        std::vector<Viewer>& viewers = viewers_by_lod_[key.lod];
        viewers.clear();
        std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(viewers),
                     [&](const Viewer& viewer) { return rule_.matters_to(viewer, key); });
        return viewers;
    }

    /// Takes a chunk and all below it out of the tree. Returns whether it was there.
    bool cut(const ChunkKey& key) {
        if (planner_.tree_.erase(key) == 0) {
            return false;
        }
        bool is_leaf = true;
        for (int child = 0; key.lod > 0 && child < 8; ++child) {
            if (cut(child_of(key, child))) {
                is_leaf = false;
            }
        }
        if (is_leaf) {
            leaves.removed.push_back(key);
        }
        return true;
    }

    Planner& planner_;
    int chunk_size_;
    LodRule rule_;
    const VacancyTest& test_;
    std::array<std::vector<Viewer>, max_view_lod_count> viewers_by_lod_;
};

std::vector<PlannedChunk> Planner::plan(const LodSettings& settings,
                                        std::span<const Viewer> viewers,
                                        const VacancyTest& is_vacant, const ChangedSpace& changed) {
    if (settings.chunk_size != settings_.chunk_size) {
        tree_.clear();
    } else if (!changed.empty()) {
        std::erase_if(tree_, [&](const auto& node) {
            return changed.intersects(space_tested(node.first, settings.chunk_size));
        });
    }
    settings_ = settings;
    viewers_.assign(viewers.begin(), viewers.end());
    roots_.clear();
    for (const Viewer& viewer : viewers) {
        const Box seen = Box{viewer.position, viewer.position}.expanded(viewer.view_distance + 1);
        ChunkRange::holding(seen, settings.chunk_size, settings.lod_count - 1)
            .for_each([&](const ChunkKey& root) { roots_.push_back(root); });
    }
    if (viewers.size() > 1) {
        remove_repeats(roots_);
    }

    ++plan_count_;
    Descent descent(*this, is_vacant);
    for (auto root = roots_.begin(); root != roots_.end() && !is_abandoned(); ++root) {
        descent.visit(*root, viewers_);
    }
    std::erase_if(tree_, [&](const auto& node) { return node.second.last_used != plan_count_; });
    KARST_ASSERT(descent.leaves.removed.empty());
    return std::move(descent.leaves.added);
}

PlanChanges Planner::revise(const VacancyTest& is_vacant, const ChangedSpace& changed) {
    Descent descent(*this, is_vacant);
    const std::vector<ChunkKey> roots = roots_near(changed);
    for (auto root = roots.begin(); root != roots.end() && !is_abandoned(); ++root) {
        descent.revisit(*root, viewers_, changed);
    }
    return std::move(descent.leaves);
}

/// All roots, if those are fewer. It may hold chunks that are no roots.
std::vector<ChunkKey> Planner::roots_near(const ChangedSpace& changed) const {
    if (changed.is_everything()) {
        return roots_;
    }
    const int lod = settings_.lod_count - 1;
    const double margin = (settings_.chunk_size << lod) / 8.0 + 1;
    std::vector<ChunkKey> near;
    for (const Box& box : changed.boxes()) {
        const ChunkRange range =
            ChunkRange::holding(box.expanded(margin), settings_.chunk_size, lod);
        if (range.count() + static_cast<double>(near.size()) > static_cast<double>(roots_.size())) {
            return roots_;
        }
        range.for_each([&](const ChunkKey& root) { near.push_back(root); });
    }
    remove_repeats(near);
    return near;
}

}  // namespace karst::streaming
