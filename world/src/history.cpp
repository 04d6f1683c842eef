#include "world/src/history.hpp"

#include "core/src/fail.hpp"

namespace karst::world {

void History::record(Patches undo) {
    for (; !undone_.empty(); undone_.pop_back()) {
        bytes_ -= undone_.back().bytes;
    }
    if (!group_has_step_) {
        done_.emplace_back();
        group_has_step_ = depth_ > 0;
    }
    if (!done_.empty()) {
        const std::size_t bytes = memory_of(undo);
        done_.back().patches.push_back(std::move(undo));
        done_.back().bytes += bytes;
        bytes_ += bytes;
        trim();
    }
}

Result<> History::end_group() {
    if (depth_ == 0) {
        return fail("no undo group is open; begin one first");
    }
    group_has_step_ = --depth_ > 0 && group_has_step_;
    return {};
}

Result<bool> History::move_step(std::deque<Step>& from, std::deque<Step>& to, const Apply& apply) {
    if (depth_ > 0) {
        return fail("an undo group is open; end it first");
    }
    if (from.empty()) {
        return false;
    }
    Step reverse;
    KARST_ASSIGN(reverse.patches, apply(from.back().patches));
    for (const Patches& patches : reverse.patches) {
        reverse.bytes += memory_of(patches);
    }
    bytes_ = bytes_ + reverse.bytes - from.back().bytes;
    from.pop_back();
    to.push_back(std::move(reverse));
    trim();
    return true;
}

void History::trim() {
    while (bytes_ > max_bytes_) {
        std::deque<Step>& steps = done_.empty() ? undone_ : done_;
        bytes_ -= steps.front().bytes;
        steps.pop_front();
    }
}

}  // namespace karst::world
