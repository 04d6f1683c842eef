#include "noise/src/noise_plan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace karst::noise {
namespace {

Result<> check(const NoiseSettings& settings) {
    KARST_TRY(check_choice("type", settings.type, NoiseType::value));
    KARST_TRY(check_choice("fractal", settings.fractal, FractalType::ping_pong));
    KARST_TRY(check_octaves(settings));
    KARST_TRY(check_range("weighted_strength", settings.weighted_strength, 0.0F, 1.0F));
    KARST_TRY(check_range("ping_pong_strength", settings.ping_pong_strength, -1000.0F, 1000.0F));
    KARST_TRY(
        check_choice("cellular_distance", settings.cellular_distance, CellularDistance::hybrid));
    KARST_TRY(
        check_choice("cellular_result", settings.cellular_result, CellularResult::distance2_div));
    return check_range("cellular_jitter", settings.cellular_jitter, -1000.0F, 1000.0F);
}

/// The distance for an offset with these two lengths.
float measure(CellularDistance distance, float euclidean, float manhattan) {
    switch (distance) {
        case CellularDistance::euclidean:
            return euclidean;
        case CellularDistance::euclidean_squared:
            return euclidean * euclidean;
        case CellularDistance::manhattan:
            return manhattan;
        case CellularDistance::hybrid:
            break;
    }
    return manhattan + euclidean * euclidean;
}

CellularLimits cellular_limits(const NoiseSettings& settings, std::size_t dimensions) {
    constexpr float slack = 1e-4F;  // For rounding, also in the lengths of the random vectors.
    const float jitter = (dimensions == 2 ? 0.43701595F : 0.39614353F) * settings.cellular_jitter;
    const float stray = std::abs(jitter) * (1 + slack) + slack;
    const auto axes = static_cast<float>(dimensions);
    const float diagonal = std::sqrt(axes);
    const float manhattan = axes / 2 + stray * diagonal;
    const auto along_axis = [&](float length) {
        return length > 0 ? measure(settings.cellular_distance, length, length) : 0;
    };
    // The centre of a sample's own cell is within 1/2 on each axis, and the one beyond the nearest
    // face within a length of 1. On some axis, all other centres are at least 1/2 away, and those
    // that are not searched 3/2.
    return {
        .jitter = jitter,
        .max_nearest = measure(settings.cellular_distance, diagonal / 2 + stray, manhattan),
        .min_second = along_axis(0.5F - stray),
        .max_second = measure(settings.cellular_distance, 1 + stray, manhattan),
        .min_unseen = along_axis(1.5F - stray),
    };
}

}  // namespace

Result<NoisePlan> plan_noise(const NoiseSettings& settings, std::size_t dimensions) {
    KARST_TRY(check(settings));
    const bool simplex =
        settings.type == NoiseType::simplex || settings.type == NoiseType::smooth_simplex;
    const int count = settings.fractal == FractalType::none ? 1 : settings.octaves;
    NoisePlan plan{
        .settings = settings,
        .orientation = orientation_of(dimensions, simplex, settings.rotation),
        .weighted = count > 1 && settings.weighted_strength > 0,
        .cellular = cellular_limits(settings, dimensions),
    };
    Octave octave{static_cast<std::uint32_t>(settings.seed), settings.frequency,
                  first_amplitude(count, settings.gain)};
    for (int i = 0; i < count; ++i) {
        plan.octaves.push_back(octave);
        plan.top_frequency = std::max(plan.top_frequency, std::abs(octave.frequency));
        octave = {octave.seed + 1, octave.frequency * settings.lacunarity,
                  octave.amplitude * settings.gain};
    }
    if (std::abs(settings.frequency) < 1e-20F &&
        plan.top_frequency > std::abs(settings.frequency)) {
        // Later octaves would magnify underflow in the first, which bounds do not allow for.
        plan.top_frequency = std::numeric_limits<float>::infinity();
    }
    return plan;
}

}  // namespace karst::noise
