// A box of voxels.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "karst/core/coordinates.hpp"
#include "karst/core/materials.hpp"

namespace karst {

/// Stands for "far from any surface": positive for air, negative for matter. No distance that a
/// graph gives is larger.
inline constexpr float far_distance = 1e30F;

/// Matter is where the distance is below zero. So 0, -0 and NaN are air.
[[nodiscard]] constexpr bool is_matter(float distance) {
    return distance < 0;
}

/// One value for each voxel of a buffer. While all are the same, it needs no array.
template <class T>
class Channel {
public:
    /// Gives the channel `count` voxels of one value. Memory is kept for the next array.
    void reset(std::size_t count, T value) {
        count_ = count;
        fill(value);
    }

    void fill(T value) {
        uniform_ = true;
        value_ = value;
    }

    [[nodiscard]] bool is_uniform() const { return uniform_; }
    [[nodiscard]] T operator[](std::size_t index) const {
        return uniform_ ? value_ : array_[index];
    }

    /// All the values, or none while the channel is uniform.
    [[nodiscard]] std::span<const T> array() const {
        return {array_.data(), uniform_ ? 0 : count_};
    }

    /// The values as an array to change.
    [[nodiscard]] std::span<T> edit() {
        const bool was_uniform = uniform_;
        const std::span<T> values = overwrite();
        if (was_uniform) {
            std::fill(values.begin(), values.end(), value_);
        }
        return values;
    }

    /// Like edit() but faster, for a caller that sets every value: they start unspecified.
    [[nodiscard]] std::span<T> overwrite() {
        if (array_.size() < count_) {
            array_.resize(count_);
        }
        uniform_ = false;
        return {array_.data(), count_};
    }

private:
    std::vector<T> array_;
    std::size_t count_ = 0;
    T value_{};
    bool uniform_ = true;
};

/// A box of voxels, stored with x running fastest, then z, then y. A new buffer is air.
class VoxelBuffer {
public:
    Channel<float> sdf;                ///< Distance to the surface in voxels; see is_matter().
    Channel<std::uint16_t> type;       ///< The kind of block; 0 is air.
    Channel<MaterialBlend> materials;  ///< What the surface is made of.
    Channel<Color> color;              ///< A tint; white leaves things as they are.
    Channel<std::uint32_t> data;       ///< The host's own.

    VoxelBuffer() { reset(Vec3i(0)); }
    explicit VoxelBuffer(const Vec3i& size) { reset(size); }

    /// Resizes the buffer and fills it with air. Reusing a buffer this way allocates nothing.
    void reset(const Vec3i& size) {
        size_ = size;
        sdf.reset(voxel_count(), far_distance);
        type.reset(voxel_count(), 0);
        materials.reset(voxel_count(), {});
        color.reset(voxel_count(), {});
        data.reset(voxel_count(), 0);
    }

    [[nodiscard]] const Vec3i& size() const { return size_; }
    [[nodiscard]] std::size_t voxel_count() const { return index({0, size_.y, 0}); }

    /// Where a voxel is in each channel.
    [[nodiscard]] std::size_t index(const Vec3i& voxel) const {
        return (static_cast<std::size_t>(voxel.y) * size_.z + voxel.z) * size_.x + voxel.x;
    }

private:
    Vec3i size_{0};
};

}  // namespace karst
