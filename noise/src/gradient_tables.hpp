// FastNoiseLite's gradients (see NOTICE), plain and packed for look-up within registers.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace karst::noise {

template <class T, std::size_t Size, class Entry>
constexpr std::array<T, Size> tabulate(Entry entry) {
    std::array<T, Size> table{};
    for (std::size_t i = 0; i < Size; ++i) {
        table[i] = static_cast<T>(entry(i));
    }
    return table;
}

/// Packs entries of four bits, eight to a word, lowest first.
template <std::size_t Words, class Entry>
constexpr std::array<std::uint32_t, Words> tabulate_nibbles(Entry entry) {
    std::array<std::uint32_t, Words> table{};
    for (std::size_t i = 0; i < Words * 8; ++i) {
        table[i / 8] |= static_cast<std::uint32_t>(entry(i)) << (i % 8 * 4);
    }
    return table;
}

// In 2D there are 24 directions, 15 degrees apart. The 128 gradients are 16 rows of 8, and there
// are four kinds of row: three go round the circle, and the last takes every third direction.

/// The sines of 7.5, 22.5 ... 82.5 degrees.
inline constexpr std::array<float, 8> sines{0.130526192220052F, 0.38268343236509F,
                                            0.608761429008721F, 0.793353340291235F,
                                            0.923879532511287F, 0.99144486137381F};

constexpr std::size_t row_kind(std::size_t row) {
    return row == 15 ? 3 : row % 3;
}

/// A component of the gradient at `slot` = 8 * kind + column: a place in `sines`, plus 8 if
/// negative.
constexpr std::size_t sine_code(std::size_t slot, std::size_t axis) {
    const std::size_t direction = slot < 24 ? slot : (slot - 24) * 3 + 1;
    const std::size_t angle = (direction + axis * 6) % 24;
    const std::size_t in_half = angle % 12;
    return (in_half < 6 ? in_half : 11 - in_half) + angle / 12 * 8;
}

constexpr float slot_component(std::size_t slot, std::size_t axis) {
    const std::size_t code = sine_code(slot, axis);
    return code < 8 ? sines[code] : -sines[code - 8];
}

template <std::size_t Axis>
inline constexpr auto gradients_2d = tabulate<float, 128>([](std::size_t i) {
    return slot_component(row_kind(i / 8) * 8 + i % 8, Axis);
});

// In 3D the 64 gradients point to the 12 edges of a cube. An edge has a code of four bits: x and y
// follow from its low three, and z from its high three.

constexpr std::size_t edge_code(std::size_t index) {
    constexpr std::array<std::size_t, 12> cycle{0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 6, 7};
    constexpr std::array<std::size_t, 4> last{4, 1, 5, 9};
    return index < 60 ? cycle[index % 12] : last[index - 60];
}

inline constexpr std::array<std::array<float, 16>, 3> edge_components{{
    {0, 0, 1, -1, 1, -1, 1, -1, 0, 0, 1, -1},
    {1, -1, 0, 0, 1, 1, -1, -1, 1, -1, 0, 0},
    {1, 1, 1, 1, 0, 0, 0, 0, -1, -1, -1, -1},
}};

template <std::size_t Axis>
inline constexpr auto gradients_3d = tabulate<float, 64>([](std::size_t i) {
    return edge_components[Axis][edge_code(i)];
});

}  // namespace karst::noise
