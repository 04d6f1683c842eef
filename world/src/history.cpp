#include "world/src/history.hpp"

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"

namespace karst::world {

Result<> History::record(const std::function<Result<Patches>()>& edit) {
    std::list<Step> fresh(1);
    Step& step = group_ == Group::last_step ? done_.back() : fresh.back();
    if (step.patches.size() == step.patches.capacity()) {
        step.patches.reserve(2 * step.patches.size() + 1);
    }
    KARST_ASSIGN(Patches undo, edit());

    for (const Step& undone : undone_) {
        bytes_ -= undone.bytes;
    }
    undone_.clear();
    if (group_ == Group::too_much) {
        return {};
    }
    const std::size_t bytes = memory_of(undo);
    step.patches.push_back(std::move(undo));
    step.bytes += bytes;
    bytes_ += bytes;
    if (group_ == Group::nothing) {
        done_.splice(done_.end(), fresh);
    }
    trim();
    if (depth_ > 0) {
        group_ = done_.empty() ? Group::too_much : Group::last_step;
    }
    return {};
}

void History::end_group() {
    KARST_ASSERT(depth_ > 0);
    --depth_;
    if (depth_ == 0) {
        group_ = Group::nothing;
    }
}

Result<bool> History::move_step(std::list<Step>& from, std::list<Step>& to, const Apply& apply) {
    if (depth_ > 0) {
        return fail("an undo group is open; end it first");
    }
    if (from.empty()) {
        return false;
    }
    Step& step = from.back();
    KARST_ASSIGN(step.patches, apply(step.patches));
    bytes_ -= step.bytes;
    step.bytes = 0;
    for (const Patches& patches : step.patches) {
        step.bytes += memory_of(patches);
    }
    bytes_ += step.bytes;
    to.splice(to.end(), from, std::prev(from.end()));
    trim();
    return true;
}

/// Drops the oldest step to undo, and if there is none, the farthest one to redo.
void History::trim() {
    while (bytes_ > max_bytes_) {
        std::list<Step>& steps = done_.empty() ? undone_ : done_;
        KARST_ASSERT(!steps.empty());
        bytes_ -= steps.front().bytes;
        steps.pop_front();
    }
}

}  // namespace karst::world
