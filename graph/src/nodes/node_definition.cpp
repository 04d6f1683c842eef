#include "graph/src/nodes/node_definition.hpp"

#include <unordered_map>

#include "core/src/fail.hpp"
#include "core/src/standard_floats.hpp"
#include "graph/src/nodes/collected.hpp"
#include "graph/src/nodes/pin_help.hpp"

namespace karst::graph {
namespace {

struct Library {
    NodeRegistry registry;
    std::vector<const NodeInfo*> infos;
    std::vector<std::string_view> names;
    std::unordered_map<std::string, const NodeDefinition*> by_lowered_name;

    Library() {
        const StandardFloats standard_floats;
        for (const auto add_group :
             {add_input_output_nodes, add_query_nodes, add_math_nodes, add_trigonometry_nodes,
              add_logic_nodes, add_random_nodes, add_vector_nodes, add_spatial_nodes, add_sdf_nodes,
              add_noise_nodes, add_lookup_nodes, add_surface_nodes, add_channel_nodes,
              add_point_nodes, add_stamp_nodes, add_landscape_nodes, add_execution_nodes,
              add_pass_nodes, add_structure_nodes}) {
            add_group(registry);
        }
        add_pin_help(registry);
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
        {name, description, std::move(inputs), numbers({"out"}), {}, group_}, std::move(lower)});
}

NodeDefinition& NodeRegistry::add_formula(std::string_view name, std::string_view description,
                                          const std::function<Scalar(Scalar)>& formula) {
    return add(name, description, {generic("x")},
               [formula](NodeContext& n) { return n.each(formula, "x"); })
        .gives(PinType::any);
}

NodeDefinition& NodeRegistry::add_formula(std::string_view name, std::string_view description,
                                          const std::function<Scalar(Scalar, Scalar)>& formula) {
    return add(name, description, {generic("a"), generic("b")},
               [formula](NodeContext& n) { return n.each(formula, "a", "b"); })
        .gives(PinType::any);
}

void NodeRegistry::add_execution(std::string_view name, std::string_view description,
                                 std::vector<PinInfo> inputs, const NodeDefinition::Lower& run,
                                 bool all_steps) {
    const auto lower = [run, all_steps](NodeContext& n) -> Value {
        if (n.output() == 0) {
            return Value::holding(PinType::execution, Executions{n.self()});
        }
        return all_steps || n.output() == run_step ? run(n) : Scalar(0);
    };
    add(name, description, std::move(inputs), lower).gives(PinType::execution).form =
        NodeForm::execution;
}

PinInfo number(std::string_view name, double fallback) {
    return {std::string(name), PinType::number, fallback};
}

PinInfo position(std::string_view name, std::string_view axis) {
    return {std::string(name), PinType::number, std::string(axis)};
}

PinInfo vector(std::string_view name, const Vec3d& fallback) {
    return {std::string(name), PinType::vector, fallback};
}

PinInfo generic(std::string_view name, double fallback) {
    return {std::string(name), PinType::any, fallback};
}

PinInfo at_query(std::string_view name) {
    return {std::string(name), PinType::vector, "position"};
}

PinInfo typed(std::string_view name, PinType type) {
    constexpr auto far = static_cast<double>(far_distance);
    using Numbers = std::vector<double>;
    return {std::string(name), type,
            type == PinType::rotation    ? Argument(Numbers{0, 0, 0, 1})
            : type == PinType::transform ? Argument(Numbers{0, 0, 0, 0, 0, 0, 1, 1, 1, 1})
            : type == PinType::box       ? Argument(Numbers{-far, -far, -far, far, far, far})
                                         : Argument(0)};
}

PinInfo filter_pin(ImageFilter fallback) {
    return choice("filter", {"nearest", "bilinear", "smooth"}, static_cast<std::size_t>(fallback));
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

Result<> check_can_be_bypassed(const NodeDefinition& definition) {
    if (definition.form == NodeForm::function_input ||
        definition.form == NodeForm::function_output) {
        return fail("a graph's own input or output cannot be bypassed; bypass what feeds it");
    }
    return {};
}

Result<const NodeDefinition*> find_node_definition(std::string_view type,
                                                   const CustomNodes* custom) {
    if (const auto found = library().by_lowered_name.find(lower_case(type));
        found != library().by_lowered_name.end()) {
        return found->second;
    }
    static const CustomNodes none;
    const std::deque<NodeDefinition>& others =
        (custom != nullptr ? *custom : none).registry.definitions();
    const auto found = std::find_if(others.begin(), others.end(), [&](const NodeDefinition& other) {
        return same_name(other.name, type);
    });
    if (found != others.end()) {
        return &*found;
    }
    std::vector<std::string_view> names = names_of(others);
    names.insert(names.end(), library().names.begin(), library().names.end());
    return fail("unknown node type; ", suggest(type, names), " `karst nodes` lists them all");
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
    constexpr std::array<std::string_view, 23> names{
        "number",    "vector",  "constant", "integer", "choice",  "text",      "curve",    "image",
        "function",  "mesh",    "any",      "vector2", "color",   "range",     "rotation", "box",
        "transform", "surface", "material", "points",  "spawner", "execution", "table"};
    return names[static_cast<std::size_t>(type)];
}

std::span<const NodeInfo* const> node_library() {
    return graph::library().infos;
}

std::vector<const NodeInfo*> node_library_with(const CustomNodes* custom_nodes) {
    std::vector<const NodeInfo*> infos = graph::library().infos;
    if (custom_nodes != nullptr) {
        for (const NodeInfo& info : custom_nodes->registry.definitions()) {
            infos.push_back(&info);
        }
    }
    return infos;
}

}  // namespace karst
