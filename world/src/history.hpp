// Undo and redo.
#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "world/src/stored_blocks.hpp"

namespace karst::world {

/// A step is the patches that reverse it. They hold only the voxels that it changed, so they stay
/// right whatever has been saved, unloaded or frozen since.
class History {
public:
    /// Applies the patches from last to first, all or none, and returns those that reverse that.
    using Apply = std::function<Result<std::vector<Patches>>(std::span<const Patches>)>;

    /// The oldest steps are dropped to stay within `max_bytes`.
    explicit History(std::size_t max_bytes) : max_bytes_(max_bytes) {}

    void record(Patches undo);

    /// What is recorded between these is one step. They nest.
    void begin_group() { ++depth_; }
    [[nodiscard]] Result<> end_group();

    /// False if there is no step. Both fail inside a group.
    [[nodiscard]] Result<bool> undo(const Apply& apply) { return move_step(done_, undone_, apply); }
    [[nodiscard]] Result<bool> redo(const Apply& apply) { return move_step(undone_, done_, apply); }

    [[nodiscard]] std::size_t bytes() const { return bytes_; }

private:
    struct Step {
        std::vector<Patches> patches;  ///< The last is applied first.
        std::size_t bytes = 0;
    };

    Result<bool> move_step(std::deque<Step>& from, std::deque<Step>& to, const Apply& apply);
    void trim();

    std::size_t max_bytes_;
    std::size_t bytes_ = 0;
    std::deque<Step> done_;
    std::deque<Step> undone_;
    int depth_ = 0;
    bool group_has_step_ = false;  ///< If it has and `done_` is empty, the step outgrew the limit.
};

}  // namespace karst::world
