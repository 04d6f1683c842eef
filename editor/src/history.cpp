#include "editor/src/history.hpp"

#include "core/src/assert.hpp"

namespace karst::editor {
namespace {

constexpr std::size_t most_steps = 500;
constexpr std::size_t most_values = 4'000'000;  ///< About 300 MB.

std::size_t count_values(const Json& json) {
    std::size_t count = 1;
    if (const auto* const list = json.as<JsonArray>()) {
        for (const Json& item : *list) {
            count += count_values(item);
        }
    } else if (const auto* const object = json.as<JsonObject>()) {
        for (const JsonMember& member : *object) {
            count += count_values(member.value);
        }
    }
    return count;
}

}  // namespace

void History::add(const Step& step, std::uint64_t gesture) {
    if (step.empty()) {
        return;
    }
    if (gesture != 0 && gesture == gesture_) {
        KARST_ASSERT(done_ == entries_.size() && done_ > 0);
        for (const auto& [path, change] : step) {
            entries_.back().step.try_emplace(path, change).first->second.after = change.after;
        }
        return;
    }
    Entry entry{step};
    for (const auto& [path, change] : step) {
        entry.value_count += change.before != nullptr ? count_values(*change.before) : 0;
    }
    entries_.resize(done_);
    entries_.push_back(std::move(entry));

    std::size_t value_count = 0;
    for (const Entry& kept : entries_) {
        value_count += kept.value_count;
    }
    while (entries_.size() > 1 && (entries_.size() > most_steps || value_count > most_values)) {
        value_count -= entries_.front().value_count;
        entries_.pop_front();
    }
    done_ = entries_.size();
    gesture_ = gesture;
}

void History::note_undo() {
    KARST_ASSERT(last_done() != nullptr);
    --done_;
    gesture_ = 0;
}

void History::note_redo() {
    KARST_ASSERT(last_undone() != nullptr);
    ++done_;
}

}  // namespace karst::editor
