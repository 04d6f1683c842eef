// Two nodes of the host's own: one written as arithmetic, and one as a callback.
#include <algorithm>
#include <cmath>
#include <iostream>

#include "karst/generators/graph_generator.hpp"
#include "karst/graph/custom_node.hpp"
#include "karst/graph/graph_json.hpp"

namespace {

/// Lowered to operations, so it runs on vectors and has bounds with no more work.
karst::CustomNode terraces() {
    return {.name = "Terraces",
            .inputs = {{"height"}, {"step", karst::PinType::number, 4}},
            .lower = [](karst::NodeInputs& inputs) {
                const auto step = inputs.number("step");
                return floor(inputs.number("height") / step) * step;
            }};
}

/// Calls the host, here for a row of heights that its game keeps.
karst::CustomNode surveyed_height() {
    static constexpr std::array<float, 4> heights{3, 9, 14, 6};
    return {.name = "SurveyedHeight",
            .inputs = {{"along"}},
            .evaluate =
                [](const std::array<const float*, 3>& inputs, std::span<float> results) {
                    for (std::size_t i = 0; i < results.size(); ++i) {
                        const float place = std::fmin(std::fmax(inputs[0][i] / 10, 0.0F), 3.0F);
                        results[i] = heights[static_cast<std::size_t>(place)];
                    }
                },
            .bounds =
                [](const auto& /*inputs*/) {
                    return karst::Interval{3, 14};
                }};
}

constexpr std::string_view world = R"({"karst": 1, "nodes": {
    "survey": {"type": "SurveyedHeight", "along": "x"},
    "steps": {"type": "Terraces", "height": "survey"},
    "ground": {"type": "Subtract", "a": "y", "b": "steps"},
    "out": {"type": "OutputSDF", "sdf": "ground"}}})";

}  // namespace

int main() {
    const auto generator =
        karst::make_custom_nodes({terraces(), surveyed_height()})
            .and_then([](auto nodes) { return karst::graph_from_json(world, "world", nodes); })
            .and_then(
                [](karst::Graph graph) { return karst::GraphGenerator::create(std::move(graph)); });
    if (!generator) {
        std::cerr << generator.error().message << '\n';
        return 1;
    }
    const karst::Vec3 point{25, 0, 0};
    karst::VoxelBuffer voxel({1, 1, 1});
    (*generator)->sample({&point, 1}, voxel);
    std::cout << "the ground at x = 25 is at y = " << -voxel.sdf[0] << '\n';
    return voxel.sdf[0] == -12 ? 0 : 1;
}
