#include "formats/src/godot/save/metadata.hpp"

#include "formats/src/godot/save/variant.hpp"

namespace karst::formats::godot {
namespace {

// The first byte of an item.
constexpr char empty_item = 0;
constexpr char number_item = 1;
constexpr char variant_item = 32;

/// An empty item, or a Variant that is null.
bool is_nothing(std::string_view item) {
    return item == std::string{empty_item} || item == std::string{variant_item, 0, 0, 0, 0};
}

/// Takes one item. In version 3, each is a Variant and has no first byte; it is given one.
std::string take_item(ByteReader& reader, int version, Metadata& metadata) {
    const char type = version == 3 ? variant_item : reader.read<char>();
    ByteReader ahead = reader;
    bool is_known = type == empty_item;
    if (type == number_item) {
        is_known = ahead.take(8).size() == 8;
    } else if (type == variant_item) {
        is_known = skip_variant(ahead);
    }
    metadata.is_split = metadata.is_split && is_known;
    const std::size_t left = is_known ? ahead.rest().size() : 0;
    return type + std::string(reader.take(reader.rest().size() - left));
}

}  // namespace

Metadata split_metadata(const SavedBlock& block) {
    Metadata metadata;
    if (block.metadata.empty()) {
        return metadata;
    }
    ByteReader reader(block.metadata);
    std::string of_block = take_item(reader, block.version, metadata);
    const VoxelBuffer layout{Vec3i(block.size)};
    while (!reader.rest().empty()) {
        const std::string_view rest = reader.rest();
        const auto [x, y, z] = reader.read<std::array<std::uint16_t, 3>>();
        if (reader.rest().empty() || reader.overran() || std::max({x, y, z}) >= block.size) {
            metadata.is_split = false;
            of_block += rest;
            break;
        }
        if (std::string item = take_item(reader, block.version, metadata); !is_nothing(item)) {
            metadata.attachments[layout.index({x, y, z})] = std::move(item);
        }
    }
    if (!is_nothing(of_block)) {
        metadata.attachments.try_emplace(0, 1, empty_item).first->second += of_block;
    }
    return metadata;
}

}  // namespace karst::formats::godot
