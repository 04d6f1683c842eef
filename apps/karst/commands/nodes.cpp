#include <iomanip>
#include <iostream>

#include "commands/commands.hpp"
#include "core/src/text.hpp"
#include "graph/src/document/library_json.hpp"
#include "karst/graph/node_library.hpp"

namespace karst::cli {
namespace {

using graph::Json;
using graph::JsonArray;
using graph::JsonObject;

/// An alias has an entry of its own, so that every name that a graph may use is listed.
void print_json() {
    JsonArray array;
    for (const NodeInfo* const node : node_library()) {
        JsonObject object = graph::describe_node(*node);
        array.push_back({object});
        object.push_back({"alias_of", {std::string(node->name)}});
        for (const std::string_view alias : node->aliases) {
            object.front().value = {std::string(alias)};
            array.push_back({object});
        }
    }
    std::cout << graph::format_json({std::move(array)});
}

std::string code_list(std::span<const std::string_view> names) {
    std::string list;
    for (const std::string_view name : names) {
        list += concat(list.empty() ? "`" : ", `", name, '`');
    }
    return list;
}

std::string default_text(const PinInfo& pin) {
    const Json fallback = graph::default_of(pin);
    if (fallback.as<graph::JsonNull>() != nullptr) {
        return pin.fallback ? "none" : "required";
    }
    return concat('`', graph::format_json_line(fallback), '`');
}

void print_markdown(const NodeInfo& node) {
    std::cout << "\n### " << node.name << "\n\n" << node.description << '\n';
    if (!node.aliases.empty()) {
        std::cout << "Also called " << code_list(node.aliases) << ".\n";
    }
    if (!node.outputs.empty()) {
        std::cout << "Gives " << code_list(names_of(node.outputs)) << ".\n";
    }
    if (!node.inputs.empty()) {
        std::cout << "\n| Pin | Takes | Default | Meaning |\n|---|---|---|---|\n";
    }
    for (const PinInfo& pin : node.inputs) {
        const std::string takes =
            pin.choices.empty() ? concat(to_string(pin.type)) : code_list(pin.choices);
        std::cout << "| `" << pin.name << "` | " << takes << " | " << default_text(pin) << " | "
                  << pin.description << " |\n";
    }
}

}  // namespace

Result<> run(const NodesOptions& options) {
    if (options.json) {
        print_json();
        return {};
    }
    if (options.markdown) {
        std::cout << "# Nodes\n\nWritten by `karst nodes --markdown > docs/nodes.md`. "
                     "[Writing graphs](graphs.md) explains pins and their types.\n";
    }
    std::string_view group;
    for (const NodeInfo* const node : node_library()) {
        if (node->group != group) {
            std::cout << (options.markdown ? "\n## "
                          : group.empty()  ? ""
                                           : "\n")
                      << node->group << '\n';
            group = node->group;
        }
        if (options.markdown) {
            print_markdown(*node);
        } else {
            std::cout << "  " << std::left << std::setw(30) << node->name << node->description
                      << '\n';
        }
    }
    return {};
}

}  // namespace karst::cli
