// Noise settings as the pins of a node, in both directions.
#pragma once

#include "graph/src/nodes/node_definition.hpp"
#include "karst/noise/noise_settings.hpp"

namespace karst::graph {

/// The pins that follow the position on a noise or warp node.
[[nodiscard]] std::vector<PinInfo> pins_of(const NoiseSettings& defaults);
[[nodiscard]] std::vector<PinInfo> pins_of(const WarpSettings& defaults);

void read_pins(NodeContext& node, NoiseSettings& settings);
void read_pins(NodeContext& node, WarpSettings& settings);

/// The inputs that give a node these settings, leaving out those at their defaults.
[[nodiscard]] std::vector<NodeInput> inputs_for(const NoiseSettings& settings);
[[nodiscard]] std::vector<NodeInput> inputs_for(const WarpSettings& settings);

/// In the order of NoiseType.
[[nodiscard]] std::vector<std::string_view> find_noise_kinds();

}  // namespace karst::graph
