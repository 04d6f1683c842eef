#include "graph/src/document/library_json.hpp"

#include <algorithm>

namespace karst::graph {
namespace {

Json text(std::string_view value) {
    return {std::string(value)};
}

Json texts(std::span<const std::string_view> values) {
    JsonArray array;
    std::transform(values.begin(), values.end(), std::back_inserter(array), text);
    return {std::move(array)};
}

Json describe_pins(std::span<const PinInfo> pins) {
    JsonArray array;
    for (const PinInfo& pin : pins) {
        array.push_back({describe_pin(pin)});
    }
    return {std::move(array)};
}

}  // namespace

Json default_of(const PinInfo& pin) {
    const auto* const value = pin.fallback ? &pin.fallback->value : nullptr;
    if (const auto* const number = std::get_if<double>(value)) {
        return {shortest(static_cast<float>(*number))};
    }
    if (const auto* const name = std::get_if<std::string>(value)) {
        return text(*name);
    }
    if (const auto* const vector = std::get_if<Vec3d>(value)) {
        return to_json(*vector);
    }
    if (const auto* const numbers = std::get_if<std::vector<double>>(value)) {
        JsonArray list;
        for (const double number : *numbers) {
            list.push_back({shortest(static_cast<float>(number))});
        }
        return {std::move(list)};
    }
    return {};
}

JsonObject describe_pin(const PinInfo& pin) {
    JsonObject object{{"name", text(pin.name)}, {"type", text(to_string(pin.type))}};
    if (Json fallback = default_of(pin); fallback.as<JsonNull>() == nullptr) {
        object.push_back({"default", std::move(fallback)});
    }
    if (!pin.choices.empty()) {
        object.push_back({"choices", texts(pin.choices)});
    }
    object.push_back({"description", text(pin.description)});
    if (pin.usual) {
        const JsonArray ends{{shortest(pin.usual->min)}, {shortest(pin.usual->max)}};
        object.push_back({"usual", {ends}});
    }
    if (pin.is_advanced) {
        object.push_back({"advanced", {true}});
    }
    return object;
}

JsonObject describe_node(const NodeInfo& node) {
    return {{"name", text(node.name)},
            {"group", text(node.group)},
            {"description", text(node.description)},
            {"inputs", describe_pins(node.inputs)},
            {"outputs", describe_pins(node.outputs)}};
}

}  // namespace karst::graph
