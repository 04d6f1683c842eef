#include "core/src/material_mix.hpp"

#include <algorithm>
#include <cmath>

namespace karst {

Color mix(const Color& from, const Color& to, float share) {
    const auto part = [share](float a, float b) {
        return static_cast<std::uint8_t>(std::floor(a + (b - a) * share + 0.5F));
    };
    return {part(from.red, to.red), part(from.green, to.green), part(from.blue, to.blue),
            part(from.alpha, to.alpha)};
}

MaterialBlend mix(const MaterialBlend& a, const MaterialBlend& b, float share) {
    struct Part {
        std::uint8_t material = 0;
        int weight = 0;
    };
    std::array<Part, 8> parts;
    auto end = parts.begin();
    const auto add = [&](const MaterialBlend& blend, int scale) {
        for (std::size_t slot = 0; slot < blend.indices.size(); ++slot) {
            const std::uint8_t material = blend.indices[slot];
            const auto part = std::find_if(parts.begin(), end,
                                           [&](const Part& p) { return p.material == material; });
            *part = {material, part->weight + blend.weights[slot] * scale};
            end += part == end ? 1 : 0;
        }
    };
    constexpr int steps = 4096;
    const int towards_b = static_cast<int>(share * steps);
    add(a, steps - towards_b);
    add(b, towards_b);

    int total = 0;
    for (auto slot = parts.begin(); slot != parts.begin() + 4 && slot != end; ++slot) {
        std::iter_swap(slot, std::min_element(slot, end, [](const Part& p, const Part& q) {
                           return p.weight != q.weight ? p.weight > q.weight
                                                       : p.material < q.material;
                       }));
        total += slot->weight;
    }
    MaterialBlend result = MaterialBlend::only(parts[0].material);
    for (std::size_t slot = 1; slot < result.indices.size() && total > 0; ++slot) {
        const auto weight = static_cast<std::uint8_t>(parts[slot].weight * 255 / total);
        if (weight > 0) {
            result.indices[slot] = parts[slot].material;
            result.weights[slot] = weight;
            result.weights[0] -= weight;
        }
    }
    return result;
}

}  // namespace karst
