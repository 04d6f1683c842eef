#include "formats/src/godot/save/save_blocks.hpp"

#include <lz4.h>
#include <zstd.h>

#include "core/src/bytes.hpp"
#include "core/src/fail.hpp"
#include "core/src/material_mix.hpp"
#include "core/src/voxel_range.hpp"

namespace karst::formats::godot {
namespace {

Result<std::string> decompress(std::string_view container) {
    constexpr std::uint32_t most_bytes = 1 << 25;
    ByteReader reader(container);
    const auto method = reader.read<std::uint8_t>();
    if (method == 0) {
        return std::string(reader.rest());
    }
    auto digits = reader.read<std::array<std::uint8_t, 4>>();
    if (method == 1) {
        std::reverse(digits.begin(), digits.end());
    }
    const auto size = std::bit_cast<std::uint32_t>(digits);
    const std::string_view packed = reader.rest();
    if (method > 3 || size > most_bytes || packed.size() > most_bytes) {
        return fail(ErrorCode::damaged, "its compression is unknown, or it is too large");
    }
    std::string plain(size, 0);
    const std::size_t found =
        method == 3 ? ZSTD_decompress(plain.data(), size, packed.data(), packed.size())
                    : static_cast<std::size_t>(LZ4_decompress_safe(packed.data(), plain.data(),
                                                                   static_cast<int>(packed.size()),
                                                                   static_cast<int>(size)));
    if (found != size) {
        return fail(ErrorCode::damaged, "it does not decompress");
    }
    return plain;
}

float to_distance(std::uint64_t bits, std::size_t width) {
    const float distance =
        width == 1   ? static_cast<float>(static_cast<std::int8_t>(bits)) / 127 * 10
        : width == 2 ? static_cast<float>(static_cast<std::int16_t>(bits)) / 32767 * 500
        : width == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                     : static_cast<float>(std::bit_cast<double>(bits));
    return std::isnan(distance) ? far_distance : distance;
}

/// Four nibbles each. The weights need not sum to anything.
MaterialBlend to_blend(std::uint64_t indices, std::uint64_t weights) {
    MaterialBlend blend;
    for (std::size_t slot = 0; slot < 4; ++slot) {
        blend.indices[slot] = indices >> 4 * slot & 15U;
        blend.weights[slot] = weights >> 4 * slot & 15U;
    }
    return weights == 0 ? MaterialBlend::only(blend.indices[0]) : mix(blend, blend, 0);
}

/// Red is in the highest quarter of the bits.
Color to_color(std::uint64_t bits, std::size_t width) {
    const std::size_t depth = 2 * width;
    const std::uint64_t top = (std::uint64_t{1} << depth) - 1;
    const auto part = [&](std::size_t place) {
        return static_cast<std::uint8_t>((bits >> place * depth & top) * 255 / top);
    };
    return {part(3), part(2), part(1), part(0)};
}

}  // namespace

Result<> read_block(std::string_view container, SavedBlock& block) {
    constexpr std::uint32_t closing_mark = 0x900df00d;
    KARST_ASSIGN(const std::string plain, decompress(container));
    ByteReader reader(plain);
    block.version = reader.read<std::uint8_t>();
    if (block.version != 3 && block.version != 4) {
        return fail("it is of version ", block.version, ", not 3 or 4");
    }
    bool is_sound = true;
    for (const int side : reader.read<std::array<std::uint16_t, 3>>()) {
        is_sound = is_sound && side == block.size;
    }
    const auto side = static_cast<std::size_t>(block.size);
    for (SavedChannel& channel : block.channels) {
        const auto format = reader.read<std::uint8_t>();
        is_sound = is_sound && (format & 0xce) == 0;
        channel.width = std::size_t{1} << (format >> 4 & 3);
        channel.bytes = reader.take(channel.width * (format % 2 == 1 ? 1 : side * side * side));
    }
    const bool has_metadata = reader.rest().size() > sizeof closing_mark;
    block.metadata = reader.take(has_metadata ? reader.read<std::uint32_t>() : 0);
    if (!is_sound || reader.read<std::uint32_t>() != closing_mark || !reader.finished()) {
        return fail(ErrorCode::damaged, "its contents are malformed");
    }
    return {};
}

std::uint64_t SavedChannel::operator[](std::size_t index) const {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &bytes[is_uniform() ? 0 : index * width], width);
    return bits;
}

VoxelBuffer SavedBlock::to_voxels() const {
    VoxelBuffer voxels{Vec3i(size)};
    for (const Vec3i& voxel : VoxelRange::of_size(voxels.size())) {
        const std::size_t from = voxels.index({voxel.y, voxel.z, voxel.x});
        const std::size_t to = voxels.index(voxel);
        const std::uint64_t material = channels[indices][from];
        voxels.sdf.edit()[to] = to_distance(channels[sdf][from], channels[sdf].width);
        voxels.type.edit()[to] = static_cast<std::uint16_t>(channels[type][from]);
        voxels.materials.edit()[to] = channels[indices].width == 1
                                          ? MaterialBlend::only(static_cast<std::uint8_t>(material))
                                          : to_blend(material, channels[weights][from]);
        voxels.color.edit()[to] = to_color(channels[color][from], channels[color].width);
        voxels.data.edit()[to] = static_cast<std::uint32_t>(channels[data][from]);
    }
    return voxels;
}

Result<> for_each_block(std::string_view region_file,
                        const std::function<Result<>(const SavedBlock&)>& visit) {
    ByteReader reader(region_file);
    if (reader.take(4) != "VXR_" || reader.read<std::uint8_t>() != 3) {
        return fail(
            "it is not a region file of version 3; open the save in godot_voxel 1.6 to upgrade it");
    }
    const auto size_shift = reader.read<std::uint8_t>();
    const auto [x, y, z] = reader.read<std::array<std::uint8_t, 3>>();
    reader.take(SavedBlock::channel_count);
    const std::size_t sector_size = reader.read<std::uint16_t>();
    reader.take(reader.read<std::uint8_t>() == 255 ? 1024 : 0);
    ByteReader table(reader.take(std::size_t{4} * x * y * z));
    if (reader.overran() || size_shift < 4 || size_shift > 6) {
        return fail(ErrorCode::damaged, "its header is damaged; restore the file, or remove it");
    }
    SavedBlock block{.region_size = {x, y, z}, .size = 1 << size_shift};
    for (int slot = 0; !table.finished(); ++slot) {
        const auto entry = table.read<std::uint32_t>();
        if (entry == 0) {
            continue;
        }
        block.place = {slot / y % x, slot % y, slot / y / x};
        ByteReader sectors(reader.rest());
        sectors.take((entry >> 8U) * sector_size);
        const std::string_view container = sectors.take(sectors.read<std::uint32_t>());
        if (const Result<> read = sectors.overran()
                                      ? fail(ErrorCode::damaged, "the file is cut short")
                                      : read_block(container, block);
            !read) {
            return fail(read.error().code, "block ", block.place.x, ',', block.place.y, ',',
                        block.place.z, " is damaged (", read.error().message,
                        "); restore the file, or remove it");
        }
        KARST_TRY(visit(block));
    }
    return {};
}

}  // namespace karst::formats::godot
