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

}  // namespace karst::streaming
