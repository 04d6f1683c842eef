#include "mesher/src/blocky/type_masks.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mesher/src/blocky/type_masks.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <bit>
#include <cstring>
#include <functional>
#include <utility>

#include "core/src/simd_dispatch.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::mesher::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Sets a bit for each voxel of `type`, in the words in which `left` has any; the others are 0.
void find_type(std::span<const std::uint16_t> types, std::uint16_t type, const std::uint64_t* left,
               std::uint64_t* matches) {
    const hn::CappedTag<std::uint16_t, 64> tag;
    for (std::size_t first = 0; first < types.size(); first += 64) {
        std::uint64_t word = 0;
        if (left[first / 64] != 0 && first + 64 <= types.size()) {
            for (std::size_t i = 0; i < 64; i += hn::Lanes(tag)) {
                std::array<std::uint8_t, 8> mask{};
                hn::StoreMaskBits(tag, hn::LoadU(tag, &types[first + i]) == hn::Set(tag, type),
                                  mask.data());
                word |= std::bit_cast<std::uint64_t>(mask) << i;
            }
        } else if (left[first / 64] != 0) {
            for (std::size_t i = first; i < types.size(); ++i) {
                word |= std::uint64_t{types[i] == type} << i % 64;
            }
        }
        matches[first / 64] = word;
    }
}

/// It reads `max_chunk_size` voxels from the second of each row, however short the rows are.
void compare_neighbours(const std::uint16_t* types, int side, std::array<RowMasks, 3>& same) {
    const hn::CappedTag<std::uint16_t, max_chunk_size> tag;
    const std::array steps{1, side * side, side};
    for (int y = 0; y + 1 < side; ++y) {
        for (int z = 0; z + 1 < side; ++z) {
            const std::uint16_t* const row =
                types + static_cast<std::ptrdiff_t>(y * side + z) * side;
            std::array<std::uint64_t, 3> words{row[0] == row[1] ? 1U : 0U};
            for (std::size_t x = 1; x <= max_chunk_size; x += hn::Lanes(tag)) {
                for (std::size_t axis = 0; axis < 3; ++axis) {
                    std::array<std::uint8_t, 8> mask{};
                    hn::StoreMaskBits(
                        tag, hn::LoadU(tag, row + x) == hn::LoadU(tag, row + x + steps[axis]),
                        mask.data());
                    std::uint32_t bits = 0;
                    std::memcpy(&bits, mask.data(), sizeof bits);
                    words[axis] |= std::uint64_t{bits} << x;
                }
            }
            for (std::size_t axis = 0; axis < 3; ++axis) {
                same[axis][y][z] = words[axis];
            }
        }
    }
}

}  // namespace
}  // namespace karst::mesher::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::mesher {

/// A chunk has few types, so a vector pass for each is faster than looking every voxel up.
void TypeMasks::classify(const VoxelBuffer& voxels, const BlockTable& table, int lod,
                         SimdLevel simd) {
    constexpr int most_passes = 48;
    const auto find = KARST_SIMD_SELECT(simd, find_type);
    const std::span<const std::uint16_t> types = voxels.type.array();
    const std::size_t words = (types.size() + 63) / 64;
    left_.assign(words, ~std::uint64_t{0});
    left_.back() >>= words * 64 - types.size();
    matches_.resize(words);
    for (Bits& kind : kinds_) {
        kind.assign(words + 1, 0);
    }
    unknown_types.clear();
    const std::array<bool, 4> had_kind = std::exchange(has_kind_, {});

    int passes = 0;
    for (std::size_t word = 0; word < words; ++word) {
        while (left_[word] != 0) {
            const std::uint16_t type = types[word * 64 + std::countr_zero(left_[word])];
            const std::span rest = types.subspan(word * 64);
            const std::span scanned =
                rest.first(std::min(rest.size(), ++passes <= most_passes ? rest.size() : 64));
            find(scanned, type, &left_[word], matches_.data());
            add(type, table[type], lod, word,
                std::span(matches_).first((scanned.size() + 63) / 64));
        }
    }

    const Vec3i size = voxels.size();
    if (size.x < max_chunk_size) {
        padded_.assign(types.begin(), types.end());
        padded_.resize(types.size() + max_chunk_size);
    }
    const auto compare = KARST_SIMD_SELECT(simd, compare_neighbours);
    compare(size.x < max_chunk_size ? padded_.data() : types.data(), size.x, same_as_next);

    const std::array masks{&opaque, &cubes, &transparent, &models};
    for (std::size_t kind = 0; kind < masks.size(); ++kind) {
        if (!has_kind_[kind]) {
            if (had_kind[kind]) {
                *masks[kind] = {};
            }
            continue;
        }
        const auto* const bytes = reinterpret_cast<const std::uint8_t*>(kinds_[kind].data());
        std::size_t first = 0;
        for (int y = 0; y < size.y; ++y) {
            for (int z = 0; z < size.z; ++z, first += size.x) {
                std::uint64_t row = 0;
                std::memcpy(&row, bytes + first / 8, sizeof row);
                (*masks[kind])[y][z] = row >> first % 8 & ((std::uint64_t{1} << size.x) - 1);
            }
        }
    }
}

void TypeMasks::add(std::uint16_t type, const BlockEntry& entry, int lod, std::size_t first_word,
                    std::span<const std::uint64_t> words) {
    const Form form = entry.form_at(lod);
    const std::array belongs{entry.hides_at(lod), form == Form::cube,
                             form == Form::cube && entry.opacity == Opacity::transparent,
                             form == Form::model};
    const auto toggle = [&](Bits& bits) {
        std::transform(words.begin(), words.end(), &bits[first_word], &bits[first_word],
                       std::bit_xor());
    };
    toggle(left_);
    for (std::size_t kind = 0; kind < belongs.size(); ++kind) {
        if (belongs[kind]) {
            toggle(kinds_[kind]);
            has_kind_[kind] = true;
        }
    }
    if (!entry.is_known) {
        unknown_types.push_back(type);
    }
}

}  // namespace karst::mesher
#endif
