// Where a world's voxels have changed.
#pragma once

#include <unordered_map>

#include "karst/core/chunk_key.hpp"

namespace karst::streaming {

/// Boxes of about one size in about one place are joined, so the memory that it takes depends on
/// the space changed, not on how often.
class ChangedSpace {
public:
    void add(const Box& box);
    void add(const ChangedSpace& other);
    void add_everything() { everything_ = true; }

    [[nodiscard]] bool empty() const { return !everything_ && boxes_.empty(); }
    [[nodiscard]] bool is_everything() const { return everything_; }
    [[nodiscard]] bool intersects(const Box& box) const;

private:
    bool everything_ = false;
    Box hull_;
    std::unordered_map<ChunkKey, Box> boxes_;
};

}  // namespace karst::streaming
