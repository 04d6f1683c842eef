// Points that a document lists one by one.
#pragma once

#include <span>

#include "graph/src/points/point.hpp"

namespace karst::graph::points {

/// Immutable. It is a k-d tree in an array: the middle point of each range splits the rest.
class PointList {
public:
    explicit PointList(Points points);

    /// Those whose homes are in the box or on it.
    [[nodiscard]] Points points_in(const Box& box) const;
    [[nodiscard]] bool has_any_in(const Box& box) const;

    [[nodiscard]] std::uint64_t hash() const { return hash_; }
    [[nodiscard]] float largest_scale() const { return largest_scale_; }

private:
    struct Entry {
        Vec3d home{0};
        std::uint32_t point = 0;
        int axis = 0;  ///< Along which it splits its range.
    };

    static void arrange(std::span<Entry> entries);

    /// Stops, and returns true, once `found` returns true.
    template <class Found>
    static bool search(std::span<const Entry> entries, const Box& box, const Found& found);

    Points points_;
    std::vector<Entry> entries_;
    std::uint64_t hash_ = 0;
    float largest_scale_ = 0;
};

}  // namespace karst::graph::points
