#include <algorithm>
#include <map>

#include "core/src/fail.hpp"
#include "graph/src/document/graph_errors.hpp"
#include "graph/src/document/graph_format.hpp"
#include "graph/src/document/json_arrays.hpp"
#include "graph/src/nodes/node_definition.hpp"
#include "karst/graph/graph_json.hpp"

namespace karst::graph {
namespace {

using GraphPointer = std::shared_ptr<const Graph>;

template <class T>
Argument shared(T value) {
    return std::make_shared<const T>(std::move(value));
}

/// A point without slopes aims straight at its neighbours.
Result<std::vector<CurvePoint>> read_curve_points(const Json* json) {
    const JsonArray* const list = json != nullptr ? json->as<JsonArray>() : nullptr;
    if (list == nullptr) {
        return fail("a curve is a list of points; write one such as [[0, 0], [1, 1]]");
    }
    std::vector<CurvePoint> points;
    bool previous_is_plain = false;
    for (const Json& item : *list) {
        std::vector<float> numbers;
        if (!item.read(numbers) || (numbers.size() != 2 && numbers.size() != 4)) {
            return fail("point ", points.size() + 1, " is ", item.describe(),
                        "; write [x, y] or [x, y, left slope, right slope]");
        }
        const bool is_plain = numbers.size() == 2;
        numbers.resize(4);
        CurvePoint point{numbers[0], numbers[1], numbers[2], numbers[3]};
        if (!points.empty() && point.x > points.back().x) {
            CurvePoint& previous = points.back();
            const float slope = (point.y - previous.y) / (point.x - previous.x);
            previous.right_slope = previous_is_plain ? slope : previous.right_slope;
            point.left_slope = is_plain ? slope : point.left_slope;
        }
        points.push_back(point);
        previous_is_plain = is_plain;
    }
    return points;
}

Result<Argument> read_curve(const Json& json) {
    const bool has_options = json.as<JsonObject>() != nullptr;
    if (has_options) {
        KARST_TRY(json.check_keys({"points", "domain", "resolution"}));
    }
    KARST_ASSIGN(auto points, read_curve_points(has_options ? json.find("points") : &json));
    std::vector<float> domain{0, 1};
    if (!points.empty() && points.front().x < points.back().x) {
        domain = {points.front().x, points.back().x};
    }
    int resolution = Curve::default_resolution;
    KARST_TRY(json.read("domain", domain));
    KARST_TRY(json.read("resolution", resolution));
    if (domain.size() != 2) {
        return fail("\"domain\" has ", domain.size(), " numbers; write two, as in [0, 1]");
    }
    return Curve::create(std::move(points), {domain[0], domain[1]}, resolution).map(shared<Curve>);
}

Result<Argument> read_inline_image(const Json& json) {
    KARST_TRY(json.check_keys({"file", "width", "height", "pixels"}));
    int width = 0;
    int height = 0;
    std::vector<float> pixels;
    KARST_TRY(json.read("width", width));
    KARST_TRY(json.read("height", height));
    KARST_TRY(json.read("pixels", pixels));
    return Image::create(width, height, std::move(pixels)).map(shared<Image>);
}

Result<Argument> read_plain_argument(const Json& json) {
    if (const auto* const number = json.as<double>()) {
        return *number;
    }
    if (const auto* const text = json.as<std::string>()) {
        return *text;
    }
    if (Vec3d vector; json.read(vector)) {
        return vector;
    }
    std::vector<Vec3d> corners;
    if (json.read(corners) && corners.size() == 2) {
        return std::vector{corners[0].x, corners[0].y, corners[0].z,
                           corners[1].x, corners[1].y, corners[1].z};
    }
    if (std::vector<float> numbers; json.read(numbers)) {
        std::vector<double> list;
        for (const Json& item : *json.as<JsonArray>()) {
            list.push_back(*item.as<double>());
        }
        return list;
    }
    if (const auto* const flag = json.as<bool>()) {
        return *flag;
    }
    return fail("found ", json.describe(), "; write a number, [x, y, z], or a name in quotes");
}

Result<Parameter> read_parameter(const JsonMember& member) {
    Parameter parameter{.name = member.key};
    const Json& json = member.value;
    if (json.as<JsonObject>() == nullptr) {
        KARST_TRY(json.read(parameter.value));
        return parameter;
    }
    KARST_TRY(json.check_keys({"value", "min", "max", "description"}));
    KARST_TRY(json.read("value", parameter.value));
    KARST_TRY(json.read("min", parameter.min));
    KARST_TRY(json.read("max", parameter.max));
    KARST_TRY(json.read("description", parameter.description));
    return parameter;
}

/// The members of `json[key]`, an object that maps names to things.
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

class GraphReader {
public:
    explicit GraphReader(const GraphFiles& files) : files_(files) {}

