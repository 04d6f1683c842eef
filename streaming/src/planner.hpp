// Which chunks the viewers need.
//
// Space is a grid of the coarsest chunks, each the root of an octree. The planner walks down from
// every root that a viewer sees. It stops at a chunk that is proven empty, or that is as fine as
// the LodRule asks; those leaves are the plan. Proofs cost far more than the walk, so the planner
// keeps their answers, and with them the shape of its last tree. After an edit, it therefore has to
// walk only the branches that the edit touches.
#pragma once

#include <atomic>
#include <functional>
#include <span>
#include <unordered_map>
#include <vector>

#include "streaming/src/changed_space.hpp"
#include "streaming/src/lod_rule.hpp"

namespace karst::streaming {

/// A leaf of the octree.
struct PlannedChunk {
    ChunkKey key;
    Seams seams;
    /// It is proven to hold no surface, on its border either. So it fits any neighbour, has no
    /// seams, and is not split however near a viewer comes.
    bool vacant = false;

    friend bool operator==(const PlannedChunk&, const PlannedChunk&) = default;
};

/// Whether it is proven that a chunk with these bounds is empty. The answer may depend on voxels up
/// to an eighth of its width outside.
using VacancyTest = std::function<bool(const Box&)>;

/// The leaves that go, and those that take their place.
struct PlanChanges {
    std::vector<ChunkKey> removed;
    std::vector<PlannedChunk> added;
};

/// A plan depends on the arguments alone. After an exception, throw the planner away.
class Planner {
public:
    /// Once `abandoned` is set, every call returns soon, with nothing of use.
    explicit Planner(const std::atomic<bool>* abandoned = nullptr) : abandoned_(abandoned) {}

    /// Chunks that do not overlap, and cover all space within a viewer's distance. `changed` is
    /// where the test's answers may be others than in the last call.
    [[nodiscard]] std::vector<PlannedChunk> plan(const LodSettings& settings,
                                                 std::span<const Viewer> viewers,
                                                 const VacancyTest& is_vacant,
                                                 const ChangedSpace& changed = {});

    /// How the last plan differs from the one that its settings and viewers would get now.
    [[nodiscard]] PlanChanges revise(const VacancyTest& is_vacant, const ChangedSpace& changed);

    /// That of the last plan.
    [[nodiscard]] int chunk_size() const { return settings_.chunk_size; }

private:
    struct Node {
        bool vacant = false;
        unsigned last_used = 0;
    };
    class Descent;

    [[nodiscard]] bool is_abandoned() const { return abandoned_ != nullptr && *abandoned_; }
    [[nodiscard]] std::vector<ChunkKey> roots_near(const ChangedSpace& changed) const;

    const std::atomic<bool>* abandoned_;
    LodSettings settings_;
    std::vector<Viewer> viewers_;
    std::vector<ChunkKey> roots_;
    std::unordered_map<ChunkKey, Node> tree_;  ///< The leaves of the last plan, and all above them.
    unsigned plan_count_ = 0;
};

}  // namespace karst::streaming
