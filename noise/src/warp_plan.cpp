#include "noise/src/warp_plan.hpp"

namespace karst::noise {
namespace {

Result<> check(const WarpSettings& settings) {
    KARST_TRY(check_choice("type", settings.type, WarpType::basic_grid));
    KARST_TRY(check_choice("fractal", settings.fractal, WarpFractal::independent));
    KARST_TRY(check_finite("amplitude", settings.amplitude));
    return check_octaves(settings);
}

template <std::size_t D>
Field field_of(WarpType type) {
    if (type == WarpType::basic_grid) {
        return value_field<D>;
    }
    return type == WarpType::simplex ? simplex_warp_field<D> : reduced_warp_field<D>;
}

}  // namespace

Result<WarpPlan> plan_warp(const WarpSettings& settings, std::size_t dimensions) {
    KARST_TRY(check(settings));
    const bool simplex = settings.type != WarpType::basic_grid;
    WarpPlan plan{
        .type = settings.type,
        .orientation = orientation_of(dimensions, simplex, settings.rotation),
        .progressive = settings.fractal == WarpFractal::progressive,
        .field = dimensions == 2 ? field_of<2>(settings.type) : field_of<3>(settings.type),
    };
    Octave octave{static_cast<std::uint32_t>(settings.seed), settings.frequency,
                  settings.amplitude * first_amplitude(settings.octaves, settings.gain)};
    const int count = settings.fractal == WarpFractal::none ? 1 : settings.octaves;
    for (int i = 0; i < count; ++i) {
        plan.octaves.push_back(octave);
        octave = {octave.seed + 1, octave.frequency * settings.lacunarity,
                  octave.amplitude * settings.gain};
    }
    return plan;
}

}  // namespace karst::noise
