#include <algorithm>
#include <map>

#include "core/src/fail.hpp"
#include "graph/src/document/argument_reader.hpp"
#include "graph/src/document/graph_errors.hpp"
#include "graph/src/document/graph_format.hpp"
#include "graph/src/document/layout.hpp"
#include "graph/src/nodes/node_definition.hpp"
#include "karst/graph/graph_json.hpp"

namespace karst::graph {
namespace {

using GraphPointer = std::shared_ptr<const Graph>;

class GraphReader {
public:
    explicit GraphReader(const GraphFiles& files) : files_(files) {}

    Result<Graph> read_document(const Json& json) {
        KARST_TRY(json.check_keys(document_keys));
        KARST_ASSIGN(const auto declared, members_of(json, "functions"));
        for (const JsonMember& member : declared) {
            if (!named_.try_emplace(lower_case(member.key), Named{&member}).second) {
                return fail("two functions are called ", quote(member.key), "; rename one");
            }
        }
        KARST_ASSIGN(Graph graph, read_body(json));
        for (auto& [key, named] : named_) {
            if (named.graph == nullptr) {
                KARST_ASSIGN(const GraphPointer unused, read_named(named));
                KARST_TRY(check_graph(*unused));
            }
        }
        return graph;
    }

private:
    /// A function of the document, read when it is first called.
    struct Named {
        const JsonMember* source = nullptr;
        GraphPointer graph;
    };

    Result<Graph> read_body(const Json& json) {
        Graph graph{.custom_nodes = files_.custom_nodes};
        KARST_TRY(read_options(json, graph));
        KARST_ASSIGN(const auto parameters, members_of(json, "parameters"));
        for (const JsonMember& member : parameters) {
            KARST_ASSIGN(Parameter parameter,
                         within("parameter " + quote(member.key), read_parameter(member, files_)));
            graph.parameters.push_back(std::move(parameter));
        }
        KARST_ASSIGN(const auto nodes, members_of(json, "nodes"));
        KARST_TRY(check_node_count(nodes.size()));
        for (const JsonMember& member : nodes) {
            Node& node = graph.nodes.emplace_back(Node{.name = member.key});
            if (const Result<> read = read_node(member.value, node); !read) {
                return fail(read.error().code, placed(place_of(node), read.error().message));
            }
        }
        KARST_TRY(read_bypassed(json, graph));
        read_positions(json, graph);
        return graph;
    }

    Result<> read_node(const Json& json, Node& node) {
        const Json* const type = json.find("type");
        if (type == nullptr) {
            return fail("it has no \"type\"; write an object such as {\"type\": \"Add\"}");
        }
        KARST_TRY(json.read("type", node.type));
        KARST_ASSIGN(const NodeDefinition* const definition,
                     find_node_definition(node.type, files_.custom_nodes.get()));
        // A function's parameters say what the call's other keys are, so it is read first.
        const Json* const call =
            definition->form == NodeForm::call ? json.find("function") : nullptr;
        const Result<GraphPointer> function = call != nullptr ? read_call(*call) : nullptr;
        if (!function) {
            return tl::unexpected(
                explain_argument_error(*definition, "function", function.error()));
        }
        for (const JsonMember& member : *json.as<JsonObject>()) {
            if (&member.value == type) {
                continue;
            }
            Result<Argument> argument =
                &member.value == call
                    ? Argument(*function)
                    : read_input(member.value,
                                 type_of_key(*definition, member.key, function->get()));
            if (!argument) {
                return tl::unexpected(
                    explain_argument_error(*definition, member.key, argument.error()));
            }
            node.inputs.push_back({member.key, std::move(*argument)});
        }
        return {};
    }

    Result<Argument> read_input(const Json& json, PinType type) {
        if (type == PinType::function) {
            return read_call(json);
        }
        return read_argument(json, type, files_);
    }

    Result<GraphPointer> read_call(const Json& json) {
        const auto* const name = json.as<std::string>();
        const auto named = name != nullptr ? named_.find(lower_case(*name)) : named_.end();
        if (named != named_.end()) {
            return read_named(named->second);
        }
        if (name != nullptr && name->find('.') == std::string::npos && !named_.empty()) {
            std::vector<std::string_view> names;
            names.reserve(named_.size());
            for (const auto& [key, function] : named_) {
                names.push_back(function.source->key);
            }
            return fail("no function is called ", quote(*name), "; ", suggest(*name, names));
        }
        return read_function(json, "");
    }

    Result<GraphPointer> read_named(Named& named) {
        if (named.graph != nullptr) {
            return named.graph;
        }
        const std::string& name = named.source->key;
        if (std::find(calls_.begin(), calls_.end(), name) != calls_.end()) {
            return fail(describe_recursion(calls_, name));
        }
        KARST_ASSIGN(named.graph, read_function(named.source->value, name));
        return named.graph;
    }

