#include "graph/src/nodes/noise_pins.hpp"

#include "core/src/text.hpp"
#include "graph/src/document/json.hpp"
#include "graph/src/nodes/node_context.hpp"

namespace karst::graph {
namespace {

using Names = std::vector<std::string_view>;

Names choices_of(NoiseType /*type*/) {
    return {"simplex", "smooth_simplex", "cellular", "perlin", "value_cubic", "value"};
}

Names choices_of(FractalType /*type*/) {
    return {"none", "fbm", "ridged", "ping_pong"};
}

Names choices_of(CellularDistance /*type*/) {
    return {"euclidean", "euclidean_squared", "manhattan", "hybrid"};
}

Names choices_of(CellularResult /*type*/) {
    return {"cell_value",    "distance",      "distance2",    "distance2_add",
            "distance2_sub", "distance2_mul", "distance2_div"};
}

Names choices_of(NoiseRotation /*type*/) {
    return {"none", "improve_xy_planes", "improve_xz_planes"};
}

Names choices_of(WarpType /*type*/) {
    return {"simplex", "simplex_reduced", "basic_grid"};
}

Names choices_of(WarpFractal /*type*/) {
    return {"none", "progressive", "independent"};
}

/// Visits each setting but the frequency, with the name of its pin.
template <class Settings, class Visit>
void for_each_setting(Settings& settings, const Visit& visit) {
    visit("noise", settings.type);
    visit("seed", settings.seed);
    visit("fractal", settings.fractal);
    visit("octaves", settings.octaves);
    visit("lacunarity", settings.lacunarity);
    visit("gain", settings.gain);
    visit("rotation", settings.rotation);
    if constexpr (std::is_same_v<std::remove_const_t<Settings>, WarpSettings>) {
        visit("amplitude", settings.amplitude);
    } else {
        visit("weighted_strength", settings.weighted_strength);
        visit("ping_pong_strength", settings.ping_pong_strength);
        visit("cellular_distance", settings.cellular_distance);
        visit("cellular_result", settings.cellular_result);
        visit("cellular_jitter", settings.cellular_jitter);
    }
}

/// A pin for each setting but the frequency, whose fallback is the setting's value.
template <class Settings>
std::vector<PinInfo> setting_pins(const Settings& settings) {
    std::vector<PinInfo> pins;
    for_each_setting(settings, [&]<class T>(std::string_view name, T value) {
        if constexpr (std::is_enum_v<T>) {
            pins.push_back(choice(name, choices_of(value), static_cast<std::size_t>(value)));
        } else if constexpr (std::is_integral_v<T>) {
            pins.push_back(integer(name, value));
        } else {
            pins.push_back(constant(name, shortest(value)));
        }
    });
    return pins;
}

template <class Settings>
std::vector<PinInfo> all_pins(const Settings& defaults) {
    std::vector<PinInfo> pins = setting_pins(defaults);
    pins.insert(pins.begin(), {constant("period", shortest(1 / defaults.frequency)),
                               constant("frequency", shortest(defaults.frequency))});
    return pins;
}

float read_frequency(NodeContext& node) {
    if (node.is_given("frequency")) {
        if (node.is_given("period")) {
            node.fail("\"period\" and \"frequency\" say the same thing; remove one");
        }
        return node.constant("frequency");
    }
    const float period = node.constant("period");
    if (period <= 0) {
        node.fail(concat("\"period\" is ", period, "; use a size above 0, in voxels"));
        return 1;
    }
    return 1 / period;
}

template <class Settings>
void read_all(NodeContext& node, Settings& settings) {
    settings.frequency = read_frequency(node);
    for_each_setting(settings, [&]<class T>(std::string_view name, T& value) {
        if constexpr (std::is_enum_v<T>) {
            value = node.choice<T>(name);
        } else if constexpr (std::is_integral_v<T>) {
            value = node.integer(name);
        } else {
            value = node.constant(name);
        }
    });
    settings.seed = node.seed();
}

/// Whichever of the period and the frequency is shorter to write, and exact.
NodeInput scale_input(float frequency) {
    const float period = 1 / frequency;
    if (period > 0 && 1 / period == frequency &&
        concat(period).size() <= concat(frequency).size()) {
        return {"period", shortest(period)};
    }
    return {"frequency", shortest(frequency)};
}

template <class Settings>
std::vector<NodeInput> changed_inputs(const Settings& settings) {
    std::vector<NodeInput> inputs{scale_input(settings.frequency)};
    const std::vector<PinInfo> defaults = setting_pins(Settings{});
    const std::vector<PinInfo> actual = setting_pins(settings);
    for (std::size_t i = 0; i < actual.size(); ++i) {
        if (actual[i].fallback->value != defaults[i].fallback->value) {
            inputs.push_back({actual[i].name, *actual[i].fallback});
        }
    }
    return inputs;
}

}  // namespace

std::vector<PinInfo> pins_of(const NoiseSettings& defaults) {
    std::vector<PinInfo> pins = all_pins(defaults);
    pins.push_back(constant("lod_cutoff", 0));
    return pins;
}

std::vector<PinInfo> pins_of(const WarpSettings& defaults) {
    return all_pins(defaults);
}

void read_pins(NodeContext& node, NoiseSettings& settings) {
    read_all(node, settings);
}

void read_pins(NodeContext& node, WarpSettings& settings) {
    read_all(node, settings);
}

std::vector<NodeInput> inputs_for(const NoiseSettings& settings) {
    return changed_inputs(settings);
}

std::vector<NodeInput> inputs_for(const WarpSettings& settings) {
    return changed_inputs(settings);
}

std::vector<std::string_view> find_noise_kinds() {
    return choices_of(NoiseType{});
}

}  // namespace karst::graph
