#include <algorithm>
#include <cmath>
#include <map>

#include "core/src/fail.hpp"
#include "graph/src/document/argument_reader.hpp"
#include "graph/src/document/graph_format.hpp"
#include "graph/src/document/json_arrays.hpp"
#include "graph/src/document/layout.hpp"
#include "graph/src/document/unique_names.hpp"
#include "graph/src/nodes/value.hpp"
#include "karst/graph/graph_json.hpp"

namespace karst::graph {
namespace {

Json number_list(std::span<const float> values) {
    JsonArray array;
    array.reserve(values.size());
    for (const float value : values) {
        array.push_back({shortest(value)});
    }
    return {std::move(array)};
}

Json write_curve(const Curve& curve) {
    JsonArray points;
    for (const CurvePoint& point : curve.points()) {
        points.push_back(
            number_list(std::array{point.x, point.y, point.left_slope, point.right_slope}));
    }
    return {JsonObject{{"points", {std::move(points)}},
                       {"domain", number_list(std::array{curve.domain().min, curve.domain().max})},
                       {"resolution", {static_cast<double>(curve.samples().size())}}}};
}

/// Whether a string on this pin of the node is the name of a parameter, and not of a file.
bool takes_an_asset(const Node& node, std::string_view pin) {
    const Graph* function = nullptr;
    for (const NodeInput& input : node.inputs) {
        if (const auto* const call =
                std::get_if<std::shared_ptr<const Graph>>(&input.argument.value)) {
            function = call->get();
        }
    }
    const Result<const NodeDefinition*> definition = find_node_definition(node.type);
    return definition && is_asset(type_of_key(**definition, pin, function));
}

/// A function's name without the folder and the ending of its file.
std::string stem_of(const std::string& name) {
    std::string stem = name.substr(name.find_last_of("/\\") + 1);
    stem = stem.substr(0, stem.find('.'));
    return stem.empty() ? "function" : stem;
}

class GraphWriter {
public:
    explicit GraphWriter(const ImageSaver& save_image) : save_image_(save_image) {}

    Result<Json> write_document(const Graph& graph) {
        KARST_ASSIGN(JsonObject document, write_body(graph));
        document.insert(document.begin(), {"karst", {double{format_version}}});
        if (!functions_.empty()) {
            document.push_back({"functions", {std::move(functions_)}});
        }
        return Json{std::move(document)};
    }

    Result<Json> write_typed(const Parameter& parameter) {
        KARST_ASSIGN(Json value, write_argument(parameter.argument));
        JsonObject object{{"type", {std::string(to_string(parameter.type))}},
                          {"value", std::move(value)}};
        if (!parameter.description.empty()) {
            object.push_back({"description", {parameter.description}});
        }
        return Json{std::move(object)};
    }

private:
    Result<Json> write_argument(const Argument& argument) {
        const auto* const numbers = std::get_if<std::vector<double>>(&argument.value);
        if (numbers == nullptr || argument.columns == 0) {
            return std::visit([this](const auto& value) { return this->write(value); },
                              argument.value);
        }
        JsonArray rows;
        for (std::size_t i = 0; i < numbers->size(); ++i) {
            if (i % argument.columns == 0) {
                rows.push_back({JsonArray()});
            }
            std::get<JsonArray>(rows.back().value).push_back({(*numbers)[i]});
        }
        return Json{std::move(rows)};
    }

    Result<JsonObject> write_body(const Graph& graph) {
        JsonObject parameters;
        for (const Parameter& parameter : graph.parameters) {
            KARST_ASSIGN(Json json, parameter.type == PinType::number ? write_parameter(parameter)
                                                                      : write_typed(parameter));
            parameters.push_back({parameter.name, std::move(json)});
        }
        JsonObject nodes;
        for (const Node& node : graph.nodes) {
            JsonObject fields{{"type", {node.type}}};
            for (const NodeInput& input : node.inputs) {
                KARST_ASSIGN(Json json, write_argument(input.argument));
                const bool is_name = std::holds_alternative<std::string>(input.argument.value);
                if (is_name && takes_an_asset(node, input.pin)) {
                    json = {JsonObject{{"parameter", json}}};
                }
                fields.push_back({input.pin, std::move(json)});
            }
            nodes.push_back({node.name, {std::move(fields)}});
        }
        JsonObject body;
        write_options(graph, body);
        if (!parameters.empty()) {
            body.push_back({"parameters", {std::move(parameters)}});
        }
        body.push_back({"nodes", {std::move(nodes)}});
        write_bypassed(graph, body);
        write_positions(graph, body);
        return body;
    }

