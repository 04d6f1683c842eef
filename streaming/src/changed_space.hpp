// Where a world's voxels have changed.
#pragma once

#include <span>
#include <unordered_map>
#include <vector>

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
    [[nodiscard]] bool intersects(const ChangedSpace& other) const;

    /// They mean nothing if it is everything.
    [[nodiscard]] std::vector<Box> boxes() const;

private:
    bool everything_ = false;
    Box hull_;
    std::unordered_map<ChunkKey, Box> boxes_;
};

/// Changes that are waiting to be shown. Each entry must appear in one frame, and those that are
/// apart are separate entries, so that neither waits for the other.
class ChangeList {
public:
    /// Beyond this, further changes join the last entry.
    static constexpr std::size_t max_size = 64;

    /// It joins the first entry that it meets.
    void add(const ChangedSpace& change);
    void add(const ChangeList& other);

    /// Replaces all entries. It needs no memory, so it is what remains when that runs out.
    void add_everything() noexcept;

    [[nodiscard]] bool empty() const { return !everything_ && entries_.empty(); }
    [[nodiscard]] bool is_everything() const { return everything_; }
    [[nodiscard]] bool intersects(const Box& box) const;
    [[nodiscard]] std::span<const ChangedSpace> entries() const;

    /// All the entries as one.
    [[nodiscard]] ChangedSpace joined() const;

private:
    bool everything_ = false;
    std::vector<ChangedSpace> entries_;
};

}  // namespace karst::streaming
