#include "karst/glsl/glsl.hpp"

#include <bit>
#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "formats/src/files.hpp"

namespace karst::cli {
namespace {

/// Beside the code, as bare floats.
Result<> write_shader_table(const std::vector<float>& table, std::filesystem::path path) {
    static_assert(std::endian::native == std::endian::little);
    path += ".table";
    KARST_TRY(
        formats::write_file(path, std::string_view(reinterpret_cast<const char*>(table.data()),
                                                   table.size() * sizeof(float))));
    std::cout << formats::to_text(path) << ": " << GlslGraph::table_width << " by "
              << table.size() / GlslGraph::table_width << " floats, which the shader reads\n";
    return {};
}

}  // namespace

Result<> run(const GlslOptions& options) {
    KARST_ASSIGN(const Stage stage, Stage::open(options.world));
    KARST_ASSIGN(const GraphGenerator* const generator, stage.graph());
    GlslSettings settings{.parameters = options.world.parameters,
                          .environment = stage.world.environment,
                          .is_distance_only = options.is_distance_only};
    settings.prefix = options.prefix.value_or(settings.prefix);
    KARST_ASSIGN(const GlslGraph shader, graph_to_glsl(generator->graph(), settings));
    if (!stage.world.modifiers.empty() || stage.world.save) {
        warn("the shader is only the graph, without the world's modifiers and saved edits");
    }
    KARST_TRY(formats::write_file(
        options.output, options.is_function_only ? shader.function : shader.compute_shader));
    std::cout << formats::to_text(options.output) << ":\n";
    for (const std::string& output : shader.outputs) {
        std::cout << "  output " << printable(output) << '\n';
    }
    for (const GlslUniform& uniform : shader.uniforms) {
        std::cout << concat("  uniform ", uniform.name, " = ", uniform.value, '\n');
    }
    for (const BakedParameter& baked : shader.baked) {
        std::cout << "  baked " << quote(baked.parameter) << ": " << baked.reason << '\n';
    }
    return shader.table.empty() ? Result<>() : write_shader_table(shader.table, options.output);
}

}  // namespace karst::cli
