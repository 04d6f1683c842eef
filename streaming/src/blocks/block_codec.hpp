// Blocks as bytes; docs/save-format.md has the layout.
#pragma once

#include "streaming/src/blocks/edit_block.hpp"

namespace karst::streaming {

/// What belongs to a world as a whole.
struct WorldRecord {
    static constexpr ChunkKey key{Vec3i(0), max_lod_count};

    std::uint64_t fingerprint = 0;  ///< Of its generator; 0 if unknown.
    std::string host_bytes;
};

/// The most that a record may hold before compression.
inline constexpr std::size_t max_record_bytes = std::size_t{16} << 20U;

[[nodiscard]] std::string encode(const EditBlock& block);
[[nodiscard]] std::string encode(const WorldRecord& world);

/// A null block erases its record.
[[nodiscard]] std::vector<Record> to_records(const KeyedBlocks& blocks);

/// Memory is taken as data arrives, never by what a length field claims.
[[nodiscard]] Result<EditBlock::Pointer> decode_block(std::string_view bytes);
[[nodiscard]] Result<WorldRecord> decode_world(std::string_view bytes);

/// Such as: the block at 16,-32,0 of LOD 1.
[[nodiscard]] std::string describe(const ChunkKey& key);

/// Null if the store has no such block. Errors name it.
[[nodiscard]] Result<EditBlock::Pointer> load_block(const Store& store, const ChunkKey& key);

}  // namespace karst::streaming
