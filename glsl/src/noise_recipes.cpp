#include "glsl/src/noise_recipes.hpp"

#include <algorithm>

#include "graph/src/nodes/node_context.hpp"
#include "graph/src/nodes/noise_pins.hpp"

namespace karst::glsl {
namespace {

bool has_input(const graph::ResolvedNode& node, std::string_view name) {
    return std::any_of(node.inputs.begin(), node.inputs.end(),
                       [&](const PinInfo& pin) { return pin.name == name; });
}

void read_noise(graph::NodeContext& node, std::size_t axes, NoiseRecipes& recipes) {
    NoiseSettings settings;
    read_pins(node, settings);
    const float cutoff = node.constant("lod_cutoff");
    graph::ResourcePool& pool = node.resources();
    recipes.noises[pool.get(settings, axes).value_or(nullptr)] = settings;
    if (cutoff > 0) {
        recipes.noises[pool.get(settings, axes, cutoff).value_or(nullptr)] = settings;
    }
}

/// Each of its octaves is a noise of its own, of any kind.
void read_advanced_noise(graph::NodeContext& node, std::size_t axes, NoiseRecipes& recipes) {
    NoiseSettings settings{.seed = node.seed(),
                           .frequency = 1 / node.constant("period"),
                           .fractal = FractalType::none};
    const std::size_t kinds = graph::find_noise_kinds().size();
    for (int octave = node.integer("octaves"); octave > 0; --octave) {
        for (std::size_t kind = 0; kind < kinds; ++kind) {
            settings.type = static_cast<NoiseType>(kind);
            recipes.noises[node.resources().get(settings, axes).value_or(nullptr)] = settings;
        }
        settings.frequency *= node.constant("lacunarity");
        settings.seed = static_cast<std::int32_t>(static_cast<std::uint32_t>(settings.seed) + 1);
    }
}

void read_warp(graph::NodeContext& node, std::size_t axes, NoiseRecipes& recipes) {
    WarpSettings settings;
    read_pins(node, settings);
    recipes.warps[node.resources().get(settings, axes).value_or(nullptr)] = settings;
}

}  // namespace

NoiseRecipes find_noise_recipes(graph::Lowering& lowering) {
    NoiseRecipes recipes;
    for (const graph::Lowering::Answer& answer : lowering.answers()) {
        const graph::ResolvedNode& node = lowering.node_of(answer.request);
        if (node.node->is_bypassed || node.definition->group != "Noise") {
            continue;
        }
        graph::NodeContext context(lowering, answer.request);
        const std::size_t axes = has_input(node, "z") ? 3 : 2;
        if (has_input(node, "lod_cutoff")) {
            read_noise(context, axes, recipes);
        } else if (node.definition->name.starts_with("AdvancedNoise")) {
            read_advanced_noise(context, axes, recipes);
        } else if (node.definition->name.starts_with("Warp")) {
            read_warp(context, axes, recipes);
        }
    }
    return recipes;
}

}  // namespace karst::glsl
