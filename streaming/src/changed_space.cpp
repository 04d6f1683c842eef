#include "streaming/src/changed_space.hpp"

#include "streaming/src/octree.hpp"

namespace karst::streaming {

void ChangedSpace::add(const Box& box) {
    constexpr int cell = 32;
    const Vec3d size = box.size();
    int level = 0;
    while (level + 1 < max_lod_count && std::max({size.x, size.y, size.z}) > cell << level) {
        ++level;
    }
    hull_ = boxes_.empty() ? box : hull_.joined(box);
    const ChunkKey place{ChunkRange::holding(box, cell, level).first, level};
    Box& joined = boxes_.try_emplace(place, box).first->second;
    joined = joined.joined(box);
}

void ChangedSpace::add(const ChangedSpace& other) {
    everything_ = everything_ || other.everything_;
    for (const auto& [place, box] : other.boxes_) {
        add(box);
    }
}

bool ChangedSpace::intersects(const Box& box) const {
    const auto meets = [&](const auto& entry) { return entry.second.intersects(box); };
    return everything_ ||
           (hull_.intersects(box) && std::any_of(boxes_.begin(), boxes_.end(), meets));
}

bool ChangedSpace::intersects(const ChangedSpace& other) const {
    if (empty() || other.empty()) {
        return false;
    }
    const auto meets = [&](const auto& entry) { return intersects(entry.second); };
    return other.everything_ || std::any_of(other.boxes_.begin(), other.boxes_.end(), meets);
}

std::vector<Box> ChangedSpace::boxes() const {
    std::vector<Box> all;
    all.reserve(boxes_.size());
    for (const auto& [place, box] : boxes_) {
        all.push_back(box);
    }
    return all;
}

void ChangeList::add(const ChangedSpace& change) {
    if (change.empty() || everything_) {
        return;
    }
    if (change.is_everything()) {
        add_everything();
        return;
    }
    for (ChangedSpace& entry : entries_) {
        if (entry.intersects(change)) {
            entry.add(change);
            return;
        }
    }
    if (entries_.size() < max_size) {
        entries_.push_back(change);
    } else {
        entries_.back().add(change);
    }
}

void ChangeList::add(const ChangeList& other) {
    for (const ChangedSpace& entry : other.entries()) {
        add(entry);
    }
}

void ChangeList::add_everything() noexcept {
    everything_ = true;
    entries_.clear();
}

bool ChangeList::intersects(const Box& box) const {
    const auto meets = [&](const ChangedSpace& entry) { return entry.intersects(box); };
    return everything_ || std::any_of(entries_.begin(), entries_.end(), meets);
}

std::span<const ChangedSpace> ChangeList::entries() const {
    static const ChangedSpace all_space = [] {
        ChangedSpace space;
        space.add_everything();
        return space;
    }();
    return everything_ ? std::span(&all_space, 1) : std::span(entries_);
}

ChangedSpace ChangeList::joined() const {
    ChangedSpace all;
    for (const ChangedSpace& entry : entries()) {
        all.add(entry);
    }
    return all;
}

}  // namespace karst::streaming
