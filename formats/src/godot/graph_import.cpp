// Our nodes have godot_voxel's names, and their first pins are its ports in order. So most nodes
// carry over as they are; the rest have a resource, or ports of their own.
#include "formats/src/godot/graph_import.hpp"

#include <algorithm>
#include <tuple>

#include "formats/src/files.hpp"
#include "formats/src/godot/graph_data.hpp"
#include "formats/src/godot/noise_resources.hpp"
#include "generators/src/noise_source.hpp"
#include "graph/src/compile/expression.hpp"
#include "graph/src/document/json.hpp"

namespace karst::formats::godot {
namespace {

using graph::NodeForm;
using Port = ImportedFunction::Port;

/// "x" for InputX, and so on; else empty.
std::string axis_of(std::string_view type) {
    return type == "InputX" || type == "InputY" || type == "InputZ" ? lower_case(type.substr(5))
                                                                    : "";
}

bool is_function_input(std::string_view type) {
    return type == "CustomInput" || type == "InputSDF";
}

/// What makes two nodes the same input or output of a function.
std::string port_key(std::string_view type, std::string_view name, double layer) {
    return concat(type, ' ', type.starts_with("Custom") ? name : "", ' ', layer);
}

std::string port_key(const StoredNode& node) {
    return port_key(node.type, (*node.fields)["name"].text, (*node.fields)["layer"].number);
}

/// None if Godot's editor has never shown the node.
std::optional<glm::dvec2> position_of(const StoredNode& node) {
    Properties fields(*node.fields);
    glm::vec2 position(0);
    fields.read("gui_position", position);
    if (!node.fields->has("gui_position") || !fields.result()) {
        return std::nullopt;
    }
    return position;
}

class GraphConverter {
public:
    GraphConverter(Importer& importer, const Resource& resource, std::span<const StoredNode> nodes,
                   bool as_function)
        : importer_(importer), resource_(resource), nodes_(nodes), as_function_(as_function) {}

    Result<ImportedFunction> convert(bool with_unused) {
        name_nodes();
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            if (is_kept_[i] && (with_unused || nodes_[i].used || is_input(nodes_[i]))) {
                KARST_TRY(within(nodes_[i].place(), add_node(nodes_[i], names_[i])));
                graph_.nodes.back().position = position_of(nodes_[i]);
            }
        }
        KARST_TRY(check_graph(graph_));
        graph_.name = resource_.name;
        return ImportedFunction{std::make_shared<const Graph>(std::move(graph_)),
                                ports_of(resource_["input_definitions"]),
                                ports_of(resource_["output_definitions"])};
    }

private:
    [[nodiscard]] bool is_input(const StoredNode& node) const {
        return as_function_ && is_function_input(node.type);
    }

    /// The position needs no node, and nor does the second node for one input of a function.
    void name_nodes() {
        for (const char* const reserved : {"x", "y", "z", "type", "function"}) {
            std::ignore = unique_.claim(reserved);
        }
        for (const StoredNode& node : nodes_) {
            std::string name = axis_of(node.type);
            const bool is_port = is_input(node) || (as_function_ && node.is_output());
            if (is_port && ports_.contains(port_key(node))) {
                name = ports_.at(port_key(node));
            }
            is_kept_.push_back(name.empty());
            if (name.empty()) {
                name = (*node.fields)["name"].text;
                name =
                    name.empty() ? concat(lower_case(node.definition->name), '_', node.id) : name;
                std::replace_if(
                    name.begin(), name.end(), [](char c) { return c == '.' || c == '/'; }, '_');
                name = unique_.claim(name);
            }
            if (is_port) {
                ports_.emplace(port_key(node), name);
            }
            names_.push_back(std::move(name));
        }
    }

    /// A definition is a name, a node type and a layer.
    [[nodiscard]] std::vector<Port> ports_of(const Value& definitions) const {
        std::vector<Port> ports;
        for (Value definition : definitions.items) {
            definition.items.resize(3);
            const std::string& name = definition.items[0].text;
            const std::string& type = definition.items[1].text;
            const auto node = ports_.find(port_key(type, name, definition.items[2].number));
            ports.push_back({name, node != ports_.end() ? node->second : axis_of(type)});
        }
        return ports;
    }

    Result<std::string> link_to(const OutputPort& from) {
        const StoredNode& node = nodes_[from.node];
        const std::string& name = names_[from.node];
        const std::vector<PinInfo>& outputs = node.definition->outputs;
        if (node.definition->form == NodeForm::call) {
            KARST_ASSIGN(const ImportedFunction* const function,
                         within(node.place(), importer_.function(*resource_.file, *node.fields)));
            if (from.port < function->outputs.size() && !function->outputs[from.port].pin.empty()) {
                return name + '.' + function->outputs[from.port].pin;
            }
        } else if (from.port < outputs.size()) {
            return outputs.size() > 1 ? name + '.' + outputs[from.port].name : name;
        }
        return fail("it is connected to output port ", from.port, " of ", node.place(),
                    ", which has no such port; connect it again");
    }

