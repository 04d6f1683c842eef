#include "graph/src/points/point_list.hpp"

#include <algorithm>
#include <glm/common.hpp>

#include "graph/src/tape/formula_hash.hpp"

namespace karst::graph::points {

PointList::PointList(Points points) : points_(std::move(points)) {
    entries_.reserve(points_.size());
    for (const Point& point : points_) {
        entries_.push_back({point.world_home(), static_cast<std::uint32_t>(entries_.size())});
        hash_ = hash_of(hash_, point.id, hash_floats(point.attributes));
        const Vec3 scale = glm::abs(point.get(slot::scale));
        largest_scale_ = std::max({largest_scale_, scale.x, scale.y, scale.z});
    }
    arrange(entries_);
}

void PointList::arrange(std::span<Entry> entries) {
    if (entries.empty()) {
        return;
    }
    Box hull{entries.front().home, entries.front().home};
    for (const Entry& entry : entries) {
        hull = hull.joined({entry.home, entry.home});
    }
    const Vec3d size = hull.size();
    const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.z >= size.y ? 2 : 1;
    const std::size_t middle = entries.size() / 2;
    std::nth_element(entries.begin(), entries.begin() + static_cast<std::ptrdiff_t>(middle),
                     entries.end(),
                     [&](const Entry& a, const Entry& b) { return a.home[axis] < b.home[axis]; });
    entries[middle].axis = axis;
    arrange(entries.first(middle));
    arrange(entries.subspan(middle + 1));
}

template <class Found>
bool PointList::search(std::span<const Entry> entries, const Box& box, const Found& found) {
    if (entries.empty()) {
        return false;
    }
    const std::size_t middle = entries.size() / 2;
    const Entry& entry = entries[middle];
    const double split = entry.home[entry.axis];
    return (box.intersects({entry.home, entry.home}) && found(entry.point)) ||
           (box.min[entry.axis] <= split && search(entries.first(middle), box, found)) ||
           (box.max[entry.axis] >= split && search(entries.subspan(middle + 1), box, found));
}

Points PointList::points_in(const Box& box) const {
    Points inside;
    search(entries_, box, [&](std::uint32_t point) {
        inside.push_back(points_[point]);
        return false;
    });
    return inside;
}

bool PointList::has_any_in(const Box& box) const {
    return search(entries_, box, [](std::uint32_t /*point*/) { return true; });
}

}  // namespace karst::graph::points
