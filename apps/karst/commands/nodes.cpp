#include <iomanip>
#include <iostream>

#include "commands/commands.hpp"
#include "core/src/text.hpp"
#include "graph/src/document/json.hpp"
#include "karst/graph/node_library.hpp"

namespace karst::cli {
namespace {

using graph::Json;
using graph::JsonArray;
using graph::JsonObject;

Json text(std::string_view value) {
    return {std::string(value)};
}

Json texts(std::span<const std::string_view> values) {
    JsonArray array;
    std::transform(values.begin(), values.end(), std::back_inserter(array), text);
    return {std::move(array)};
}

/// Null if the pin has no default that JSON can say in a few words.
Json default_of(const PinInfo& pin) {
    const auto* const value = pin.fallback ? &pin.fallback->value : nullptr;
    if (const auto* const number = std::get_if<double>(value)) {
        return {graph::shortest(static_cast<float>(*number))};
    }
    if (const auto* const name = std::get_if<std::string>(value)) {
        return text(*name);
    }
    if (const auto* const vector = std::get_if<Vec3d>(value)) {
        return graph::to_json(*vector);
    }
    if (const auto* const numbers = std::get_if<std::vector<double>>(value)) {
        JsonArray list;
        for (const double number : *numbers) {
            list.push_back({graph::shortest(static_cast<float>(number))});
        }
        return {std::move(list)};
    }
    return {};
}

Json pins_as_json(std::span<const PinInfo> pins) {
    JsonArray array;
    for (const PinInfo& pin : pins) {
        JsonObject object{{"name", text(pin.name)}, {"type", text(to_string(pin.type))}};
        if (Json fallback = default_of(pin); fallback.as<graph::JsonNull>() == nullptr) {
            object.push_back({"default", std::move(fallback)});
        }
        if (!pin.choices.empty()) {
            object.push_back({"choices", texts(pin.choices)});
        }
        array.push_back({std::move(object)});
    }
    return {std::move(array)};
}

/// An alias has an entry of its own, so that every name that a graph may use is listed.
void print_json() {
    JsonArray array;
    for (const NodeInfo* const node : node_library()) {
        JsonObject object{{"name", text(node->name)},
                          {"group", text(node->group)},
                          {"description", text(node->description)},
                          {"inputs", pins_as_json(node->inputs)},
                          {"outputs", pins_as_json(node->outputs)}};
        array.push_back({object});
        object.push_back({"alias_of", text(node->name)});
        for (const std::string_view alias : node->aliases) {
            object.front().value = text(alias);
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
    const Json fallback = default_of(pin);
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
        std::cout << "\n| Pin | Takes | Default |\n|---|---|---|\n";
    }
    for (const PinInfo& pin : node.inputs) {
        const std::string takes =
            pin.choices.empty() ? concat(to_string(pin.type)) : code_list(pin.choices);
        std::cout << "| `" << pin.name << "` | " << takes << " | " << default_text(pin) << " |\n";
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
