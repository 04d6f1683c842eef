// A graph's tape, with all that writing it as GLSL takes.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "glsl/src/noise_recipes.hpp"
#include "karst/glsl/glsl.hpp"

namespace karst::glsl {

struct LoweredGraph {
    graph::Tape tape;  ///< It holds only what the outputs need.
    std::vector<graph::ValueId> outputs;
    std::vector<std::string> output_names;  ///< As in GlslGraph::outputs.
    /// The node behind each Instruction::origin on the tape, as errors name it.
    std::map<std::uint32_t, std::string> places;
    NoiseRecipes recipes;
};

/// `uniforms` are the parameters that stay on the tape. The settings' parameters must be spelt as
/// the graph has them.
[[nodiscard]] Result<LoweredGraph> lower_graph(const graph::ResolvedGraph& graph,
                                               const GlslSettings& settings,
                                               const std::set<std::string>& uniforms);

}  // namespace karst::glsl
