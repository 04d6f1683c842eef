// What nodes tell the compiler, and each other, besides their values.
#pragma once

#include "graph/src/nodes/node_context.hpp"
#include "graph/src/plan/world_plan.hpp"
#include "graph/src/run/program.hpp"
#include "karst/graph/environment.hpp"

namespace karst::graph {

/// What a graph is compiled for.
enum class Role : std::uint8_t {
    generator,
    shape,  ///< Of a brush or a modifier.
    pass,   ///< Of blocks; it may ask about the pass before it.
    tiles,  ///< The same on a plane. Its ids may be any whole numbers, and come out as distances.
};

/// What a pass gives for "make this air", since 0 means "keep what is there".
inline constexpr float air_block = 65535;
inline constexpr float air_tile = 0x1p25F;

/// An execution node's one output gives the nodes that it stands for. It is then asked for each of
/// these, in turn with all the others.
inline constexpr std::uint32_t declare_step = 1;
inline constexpr std::uint32_t run_step = 2;
using Executions = std::vector<NodeRef>;

struct Provider {
    NodeRef node;
    std::string path;
    float priority = 0;
    float smoothness = 0;
    float widening = 0;  ///< The greatest smoothness above it.
};

struct Channel {
    std::string name;
    std::vector<Provider> providers;  ///< Once they are sorted, the highest first.
};

struct Collected {
    Role role = Role::generator;
    GraphEnvironment environment;
    Outputs outputs;
    std::optional<Scalar> air;
    WorldPlan plan;
    std::vector<Channel> channels;
    std::vector<std::string> attribute_names;  ///< Of points, from slot::named on.
    std::vector<std::string> mesh_names{""};  ///< Of points. The first stands for RenderMesh's own.
};

/// Call once every provider is declared.
void sort_providers(std::vector<Channel>& channels);

}  // namespace karst::graph
