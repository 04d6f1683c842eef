#include "formats/src/godot/save/block_places.hpp"

#include <charconv>
#include <vector>

namespace karst::formats::godot {
namespace {

/// The lowest `count` bits, as a number with a sign.
int signed_bits(std::uint64_t bits, int count) {
    const std::uint64_t sign = std::uint64_t{1} << (count - 1);
    return static_cast<int>(bits & (sign - 1)) - static_cast<int>(bits & sign);
}

/// The specification leaves out the LOD, which godot_voxel writes.
std::optional<ChunkKey> place_from_text(std::string_view text) {
    std::vector<int> numbers;
    for (;;) {
        const std::string_view digits = text.substr(0, text.find(','));
        const char* const end = digits.data() + digits.size();
        const auto [stop, problem] = std::from_chars(digits.data(), end, numbers.emplace_back());
        if (problem != std::errc() || stop != end || numbers.size() > 4) {
            return std::nullopt;
        }
        if (digits.size() == text.size()) {
            break;
        }
        text.remove_prefix(digits.size() + 1);
    }
    if (numbers.size() < 3) {
        return std::nullopt;
    }
    return ChunkKey{{numbers[0], numbers[1], numbers[2]}, numbers.size() == 4 ? numbers[3] : 0};
}

}  // namespace

ChunkKey place_from_number(std::int64_t number, PlaceFormat format) {
    const int width = format == PlaceFormat::bits_16 ? 16 : 19;
    const auto bits = static_cast<std::uint64_t>(number);
    return {{signed_bits(bits >> 2 * width, width), signed_bits(bits >> width, width),
             signed_bits(bits, width)},
            static_cast<int>(bits >> 3 * width & 0xffU)};
}

std::optional<ChunkKey> place_from_bytes(std::string_view bytes, PlaceFormat format) {
    if (format == PlaceFormat::text) {
        return place_from_text(bytes);
    }
    if (bytes.size() != 10) {
        return std::nullopt;
    }
    const auto bits_from = [&](std::size_t first_bit) {
        std::uint64_t bits = 0;
        for (std::size_t i = 0; i < 5 && first_bit / 8 + i < bytes.size(); ++i) {
            bits |= std::uint64_t{static_cast<unsigned char>(bytes[first_bit / 8 + i])} << 8 * i;
        }
        return bits >> first_bit % 8;
    };
    return ChunkKey{{signed_bits(bits_from(0), 25), signed_bits(bits_from(25), 25),
                     signed_bits(bits_from(50), 25)},
                    static_cast<int>(bits_from(75))};
}

}  // namespace karst::formats::godot
