#include "editor/src/analysis/outlining.hpp"

#include <algorithm>
#include <set>

#include "core/src/fail.hpp"
#include "editor/src/analysis/links.hpp"
#include "graph/src/document/layout.hpp"
#include "graph/src/nodes/value.hpp"

namespace karst::editor {
namespace {

using graph::NodeForm;

constexpr Interval unknown_range{-10, 10};

/// A call's pins say what the function's own inputs and parameters do.
void explain_call_pin(PinInfo& pin, const Graph& function) {
    pin.usual = unknown_range;
    for (const Parameter& parameter : function.parameters) {
        if (parameter.name == pin.name) {
            if (!graph::is_asset(parameter.type)) {
                const bool is_number = parameter.type == PinType::number;
                pin.fallback = is_number ? Argument(parameter.value) : parameter.argument;
            }
            pin.description = parameter.description;
            const Interval limits{static_cast<float>(parameter.min),
                                  static_cast<float>(parameter.max)};
            const bool has_limits = std::isfinite(limits.min) && std::isfinite(limits.max);
            pin.usual = has_limits ? std::optional(limits) : std::nullopt;
        }
    }
    for (const Node& node : function.nodes) {
        if (node.name == pin.name) {
            pin.fallback = node.inputs.empty() ? Argument(0) : node.inputs[0].argument;
        }
    }
}

std::string typed_value_of(const Json& declaration) {
    if (declaration.as<JsonObject>() == nullptr) {
        return graph::format_json_line(declaration);
    }
    const Json* const value = declaration.find("value");
    return value != nullptr ? graph::format_json_line(*value) : "0";
}

class Outliner {
public:
    Outliner(const ReadGraph& read, const graph::ResolvedGraph* resolved, const KnownValues& values)
        : read_(read), graph_(*read.graph), resolved_(resolved), values_(values) {}

    DraftGraph outline() {
        DraftGraph result{.id = read_.id,
                          .title = read_.title,
                          .role = read_.role,
                          .pass = read_.pass,
                          .is_foreign = read_.json == nullptr,
                          .precision = graph_.precision,
                          .uses_world_seed = graph_.uses_world_seed};
        if (result.is_foreign) {
            return result;
        }
        for (const auto& parameter : graph_.parameters) {
            parameters_.push_back({parameter});
        }
        const std::span<const JsonMember> declared = members_in(*read_.json, "parameters");
        for (std::size_t i = 0; i < read_.declared_parameters; ++i) {
            if (parameters_[i].parameter.type != PinType::number) {
                parameters_[i].value = typed_value_of(declared[i].value);
            }
        }
        for (std::size_t i = 0; i < graph_.nodes.size(); ++i) {
            nodes_.push_back(outline_node(i));
        }
        feeders_.resize(nodes_.size());
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            add_values(i);
        }
        mark_used();

        // Of two nodes with one name, the second cannot be linked to or edited.
        std::set<std::string> names;
        for (DraftNode& node : nodes_) {
            if (names.insert(node.name).second) {
                result.nodes.push_back(std::move(node));
            }
        }
        for (std::size_t i = 0; i < parameters_.size(); ++i) {
            if (i < read_.declared_parameters) {
                result.parameters.push_back(parameters_[i]);
            } else {
                result.constants.push_back(parameters_[i].parameter.name);
            }
        }
        result.frames = read_frames(*read_.json).value_or(std::vector<DraftFrame>());
        return result;
    }

private:
    [[nodiscard]] const graph::ResolvedNode* resolved_node(std::size_t index) const {
        const bool is_known = resolved_ != nullptr && !resolved_->nodes[index].is_opaque;
        return is_known ? &resolved_->nodes[index] : nullptr;
    }

    DraftNode outline_node(std::size_t index) {
        const Node& source = graph_.nodes[index];
        const graph::NodeDefinition* const definition =
            definition_of(*read_.node_json[index], graph_.custom_nodes.get());
        DraftNode node{.name = source.name,
                       .type = definition != nullptr ? std::string(definition->name) : source.type,
                       .kind = definition,
                       .position = source.position,
                       .is_bypassed = source.is_bypassed};
        const auto call = read_.calls.find(source.name);
        if (call != read_.calls.end()) {
            node.function = call->second->id;
        }
        if (definition != nullptr) {
            node.is_used = definition->writes_voxels || definition->form == NodeForm::execution ||
                           definition->form == NodeForm::function_output;
        }
        const graph::ResolvedNode* const resolved = resolved_node(index);
        if (resolved != nullptr) {
            add_inputs(node, *resolved, call != read_.calls.end() ? call->second : nullptr);
            add_outputs(node, *resolved);
            return node;
        }
        for (std::size_t pin = 0; definition != nullptr && pin < definition->inputs.size(); ++pin) {
            node.inputs.push_back({definition->inputs[pin]});
        }
        node.outputs.push_back({"out", PinType::any});
        return node;
    }

    static void add_inputs(DraftNode& node, const graph::ResolvedNode& resolved,
                           const ReadGraph* function) {
        // A function in a file of its own has the names of blocks as parameters, to no purpose
        // here.
        const std::size_t constants =
            function != nullptr && function->json != nullptr
                ? function->graph->parameters.size() - function->declared_parameters
                : 0;
        for (std::size_t i = 0; i + constants < resolved.inputs.size(); ++i) {
            PinInfo& pin = node.inputs.emplace_back(DraftInput{resolved.inputs[i]}).pin;
            if (i < resolved.definition->inputs.size()) {
                continue;
            }
            if (function != nullptr) {
                explain_call_pin(pin, *function->graph);
            } else {
                pin.description = "A variable of the formula.";
                pin.usual = unknown_range;
            }
        }
    }

