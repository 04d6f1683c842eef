// Boxes of whole voxels.
#pragma once

#include <cmath>
#include <glm/common.hpp>

#include "karst/core/block_request.hpp"
#include "karst/core/box.hpp"

namespace karst {

/// No voxel that is ever asked for lies farther out, in any world. The coarsest chunk there still
/// ends within the range of an int; but the sum or the difference of two coordinates may not.
inline constexpr std::int32_t outermost_voxel = 7 << 28;

/// Queries reach farther than viewers, so that all that those see can be asked about.
[[nodiscard]] constexpr std::int32_t max_query_coordinate_for(Precision precision) {
    return precision == Precision::doubles ? 3 << 29 : 2 * max_coordinate;
}

/// From `first` to `last`, both included.
struct VoxelRange {
    Vec3i first{0};
    Vec3i last{-1};

    [[nodiscard]] static VoxelRange of_size(const Vec3i& size) { return {Vec3i(0), size - 1}; }

    /// The whole numbers in a box, as far as the world reaches.
    [[nodiscard]] static VoxelRange inside(const Box& box) {
        constexpr double limit = outermost_voxel;
        return {Vec3i(glm::ceil(glm::clamp(box.min, -limit, limit))),
                Vec3i(glm::floor(glm::clamp(box.max, -limit, limit)))};
    }

    /// The voxels of a block that lie in a box, counted from the block's first.
    [[nodiscard]] static VoxelRange inside(const Box& box, const BlockRequest& block) {
        const Vec3d origin(block.origin);
        const double step = 1 << block.lod;
        return inside({(box.min - origin) / step, (box.max - origin) / step}) & of_size(block.size);
    }

    [[nodiscard]] bool empty() const {
        return last.x < first.x || last.y < first.y || last.z < first.z;
    }
    [[nodiscard]] Vec3i size() const { return last - first + 1; }
    [[nodiscard]] Box box() const { return {first, last}; }
    [[nodiscard]] VoxelRange expanded(int margin) const { return {first - margin, last + margin}; }
    [[nodiscard]] VoxelRange moved(const Vec3i& by) const { return {first + by, last + by}; }

    /// The cubes of 2^shift voxels a side that hold these.
    [[nodiscard]] VoxelRange cubes(int shift) const { return {first >> shift, last >> shift}; }
    [[nodiscard]] static VoxelRange cube(const Vec3i& index, int shift) {
        return {index * (1 << shift), (index + 1) * (1 << shift) - 1};
    }

    friend VoxelRange operator&(const VoxelRange& a, const VoxelRange& b) {
        return {glm::max(a.first, b.first), glm::min(a.last, b.last)};
    }

    /// The smallest range that holds both.
    friend VoxelRange operator|(const VoxelRange& a, const VoxelRange& b) {
        if (a.empty() || b.empty()) {
            return a.empty() ? b : a;
        }
        return {glm::min(a.first, b.first), glm::max(a.last, b.last)};
    }

    /// Walks them in the order of a buffer.
    class Iterator {
    public:
        Iterator(const VoxelRange& range, const Vec3i& at) : range_(&range), at_(at) {}

        const Vec3i& operator*() const { return at_; }
        bool operator!=(const Iterator& other) const { return at_.y != other.at_.y; }
        Iterator& operator++() {
            if (++at_.x > range_->last.x) {
                at_.x = range_->first.x;
                if (++at_.z > range_->last.z) {
                    at_.z = range_->first.z;
                    ++at_.y;
                }
            }
            return *this;
        }

    private:
        const VoxelRange* range_;
        Vec3i at_;
    };

    [[nodiscard]] Iterator begin() const { return empty() ? end() : Iterator(*this, first); }
    [[nodiscard]] Iterator end() const { return {*this, last + 1}; }

    /// The first voxel of each row along x.
    [[nodiscard]] VoxelRange rows() const {
        return {first, {std::min(first.x, last.x), last.y, last.z}};
    }
};

[[nodiscard]] inline Box bounds_of(const BlockRequest& block) {
    return {block.origin, block.position(block.size - 1)};
}

/// A part of a block, as a block.
[[nodiscard]] inline BlockRequest part_of(const BlockRequest& block, const VoxelRange& part) {
    return {block.position(part.first), part.size(), block.lod, block.detail, block.channels};
}

/// Whether a box is the right way round, and within `limit` of the origin on each axis. NaN is not.
[[nodiscard]] inline bool is_within(const Box& box, double limit) {
    bool inside = true;
    for (int axis = 0; axis < 3; ++axis) {
        inside = inside && -limit <= box.min[axis] && box.min[axis] <= box.max[axis] &&
                 box.max[axis] <= limit;
    }
    return inside;
}

/// The same, with the limit that viewers have.
[[nodiscard]] inline bool is_in_world(const Box& box, Precision precision = Precision::floats) {
    return is_within(box, max_coordinate_for(precision));
}

}  // namespace karst
