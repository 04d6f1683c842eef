// Fractal noise that leaves out the octaves that a LOD cannot show.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "core/src/fail.hpp"
#include "karst/core/chunk_key.hpp"
#include "karst/noise/noise.hpp"

namespace karst::graph {

template <std::size_t Axes>
struct LodNoise {
    /// The first few octaves. Noise scales its octaves to sum to 1, and `gain` takes that back.
    struct Level {
        Noise<Axes> noise;
        float gain = 1;
    };

    std::vector<Level> levels;                               ///< From all octaves to the fewest.
    std::array<std::size_t, max_view_lod_count> level_at{};  ///< By LOD. It never falls.

    /// Above LOD 0, an octave goes if its period is less than `cutoff` cells. The first stays.
    [[nodiscard]] static Result<LodNoise> create(const NoiseSettings& settings, float cutoff,
                                                 SimdLevel simd) {
        KARST_ASSIGN(Noise<Axes> whole, Noise<Axes>::create(settings, simd));
        LodNoise made{{{std::move(whole)}}};
        NoiseSettings fewer = settings;
        for (int lod = 1; lod < max_view_lod_count; ++lod) {
            const int shown = octaves_shown(settings, cutoff * static_cast<float>(1 << lod));
            if (shown < fewer.octaves) {
                fewer.octaves = shown;
                KARST_ASSIGN(Noise<Axes> noise, Noise<Axes>::create(fewer, simd));
                made.levels.push_back(
                    {std::move(noise), amplitude_sum(fewer) / amplitude_sum(settings)});
            }
            made.level_at[lod] = made.levels.size() - 1;
        }
        return made;
    }

private:
    static int octaves_shown(const NoiseSettings& settings, float least_period) {
        int count = 1;
        float frequency = settings.frequency;
        for (int octave = 1; octave <= settings.octaves; ++octave) {
            count = std::abs(frequency) * least_period <= 1 ? octave : count;
            frequency *= settings.lacunarity;
        }
        return count;
    }

    static float amplitude_sum(const NoiseSettings& settings) {
        float sum = 0;
        float amplitude = 1;
        for (int octave = 0; octave < settings.octaves; ++octave) {
            sum += amplitude;
            amplitude *= std::abs(settings.gain);
        }
        return sum;
    }
};

}  // namespace karst::graph
