// Each of the graph's nodes becomes one of WorldGraph's. Its slots take only links, so a number, a
// parameter or a coordinate on a pin becomes a node too. The OutputType node becomes the key
// "output", which WorldGraph passes over: its host names the output node.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/src/fail.hpp"
#include "formats/src/blocks/world_graph_kinds.hpp"
#include "graph/src/compile/compiler.hpp"
#include "graph/src/document/graph_errors.hpp"
#include "graph/src/document/json.hpp"
#include "karst/formats/world_graph_json.hpp"
#include "karst/generators/pass_generator.hpp"

namespace karst {
namespace formats {
namespace {

class WorldGraphWriter {
public:
    WorldGraphWriter(const graph::ResolvedGraph& graph, ParameterValues parameters)
        : graph_(graph), parameters_(std::move(parameters)) {}

    Result<std::string> write() {
        const auto output = std::find_if(graph_.nodes.begin(), graph_.nodes.end(), is_output);
        if (output == graph_.nodes.end()) {
            return fail("it has no output; add an OutputType node");
        }
        // WorldGraph truncates its output, so a Truncate node just before it is not needed.
        graph::Source result = output->sources.front();
        if (result.kind == graph::Source::Kind::link) {
            const graph::ResolvedNode& last = graph_.nodes[result.index];
            if (last.definition->name == "Truncate" && !last.node->is_bypassed) {
                truncation_ = &last;
                result = last.sources.front();
            }
        }
        give_ids();
        for (const auto& [index, id] : ids_) {
            const graph::ResolvedNode& node = graph_.nodes[index];
            KARST_TRY(within(graph::place_of(*node.node), add_own(node, id)));
        }
        KARST_ASSIGN(Id id, within(graph::place_of(*output->node), id_of(result)));
        if (truncation_ == nullptr && !is_whole(id)) {
            id = add_rounding(id);
        }
        return text_with(id);
    }

private:
    using Id = std::uint32_t;

    struct Entry {
        std::string_view type;
        std::vector<Id> slots{};
        std::map<std::string_view, double> fields{};
        std::optional<glm::dvec2> position{};
    };

    static bool is_output(const graph::ResolvedNode& node) {
        return node.definition->name == "OutputType" && !node.node->is_bypassed;
    }

    /// A node whose name is an id keeps it, as those do that came from WorldGraph.
    void give_ids() {
        std::vector<graph::NodeIndex> others;
        for (graph::NodeIndex index = 0; index < graph_.nodes.size(); ++index) {
            const graph::ResolvedNode& node = graph_.nodes[index];
            if (is_output(node) || &node == truncation_) {
                continue;
            }
            const double number = parse_number(node.node->name).value_or(0);
            if (number >= 1 && number < 1e9 && concat(static_cast<Id>(number)) == node.node->name) {
                ids_[index] = static_cast<Id>(number);
                next_id_ = std::max(next_id_, ids_[index] + 1);
            } else {
                others.push_back(index);
            }
        }
        for (const graph::NodeIndex index : others) {
            ids_[index] = next_id_++;
        }
    }

    Id add(Entry entry) {
        entries_[next_id_] = std::move(entry);
        return next_id_++;
    }

    Id add_constant(double value) { return add({"Constant", {}, {{"value", value}}}); }

    static const graph::Source& source_of(const graph::ResolvedNode& node, std::string_view pin) {
        const auto found = std::find_if(node.inputs.begin(), node.inputs.end(),
                                        [&](const PinInfo& input) { return input.name == pin; });
        return node.sources[found - node.inputs.begin()];
    }

    /// Of a number, a parameter, or a Constant node.
    [[nodiscard]] Result<double> number_of(graph::Source source) const {
        using Kind = graph::Source::Kind;
        while (source.kind == Kind::link &&
               graph_.nodes[source.index].definition->name == "Constant") {
            source = graph_.nodes[source.index].sources.front();
        }
        if (source.kind == Kind::literal && std::holds_alternative<double>(source.literal->value)) {
            return std::get<double>(source.literal->value);
        }
        if (source.kind == Kind::parameter) {
            const Parameter& parameter = graph_.graph->parameters[source.index];
            const auto given = parameters_.find(parameter.name);
            if (parameter.type == PinType::number) {
                return given != parameters_.end() ? given->second : parameter.value;
            }
        }
        return fail("WorldGraph can only store a single number here; give it one");
    }

    Result<Id> id_of(const graph::Source& source) {
        if (source.kind == graph::Source::Kind::link) {
            if (!ids_.contains(source.index)) {
                return fail("it reads ", graph::place_of(*graph_.nodes[source.index].node),
                            ", which WorldGraph has only as its output; link it to another");
            }
            return ids_.at(source.index);
        }
        if (source.kind == graph::Source::Kind::position && source.index < 3) {
            // Tiles lie in the plane where z is 0.
            return source.index == 2 ? add_constant(0)
                                     : add({source.index == 0 ? "PositionX" : "PositionY"});
        }
        return number_of(source).map([&](double value) { return add_constant(value); });
    }

    /// Tiles have no z, except that a range that is empty along it counts nothing.
    [[nodiscard]] Result<bool> is_empty_range(const graph::ResolvedNode& node) const {
        if (node.definition->name != "QueryRange") {
            return false;
        }
        KARST_ASSIGN(const double low, within("\"min_z\"", number_of(source_of(node, "min_z"))));
        KARST_ASSIGN(const double high, within("\"max_z\"", number_of(source_of(node, "max_z"))));
        return high < low;
    }