    Result<GraphPointer> read_function(const Json& json, const std::string& name) {
        if (const auto* const path = json.as<std::string>()) {
            if (!files_.load_function) {
                return fail(quote(*path), " is not among the \"functions\"; add it there, or load ",
                            "the graph with load_world() so that it can name files");
            }
            return files_.load_function(*path);
        }
        KARST_TRY(check_nesting(calls_.size() + 1));
        KARST_TRY(within(name, json.check_keys(function_keys)));
        calls_.push_back(name);
        KARST_ASSIGN(Graph graph, within(name, read_body(json)));
        calls_.pop_back();
        graph.name = name;
        return std::make_shared<const Graph>(std::move(graph));
    }

    const GraphFiles& files_;
    std::map<std::string, Named> named_;  ///< By name in lower case.
    std::vector<std::string> calls_;      ///< The functions being read, outermost first.
};

}  // namespace

Result<> check_version(const Json& document) {
    if (document.find("karst") == nullptr) {
        return fail("this is not a Karst file: it must be an object that has \"karst\": ",
                    format_version, ", the version of its format; add that");
    }
    int version = 0;
    KARST_TRY(document.read("karst", version));
    if (version != format_version) {
        const ErrorCode code =
            version > format_version ? ErrorCode::newer_version : ErrorCode::bad_input;
        return fail(code, "it is in format ", version, ", and this release reads format ",
                    format_version, "; use the release that wrote it, or a later one");
    }
    return {};
}

Result<std::span<const JsonMember>> members_of(const Json& json, std::string_view key) {
    const Json* const section = json.find(key);
    if (section == nullptr) {
        return {};
    }
    if (const auto* const object = section->as<JsonObject>()) {
        return std::span(*object);
    }
    return fail(quote(key), " is ", section->describe(), "; write an object: {\"name\": ...}");
}

Result<> read_options(const Json& json, Graph& graph) {
    std::string precision = "float";
    KARST_TRY(json.read("precision", precision));
    if (!same_name(precision, "float") && !same_name(precision, "double")) {
        return fail("\"precision\" is ", quote(precision), "; write \"float\" or \"double\"");
    }
    graph.precision = same_name(precision, "double") ? Precision::doubles : Precision::floats;
    return json.read("use_world_seed", graph.uses_world_seed);
}

Result<> read_bypassed(const Json& json, Graph& graph) {
    const Json* const section = json.find("bypassed");
    if (section == nullptr) {
        return {};
    }
    const auto* const list = section->as<JsonArray>();
    if (list == nullptr) {
        return fail("\"bypassed\" is ", section->describe(), "; write a list of the nodes' names");
    }
    std::map<std::string_view, Node*> nodes;
    for (Node& node : graph.nodes) {
        nodes[node.name] = &node;
    }
    for (const Json& item : *list) {
        std::string name;
        KARST_TRY(within("\"bypassed\"", item.read(name)));
        const auto found = nodes.find(name);
        if (found == nodes.end()) {
            return fail("\"bypassed\": no node is called ", quote(name), "; ",
                        suggest(name, names_of(graph.nodes)));
        }
        found->second->is_bypassed = true;
    }
    return {};
}

void add_constants(Graph& graph, std::span<const Parameter> constants) {
    std::vector<std::string_view> taken = names_of(graph.nodes);
    std::sort(taken.begin(), taken.end());
    const std::vector<Parameter> declared = graph.parameters;
    for (const Parameter& constant : constants) {
        const auto has_its_name = [&](const Parameter& other) {
            return other.name == constant.name;
        };
        if (!std::binary_search(taken.begin(), taken.end(), constant.name) &&
            std::none_of(declared.begin(), declared.end(), has_its_name)) {
            graph.parameters.push_back(constant);
        }
    }
}

Result<Graph> read_graph(const Json& json, std::string name, const GraphFiles& files) {
    KARST_ASSIGN(Graph graph, within(name, GraphReader(files).read_document(json)));
    graph.name = std::move(name);
    add_constants(graph, files.constants);
    KARST_TRY(check_graph(graph));
    return graph;
}

}  // namespace karst::graph

namespace karst {

Result<Graph> graph_from_json(std::string_view text, std::string name,
                              std::shared_ptr<const CustomNodes> custom_nodes) {
    return public_call([&]() -> Result<Graph> {
        KARST_ASSIGN(const graph::Json json, within(name, graph::parse_json(text)));
        KARST_TRY(within(name, graph::check_version(json)));
        return graph::read_graph(json, std::move(name), {.custom_nodes = std::move(custom_nodes)});
    });
}

}  // namespace karst
