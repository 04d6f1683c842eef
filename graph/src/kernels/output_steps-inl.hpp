// From a tape's results to voxels. Those results are always floats.
#if defined(KARST_GRAPH_OUTPUT_STEPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_OUTPUT_STEPS_INL
#undef KARST_GRAPH_OUTPUT_STEPS_INL
#else
#define KARST_GRAPH_OUTPUT_STEPS_INL
#endif

#include <array>
#include <bit>
#include <cstring>

#include "graph/src/kernels/batch_steps-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS {

inline std::uint64_t matter_bits(const float* distances) {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < brick_size; i += lanes) {
        std::array<std::uint8_t, 8> bytes{};
        hn::StoreMaskBits(Floats{}, load(distances + i) < splat(0), bytes.data());
        bits |= (std::uint64_t{bytes[1]} << 8U | bytes[0]) << i;
    }
    return bits;
}

/// The four heaviest materials so far, heaviest first; among equals, the earlier.
struct HeaviestMaterials {
    std::array<Float, 4> weights;
    std::array<Float, 4> materials;

    void offer(Float material, Float weight) {
        Mask moved = hn::FirstN(Floats{}, 0);
        for (std::size_t slot = 0; slot < weights.size(); ++slot) {
            moved = hn::Or(moved, weight > weights[slot]);
            const Float passed_weight = choose(moved, weights[slot], weight);
            const Float passed_material = choose(moved, materials[slot], material);
            weights[slot] = choose(moved, weight, weights[slot]);
            materials[slot] = choose(moved, material, materials[slot]);
            weight = passed_weight;
            material = passed_material;
        }
    }

    /// Rounds the lighter three to 255ths, and gives the heaviest the rest.
    void write(MaterialBlend* blends) const {
        const Float total = greater(weights[0] + weights[1] + weights[2] + weights[3],
                                    splat(std::numeric_limits<float>::min()));
        alignas(vector_bytes) std::array<std::array<std::int32_t, lanes>, 2> packed{};
        Int indices = splat_int(0);
        Int shares = splat_int(0);
        Float rest = splat(255);
        for (std::size_t slot = weights.size(); slot-- > 0;) {
            const Float share = slot == 0 ? rest : hn::Round(weights[slot] / total * splat(255));
            rest = rest - share;
            const Float material = choose(is_zero(share), materials[0], materials[slot]);
            indices = hn::ShiftLeft<8>(indices) | to_int(material);
            shares = hn::ShiftLeft<8>(shares) | to_int(share);
        }
        hn::Store(indices, Ints{}, packed[0].data());
        hn::Store(shares, Ints{}, packed[1].data());
        static_assert(std::endian::native == std::endian::little);
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            std::memcpy(blends[lane].indices.data(), &packed[0][lane], sizeof(std::int32_t));
            std::memcpy(blends[lane].weights.data(), &packed[1][lane], sizeof(std::int32_t));
        }
    }
};

inline void blend_materials(std::span<const MaterialLayer> layers, std::size_t count,
                            MaterialBlend* blends) {
    for (std::size_t i = 0; i < count; i += lanes) {
        HeaviestMaterials heaviest{};
        heaviest.weights.fill(splat(0));
        heaviest.materials.fill(splat(layers.front().material));
        for (const MaterialLayer& layer : layers) {
            heaviest.offer(splat(layer.material), load(layer.weight, i));
        }
        heaviest.write(blends + i);
    }
}

inline const OutputKernels& target_output_kernels() {
    static constexpr OutputKernels all{&matter_bits, &blend_materials};
    return all;
}

}  // namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS
HWY_AFTER_NAMESPACE();

#endif
