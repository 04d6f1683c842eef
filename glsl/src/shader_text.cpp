// The two texts differ only in how they get their uniforms and their table, since Vulkan has no
// loose uniforms, and GLSL 3.30 no storage buffers.
#include "glsl/src/shader_text.hpp"

#include "core/src/text.hpp"
#include "glsl/src/text.hpp"

namespace karst::glsl {
namespace {

constexpr std::string_view table_texture = R"(
uniform highp sampler2D karst_graph_table;  // R32F, with the nearest filter.

float karst_graph_read(int index) {
    return texelFetch(karst_graph_table, ivec2(index & 4095, index >> 12), 0).r;
}
)";
static_assert(GlslGraph::table_width == 1 << 12);

constexpr std::string_view point_buffers = R"(
layout(local_size_x = 64) in;

// One invocation for each point. Its w is not read.
layout(std430, binding = 0) readonly buffer karst_graph_Points {
    vec4 karst_graph_points[];
};

// All the outputs of the first point, then all those of the next, and so on.
layout(std430, binding = 1) writeonly buffer karst_graph_Values {
    float karst_graph_values[];
};
)";

constexpr std::string_view table_buffer = R"(
layout(std430, binding = 3) readonly buffer karst_graph_Table {
    float karst_graph_table[];
};

float karst_graph_read(int index) {
    return karst_graph_table[index];
}
)";

constexpr std::string_view compute_main = R"(
void main() {
    int index = int(gl_GlobalInvocationID.x);
    if (index >= karst_graph_points.length()) {
        return;
    }
    float values[karst_graph_output_count];
    karst_graph_evaluate(karst_graph_points[index].xyz, values);
    for (int i = 0; i < karst_graph_output_count; ++i) {
        karst_graph_values[index * karst_graph_output_count + i] = values[i];
    }
}
)";

std::string opening_comment(std::string_view graph_name, const GlslGraph& graph) {
    std::string text = concat("// Made by Karst from the graph \"", comment_text(graph_name),
                              "\". It is for drawing: a GPU rounds in its own way.\n");
    for (std::size_t i = 0; i < graph.outputs.size(); ++i) {
        text += concat("// Output ", i, ": ", comment_text(graph.outputs[i]), '\n');
    }
    for (const BakedParameter& baked : graph.baked) {
        text += concat("// Baked in: \"", comment_text(baked.parameter), "\"\n");
    }
    return text;
}

std::string declare_uniforms(const GlslGraph& graph, std::string_view before_each) {
    std::string text;
    for (const GlslUniform& uniform : graph.uniforms) {
        text += concat(
            before_each, "float ", uniform.name, ";  // ",
            uniform.parameter.empty() ? "The LOD" : '"' + comment_text(uniform.parameter) + '"',
            ": ", uniform.value, '\n');
    }
    return text;
}

/// `qualifier` goes before each variable of the graph.
std::string graph_code(const WrittenTape& tape, bool has_distance, std::string_view qualifier) {
    std::string text = concat("\nconst int karst_graph_output_count = ", tape.results.size(), ";\n",
                              tape.library.code(), tape.functions);
    text +=
        "\nvoid karst_graph_evaluate(vec3 position, out float values[karst_graph_output_count]) "
        "{\n";
    std::string_view place;
    for (const Statement& statement : tape.statements) {
        if (statement.place != place) {
            place = statement.place;
            text += concat("    // ", comment_text(place), '\n');
        }
        text += concat("    ", qualifier, statement.code, '\n');
    }
    for (std::size_t i = 0; i < tape.results.size(); ++i) {
        text += concat("    values[", i, "] = ", tape.results[i], ";\n");
    }
    text += "}\n";
    return has_distance ? concat(text, '\n', Library::distance_code()) : text;
}

}  // namespace

void write_shaders(const WrittenTape& tape, std::string_view graph_name, std::string_view prefix,
                   GlslGraph& result) {
    const bool has_distance = result.outputs.front() == "sdf";
    const bool has_table = !result.table.empty();
    const std::string comment = opening_comment(graph_name, result);
    result.function =
        with_prefix(concat(comment, '\n', declare_uniforms(result, "uniform "),
                           has_table ? table_texture : "", graph_code(tape, has_distance, "")),
                    prefix);
    // Where GLSL has `precise`, it keeps the driver from fusing or reordering the graph's steps.
    result.compute_shader =
        with_prefix(concat("#version 450\n", comment, point_buffers,
                           "\nlayout(std140, binding = 2) uniform karst_graph_Uniforms {\n",
                           declare_uniforms(result, "    "), "};\n", has_table ? table_buffer : "",
                           graph_code(tape, has_distance, "precise "), compute_main),
                    prefix);
    for (GlslUniform& uniform : result.uniforms) {
        uniform.name = with_prefix(uniform.name, prefix);
    }
}

}  // namespace karst::glsl