    Result<> add_own(const graph::ResolvedNode& node, Id id) {
        const auto kind = std::find_if(kinds_.begin(), kinds_.end(), [&](const auto& known) {
            return known.type == node.definition->name;
        });
        if (node.node->is_bypassed) {
            return fail("WorldGraph cannot bypass a node; remove it, or switch it on");
        }
        if (kind == kinds_.end()) {
            return fail("WorldGraph has no such node; use only those that docs/passes.md lists");
        }
        Entry entry{.type = kind->name, .position = node.node->position};
        KARST_ASSIGN(const bool is_empty, is_empty_range(node));
        if (is_empty) {
            entries_[id] = {"Constant", {}, {{"value", 0}}, entry.position};
            return {};
        }
        for (const std::string_view pin : kind->slots) {
            KARST_ASSIGN(const Id input, within(quote(pin), id_of(source_of(node, pin))));
            entry.slots.push_back(input);
        }
        for (const WorldGraphKind::Field& field : kind->fields) {
            KARST_ASSIGN(entry.fields[field.key],
                         within(quote(field.pin), number_of(source_of(node, field.pin))));
        }
        entries_[id] = std::move(entry);
        return {};
    }

    /// Whether a node is sure to give only whole numbers.
    [[nodiscard]] bool is_whole(Id root) const {
        const std::set<std::string_view> fractional{"Divide", "Sin", "Cos"};
        const std::set<std::string_view> closed{"Add", "Subtract", "Multiply", "Modulo", "Branch"};
        std::set<Id> seen;
        for (std::vector<Id> open{root}; !open.empty();) {
            const Entry& entry = entries_.at(open.back());
            const bool is_new = seen.insert(open.back()).second;
            open.pop_back();
            const double value = entry.type == "Constant" ? entry.fields.at("value") : 0;
            if (fractional.contains(entry.type) || value != std::floor(value)) {
                return false;
            }
            if (is_new && closed.contains(entry.type)) {
                const int conditions = entry.type == "Branch" ? 1 : 0;
                open.insert(open.end(), entry.slots.begin() + conditions, entry.slots.end());
            }
        }
        return true;
    }

    /// OutputType takes the floor of its value plus a half, unless that is whole already.
    Id add_rounding(Id value) {
        const Id one = add_constant(1);
        const Id raised = add({"Add", {value, add_constant(0.5)}});
        const Id fraction = add({"Modulo", {raised, one}});
        const Id truncated = add({"Subtract", {raised, fraction}});
        const Id is_negative = add({"Less", {fraction, add_constant(0)}});
        const Id rounded = add({"Subtract", {truncated, is_negative}});
        return add({"Branch", {add({"Modulo", {value, one}}), rounded, value}});
    }

    [[nodiscard]] std::string text_with(Id output) const {
        const auto number = [](auto value) { return graph::Json{static_cast<double>(value)}; };
        graph::JsonArray nodes;
        graph::JsonArray connections;
        for (const auto& [id, entry] : entries_) {
            graph::JsonObject node{{"id", number(id)}, {"type", {std::string(entry.type)}}};
            for (const auto& [key, value] : entry.fields) {
                node.push_back({std::string(key), number(value)});
            }
            if (entry.position) {
                node.push_back({"x", number(entry.position->x)});
                node.push_back({"y", number(entry.position->y)});
            }
            nodes.push_back({std::move(node)});
            for (std::size_t slot = 0; slot < entry.slots.size(); ++slot) {
                connections.push_back({graph::JsonObject{{"from", number(entry.slots[slot])},
                                                         {"to", number(id)},
                                                         {"slot", number(slot)}}});
            }
        }
        return graph::format_json({graph::JsonObject{{"nextId", number(next_id_)},
                                                     {"output", number(output)},
                                                     {"nodes", {std::move(nodes)}},
                                                     {"connections", {std::move(connections)}}}});
    }

    const graph::ResolvedGraph& graph_;
    ParameterValues parameters_;
    std::vector<WorldGraphKind> kinds_ = world_graph_kinds();
    const graph::ResolvedNode* truncation_ = nullptr;
    std::map<graph::NodeIndex, Id> ids_;
    std::map<Id, Entry> entries_;
    Id next_id_ = 1;
};

Result<std::string> write_world_graph(const graph::ResolvedGraph& graph,
                                      const ParameterValues& parameters) {
    if (graph.precision == Precision::doubles) {
        return fail("WorldGraph computes in floats; take out \"precision\": \"double\"");
    }
    KARST_ASSIGN(ParameterValues values, graph::check_parameters(graph, parameters));
    return WorldGraphWriter(graph, std::move(values)).write();
}

}  // namespace
}  // namespace formats

Result<std::string> to_world_graph_json(const Graph& graph, const ParameterValues& parameters) {
    return public_call([&]() -> Result<std::string> {
        KARST_TRY(TileGenerator::create({graph}, parameters));  // It must be a sound tile graph.
        KARST_ASSIGN(const auto resolved, graph::resolve(graph));
        return within(graph.name, formats::write_world_graph(*resolved, parameters));
    });
}

}  // namespace karst
