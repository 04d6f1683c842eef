// Hashes that are the same on every machine. Worlds and saves depend on their every bit.
#pragma once

#include <cstdint>
#include <string_view>

namespace karst {

/// The finaliser of SplitMix64, applied after each part.
template <class... Parts>
[[nodiscard]] constexpr std::uint64_t hash_of(Parts... parts) {
    std::uint64_t hash = 0;
    for (const std::uint64_t part : {static_cast<std::uint64_t>(parts)...}) {
        hash = (hash ^ part) + 0x9e3779b97f4a7c15U;
        hash = (hash ^ hash >> 30U) * 0xbf58476d1ce4e5b9U;
        hash = (hash ^ hash >> 27U) * 0x94d049bb133111ebU;
        hash ^= hash >> 31U;
    }
    return hash;
}

[[nodiscard]] constexpr std::uint64_t hash_of_text(std::string_view text) {
    std::uint64_t hash = text.size();
    for (const char letter : text) {
        hash = hash_of(hash, static_cast<unsigned char>(letter));
    }
    return hash;
}

/// From 0 up to 1, from the highest 24 bits.
[[nodiscard]] constexpr float unit_from(std::uint64_t hash) {
    return static_cast<float>(hash >> 40U) * 0x1p-24F;
}

}  // namespace karst
