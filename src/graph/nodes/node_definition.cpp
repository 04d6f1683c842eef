#include "graph/nodes/node_definition.hpp"

#include <unordered_map>

#include "core/fail.hpp"

namespace karst::graph {
namespace {

struct Library {
    NodeRegistry registry;
    std::vector<const NodeInfo*> infos;
    std::vector<std::string_view> names;
    std::unordered_map<std::string, const NodeDefinition*> by_lowered_name;

    Library() {
        add_input_output_nodes(registry);
        add_math_nodes(registry);
        add_sdf_nodes(registry);
        add_noise_nodes(registry);
        add_lookup_nodes(registry);
        add_structure_nodes(registry);
        for (const NodeDefinition& definition : registry.definitions()) {
            infos.push_back(&definition);
            add_name(definition.name, definition);
            for (const std::string_view alias : definition.aliases) {
                add_name(alias, definition);
            }
        }
    }

    void add_name(std::string_view name, const NodeDefinition& definition) {
        names.push_back(name);
        by_lowered_name[lower_case(name)] = &definition;
    }
};

const Library& library() {
    static const Library built_in;
    return built_in;
}

}  // namespace

NodeDefinition& NodeRegistry::add(std::string_view name, std::string_view description,
                                  std::vector<PinInfo> inputs, NodeDefinition::Lower lower) {
    return definitions_.emplace_back(NodeDefinition{
        {name, description, std::move(inputs), numbers({"out"}), {}, group_}, lower});
}

PinInfo number(std::string_view name, double fallback) {
    return {std::string(name), PinType::number, fallback};
}

PinInfo position(std::string_view name, std::string_view axis) {
    return {std::string(name), PinType::number, std::string(axis)};
}

PinInfo vector(std::string_view name) {
    return {std::string(name), PinType::vector, Vec3d(0)};
}

PinInfo constant(std::string_view name, double fallback) {
    return {std::string(name), PinType::constant, fallback};
}

PinInfo integer(std::string_view name, int fallback) {
    return {std::string(name), PinType::integer, fallback};
}

PinInfo choice(std::string_view name, std::vector<std::string_view> choices, std::size_t fallback) {
    return {std::string(name), PinType::choice, std::string(choices[fallback]), std::move(choices)};
}

PinInfo required(std::string_view name, PinType type) {
    return {std::string(name), type};
}

std::vector<PinInfo> at_position(std::size_t axes, std::vector<PinInfo> others) {
    if (axes == 3) {
        others.insert(others.begin(), position("z", "z"));
    }
    others.insert(others.begin(), {position("x", "x"), position("y", axes == 3 ? "y" : "z")});
    return others;
}

std::vector<PinInfo> numbers(std::initializer_list<std::string_view> names) {
    std::vector<PinInfo> pins;
    for (const std::string_view name : names) {
        pins.push_back(required(name, PinType::number));
    }
    return pins;
}

Result<const NodeDefinition*> find_node_definition(std::string_view type) {
    const auto found = library().by_lowered_name.find(lower_case(type));
    if (found == library().by_lowered_name.end()) {
        return fail("unknown node type; ", suggest(type, library().names),
                    " `karst nodes` lists them all");
    }
    return found->second;
}

Result<std::uint32_t> find_pin(std::span<const PinInfo> pins, std::string_view name) {
    for (const bool exactly : {true, false}) {
        for (std::uint32_t i = 0; i < pins.size(); ++i) {
            if (exactly ? pins[i].name == name : same_name(pins[i].name, name)) {
                return i;
            }
        }
    }
    return fail("unknown pin ", quote(name), "; ", suggest(name, names_of(pins)));
}

}  // namespace karst::graph

namespace karst {

std::string_view to_string(PinType type) {
    constexpr std::array<std::string_view, 9> names{
        "number", "vector", "constant", "integer", "choice", "text", "curve", "image", "function"};
    return names[static_cast<std::size_t>(type)];
}

std::span<const NodeInfo* const> node_library() {
    return graph::library().infos;
}

}  // namespace karst
