// Undo and redo.
#pragma once

#include <atomic>
#include <functional>
#include <list>
#include <vector>

#include "world/src/stored_blocks.hpp"

namespace karst::world {

/// A step is the patches that reverse it. They hold only the voxels that it changed, so they stay
/// right whatever has been saved, unloaded or frozen since.
///
/// It takes the memory that it needs before the world changes, so the two never disagree.
class History {
public:
    /// Applies the patches from last to first, all or none, and returns those that reverse that.
    using Apply = std::function<Result<std::vector<Patches>>(std::span<const Patches>)>;

    /// The oldest steps are dropped to stay within `max_bytes`.
    explicit History(std::size_t max_bytes) : max_bytes_(max_bytes) {}

    /// Calls `edit`, which changes the world or fails, and keeps the patches that take it back.
    [[nodiscard]] Result<> record(const std::function<Result<Patches>()>& edit);

    /// What is recorded between these is one step. They nest.
    void begin_group() { ++depth_; }
    /// One must be open.
    void end_group();

    /// False if there is no step. Both fail inside a group.
    [[nodiscard]] Result<bool> undo(const Apply& apply) { return move_step(done_, undone_, apply); }
    [[nodiscard]] Result<bool> redo(const Apply& apply) { return move_step(undone_, done_, apply); }

    /// Any thread may ask.
    [[nodiscard]] std::size_t bytes() const { return bytes_; }

private:
    struct Step {
        std::vector<Patches> patches;  ///< The last is applied first.
        std::size_t bytes = 0;
    };

    Result<bool> move_step(std::list<Step>& from, std::list<Step>& to, const Apply& apply);
    void trim();

    std::size_t max_bytes_;
    std::atomic<std::size_t> bytes_ = 0;
    std::list<Step> done_;
    std::list<Step> undone_;
    int depth_ = 0;
    /// What the open group has recorded so far.
    enum class Group : std::uint8_t {
        nothing,    ///< Also when no group is open.
        last_step,  ///< The last of `done_`.
        too_much,   ///< Its step outgrew the limit and was dropped, and so is the rest of it.
    } group_ = Group::nothing;
};

}  // namespace karst::world