    /// What an input port gets: a connection, the position, or the value stored under `key`.
    Result<Argument> argument_of(const StoredNode& node, std::size_t port, std::string_view key,
                                 Argument fallback) {
        if (const auto connection = node.connections.find(port);
            connection != node.connections.end()) {
            return link_to(connection->second);
        }
        Properties fields(*node.fields);
        bool auto_connect = true;
        fields.read("auto_connect", auto_connect);
        const bool takes_position = std::holds_alternative<std::string>(fallback.value);
        if (takes_position && !auto_connect) {
            fallback = node.definition->name == "Normalize" ? 1 : 0;
        }
        const std::vector<std::string>& keys = node.fields->keys;
        if ((takes_position && auto_connect) ||
            std::find(keys.begin(), keys.end(), key) == keys.end()) {
            return fallback;
        }
        float stored = 0;
        fields.read(key, stored);
        KARST_TRY(fields.result());
        return graph::shortest(stored);
    }

    static Result<> check_ports(const StoredNode& node, std::size_t count) {
        if (!node.connections.empty() && node.connections.rbegin()->first >= count) {
            return fail("it has no input port ", node.connections.rbegin()->first,
                        "; remove that connection");
        }
        return {};
    }

    Result<> add_node(const StoredNode& node, const std::string& name) {
        const graph::NodeDefinition& definition = *node.definition;
        if (is_input(node)) {
            graph_.add(name, "CustomInput");
            return {};
        }
        if (definition.form == NodeForm::call) {
            return add_call(node, name);
        }
        if (definition.form == NodeForm::expression) {
            return add_expression(node, name);
        }
        if (definition.name.starts_with("Noise") || definition.name.starts_with("Warp")) {
            return add_noise(node, name);
        }
        KARST_ASSIGN(std::vector<NodeInput> inputs, plain_inputs(node));
        if (as_function_ && node.is_output()) {
            KARST_ASSIGN(Argument value, argument_of(node, 0, definition.inputs[0].name,
                                                     *definition.inputs[0].fallback));
            graph_.add(name, "CustomOutput", {{"value", std::move(value)}});
        } else {
            graph_.add(name, std::string(definition.name), std::move(inputs));
        }
        return {};
    }

    /// Leaves out what equals the pin's fallback.
    Result<std::vector<NodeInput>> plain_inputs(const StoredNode& node) {
        const std::vector<PinInfo>& pins = node.definition->inputs;
        const auto is_port = [](const PinInfo& pin) {
            return pin.type == PinType::number || pin.type == PinType::any;
        };
        KARST_TRY(
            check_ports(node, std::find_if_not(pins.begin(), pins.end(), is_port) - pins.begin()));
        std::vector<NodeInput> inputs;
        for (std::size_t port = 0; port < pins.size(); ++port) {
            KARST_ASSIGN(Argument argument, plain_argument(node, port));
            if (!pins[port].fallback || argument.value != pins[port].fallback->value) {
                inputs.push_back({pins[port].name, std::move(argument)});
            }
        }
        return inputs;
    }

    Result<Argument> plain_argument(const StoredNode& node, std::size_t port) {
        const PinInfo& pin = node.definition->inputs[port];
        Properties fields(*node.fields);
        if ((*node.fields)[pin.name].is(Value::Kind::null) && pin.type != PinType::number &&
            pin.type != PinType::any && pin.fallback) {
            return *pin.fallback;
        }
        int whole = 0;
        switch (pin.type) {
            case PinType::curve:
                return importer_.curve(*resource_.file, *node.fields);
            case PinType::image:
                return importer_.image(*resource_.file, *node.fields);
            case PinType::text:
                return (*node.fields)[pin.name].text;
            case PinType::choice:
                fields.read(pin.name, whole, {0, 1});
                return fields.result().map(
                    [&] { return Argument(std::string(pin.choices[whole])); });
            case PinType::integer:
                fields.read(pin.name, whole);
                return fields.result().map([&] { return Argument(whole); });
            default:
                if (!pin.fallback) {
                    return fail("godot_voxel has no such node; write the graph as Karst JSON");
                }
                return argument_of(node, port, pin.name, *pin.fallback);
        }
    }