    void add_outputs(DraftNode& node, const graph::ResolvedNode& resolved) const {
        node.outputs.assign(resolved.outputs.begin(), resolved.outputs.end());
        for (std::uint32_t i = 0; i < node.outputs.size(); ++i) {
            const auto known = values_.find({resolved.node, i});
            if (known == values_.end()) {
                continue;
            }
            // An open pin gives a constant while nothing is linked to its node, and stays open.
            PinType& type = node.outputs[i].type;
            if (!known->second->is_constant) {
                type = type == PinType::any ? known->second->type : type;
            } else if (type == PinType::number) {
                type = PinType::constant;
            }
        }
    }

    DraftInput& input_for(std::size_t index, const std::string& key) {
        std::vector<DraftInput>& inputs = nodes_[index].inputs;
        std::vector<std::string> names;
        names.reserve(inputs.size());
        for (const DraftInput& input : inputs) {
            names.push_back(input.pin.name);
        }
        if (const std::optional<std::size_t> found = find_key(names, key)) {
            return inputs[*found];
        }
        return inputs.emplace_back(
            DraftInput{.pin = {key, PinType::any}, .is_unknown = resolved_node(index) != nullptr});
    }

    void add_values(std::size_t index) {
        const Json& json = *read_.node_json[index];
        if (json.as<JsonObject>() == nullptr) {
            return;
        }
        for (const auto& [key, value] : *json.as<JsonObject>()) {
            if (&value != json.find("type")) {
                input_for(index, key).value = graph::format_json_line(value);
            }
        }
        for (const LinkText& link :
             links_of(json, graph_.custom_nodes.get(), read_.function_of(nodes_[index].name))) {
            DraftInput& input = input_for(index, link.key);
            if (link.is_implied) {
                input.value = graph::format_json_line({link.name});
            }
            const graph::Source source =
                read_.links->find_name(link.name).value_or(graph::Source{});
            if (source.kind == graph::Source::Kind::link) {
                input.link = output_for(source.index, link.output);
                feeders_[index].push_back(source.index);
            } else if (source.kind == graph::Source::Kind::parameter) {
                DraftParameter& parameter = parameters_[source.index];
                parameter.is_whole = parameter.is_whole || input.pin.type == PinType::integer;
                if (!parameter.usual && input.pin.usual != unknown_range) {
                    parameter.usual = input.pin.usual;
                }
            }
        }
    }

    /// A node whose pins are hidden by a fault gets the outputs that links ask of it.
    std::optional<PinName> output_for(std::size_t index, const std::string& output) {
        DraftNode& node = nodes_[index];
        if (output.empty() && !node.outputs.empty()) {
            return PinName{node.name, node.outputs.front().name};
        }
        if (const Result<std::uint32_t> found = graph::find_pin(node.outputs, output)) {
            return PinName{node.name, node.outputs[*found].name};
        }
        if (resolved_node(index) != nullptr) {
            return std::nullopt;
        }
        node.outputs.push_back({output, PinType::any});
        return PinName{node.name, output};
    }

    void mark_used() {
        std::vector<std::size_t> waiting;
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            if (nodes_[i].is_used) {
                waiting.push_back(i);
            }
        }
        while (!waiting.empty()) {
            const std::size_t node = waiting.back();
            waiting.pop_back();
            for (const std::size_t feeder : feeders_[node]) {
                if (!std::exchange(nodes_[feeder].is_used, true)) {
                    waiting.push_back(feeder);
                }
            }
        }
    }

    const ReadGraph& read_;
    const Graph& graph_;
    const graph::ResolvedGraph* resolved_;
    const KnownValues& values_;
    std::vector<DraftNode> nodes_;            ///< One for each of the graph's.
    std::vector<DraftParameter> parameters_;  ///< The same.
    std::vector<std::vector<std::size_t>> feeders_;
};

Result<DraftFrame> read_frame(const Json& json) {
    DraftFrame frame;
    KARST_TRY(json.check_keys({"text", "position", "size", "color"}));
    KARST_TRY(json.read("text", frame.text));
    KARST_TRY(json.read("color", frame.color));
    for (const auto& [key, pair] :
         {std::pair("position", &frame.position), {"size", &frame.size}}) {
        const Json* const given = json.find(key);
        const std::optional<glm::dvec2> read =
            given != nullptr ? graph::read_pair(*given) : std::nullopt;
        if (!read) {
            return fail(quote(key), " is missing or malformed; write two numbers, as in [0, 200]");
        }
        *pair = *read;
    }
    return frame;
}

}  // namespace

DraftGraph outline_graph(const ReadGraph& read, const graph::ResolvedGraph* resolved,
                         const KnownValues& values) {
    return Outliner(read, resolved, values).outline();
}

Result<std::vector<DraftFrame>> read_frames(const Json& body) {
    std::vector<DraftFrame> frames;
    const Json* const layout = body.find("layout");
    const Json* const listed = layout != nullptr ? layout->find("frames") : nullptr;
    if (listed == nullptr) {
        return frames;
    }
    if (listed->as<JsonArray>() == nullptr) {
        return fail("\"frames\" is ", listed->describe(), "; write a list");
    }
    for (const Json& json : *listed->as<JsonArray>()) {
        KARST_ASSIGN(DraftFrame frame,
                     within(concat("frame ", frames.size() + 1), read_frame(json)));
        frames.push_back(std::move(frame));
    }
    return frames;
}

}  // namespace karst::editor
