#include "graph/src/document/argument_reader.hpp"

#include <algorithm>

#include "core/src/fail.hpp"
#include "graph/src/compile/pin_binding.hpp"
#include "graph/src/document/json_arrays.hpp"
#include "graph/src/nodes/value.hpp"

namespace karst::graph {
namespace {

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

Result<MeshShape::Pointer> read_mesh(const Json& json, const GraphFiles& files) {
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
    return files.load_mesh ? files.load_mesh(path, resolution)
                           : fail("it names a file; load the graph with load_world()");
}

Result<Argument> read_table(const Json& json) {
    const auto* const rows = json.as<JsonArray>();
    if (rows == nullptr) {
        return fail("found ", json.describe(),
                    "; write a list of rows, such as [[0, 0, 0], [9, 0, 5]]");
    }
    std::size_t columns = 1;
    std::vector<double> numbers;
    for (std::size_t i = 0; i < rows->size(); ++i) {
        const auto* const row = (*rows)[i].as<JsonArray>();
        if (row == nullptr || row->empty()) {
            return fail("row ", i + 1, " is ", (*rows)[i].describe(), "; write a list of numbers");
        }
        if (i > 0 && row->size() != columns) {
            return fail("row ", i + 1, " has ", row->size(), " numbers; give it ", columns,
                        ", like the first");
        }
        columns = row->size();
        for (const Json& cell : *row) {
            if (const Result<> read = cell.read(numbers.emplace_back()); !read) {
                return fail("row ", i + 1, ": ", read.error().message);
            }
        }
    }
    return Argument::table(columns, std::move(numbers));
}

Result<PinType> read_parameter_type(const Json& json) {
    std::string name;
    KARST_TRY(json.read(name));
    std::vector<std::string_view> names;
    for (int number = 0; number <= static_cast<int>(PinType::table); ++number) {
        const auto type = static_cast<PinType>(number);
        if (can_be_parameter(type) && same_name(to_string(type), name)) {
            return type;
        }
        if (can_be_parameter(type)) {
            names.push_back(to_string(type));
        }
    }
    return fail("a parameter cannot be ", quote(name), "; ", suggest(name, names));
}

/// Without a "type", a list is what its length suggests.
Result<> read_typed_value(const Json& json, bool has_type, const GraphFiles& files,
                          Parameter& parameter) {
    const bool is_inferred = !has_type && json.as<JsonArray>() != nullptr;
    if (parameter.type == PinType::number && !is_inferred) {
        return json.read(parameter.value);
    }
    KARST_ASSIGN(parameter.argument, read_argument(json, parameter.type, files));
    if (is_inferred) {
        parameter.type = type_of(parameter.argument, PinType::any);
    }
    return {};
}

}  // namespace

PinType type_of_key(const NodeDefinition& definition, std::string_view key, const Graph* function) {
    for (std::size_t i = 0; function != nullptr && i < function->parameters.size(); ++i) {
        const Parameter& parameter = function->parameters[i];
        if (is_asset(parameter.type) && same_name(parameter.name, key)) {
            return parameter.type;
        }
    }
    const auto pin = std::find_if(definition.inputs.begin(), definition.inputs.end(),
                                  [&](const PinInfo& known) { return same_name(known.name, key); });
    return pin != definition.inputs.end() ? pin->type : PinType::number;
}

Result<Argument> read_argument(const Json& json, PinType type, const GraphFiles& files) {
    if (json.find("parameter") != nullptr) {
        std::string name;
        KARST_TRY(json.check_keys({"parameter"}));
        KARST_TRY(json.read("parameter", name));
        return name;
    }
    if (type == PinType::table) {
        return read_table(json);
    }
    if (type == PinType::curve) {
        return read_curve(json);
    }
    if (type == PinType::mesh) {
        return read_mesh(json, files);
    }
    if (type != PinType::image) {
        return read_plain_argument(json);
    }
    if (json.as<std::string>() == nullptr && json.find("file") == nullptr) {
        return read_inline_image(json);
    }
    if (!files.load_image) {
        return fail("it names a file; load the graph with load_world(), or list the pixels");
    }
    return files.load_image(json);
}

Error explain_argument_error(const NodeDefinition& definition, std::string_view key,
                             const Error& error) {
    // A mistyped key is the likelier fault, as with a curve's points under "curv".
    const Result<std::uint32_t> pin = find_pin(definition.inputs, key);
    if (!pin && definition.form == NodeForm::fixed) {
        return pin.error();
    }
    return {concat(quote(key), ": ", error.message), error.code};
}

Result<Parameter> read_parameter(const JsonMember& member, const GraphFiles& files) {
    Parameter parameter{.name = member.key};
    const Json& json = member.value;
    if (json.as<JsonObject>() == nullptr) {
        KARST_TRY(read_typed_value(json, false, files, parameter));
        return parameter;
    }
    KARST_TRY(json.check_keys({"value", "min", "max", "description", "type"}));
    const Json* const type = json.find("type");
    if (type != nullptr) {
        KARST_ASSIGN(parameter.type, within("\"type\"", read_parameter_type(*type)));
    }
    const Json zero{0.0};
    const Json* const value = json.find("value");
    KARST_TRY(within("\"value\"", read_typed_value(value != nullptr ? *value : zero,
                                                   type != nullptr, files, parameter)));
    if (parameter.type != PinType::number &&
        (json.find("min") != nullptr || json.find("max") != nullptr)) {
        return fail("only a number has a \"min\" and a \"max\"; remove them");
    }
    KARST_TRY(json.read("min", parameter.min));
    KARST_TRY(json.read("max", parameter.max));
    KARST_TRY(json.read("description", parameter.description));
    return parameter;
}

}  // namespace karst::graph