    Result<> add_noise(const StoredNode& node, const std::string& name) {
        const graph::NodeDefinition& definition = *node.definition;
        std::vector<Argument> point;
        for (std::size_t axis = 0; definition.inputs[axis].type == PinType::number; ++axis) {
            KARST_ASSIGN(Argument argument, plain_argument(node, axis));
            point.push_back(std::move(argument));
        }
        KARST_TRY(check_ports(node, point.size()));
        if (definition.name.starts_with("Warp")) {
            KARST_ASSIGN(const WarpSettings warp,
                         read_warp(importer_.project(), *resource_.file, *node.fields, "noise"));
            graph_.add(name, std::string(definition.name), generators::inputs_at(point, warp));
            return {};
        }
        KARST_ASSIGN(const ImportedNoise noise,
                     read_noise(importer_.project(), *resource_.file, *node.fields));
        if (noise.warning && node.used) {
            importer_.warn(
                concat(to_text(resource_.path), ": ", node.place(), ": ", *noise.warning));
        }
        const std::string unshaped = noise.formula ? unique_.claim(name + "_plain") : name;
        generators::add_noise(graph_, unique_, unshaped, noise.source, std::move(point));
        if (noise.formula) {
            graph_.add(name, "Expression", {{"expression", *noise.formula}, {"value", unshaped}});
        }
        return {};
    }

    Result<> add_expression(const StoredNode& node, const std::string& name) {
        const Value& text = (*node.fields)["expression"];
        const std::string formula = text.is(Value::Kind::null) ? "0" : text.text;
        KARST_ASSIGN(const graph::Expression expression,
                     within("\"expression\"", graph::Expression::parse(formula)));
        // Each dynamic input is a name and a value.
        const std::vector<Value>& ports = (*node.fields)["dynamic_inputs"].items;
        KARST_TRY(check_ports(node, ports.size()));
        std::vector<NodeInput> inputs{{"expression", formula}};
        for (const std::string& variable : expression.variables()) {
            const auto port = std::find_if(ports.begin(), ports.end(), [&](const Value& input) {
                return input.items.size() == 2 && input.items[0].text == variable;
            });
            if (port == ports.end() || same_name(variable, "type") || variable == "expression") {
                return fail("the variable ", quote(variable), " has no port, or has a reserved ",
                            "name; rename it in Godot and connect it");
            }
            KARST_ASSIGN(Argument argument,
                         argument_of(node, port - ports.begin(), "", port->items[1].number));
            inputs.push_back({variable, std::move(argument)});
        }
        graph_.add(name, "Expression", std::move(inputs));
        return {};
    }

    Result<> add_call(const StoredNode& node, const std::string& name) {
        KARST_ASSIGN(const ImportedFunction* const function,
                     importer_.function(*resource_.file, *node.fields));
        KARST_TRY(check_ports(node, function->inputs.size()));
        std::vector<NodeInput> inputs{{"function", function->graph}};
        for (std::size_t port = 0; port < function->inputs.size(); ++port) {
            const Port& input = function->inputs[port];
            const bool is_axis = input.pin == "x" || input.pin == "y" || input.pin == "z";
            const Argument fallback = is_axis ? Argument(input.pin) : Argument(0);
            KARST_ASSIGN(Argument argument, argument_of(node, port, input.name, fallback));
            if (!input.pin.empty() && argument.value != fallback.value) {
                inputs.push_back({input.pin, std::move(argument)});
            }
        }
        graph_.add(name, "Function", std::move(inputs));
        return {};
    }

    Importer& importer_;
    const Resource& resource_;
    std::span<const StoredNode> nodes_;
    bool as_function_;

    Graph graph_;
    graph::UniqueNames unique_;
    std::vector<std::string> names_;  ///< What links to each stored node.
    std::vector<bool> is_kept_;
    std::map<std::string, std::string> ports_;  ///< The names of nodes, by port_key().
};

/// Godot lets half-finished nodes lie about, so a fault in one that feeds nothing is no error.
Result<ImportedFunction> convert(Importer& importer, const Resource& resource, bool as_function) {
    KARST_ASSIGN(const std::vector<StoredNode> nodes, read_graph_data(resource["graph_data"]));
    Result<ImportedFunction> whole =
        GraphConverter(importer, resource, nodes, as_function).convert(true);
    if (whole || whole.error().code == ErrorCode::out_of_memory) {
        return whole;
    }
    KARST_ASSIGN(ImportedFunction needed,
                 GraphConverter(importer, resource, nodes, as_function).convert(false));
    importer.warn(concat(to_text(resource.path),
                         ": nodes that feed no output are left out, because ", "of ",
                         whole.error().message));
    return needed;
}

}  // namespace

Result<Graph> import_graph(Importer& importer, const Resource& generator) {
    KARST_ASSIGN(const ImportedFunction converted, convert(importer, generator, false));
    return *converted.graph;
}

Result<ImportedFunction> import_function(Importer& importer, const Resource& function) {
    return convert(importer, function, true);
}

}  // namespace karst::formats::godot
