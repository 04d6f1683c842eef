// The steps that a draft can undo and redo.
#pragma once

#include <deque>

#include "editor/src/files/file_store.hpp"

namespace karst::editor {

class History {
public:
    /// With the gesture of the step before, unless that is 0, it becomes a part of that one.
    void add(const Step& step, std::uint64_t gesture);

    /// Null if there is none.
    [[nodiscard]] const Step* last_done() const {
        return done_ > 0 ? &entries_[done_ - 1].step : nullptr;
    }
    [[nodiscard]] const Step* last_undone() const {
        return done_ < entries_.size() ? &entries_[done_].step : nullptr;
    }

    void note_undo();
    void note_redo();

private:
    struct Entry {
        Step step;
        std::size_t value_count = 0;  ///< Of the documents that it keeps.
    };

    std::deque<Entry> entries_;
    std::size_t done_ = 0;       ///< The steps from here on have been undone.
    std::uint64_t gesture_ = 0;  ///< Of the last step, while more may be added to it.
};

}  // namespace karst::editor
