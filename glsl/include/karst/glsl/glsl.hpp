// A graph as GLSL, for drawing. docs/gpu.md says how to run it.
#pragma once

#include <string>
#include <vector>

#include "karst/generators/graph_generator.hpp"

namespace karst {

struct GlslSettings {
    ParameterValues parameters{};
    GraphEnvironment environment{};
    /// Every name in the code starts with this and "_", so that a shader can hold several graphs.
    std::string prefix = "karst_graph";
    /// Leaves out all outputs but the distance, and so the nodes that only they need.
    bool is_distance_only = false;
};

/// A float that the host sets before it runs the code.
struct GlslUniform {
    std::string name;       ///< In the code.
    std::string parameter;  ///< In the graph. It is empty for the LOD.
    float value = 0;        ///< As the settings or the graph give it.
};

/// A parameter whose value is written into the code. To change it, make the code again.
struct BakedParameter {
    std::string parameter;
    std::string reason;
};

/// In the comments, PREFIX stands for GlslSettings::prefix.
struct GlslGraph {
    /// Of the texture that holds `table`, in texels.
    static constexpr int table_width = 4096;

    /// To paste into any shader of GLSL 3.30, GLSL ES 3.00 or later. It declares its uniforms, and:
    ///
    ///     void PREFIX_evaluate(vec3 position, out float values[PREFIX_output_count]);
    ///     float PREFIX_sdf(vec3 position);                  // If it has a distance.
    ///     vec3 PREFIX_gradient(vec3 position, float span);  // The same.
    std::string function;
    /// A whole shader of GLSL 4.50, for Vulkan or OpenGL, that evaluates a buffer of points.
    std::string compute_shader;

    /// What each of the values is: "sdf", "type", "material", "weight 3" for that of material 3,
    /// "attribute NAME" or "surface NAME". A distance comes first.
    std::vector<std::string> outputs;
    /// The LOD, then the parameters. The compute shader's uniform block has them in this order.
    std::vector<GlslUniform> uniforms;
    std::vector<BakedParameter> baked;
    /// The curves, images and random vectors that the code reads, in whole rows of table_width. The
    /// function takes it as the R32F texture PREFIX_table, and the compute shader as a buffer. If
    /// it is empty, neither asks for it.
    std::vector<float> table;
};

/// A GPU rounds in its own way, so the code's values are near those of a GraphGenerator but not the
/// same. Draw with them, and never save them as voxels.
///
/// Fails for a graph in double precision, and names any node that a shader cannot run.
[[nodiscard]] Result<GlslGraph> graph_to_glsl(const Graph& graph,
                                              const GlslSettings& settings = {});

}  // namespace karst
