// Which parameters can be uniforms is found by trial. One cannot if it feeds a pin that takes a
// constant, or if only its present value keeps a node that a shader cannot run out of the tape. So
// all are tried together, and if that fails, each is added in turn to those that worked so far.
#include "karst/glsl/glsl.hpp"

#include <algorithm>

#include "core/src/fail.hpp"
#include "glsl/src/shader_text.hpp"
#include "glsl/src/text.hpp"
#include "graph/src/compile/compiler.hpp"

namespace karst {
namespace glsl {
namespace {

Result<> check_prefix(const std::string& prefix) {
    const bool starts_well = !prefix.empty() && (prefix.front() < '0' || prefix.front() > '9');
    if (!starts_well || identifier_part(prefix) != prefix || prefix == "gl" ||
        prefix.starts_with("gl_")) {
        return fail("the prefix is ", quote(prefix),
                    "; use up to 64 letters and digits with single \"_\" between them, and start "
                    "with a letter but not with \"gl_\"");
    }
    return {};
}

/// Names that differ only in what GLSL cannot spell get a number.
std::string name_for(const Parameter& parameter, std::set<std::string>& taken) {
    const std::string part = identifier_part(parameter.name);
    const std::string wanted = "karst_graph_parameter" + (part.empty() ? "" : '_' + part);
    std::string name = wanted;
    for (int number = 2; !taken.insert(name).second; ++number) {
        name = concat(wanted, '_', number);
    }
    return name;
}

class Translator {
public:
    Translator(const graph::ResolvedGraph& graph, const GlslSettings& settings)
        : graph_(graph), settings_(settings) {}

    Result<GlslGraph> translate() {
        std::vector<const Parameter*> candidates;
        for (const Parameter& parameter : graph_.graph->parameters) {
            if (parameter.type != PinType::number) {
                result_.baked.push_back({parameter.name, "it is not a single number"});
            } else if (parameter.min == parameter.max) {
                result_.baked.push_back({parameter.name, "its range holds only one value"});
            } else {
                candidates.push_back(&parameter);
            }
        }
        if (!try_with(candidates)) {
            KARST_TRY(take_those_that_work(candidates));
        }
        constexpr std::size_t row = GlslGraph::table_width;
        result_.table = tape_.library.table();
        result_.table.resize((result_.table.size() + row - 1) / row * row);
        write_shaders(tape_, graph_.graph->name, settings_.prefix, result_);
        return std::move(result_);
    }

private:
    Result<> take_those_that_work(const std::vector<const Parameter*>& candidates) {
        std::vector<const Parameter*> chosen;
        KARST_TRY(try_with(chosen));
        for (const Parameter* const parameter : candidates) {
            chosen.push_back(parameter);
            if (const Result<> tried = try_with(chosen); !tried) {
                chosen.pop_back();
                const std::string& message = tried.error().message;
                const std::string fault = message.substr(0, message.rfind("; "));  // No remedy.
                result_.baked.push_back({parameter->name, "as a uniform, " + fault});
            }
        }
        return {};
    }

    /// Changes nothing if it fails.
    Result<> try_with(const std::vector<const Parameter*>& chosen) {
        std::vector<GlslUniform> uniforms{{"karst_graph_lod", "", 0}};
        std::set<std::string> kept;
        std::set<std::string> taken;
        std::map<std::string, std::string> names;
        for (const Parameter* const parameter : chosen) {
            const auto given = settings_.parameters.find(parameter->name);
            const double value =
                given != settings_.parameters.end() ? given->second : parameter->value;
            uniforms.push_back(
                {name_for(*parameter, taken), parameter->name, static_cast<float>(value)});
            kept.insert(parameter->name);
            names[parameter->name] = uniforms.back().name;
        }
        KARST_ASSIGN(LoweredGraph lowered, lower_graph(graph_, settings_, kept));
        KARST_ASSIGN(tape_, write_tape(lowered, names));
        result_.outputs = std::move(lowered.output_names);
        result_.uniforms = std::move(uniforms);
        return {};
    }

    const graph::ResolvedGraph& graph_;
    const GlslSettings& settings_;
    WrittenTape tape_;
    GlslGraph result_;
};

Result<GlslGraph> translate(const graph::ResolvedGraph& graph, GlslSettings settings) {
    if (graph.precision == Precision::doubles) {
        return fail(graph.graph->precision == Precision::doubles ? "it" : "a function of it",
                    " asks for double precision, and shaders compute in floats; take out "
                    "\"precision\": \"double\", or keep this graph on the CPU");
    }
    KARST_ASSIGN(settings.parameters, graph::check_parameters(graph, settings.parameters));
    return Translator(graph, settings).translate();
}

}  // namespace
}  // namespace glsl

Result<GlslGraph> graph_to_glsl(const Graph& graph, const GlslSettings& settings) {
    return public_call([&]() -> Result<GlslGraph> {
        KARST_TRY(glsl::check_prefix(settings.prefix));
        KARST_ASSIGN(const auto resolved, graph::resolve(graph));
        return within(graph.name, glsl::translate(*resolved, settings));
    });
}

}  // namespace karst
