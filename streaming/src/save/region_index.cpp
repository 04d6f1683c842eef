#include "streaming/src/save/region_index.hpp"

#include <zlib.h>

#include "core/src/bytes.hpp"

namespace karst::streaming {

Slot slot_of(const ChunkKey& block) {
    const Vec3i place = block.index & 31;
    return static_cast<Slot>(place.y << 10 | place.z << 5 | place.x);
}

ChunkKey block_in(const ChunkKey& region, Slot slot) {
    return {region.index * 32 + Vec3i(slot & 31, slot >> 10, slot >> 5 & 31), region.lod};
}

std::uint32_t checksum_of(std::string_view bytes) {
    return static_cast<std::uint32_t>(
        crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

std::optional<RegionIndex> RegionIndex::decode(std::string_view bytes) {
    RegionIndex index;
    for (ByteReader reader(bytes); !reader.finished();) {
        const Entry entry{reader.read<Slot>(), reader.read<Extent>()};
        if (reader.overran() || entry.slot >> 3 * region_shift != 0 ||
            (!index.entries.empty() && entry.slot <= index.entries.back().slot)) {
            return std::nullopt;
        }
        index.entries.push_back(entry);
    }
    return index;
}

std::string RegionIndex::encode() const {
    std::string bytes;
    for (const Entry& entry : entries) {
        append_bytes(bytes, entry.slot, entry.extent);
    }
    return bytes;
}

const Extent* RegionIndex::find(Slot slot) const {
    const auto found = std::partition_point(
        entries.begin(), entries.end(), [slot](const Entry& entry) { return entry.slot < slot; });
    return found != entries.end() && found->slot == slot ? &found->extent : nullptr;
}

RegionIndex RegionIndex::with(const std::map<Slot, std::optional<Extent>>& changes) const {
    RegionIndex changed;
    auto kept = entries.begin();
    for (const auto& [slot, extent] : changes) {
        for (; kept != entries.end() && kept->slot <= slot; ++kept) {
            if (kept->slot < slot) {
                changed.entries.push_back(*kept);
            }
        }
        if (extent) {
            changed.entries.push_back({slot, *extent});
        }
    }
    changed.entries.insert(changed.entries.end(), kept, entries.end());
    return changed;
}

FreeSpace::FreeSpace(std::vector<Extent> used) {
    std::sort(used.begin(), used.end(),
              [](const Extent& a, const Extent& b) { return a.offset < b.offset; });
    for (const Extent& extent : used) {
        if (extent.offset > end_) {
            offsets_by_size_.emplace(extent.offset - end_, end_);
        }
        end_ = std::max(end_, extent.offset + extent.size);
    }
}

std::uint64_t FreeSpace::take(std::uint64_t size) {
    const auto gap = offsets_by_size_.lower_bound(size);
    if (gap == offsets_by_size_.end()) {
        return (end_ += size) - size;
    }
    const auto [room, offset] = *gap;
    offsets_by_size_.erase(gap);
    offsets_by_size_.emplace(room - size, offset + size);
    return offset;
}

}  // namespace karst::streaming
