#include "terrain/src/footprint.hpp"

#include "streaming/src/octree.hpp"

namespace karst::terrain {

void Footprint::add(const ChunkKey& key, int chunk_size) {
    add(streaming::reach_of(key, chunk_size));
}

void Footprint::add(const streaming::ChangedSpace& changed) {
    is_everything_ = is_everything_ || changed.is_everything();
    for (const Box& box : changed.boxes()) {
        add(box);
    }
}

void Footprint::add(const Box& box) {
    hull_ = boxes_.empty() ? box : hull_.joined(box);
    boxes_.push_back(box);
}

bool Footprint::meets(const Footprint& other) const {
    if (is_everything_ || other.is_everything_) {
        return true;
    }
    if (!hull_.intersects(other.hull_)) {
        return false;
    }
    // Few boxes of the larger one are within the hull of the smaller.
    const Footprint& larger = boxes_.size() > other.boxes_.size() ? *this : other;
    const Footprint& smaller = &larger == this ? other : *this;
    for (const Box& box : larger.boxes_) {
        const auto meets_box = [&](const Box& near) { return near.intersects(box); };
        if (meets_box(smaller.hull_) &&
            std::any_of(smaller.boxes_.begin(), smaller.boxes_.end(), meets_box)) {
            return true;
        }
    }
    return false;
}

}  // namespace karst::terrain
