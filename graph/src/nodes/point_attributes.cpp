#include "graph/src/nodes/point_attributes.hpp"

#include <algorithm>

#include "core/src/text.hpp"
#include "graph/src/nodes/collected.hpp"

namespace karst::graph {
namespace {

constexpr std::string_view point_datum = "point";

constexpr std::array built_in_attributes{position_attribute,
                                         normal_attribute,
                                         rotation_attribute,
                                         scale_attribute,
                                         seed_attribute,
                                         Attribute{"data", slot::data, PinType::color},
                                         Attribute{"width", slot::width}};

}  // namespace

Query at_points(NodeContext& node) {
    return node.query().at(node.world_position()).with(point_datum, 1);
}

Attribute find_attribute(NodeContext& node, const std::string& name) {
    for (const Attribute& known : built_in_attributes) {
        if (same_name(known.name, name)) {
            return known;
        }
    }
    std::vector<std::string>& names = node.collected().attribute_names;
    const auto index = static_cast<std::size_t>(
        std::find(names.begin(), names.end(), lower_case(name)) - names.begin());
    if (index >= slot::named_count) {
        node.fail(concat("points can have ", slot::named_count,
                         " attributes with names of their own; reuse one"));
        return seed_attribute;
    }
    names.resize(std::max(names.size(), index + 1), lower_case(name));
    return {"", slot::named + index};
}

Value read_attribute(NodeContext& node, const Attribute& attribute, std::size_t first) {
    if (!node.query().data.contains(point_datum)) {
        return node.fail(
            "it needs a point; feed it to a node such as DensityFilter or SetPointAttribute");
    }
    return point_attribute(node, attribute, first);
}

Value point_attribute(NodeContext& node, const Attribute& attribute, std::size_t first) {
    std::vector<Scalar> parts(part_count(attribute.type));
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const Scalar stored = stored_attribute(node, first + attribute.slot + i);
        parts[i] = origin_of(node, attribute, i) + stored;
    }
    return {attribute.type, std::move(parts)};
}

Scalar stored_attribute(NodeContext& node, std::size_t place) {
    Native native;
    native.values = [place](const OperandArrays& /*position*/, std::span<float> out,
                            const RunContext& context) {
        const std::size_t first = place * context.slot_stride;
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i] =
                context.attributes != nullptr ? context.attributes[first + i * context.stride] : 0;
        }
    };
    native.range = [place](const OperandRanges& /*position*/, const RunContext& context) {
        return context.attribute_ranges != nullptr ? context.attribute_ranges[place] : Interval{};
    };
    return node.emit_native(concat("attribute ", place), node.world_position(), std::move(native));
}

Scalar origin_of(NodeContext& node, const Attribute& attribute, std::size_t part) {
    const bool is_relative =
        attribute.slot == slot::position && node.precision() == Precision::doubles;
    return is_relative ? stored_attribute(node, slot::origin + part) : 0;
}

}  // namespace karst::graph
