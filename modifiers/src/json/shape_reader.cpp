#include <cmath>
#include <numbers>

#include "core/src/fail.hpp"
#include "modifiers/src/json/edit_format.hpp"

namespace karst::modifiers {
namespace {

using graph::Json;

Result<Shape> read_sphere(const Json& json, const ShapeSources& /*sources*/) {
    Sphere sphere;
    KARST_TRY(json.require("center", sphere.center));
    KARST_TRY(json.require("radius", sphere.radius));
    return sphere;
}

Result<Shape> read_box(const Json& json, const ShapeSources& /*sources*/) {
    Box box;
    KARST_TRY(json.require("min", box.min));
    KARST_TRY(json.require("max", box.max));
    return box;
}

Result<Shape> read_capsule(const Json& json, const ShapeSources& /*sources*/) {
    Capsule capsule;
    KARST_TRY(json.require("from", capsule.from));
    KARST_TRY(json.require("to", capsule.to));
    KARST_TRY(json.require("radius", capsule.radius));
    return capsule;
}

Result<Shape> read_path(const Json& json, const ShapeSources& /*sources*/) {
    std::vector<Vec3d> points;
    KARST_TRY(json.require("points", points));
    const Json* const radius = json.find("radius");
    const auto* const radii = radius != nullptr ? radius->as<graph::JsonArray>() : nullptr;
    if (radii != nullptr && radii->size() != points.size()) {
        return fail("\"radius\" has ", radii->size(), " numbers; give one, or one for each point");
    }
    Path path;
    for (std::size_t i = 0; i < points.size(); ++i) {
        double& size = path.points.emplace_back(Sphere{points[i]}).radius;
        KARST_TRY(radii != nullptr ? within("\"radius\"", (*radii)[i].read(size))
                                   : json.require("radius", size));
    }
    return path;
}

Result<Shape> find_named(const Json& json, const ShapeSources& sources) {
    std::string name;
    KARST_TRY(json.read("name", name));
    if (sources.library == nullptr || !sources.library->contains(name)) {
        return fail("no shape is called ", quote(name), "; add it to the ShapeLibrary");
    }
    return sources.library->at(name);
}

tl::unexpected<Error> refuse_file() {
    return fail("files cannot be read here; name a shape of the ShapeLibrary instead");
}

Result<Shape> read_mesh(const Json& json, const ShapeSources& sources) {
    if (const Json* const grid = json.find("grid")) {
        return within("\"grid\"", read_grid(*grid));
    }
    std::string file;
    int resolution = 64;
    KARST_TRY(json.require("file", file));
    KARST_TRY(json.read("resolution", resolution));
    return sources.load_mesh ? sources.load_mesh(file, resolution) : refuse_file();
}

Result<Graph> read_source(const Json& json, const ShapeSources& sources) {
    if (const Json* const inline_graph = json.find("graph")) {
        return graph::read_graph(*inline_graph, "\"graph\"", {});
    }
    std::string file;
    KARST_TRY(json.require("file", file));
    return sources.load_graph ? sources.load_graph(file) : refuse_file();
}

Result<Shape> read_graph(const Json& json, const ShapeSources& sources) {
    KARST_ASSIGN(const Shape bounds, read_box(json, sources));
    ParameterValues parameters;
    if (const Json* const given = json.find("parameters")) {
        if (given->as<graph::JsonObject>() == nullptr) {
            return fail("\"parameters\" is ", given->describe(), "; write {\"name\": 1}");
        }
        for (const auto& [name, value] : *given->as<graph::JsonObject>()) {
            KARST_TRY(within(quote(name), value.read(parameters[name])));
        }
    }
    KARST_ASSIGN(Graph graph, read_source(json, sources));
    return GraphShape::create(std::move(graph), std::get<Box>(bounds), std::move(parameters));
}

/// Rounded, so that right angles are exact and the last bit of the system's sine does not matter.
std::pair<double, double> sine_and_cosine(double degrees) {
    const auto rounded = [](double value) { return std::round(value * 0x1p30) / 0x1p30; };
    const double angle = degrees * std::numbers::pi / 180;
    return {rounded(std::sin(angle)), rounded(std::cos(angle))};
}

struct ShapeForm {
    std::vector<std::string_view> keys;
    Result<Shape> (*read)(const Json&, const ShapeSources&);
};

}  // namespace

Result<Transform> read_transform(const Json& json) {
    Transform transform;
    Vec3d scale(1);
    Vec3d rotation(0);
    std::vector<Vec3d> basis(transform.basis.begin(), transform.basis.end());
    KARST_TRY(json.read("position", transform.origin));
    KARST_TRY(json.read("rotation", rotation));
    KARST_TRY(json.read("basis", basis));
    if (double even = 0; json.find("scale") != nullptr && json.read("scale", even)) {
        scale = Vec3d(even);
    } else {
        KARST_TRY(json.read("scale", scale));
    }
    if (basis.size() != 3) {
        return fail("\"basis\" has ", basis.size(), " vectors; give one for each of x, y and z");
    }
    for (int column = 0; column < 3; ++column) {
        Vec3d& turned = transform.basis[column] = basis[column] * scale[column];
        for (int axis = 0; axis < 3; ++axis) {
            const auto [sine, cosine] = sine_and_cosine(rotation[axis]);
            double& u = turned[(axis + 1) % 3];
            double& v = turned[(axis + 2) % 3];
            std::tie(u, v) = std::pair(u * cosine - v * sine, u * sine + v * cosine);
        }
    }
    return transform;
}

Result<> read_shape(const Json& json, std::size_t kind, std::vector<std::string_view> other_keys,
                    const ShapeSources& sources, Shape& shape, Transform& transform) {
    static const std::array<ShapeForm, shape_names.size()> forms{{
        {{"center", "radius"}, read_sphere},
        {{"min", "max"}, read_box},
        {{"from", "to", "radius"}, read_capsule},
        {{"points", "radius"}, read_path},
        {{"file", "resolution", "grid", "name"}, read_mesh},
        {{"file", "graph", "min", "max", "parameters", "name"}, read_graph},
    }};
    other_keys.insert(other_keys.end(), forms[kind].keys.begin(), forms[kind].keys.end());
    other_keys.insert(other_keys.end(), {"position", "rotation", "scale", "basis"});
    KARST_TRY(json.check_keys(other_keys));
    KARST_ASSIGN(shape,
                 (json.find("name") != nullptr ? find_named : forms[kind].read)(json, sources));
    KARST_ASSIGN(transform, read_transform(json));
    return {};
}

}  // namespace karst::modifiers
