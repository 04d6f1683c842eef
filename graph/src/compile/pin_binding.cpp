#include "graph/src/compile/pin_binding.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/fail.hpp"
#include "graph/src/nodes/value.hpp"

namespace karst::graph {
namespace {

Result<> check_type(PinType wanted, PinType given) {
    const bool fits =
        takes_links(wanted) ? takes_links(given) && converts(given, wanted) : given == wanted;
    if (fits || (given == PinType::text && wanted == PinType::choice)) {
        return {};
    }
    return fail(describe_mismatch(given, wanted));
}

Result<> check_value(double number) {
    if (!(std::abs(number) <= static_cast<double>(std::numeric_limits<float>::max()))) {
        return fail("it is ", number, "; use a finite number within 3e38");
    }
    return {};
}

Result<> check_value(const Vec3d& vector) {
    KARST_TRY(check_value(vector.x));
    KARST_TRY(check_value(vector.y));
    return check_value(vector.z);
}

Result<> check_value(const std::vector<double>& numbers) {
    for (const double number : numbers) {
        KARST_TRY(check_value(number));
    }
    return {};
}

Result<> check_value(const std::string& /*text*/) {
    return {};
}

template <class Resource>
Result<> check_value(const std::shared_ptr<Resource>& resource) {
    return resource != nullptr ? Result<>{} : fail("it is a null pointer; give it a resource");
}

Result<Source> bind_choice(const PinInfo& pin, const Argument& argument) {
    const auto* const name = std::get_if<std::string>(&argument.value);
    for (std::uint32_t i = 0; name != nullptr && i < pin.choices.size(); ++i) {
        if (same_name(*name, pin.choices[i])) {
            return Source{.kind = Source::Kind::choice, .index = i};
        }
    }
    if (name == nullptr) {
        return fail("type mismatch: it takes a name in quotes; ", suggest("", pin.choices));
    }
    return fail("unknown choice ", quote(*name), "; ", suggest(*name, pin.choices));
}

Result<Source> bind_link(const PinInfo& pin, std::string_view link, const LinkTable& links,
                         std::span<const ResolvedNode> nodes) {
    KARST_ASSIGN(const Source source, links.find(link, nodes));
    if (source.kind == Source::Kind::link) {
        KARST_TRY(check_type(pin.type, nodes[source.index].outputs[source.pin].type));
    }
    if (source.kind != Source::Kind::link) {
        const bool is_whole_position = source.kind == Source::Kind::position && source.index == 3;
        KARST_TRY(check_type(pin.type, is_whole_position ? PinType::vector : source.type));
    }
    return source;
}

Result<Source> bind_literal(const PinInfo& pin, const Argument& argument) {
    if (pin.type == PinType::choice) {
        return bind_choice(pin, argument);
    }
    KARST_TRY(check_literal(pin, argument));
    return Source{.kind = Source::Kind::literal, .literal = &argument};
}

const std::string* as_link(const PinInfo& pin, const Argument& argument) {
    const bool is_link = takes_links(pin.type) || is_asset(pin.type);
    return is_link ? std::get_if<std::string>(&argument.value) : nullptr;
}

}  // namespace

PinType type_of(const Argument& argument, PinType wanted) {
    constexpr std::array by_alternative{PinType::number, PinType::text,  PinType::vector,
                                        PinType::curve,  PinType::image, PinType::function,
                                        PinType::any,    PinType::mesh};
    const auto* const list = std::get_if<std::vector<double>>(&argument.value);
    if (list == nullptr) {
        return by_alternative[argument.value.index()];
    }
    if (argument.columns > 0) {
        return PinType::table;
    }
    for (const PinType type :
         {wanted, PinType::vector2, PinType::vector, PinType::color, PinType::box}) {
        if (part_count(type) == list->size() && list->size() > 1) {
            return type;
        }
    }
    return PinType::transform;
}

Result<> check_fallback(const PinInfo& pin) {
    const std::string* const axis = pin.fallback ? as_link(pin, *pin.fallback) : nullptr;
    if (axis != nullptr && !find_axis(*axis)) {
        return fail("its fallback is ", quote(*axis),
                    "; use a number, or \"x\", \"y\", \"z\" or \"position\"");
    }
    return pin.fallback && axis == nullptr ? check_literal(pin, *pin.fallback) : Result<>();
}

Result<> check_literal(const PinInfo& pin, const Argument& argument) {
    const auto* const list = std::get_if<std::vector<double>>(&argument.value);
    if (list != nullptr && argument.columns > 0 && list->size() % argument.columns != 0) {
        return fail("its ", list->size(), " numbers do not make rows of ", argument.columns,
                    "; complete the last row");
    }
    if (list != nullptr && argument.columns == 0 &&
        part_count(type_of(argument, pin.type)) != list->size()) {
        return fail("it is a list of ", list->size(),
                    " numbers; write 2 or 3 for a vector, 4 for a colour or a rotation, ",
                    "6 for a box, or 10 for a transform");
    }
    KARST_TRY(check_type(pin.type, type_of(argument, pin.type)));
    return std::visit([](const auto& value) { return check_value(value); }, argument.value);
}

std::string describe_missing(const PinInfo& pin) {
    return concat(quote(pin.name), " is missing; give the node its ", to_string(pin.type));
}

bool takes_links(PinType type) {
    return part_count(type) > 0 || (type >= PinType::any && type != PinType::table);
}

Result<> bind_input(ResolvedNode& node, const NodeInput& input, const LinkTable& links,
                    std::span<const ResolvedNode> nodes) {
    KARST_ASSIGN(const std::uint32_t index, find_pin(node.inputs, input.pin));
    if (node.sources[index].given) {
        return fail(quote(input.pin), " is given twice; remove one");
    }
    const PinInfo& pin = node.inputs[index];
    const std::string* const link = as_link(pin, input.argument);
    const Result<Source> source =
        link != nullptr ? bind_link(pin, *link, links, nodes) : bind_literal(pin, input.argument);
    if (!source) {
        return fail(source.error().code, quote(pin.name), ": ", source.error().message);
    }
    node.sources[index] = *source;
    node.sources[index].given = true;
    return {};
}

Result<> bind_fallback(ResolvedNode& node, std::size_t index, const LinkTable& links,
                       std::span<const ResolvedNode> nodes) {
    const PinInfo& pin = node.inputs[index];
    Source& source = node.sources[index];
    if (source.given) {
        return {};
    }
    if (pin.fallback) {
        const std::string* const axis = as_link(pin, *pin.fallback);
        source = axis != nullptr ? *find_axis(*axis) : *bind_literal(pin, *pin.fallback);
    } else if (node.expression) {
        KARST_ASSIGN(source, within("\"expression\"", bind_link(pin, pin.name, links, nodes)));
    }
    return {};
}

std::optional<std::size_t> passed_input(const ResolvedNode& node, std::size_t output) {
    if (output >= node.outputs.size()) {
        return std::nullopt;
    }
    const PinInfo& result = node.outputs[output];
    std::optional<std::size_t> first_linked;
    for (std::size_t index = 0; index < node.inputs.size(); ++index) {
        const PinInfo& pin = node.inputs[index];
        if (pin.type != result.type && pin.type != PinType::any && result.type != PinType::any) {
            continue;
        }
        const Source::Kind kind = node.sources[index].kind;
        if (pin.name == result.name && kind != Source::Kind::missing && takes_links(pin.type)) {
            return index;
        }
        // Where a node is asked for its value is not a value that it changes.
        const bool is_coordinate = pin.fallback && as_link(pin, *pin.fallback) != nullptr;
        const bool is_linked = kind == Source::Kind::link || kind == Source::Kind::position;
        if (is_linked && !is_coordinate && !first_linked) {
            first_linked = index;
        }
    }
    return first_linked;
}

}  // namespace karst::graph

bool karst::can_link(PinType output, PinType input) {
    const auto is_constant = [](PinType type) {
        return type == PinType::constant || type == PinType::integer;
    };
    if (is_constant(input)) {
        return is_constant(output) || output == PinType::any;
    }
    if (graph::is_asset(input)) {
        return output == input;
    }
    return graph::takes_links(output) && graph::takes_links(input) &&
           graph::converts(is_constant(output) ? PinType::number : output, input);
}
