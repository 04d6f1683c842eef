// A chunk is uploaded, then shown by a switch, then hidden by another, and at last freed. Only a
// switch must happen within one frame, so uploads and frees are spread over many. A hidden chunk
// stays on the screen for the length of a fade; docs/shaders.md explains why that leaves no hole.
#include "integrations/godot/src/drawing/drawing.hpp"

namespace karst::godot {
namespace {

/// Each fading chunk needs a material. A larger switch, as after a jump, shows at once.
constexpr std::size_t most_chunks_to_fade = 96;

}  // namespace

void Drawing::set_appearance(const Variant& description) {
    // The old materials stay until no chunk refers to them.
    const Appearance old = std::exchange(appearance_, Appearance::read(server_, description));
    hidden_.clear();
    for (auto& [id, entry] : entries_) {
        entry.chunk->dress(appearance_);
    }
}

void Drawing::set_parameter(std::size_t look, const Variant& name, const Variant& value) {
    if (look >= appearance_.looks.size()) {
        refuse("there is no material ", look, "; set the appearance first");
    }
    appearance_.looks[look].set_parameter(name, value);
    for (const auto& [id, entry] : entries_) {
        entry.chunk->set_parameter(look, name, value);
    }
}

void Drawing::set_placement(const Placement& placement) {
    const bool is_same_world = placement.world == placement_.world;
    placement_ = placement;
    for (auto& [id, entry] : entries_) {
        if (is_same_world) {
            entry.chunk->place(placement_);
        } else if (entry.shown_at) {
            entry.chunk->show(true, !entry.hidden_at, placement_);
        }
    }
}

void Drawing::advance(double seconds) {
    now_ += seconds;
    std::erase_if(fading_, [this](ChunkId id) { return !update_fades(id); });
}

bool Drawing::update_fades(ChunkId id) {
    Entry& entry = entries_.at(id);
    const auto age_of = [&](double moment) {
        const double age = now_ - moment;
        return age < appearance_.fade_seconds ? static_cast<float>(age / appearance_.fade_seconds)
                                              : 1.0F;
    };
    const FadeAges ages{entry.hidden_at ? age_of(*entry.hidden_at) : 0,
                        age_of(entry.shown_at.value_or(long_ago)), age_of(entry.detailed_at)};
    if (ages.since_hidden == 1) {
        entry.chunk->show(false, false, placement_);
        hidden_.push_back(std::move(entry.chunk));
        entries_.erase(id);
        return false;
    }
    entry.chunk->set_ages(ages, appearance_);
    return entry.hidden_at || ages != FadeAges{};
}

void Drawing::upload(const ChunkMesh& chunk) {
    entries_[chunk.id] = {std::make_unique<DrawnChunk>(server_, chunk, appearance_)};
}

bool Drawing::should_fade(const ChunkSwitch& change) const {
    const auto can_fade = [](const Look& look) { return look.can_fade(); };
    return !change.is_edit && appearance_.fade_seconds > 0 &&
           change.hidden.size() + change.shown.size() <= most_chunks_to_fade &&
           std::all_of(appearance_.looks.begin(), appearance_.looks.end(), can_fade);
}

void Drawing::apply(const ChunkSwitch& change) {
    lend_details(change);
    const bool fades = should_fade(change);
    if (!fades) {
        // Its chunks fit only their newest neighbours, so no pixel may stay at an earlier moment.
        finish_fades();
    }
    const double moment = fades ? now_ : long_ago;
    const auto start_fades = [&](ChunkId id) {
        if (update_fades(id)) {
            fading_.insert(id);
        } else {
            fading_.erase(id);
        }
    };
    for (const ChunkId id : change.hidden) {
        Entry& entry = entries_.at(id);
        entry.hidden_at = moment;
        shown_instances_ -= entry.chunk->instance_count();
        if (fades) {
            // Foliage has the user's materials, which cannot fade.
            entry.chunk->show(true, false, placement_);
        }
        start_fades(id);
    }
    for (const ChunkId id : change.shown) {
        Entry& entry = entries_.at(id);
        entry.shown_at = moment;
        shown_instances_ += entry.chunk->instance_count();
        start_fades(id);
        entry.chunk->show(true, true, placement_);
    }
}

/// A detail texture comes some frames after its chunk. Until then, the chunk borrows that of the
/// hidden chunk that it lies in, so that the ground does not turn blurred.
void Drawing::lend_details(const ChunkSwitch& change) {
    std::unordered_map<ChunkKey, const Entry*> lenders;
    for (const ChunkId id : change.hidden) {
        if (const Entry& entry = entries_.at(id); entry.chunk->detail() != nullptr) {
            lenders[entry.chunk->key()] = &entry;
        }
    }
    for (std::size_t index = 0; index < change.shown.size() && !lenders.empty(); ++index) {
        Entry& borrower = entries_.at(change.shown[index]);
        ChunkKey key = borrower.chunk->key();
        if (key.lod < first_detailed_lod) {
            continue;
        }
        while (key.lod < max_view_lod_count && !lenders.contains(key)) {
            key = {key.index >> 1, key.lod + 1};
        }
        if (key.lod < max_view_lod_count) {
            borrower.detailed_at = lenders.at(key)->detailed_at;
            borrower.chunk->set_detail(lenders.at(key)->chunk->detail(), appearance_);
        }
    }
}

void Drawing::finish_fades() {
    for (const ChunkId id : fading_) {
        Entry& entry = entries_.at(id);
        entry.shown_at = long_ago;
        if (entry.hidden_at) {
            entry.hidden_at = long_ago;
        }
    }
    advance(0);
}

void Drawing::add_detail(const ChunkDetail& detail) {
    Entry& entry = entries_.at(detail.chunk);
    if (detail.texture->bricks.empty()) {
        entry.chunk->set_detail(nullptr, appearance_);
        return;
    }
    if (entry.chunk->detail() == nullptr) {
        entry.detailed_at = now_;
        fading_.insert(detail.chunk);
        update_fades(detail.chunk);
    }
    entry.chunk->set_detail(
        std::make_shared<const DrawnDetail>(server_, *detail.texture, entry.chunk->origin()),
        appearance_);
}

void Drawing::free_hidden(const Deadline& deadline) {
    // A share of the backlog goes even in a frame with no time left, so that it cannot pile up.
    const std::size_t at_least = 2 + hidden_.size() / 64;
    for (std::size_t freed = 0; !hidden_.empty() && (freed < at_least || !deadline.has_passed());
         ++freed) {
        hidden_.pop_front();
    }
}

void Drawing::clear() {
    fading_.clear();
    hidden_.clear();
    entries_.clear();
    shown_instances_ = 0;
}

}  // namespace karst::godot
