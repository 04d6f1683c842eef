#include "graph/compile/pin_binding.hpp"

#include <algorithm>
#include <cmath>

#include "core/fail.hpp"

namespace karst::graph {
namespace {

bool takes_numbers(PinType type) {
    return type == PinType::number || type == PinType::vector || type == PinType::constant ||
           type == PinType::integer;
}

PinType type_of(const Argument& argument) {
    constexpr std::array by_alternative{PinType::number, PinType::text,  PinType::vector,
                                        PinType::curve,  PinType::image, PinType::function};
    return by_alternative[argument.value.index()];
}

Result<> check_type(PinType wanted, PinType given) {
    const bool fits = given == wanted || (given == PinType::number && takes_numbers(wanted)) ||
                      (given == PinType::text && wanted == PinType::choice);
    if (fits) {
        return {};
    }
    const bool could_split = given == PinType::vector && takes_numbers(wanted);
    return fail(
        "type mismatch: it takes ", to_string(wanted), " but is given ", to_string(given),
        could_split ? "; take one part of it with BreakVector" : "; give it the right type");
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
    return takes_numbers(pin.type) ? std::get_if<std::string>(&argument.value) : nullptr;
}

}  // namespace

Result<> check_literal(const PinInfo& pin, const Argument& argument) {
    KARST_TRY(check_type(pin.type, type_of(argument)));
    return std::visit([](const auto& value) { return check_value(value); }, argument.value);
}

std::string describe_missing(const PinInfo& pin) {
    return concat(quote(pin.name), " is missing; give the node its ", to_string(pin.type));
}

Result<> bind_pins(ResolvedNode& node, const LinkTable& links,
                   std::span<const ResolvedNode> nodes) {
    node.sources.resize(node.inputs.size());
    for (const NodeInput& input : node.node->inputs) {
        KARST_ASSIGN(const std::uint32_t index, find_pin(node.inputs, input.pin));
        if (node.sources[index].given) {
            return fail(quote(input.pin), " is given twice; remove one");
        }
        const PinInfo& pin = node.inputs[index];
        const std::string* const link = as_link(pin, input.argument);
        Result<Source> source = link != nullptr ? bind_link(pin, *link, links, nodes)
                                                : bind_literal(pin, input.argument);
        if (!source) {
            return fail(quote(pin.name), ": ", source.error().message);
        }
        node.sources[index] = *source;
        node.sources[index].given = true;
    }
    for (std::size_t index = 0; index < node.inputs.size(); ++index) {
        const PinInfo& pin = node.inputs[index];
        Source& source = node.sources[index];
        if (source.given) {
            continue;
        }
        if (pin.fallback) {
            const std::string* const axis = as_link(pin, *pin.fallback);
            source = axis != nullptr ? *find_axis(*axis) : *bind_literal(pin, *pin.fallback);
        } else if (node.expression) {
            KARST_ASSIGN(source, within("\"expression\"", bind_link(pin, pin.name, links, nodes)));
        }
    }
    return {};
}

}  // namespace karst::graph
