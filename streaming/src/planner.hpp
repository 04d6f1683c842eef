// Which chunks the viewers need.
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

/// The plan depends on the arguments alone. The planner only remembers the answers to the vacancy
/// tests of its last plan, so that a small move costs few new ones.
class Planner {
public:
    /// Chunks that do not overlap, and cover all space within a viewer's distance. With a
    /// `horizon`, just those of them that are so near to a viewer. Once `abandoned` is set, it
    /// returns at once with what it has.
    [[nodiscard]] std::vector<PlannedChunk> plan(const LodSettings& settings,
                                                 std::span<const Viewer> viewers,
                                                 const VacancyTest& is_vacant,
                                                 double horizon = max_coordinate,
                                                 const std::atomic<bool>* abandoned = nullptr);

    /// Call when the test's answers may have changed, or the chunk size has.
    void forget(const ChangedSpace& changed, int chunk_size);

private:
    struct Answer {
        bool vacant = false;
        unsigned last_used = 0;
    };
    class Descent;

    std::unordered_map<ChunkKey, Answer> answers_;
    unsigned plan_count_ = 0;
};

}  // namespace karst::streaming
