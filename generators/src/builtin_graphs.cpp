#include "karst/generators/builtin_graphs.hpp"

#include <cmath>
#include <numbers>

#include "core/src/standard_floats.hpp"
#include "generators/src/noise_source.hpp"
#include "graph/src/document/json.hpp"

namespace karst {
namespace {

using graph::shortest;

std::string add_formula(Graph& graph, std::string name, std::string formula) {
    return graph.add(std::move(name), "Expression", {{"expression", std::move(formula)}});
}

void add_parameter(Graph& graph, std::string name, float value) {
    graph.parameters.push_back({std::move(name), shortest(value)});
}

/// Blocks where `below` is negative, or else the distance.
void add_output(Graph& graph, BlockType type, const std::string& below, std::string distance) {
    if (!type) {
        graph.add("out", "OutputSDF",
                  {{"sdf", add_formula(graph, "distance", std::move(distance))}});
        return;
    }
    graph.add("block", "Select",
              {{"a", *type}, {"b", 0}, {"t", add_formula(graph, "depth", below)}});
    graph.add("out", "OutputType", {{"value", "block"}});
}

/// A graph with the links "u" and "v" to the x and z that the ground is read at.
Graph start_ground(std::string name, const HeightSettings& height) {
    Graph graph{std::move(name)};
    add_parameter(graph, "height_start", height.start);
    add_parameter(graph, "height_range", height.range);
    graph.add("u", "Subtract", {{"a", "x"}, {"b", shortest(height.offset.x)}});
    graph.add("v", "Subtract", {{"a", "z"}, {"b", shortest(height.offset.y)}});
    return graph;
}

/// Makes ground of the node "level", which goes from 0 to 1.
Graph finish_ground(Graph graph, const HeightSettings& height) {
    add_formula(graph, "height", "height_start + height_range * level");
    if (!height.type) {
        add_parameter(graph, "distance_scale", height.distance_scale);
    }
    add_output(graph, height.type, "y - floor(height)", "distance_scale * (y - height)");
    return graph;
}

}  // namespace

Graph make_graph(const FlatGround& ground) {
    const StandardFloats standard_floats;
    Graph graph{"flat ground"};
    add_parameter(graph, "height", ground.height);
    add_output(graph, ground.type, "y - floor(height)", "y - height");
    return graph;
}

Graph make_graph(const WaveGround& ground) {
    const StandardFloats standard_floats;
    Graph graph = start_ground("wave ground", ground.height);
    add_parameter(graph, "size_x", ground.size.x);
    add_parameter(graph, "size_z", ground.size.y);
    add_parameter(graph, "phase_x", ground.phase.x);
    add_parameter(graph, "phase_z", ground.phase.y);
    graph.add("pi", "Constant", {{"value", std::numbers::pi}});
    add_formula(graph, "along_x", "cos((u + phase_x) * (pi / size_x))");
    add_formula(graph, "along_z", "sin((v + phase_z) * (pi / size_z))");
    add_formula(graph, "level", "0.5 + 0.25 * (along_x + along_z)");
    return finish_ground(std::move(graph), ground.height);
}

Graph make_graph(const ImageGround& ground) {
    const StandardFloats standard_floats;
    Graph graph = start_ground("image ground", ground.height);
    const auto add_pixel = [&](std::string name, std::string column, std::string row) {
        graph.add(std::move(name), "Image",
                  {{"x", std::move(column)}, {"y", std::move(row)}, {"image", ground.image}});
    };
    add_pixel(ground.blur ? "middle" : "level", "u", "v");
    if (ground.blur) {
        add_pixel("east", add_formula(graph, "u_east", "u + 1"), "v");
        add_pixel("west", add_formula(graph, "u_west", "u - 1"), "v");
        add_pixel("south", "u", add_formula(graph, "v_south", "v + 1"));
        add_pixel("north", "u", add_formula(graph, "v_north", "v - 1"));
        add_formula(graph, "level", "0.2 * (middle + east + west + south + north)");
    }
    return finish_ground(std::move(graph), ground.height);
}

Graph make_graph(const NoiseGround& ground) {
    const StandardFloats standard_floats;
    Graph graph = start_ground("noise ground", ground.height);
    graph::UniqueNames names;
    generators::add_noise(graph, names, "noise", ground.source, {"u", "v"});
    add_formula(graph, ground.curve != nullptr ? "raised" : "level", "0.5 + 0.5 * noise");
    if (ground.curve != nullptr) {
        graph.add("level", "Curve", {{"x", "raised"}, {"curve", ground.curve}});
    }
    return finish_ground(std::move(graph), ground.height);
}

Graph make_graph(const NoiseVolume& volume) {
    const StandardFloats standard_floats;
    Graph graph{"noise volume"};
    add_parameter(graph, "height_start", volume.start);
    add_parameter(graph, "height_range", volume.range);
    graph::UniqueNames names;
    generators::add_noise(graph, names, "noise", volume.source, {"x", "y", "z"});
    add_formula(graph, "bias", "2 * (y - height_start) / height_range - 1");
    // Some noise leaves -1 to 1, which would put specks outside the range of heights.
    graph.add("limited", "Clamp", {{"x", "noise"}});
    add_formula(graph, "outside", "abs(bias) - 1");
    graph.add("bumps", "Select", {{"a", "noise"}, {"b", "limited"}, {"t", "outside"}});
    graph.add("frequency", "Constant",
              {{"value", shortest(std::abs(volume.source.noise.frequency))}});
    add_output(graph, volume.type, "bumps + bias", "(bumps + bias) / frequency");
    return graph;
}

}  // namespace karst
