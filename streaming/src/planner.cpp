#include "streaming/src/planner.hpp"

#include <algorithm>
#include <array>

#include "streaming/src/octree.hpp"

namespace karst::streaming {

class Planner::Descent {
public:
    Descent(Planner& planner, const LodSettings& settings, const VacancyTest& is_vacant,
            double horizon)
        : planner_(planner),
          chunk_size_(settings.chunk_size),
          horizon_(horizon),
          rule_(settings),
          test_(is_vacant) {}

    void visit(const ChunkKey& key, std::span<const Viewer> candidates) {
        const auto sees = [&](const Viewer& viewer) {
            return rule_.sees({viewer.position, std::min(viewer.view_distance, horizon_)}, key);
        };
        if (std::none_of(candidates.begin(), candidates.end(), sees)) {
            return;
        }
        if (is_vacant(key)) {
            chunks.push_back({.key = key, .vacant = true});
            return;
        }
        std::vector<Viewer>& viewers = viewers_by_lod_[key.lod];
        viewers.clear();
        std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(viewers),
                     [&](const Viewer& viewer) { return rule_.matters_to(viewer, key); });
        if (!rule_.splits(key, viewers)) {
            chunks.push_back({.key = key, .seams = rule_.seams(key, viewers)});
            return;
        }
        for (int child = 0; child < 8; ++child) {
            visit(child_of(key, child), viewers);
        }
    }

    std::vector<PlannedChunk> chunks;

private:
    bool is_vacant(const ChunkKey& key) {
        const auto [entry, is_new] = planner_.answers_.try_emplace(key);
        if (is_new) {
            entry->second.vacant = test_(key.bounds(chunk_size_));
        }
        entry->second.last_used = planner_.plan_count_;
        return entry->second.vacant;
    }

    Planner& planner_;
    int chunk_size_;
    double horizon_;
    LodRule rule_;
    const VacancyTest& test_;
    std::array<std::vector<Viewer>, max_lod_count> viewers_by_lod_;
};

std::vector<PlannedChunk> Planner::plan(const LodSettings& settings,
                                        std::span<const Viewer> viewers,
                                        const VacancyTest& is_vacant, double horizon,
                                        const std::atomic<bool>* abandoned) {
    std::vector<ChunkKey> roots;
    for (const Viewer& viewer : viewers) {
        const Box seen = Box{viewer.position, viewer.position}.expanded(
            std::min(viewer.view_distance, horizon) + 1);
        ChunkRange::holding(seen, settings.chunk_size, settings.lod_count - 1)
            .for_each([&](const ChunkKey& root) { roots.push_back(root); });
    }
    if (viewers.size() > 1) {
        std::sort(roots.begin(), roots.end());
        roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
    }

    ++plan_count_;
    Descent descent(*this, settings, is_vacant, horizon);
    for (const ChunkKey& root : roots) {
        if (abandoned != nullptr && *abandoned) {
            break;
        }
        descent.visit(root, viewers);
    }
    std::erase_if(answers_,
                  [&](const auto& entry) { return entry.second.last_used != plan_count_; });
    return std::move(descent.chunks);
}

void Planner::forget(const ChangedSpace& changed, int chunk_size) {
    if (!changed.empty()) {
        std::erase_if(answers_, [&](const auto& entry) {
            const Box bounds = entry.first.bounds(chunk_size);
            return changed.intersects(bounds.expanded(bounds.size().x / 8));
        });
    }
}

}  // namespace karst::streaming