    static Result<Json> write(double number) { return Json{number}; }
    static Result<Json> write(const std::string& text) { return Json{text}; }
    static Result<Json> write(const Vec3d& v) { return to_json(v); }
    static Result<Json> write(const std::vector<double>& list) {
        JsonArray array(list.size());
        std::transform(list.begin(), list.end(), array.begin(),
                       [](double number) { return Json{number}; });
        return Json{std::move(array)};
    }
    static Result<Json> write(const MeshShape::Pointer& mesh) { return write_grid(mesh->grid()); }
    static Result<Json> write(const std::shared_ptr<const Curve>& curve) {
        return write_curve(*curve);
    }

    Result<Json> write(const std::shared_ptr<const Image>& image) {
        const auto [saved, is_new] = images_.try_emplace(image.get());
        if (is_new && save_image_) {
            KARST_ASSIGN(saved->second, save_image_(*image));
        }
        if (saved->second.as<JsonNull>() == nullptr) {
            return saved->second;
        }
        return Json{JsonObject{{"width", {static_cast<double>(image->width())}},
                               {"height", {static_cast<double>(image->height())}},
                               {"pixels", number_list(image->pixels())}}};
    }

    Result<Json> write(const std::shared_ptr<const Graph>& function) {
        const auto [entry, is_new] = function_names_.try_emplace(function.get());
        if (is_new) {
            entry->second = names_.claim(stem_of(function->name));
            KARST_ASSIGN(JsonObject body, write_body(*function));
            functions_.push_back({entry->second, {std::move(body)}});
        }
        return Json{entry->second};
    }

    const ImageSaver& save_image_;
    std::map<const Image*, Json> images_;
    std::map<const Graph*, std::string> function_names_;
    UniqueNames names_;
    JsonObject functions_;
};

}  // namespace

void write_options(const Graph& graph, JsonObject& body) {
    if (graph.precision == Precision::doubles) {
        body.push_back({"precision", {std::string("double")}});
    }
    if (graph.uses_world_seed) {
        body.push_back({"use_world_seed", {true}});
    }
}

Json write_parameter(const Parameter& parameter) {
    if (parameter.type != PinType::number) {
        const ImageSaver none;
        return *GraphWriter(none).write_typed(parameter);  // Only saving an image can fail.
    }
    JsonObject object{{"value", {parameter.value}}};
    if (std::isfinite(parameter.min)) {
        object.push_back({"min", {parameter.min}});
    }
    if (std::isfinite(parameter.max)) {
        object.push_back({"max", {parameter.max}});
    }
    if (!parameter.description.empty()) {
        object.push_back({"description", {parameter.description}});
    }
    return object.size() == 1 ? object[0].value : Json{std::move(object)};
}

void write_bypassed(const Graph& graph, JsonObject& body) {
    JsonArray names;
    for (const Node& node : graph.nodes) {
        if (node.is_bypassed) {
            names.push_back({node.name});
        }
    }
    if (!names.empty()) {
        body.push_back({"bypassed", {std::move(names)}});
    }
}

Result<Json> write_graph(const Graph& graph, const ImageSaver& save_image) {
    KARST_TRY(check_graph(graph));
    return GraphWriter(save_image).write_document(graph);
}

}  // namespace karst::graph

namespace karst {

Result<std::string> graph_to_json(const Graph& graph) {
    return public_call([&]() -> Result<std::string> {
        return graph::write_graph(graph, {}).map(graph::format_json);
    });
}

}  // namespace karst
