// Where in a region file each block is.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "karst/core/chunk_key.hpp"

namespace karst::streaming {

/// A region is 32 x 32 x 32 blocks of one LOD.
inline constexpr int region_shift = 5;

[[nodiscard]] inline ChunkKey region_of(const ChunkKey& block) {
    return {block.index >> region_shift, block.lod};
}

/// A block's place in its region, by y, then z, then x.
using Slot = std::uint16_t;
[[nodiscard]] Slot slot_of(const ChunkKey& block);
[[nodiscard]] ChunkKey block_in(const ChunkKey& region, Slot slot);

[[nodiscard]] std::uint32_t checksum_of(std::string_view bytes);

/// Bytes in a file. Whatever points to them has their checksum, so stale data is never taken for
/// current.
struct Extent {
    std::uint64_t offset = 0;
    std::uint32_t size = 0;
    std::uint32_t checksum = 0;

    friend bool operator==(const Extent&, const Extent&) = default;
};
static_assert(sizeof(Extent) == 16, "it is stored as it is");

/// In order of slot.
class RegionIndex {
public:
    struct Entry {
        Slot slot = 0;
        Extent extent;
    };

    [[nodiscard]] static std::optional<RegionIndex> decode(std::string_view bytes);
    [[nodiscard]] std::string encode() const;

    [[nodiscard]] const Extent* find(Slot slot) const;

    /// A change without an extent erases.
    [[nodiscard]] RegionIndex with(const std::map<Slot, std::optional<Extent>>& changes) const;

    std::vector<Entry> entries;
};

/// The gaps between the extents in use. They are worked out for each commit, and never stored.
class FreeSpace {
public:
    explicit FreeSpace(std::vector<Extent> used);

    /// From the smallest gap that is large enough, or else from the end.
    [[nodiscard]] std::uint64_t take(std::uint64_t size);

private:
    std::multimap<std::uint64_t, std::uint64_t> offsets_by_size_;
    std::uint64_t end_ = 0;
};

}  // namespace karst::streaming
