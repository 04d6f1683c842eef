#include "graph/src/inspect/dot.hpp"

#include <map>

#include "core/src/fail.hpp"

namespace karst::graph {
namespace {

/// Graphviz reads backslashes and character entities inside a quoted label.
std::string dot_escaped(std::string_view text) {
    std::string safe;
    for (const char letter : text) {
        if (letter == '"' || letter == '\\') {
            safe += concat('\\', letter);
        } else if (letter == '&') {
            safe += "&amp;";
        } else {
            safe += static_cast<unsigned char>(letter) < 0x20 ? ' ' : letter;
        }
    }
    return safe;
}

std::string literal_lines(const ResolvedNode& node) {
    std::string lines;
    for (const NodeInput& input : node.node->inputs) {
        const Source::Kind kind = node.sources[*find_pin(node.inputs, input.pin)].kind;
        const auto* const text = std::get_if<std::string>(&input.argument.value);
        if (const auto* const number = std::get_if<double>(&input.argument.value)) {
            lines += concat("\\n", dot_escaped(input.pin), " = ", *number);
        } else if (text != nullptr && kind != Source::Kind::link) {
            lines += concat("\\n", dot_escaped(input.pin), " = ", dot_escaped(*text));
        }
    }
    return lines;
}

std::string node_statement(const ResolvedNode& node, std::size_t index,
                           std::span<const PinRange* const> pins) {
    std::string label =
        concat(dot_escaped(node.node->name), " (", node.definition->name, ')', literal_lines(node));
    bool idle = !pins.empty();
    for (const PinRange* const pin : pins) {
        label += concat("\\n", dot_escaped(pin->probe->pin), " [", pin->range.min, ", ",
                        pin->range.max, ']');
        idle = idle && (pin->state == PinState::skipped || pin->state == PinState::unused);
    }
    return concat("  n", index, " [label=\"", label, '"',
                  idle ? ", color=grey, fontcolor=grey" : "", "];\n");
}

}  // namespace

Result<std::string> to_dot(const Graph& graph, std::span<const PinRange> ranges) {
    KARST_ASSIGN(const auto resolved, resolve(graph));
    std::map<std::string_view, std::vector<const PinRange*>> by_node;
    for (const PinRange& pin : ranges) {
        by_node[pin.probe->node].push_back(&pin);
    }
    std::string dot = "digraph karst {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n";
    for (std::size_t index = 0; index < resolved->nodes.size(); ++index) {
        const ResolvedNode& node = resolved->nodes[index];
        dot += node_statement(node, index, by_node[node.node->name]);
        for (std::size_t pin = 0; pin < node.sources.size(); ++pin) {
            const Source& source = node.sources[pin];
            if (source.kind != Source::Kind::link) {
                continue;
            }
            const std::span<const PinInfo> outputs = resolved->nodes[source.index].outputs;
            const std::string from = outputs.size() > 1 ? outputs[source.pin].name + " to " : "";
            dot += concat("  n", source.index, " -> n", index, " [label=\"",
                          dot_escaped(from + node.inputs[pin].name), "\"];\n");
        }
    }
    return dot + "}\n";
}

}  // namespace karst::graph
