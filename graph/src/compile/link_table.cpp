#include "graph/src/compile/link_table.hpp"

#include "core/src/fail.hpp"
#include "graph/src/document/graph_errors.hpp"

namespace karst::graph {

std::optional<Source> find_axis(std::string_view name) {
    if (same_name(name, "position")) {
        return Source{.kind = Source::Kind::position, .index = 3};
    }
    const std::size_t axis = std::string_view("xyzXYZ").find(name);
    if (name.size() != 1 || axis == std::string_view::npos) {
        return std::nullopt;
    }
    return Source{.kind = Source::Kind::position, .index = static_cast<std::uint32_t>(axis % 3)};
}

Result<LinkTable> LinkTable::create(const Graph& graph, Faults* faults) {
    LinkTable table;
    for (std::uint32_t i = 0; i < graph.parameters.size(); ++i) {
        const Parameter& parameter = graph.parameters[i];
        KARST_TRY(report(
            faults, graph, parameter,
            table.add(parameter.name,
                      {.kind = Source::Kind::parameter, .index = i, .type = parameter.type})));
    }
    for (NodeIndex i = 0; i < graph.nodes.size(); ++i) {
        const Node& node = graph.nodes[i];
        KARST_TRY(report(faults, graph, node, "",
                         table.add(node.name, {.kind = Source::Kind::link, .index = i})));
    }
    return table;
}

Result<> LinkTable::add(const std::string& name, Source source) {
    if (name.empty() || name.find_first_of("./") != std::string::npos) {
        return fail("a name cannot be empty or hold \".\" or \"/\"; rename it");
    }
    if (!exact_.emplace(name, source).second) {
        return fail("another node or parameter has this name; rename one of them");
    }
    if (const auto [entry, is_new] = lowered_.emplace(lower_case(name), source); !is_new) {
        entry->second = {};
    }
    names_.emplace_back(name);
    return {};
}

Result<Source> LinkTable::find_name(std::string_view name) const {
    if (const auto exact = exact_.find(name); exact != exact_.end()) {
        return exact->second;
    }
    if (const std::optional<Source> axis = find_axis(name)) {
        return *axis;
    }
    const auto loose = lowered_.find(lower_case(name));
    if (loose != lowered_.end() && loose->second.kind != Source::Kind::missing) {
        return loose->second;
    }
    if (parse_number(name)) {
        return fail("no node is called ", quote(name), "; write a number without quotes");
    }
    return fail("no node or parameter is called ", quote(name), "; ", suggest(name, names_));
}

Result<Source> LinkTable::find(std::string_view link, std::span<const ResolvedNode> nodes) const {
    const std::size_t dot = link.find('.');
    KARST_ASSIGN(Source source, find_name(link.substr(0, dot)));
    if (source.kind != Source::Kind::link) {
        if (dot != std::string_view::npos) {
            return fail(quote(link.substr(0, dot)),
                        source.type == PinType::number ? " is a plain number" : " is one value",
                        "; remove the \".\" part");
        }
        return source;
    }
    const ResolvedNode& target = nodes[source.index];
    if (target.outputs.empty()) {
        return fail(place_of(*target.node), " has no output; link to what feeds it instead");
    }
    if (dot != std::string_view::npos && !target.is_opaque) {
        KARST_ASSIGN(source.pin, within("the outputs of " + place_of(*target.node),
                                        find_pin(target.outputs, link.substr(dot + 1))));
    }
    return source;
}

}  // namespace karst::graph
