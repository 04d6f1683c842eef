#include "modifiers/src/painting.hpp"

#include <algorithm>

#include "core/src/material_mix.hpp"

namespace karst::modifiers {

MaterialBlend painted(const MaterialBlend& old, std::uint8_t material, float share) {
    const MaterialBlend mixed = mix(old, MaterialBlend::only(material), share);
    if (mixed.weight_of(material) > old.weight_of(material) || old.weight_of(material) == 255) {
        return mixed;
    }

    // A mix with itself puts each material into one slot, the heaviest first.
    MaterialBlend blend = mix(old, old, 0);
    std::size_t giver = 0;
    std::size_t used = 0;
    std::size_t taker = blend.indices.size();
    for (std::size_t slot = 0; slot < blend.indices.size() && blend.weights[slot] > 0; ++slot) {
        (blend.indices[slot] == material ? taker : giver) = slot;
        ++used;
    }
    taker = std::min(taker, used);
    const int wanted = std::max(1, static_cast<int>(share * 255));
    if (taker < blend.indices.size()) {
        blend.indices[taker] = material;
        blend.weights[taker] += 1;
        blend.weights[giver] -= 1;
    } else if (blend.weights[giver] <= wanted) {
        blend.indices[giver] = material;
    } else {
        // There is no slot for it yet, so the lightest material fades into the heaviest.
        blend.weights[0] = static_cast<std::uint8_t>(blend.weights[0] + wanted);
        blend.weights[giver] = static_cast<std::uint8_t>(blend.weights[giver] - wanted);
    }
    return mix(blend, blend, 0);
}

Color painted(const Color& old, const Color& color, float share) {
    const Color mixed = mix(old, color, share);
    if (mixed != old) {
        return mixed;
    }
    const auto nearer = [](std::uint8_t from, std::uint8_t to) {
        return static_cast<std::uint8_t>(from + std::clamp(to - from, -1, 1));
    };
    return {nearer(old.red, color.red), nearer(old.green, color.green),
            nearer(old.blue, color.blue), nearer(old.alpha, color.alpha)};
}

}  // namespace karst::modifiers