    Result<Graph> read_document(const Json& json) {
        KARST_TRY(json.check_keys({"nodes", "parameters", "functions", "karst"}));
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
        KARST_ASSIGN(const auto parameters, members_of(json, "parameters"));
        for (const JsonMember& member : parameters) {
            KARST_ASSIGN(Parameter parameter,
                         within("parameter " + quote(member.key), read_parameter(member)));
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
        for (const JsonMember& member : *json.as<JsonObject>()) {
            if (&member.value == type) {
                continue;
            }
            const auto pin = std::find_if(
                definition->inputs.begin(), definition->inputs.end(),
                [&](const PinInfo& known) { return same_name(known.name, member.key); });
            const PinType pin_type = pin != definition->inputs.end() ? pin->type : PinType::number;
            Result<Argument> argument = read_argument(member.value, pin_type);
            if (!argument && definition->form == NodeForm::fixed) {
                // A mistyped key is the likelier fault, as with a curve's points under "curv".
                KARST_TRY(find_pin(definition->inputs, member.key));
            }
            if (!argument) {
                return fail(argument.error().code, quote(member.key), ": ",
                            argument.error().message);
            }
            node.inputs.push_back({member.key, std::move(*argument)});
        }
        return {};
    }

    Result<Argument> read_argument(const Json& json, PinType type) {
        if (type == PinType::curve) {
            return read_curve(json);
        }
        if (type == PinType::function) {
            return read_call(json);
        }
        if (type == PinType::mesh) {
            return read_mesh(json);
        }
        if (type != PinType::image) {
            return read_plain_argument(json);
        }
        if (json.as<std::string>() == nullptr && json.find("file") == nullptr) {
            return read_inline_image(json);
        }
        if (!files_.load_image) {
            return fail("it names a file; load the graph with load_world(), or list the pixels");
        }
        return files_.load_image(json);
    }

    Result<MeshShape::Pointer> read_mesh(const Json& json) const {
        std::string path;
        int resolution = 64;
        if (json.find("distances") != nullptr) {
            return read_grid(json);
        }
        if (!json.read(path)) {
            KARST_TRY(json.check_keys({"file", "resolution"}));
            KARST_TRY(json.require("file", path));
            KARST_TRY(json.read("resolution", resolution));
        }
        return files_.load_mesh ? files_.load_mesh(path, resolution)
                                : fail("it names a file; load the graph with load_world()");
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
        KARST_TRY(within(name, json.check_keys({"nodes", "parameters"})));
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

Result<Graph> read_graph(const Json& json, std::string name, const GraphFiles& files) {
    KARST_ASSIGN(Graph graph, within(name, GraphReader(files).read_document(json)));
    graph.name = std::move(name);
    std::vector<std::string_view> taken = names_of(graph.nodes);
    std::sort(taken.begin(), taken.end());
    const std::vector<Parameter> declared = graph.parameters;
    for (const Parameter& constant : files.constants) {
        const auto has_its_name = [&](const Parameter& other) {
            return other.name == constant.name;
        };
        if (!std::binary_search(taken.begin(), taken.end(), constant.name) &&
            std::none_of(declared.begin(), declared.end(), has_its_name)) {
            graph.parameters.push_back(constant);
        }
    }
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
