#include "formats/src/godot/scene/instances.hpp"

#include <cmath>
#include <numbers>

#include "formats/src/files.hpp"
#include "formats/src/godot/noise_resources.hpp"
#include "formats/src/godot/scene/meshes.hpp"
#include "generators/src/noise_source.hpp"

namespace karst::formats::godot {
namespace {

/// A range of a value in which instances are kept. Towards its ends they thin out.
struct SoftRange {
    std::optional<double> least;
    double rise = 0;  ///< The width of the thinning at that end.
    std::optional<double> most;
    double fall = 0;

    /// A formula for the share that is kept, with a leading " * " before each factor.
    [[nodiscard]] std::string factors(std::string_view value) const {
        const auto ramp = [](const std::string& beyond, double width) {
            return concat(" * clamp((", beyond, ") / ", std::max(width, 1e-5), ", 0, 1)^2");
        };
        return concat(least ? ramp(concat(value, " - (", *least, ')'), rise) : "",
                      most ? ramp(concat('(', *most, ") - ", value), fall) : "");
    }
};

/// Rounded, so that the last bit of the system's cosine does not matter.
double cosine_of(double degrees) {
    return std::round(std::cos(std::clamp(degrees, 0.0, 180.0) * std::numbers::pi / 180) * 1e6) /
           1e6;
}

/// In terms of the cosine between the ground's normal and up.
SoftRange slope_range(Object& rules) {
    const double gentlest = rules.number("min_slope_degrees", 0);
    const double steepest = rules.number("max_slope_degrees", 180);
    const double gentle_falloff = rules.number("min_slope_falloff_degrees", 0);
    const double steep_falloff = rules.number("max_slope_falloff_degrees", 0);
    SoftRange range;
    if (steepest < 180) {
        // A little lower, so that ground of exactly that slope is within.
        range.least = cosine_of(steepest) - 2e-5;
        range.rise = cosine_of(steepest - steep_falloff) - cosine_of(steepest);
    }
    if (gentlest > 0) {
        range.most = cosine_of(gentlest);
        range.fall = cosine_of(gentlest) - cosine_of(gentlest + gentle_falloff);
    }
    return range;
}

/// The default of min_height is the smallest float above 0. So once any height is set, 0 is a
/// limit.
SoftRange height_range(Object& rules) {
    if (!rules.has("min_height") && !rules.has("max_height")) {
        return {};
    }
    constexpr double endless = 1e9;
    const double lowest = rules.number("min_height", 0);
    const double highest = rules.number("max_height", endless);
    const double rise = rules.number("min_height_falloff", 0);
    const double fall = rules.number("max_height_falloff", 0);
    if (lowest > 0 && lowest < 1e-30 && highest >= endless) {
        return {};
    }
    return {lowest > -endless ? std::optional(std::min(lowest, endless)) : std::nullopt,
            std::min(rise, endless),
            highest < endless ? std::optional(std::max(highest, -endless)) : std::nullopt,
            std::min(fall, endless)};
}

/// Instances to a square voxel of level ground, where a cell has one vertex and two triangles.
double density_of(Object& rules, int lod) {
    enum : std::uint8_t { vertices, faces_fast, faces, one_a_triangle };
    const double density = rules.number("density", 0.1);
    const double cell_area = std::ldexp(1, 2 * lod);
    switch (rules.whole("emit_mode", vertices, vertices, one_a_triangle)) {
        case vertices:
            return std::min(density, 1.0) / cell_area;
        case faces_fast:
            return 2 * density / cell_area;
        case faces:
            return density;
        default:
            return 2 / cell_area;
    }
}

class LayerBuilder {
public:
    LayerBuilder(Conversion& conversion, Graph& graph, graph::UniqueNames& names, std::string name,
                 bool is_planet)
        : conversion_(conversion),
          graph_(graph),
          names_(names),
          name_(std::move(name)),
          is_planet_(is_planet) {}

    /// Returns a link to the points.
    std::string scatter(Object& rules, const std::string& ground, double density, int seed) {
        // Twice as many sites as instances, so that their grid does not show.
        const double cell = std::clamp(std::round(4 * std::sqrt(0.5 / density)) / 4, 0.25, 64.0);
        if (density * cell * cell > 1.01) {
            conversion_.leave_out(rules.type(), "a density above 16 to a square voxel");
        }
        std::string points = add("sites", "GenerateSurfacePoints",
                                 {{"surface", ground}, {"cell_size", cell}, {"seed", seed}});
        normal_ = add("normal", "GetPointNormal");
        up_ = is_planet_ ? Argument(add("up", "NormalizeVector", {{"vector", "position"}}))
                         : Argument(Vec3d(0, 1, 0));
        const std::string share = share_kept(rules, std::min(density * cell * cell, 1.0));
        points = add("thinned", "DensityFilter",
                     {{"points", points}, {"density", share}, {"seed", seed}});
        seeds_ = add("seeds", "MakeSeeds", {{"seed", add("seed", "GetPointSeed")}});
        return sized(rules, stood_up(rules, points));
    }

private:
    std::string add(std::string_view part, std::string type, std::vector<NodeInput> inputs = {}) {
        return graph_.add(names_.claim(concat(name_, '_', part)), std::move(type),
                          std::move(inputs));
    }

    std::string share_kept(Object& rules, double base) {
        std::vector<NodeInput> inputs;
        std::string formula = concat(base);
        if (const std::string factors = slope_range(rules).factors("upright"); !factors.empty()) {
            formula += factors;
            inputs.push_back(
                {"upright", add("upright", "DotProduct", {{"a", normal_}, {"b", up_}})});
        }
        if (const std::string factors = height_range(rules).factors("height"); !factors.empty()) {
            formula += factors;
            inputs.push_back(
                {"height", is_planet_ ? add("height", "Length", {{"vector", "position"}}) : "y"});
        }
        if (const std::optional<std::string> noise = add_noise(rules)) {
            formula +=
                SoftRange{-rules.number("noise_threshold", 0), rules.number("noise_falloff", 0)}
                    .factors("noise");
            inputs.push_back({"noise", *noise});
        }
        inputs.push_back({"expression", formula});
        return add("share", "Expression", std::move(inputs));
    }

    std::optional<std::string> add_noise(Object& rules) {
        const bool is_flat = rules.number("noise_dimension", 1) == 0;
        if (!rules.has("noise")) {
            return std::nullopt;
        }
        rules.skip({"noise"});
        const PropertyLayer& layer = rules.layer_with("noise");
        const Result<ImportedNoise> noise =
            read_noise(conversion_.project(), *layer.file, *layer.properties);
        if (!noise) {
            conversion_.leave_out(rules.type(), concat("noise (", noise.error().message, ')'));
            return std::nullopt;
        }
        const std::string name = names_.claim(name_ + "_noise");
        generators::add_noise(
            graph_, names_, name, noise->source,
            is_flat ? std::vector<Argument>{"x", "z"} : std::vector<Argument>{"x", "y", "z"});
        return name;
    }

    std::string stood_up(Object& rules, std::string points) {
        const double alignment = std::clamp(rules.number("vertical_alignment", 1), 0.0, 1.0);
        const std::string leaning =
            add("leaning", "Lerp", {{"a", normal_}, {"b", up_}, {"ratio", alignment}});
        const std::string axis = add("axis", "NormalizeVector", {{"vector", leaning}});
        if (const double offset = rules.number("offset_along_normal", 0); offset != 0) {
            const std::string lift = add("lift", "Multiply", {{"a", axis}, {"b", offset}});
            points = add("lifted", "ApplyTranslation", {{"points", points}, {"by", lift}});
        }
        if (rules.flag("random_vertical_flip", false)) {
            const std::string half =
                add("half", "RandomSelect", {{"seed", seeds_ + ".a"}, {"a", 0}, {"b", 180}});
            points =
                add("flipped", "ApplyRotation",
                    {{"points", points}, {"by", add("flip", "MakeQuaternion", {{"x", half}})}});
        }
        if (rules.flag("random_rotation", true)) {
            const std::string turn = add("turn", "RandomRotator", {{"seed", seeds_ + ".b"}});
            points = add("turned", "ApplyRotation", {{"points", points}, {"by", turn}});
        }
        const std::string tilt = add("tilt", "MakeRotationFromUp", {{"up", axis}});
        return add("standing", "ApplyRotation", {{"points", points}, {"by", tilt}});
    }

    std::string sized(Object& rules, const std::string& points) {
        constexpr std::array powers{1, 2, 3, 5};
        const double least = rules.number("min_scale", 1);
        const double range = std::max(0.0, rules.number("max_scale", 1) - least);
        const int power = powers[rules.whole("scale_distribution", 1, 0, 3)];
        if (least == 1 && range == 0) {
            return points;
        }
        const std::string size =
            add("size", "Expression",
                {{"expression", concat(least, " + ", range, " * chance^", power)},
                 {"chance", add("chance", "RandFloat", {{"seed", seeds_ + ".c"}})}});
        return add("sized", "ApplyScale", {{"points", points}, {"by", size}});
    }

    Conversion& conversion_;
    Graph& graph_;
    graph::UniqueNames& names_;
    const std::string name_;
    const bool is_planet_;
    std::string normal_;
    std::string seeds_;
    Argument up_;
};

/// A new file with the item's triangles. If those cannot be had, a name for the host.
std::string model_of(Conversion& conversion, Materials& materials, Object& item,
                     const std::string& name) {
    if (conversion.is_for_addon() && item.has("mesh")) {
        return name;  // The addon draws Godot's own mesh.
    }
    Object* const resource = conversion.follow(item, item.has("mesh") ? "mesh" : "scene");
    std::optional<Mesh> mesh =
        resource != nullptr ? read_mesh(conversion, *resource, item.type()) : std::nullopt;
    if (!mesh) {
        return name;
    }
    Object* const own = conversion.follow(item, "material_override");
    if (Object* const material = own != nullptr ? own : material_of_mesh(conversion, *resource)) {
        const Look& look = materials.look_of(material);
        mesh->colors.assign(mesh->positions.size(), to_bytes(look.color));
        if (look.picture != nullptr) {
            conversion.leave_out(item.type(), "the textures of meshes");
        }
    }
    mesh->block_vertices.clear();
    return conversion.add_asset(name, ".obj", to_obj(*mesh));
}

/// What the graph gives as its distance.
std::optional<Argument> distance_of(const Graph& graph) {
    for (const Node& node : graph.nodes) {
        if (node.type == "OutputSDF") {
            return node.inputs.empty() ? Argument("y") : node.inputs.front().argument;
        }
    }
    return std::nullopt;
}

}  // namespace

std::vector<InstanceLayer> add_instances(Conversion& conversion, Materials& materials,
                                         Object& instancer, Graph& graph) {
    Object* const library = conversion.follow(instancer, "library");
    const std::optional<Argument> distance = distance_of(graph);
    if (library == nullptr || !distance) {
        conversion.leave_out(instancer.type(),
                             "all (it needs a library, and a generator of distances)");
        return {};
    }
    conversion.leave_out(instancer.type(),
                         "the places of the instances (Karst chooses others, by the same rules)");
    const bool is_planet = instancer.number("up_mode", 0) == 1;
    graph::UniqueNames names;
    for (const Node& node : graph.nodes) {
        std::ignore = names.claim(node.name);
    }
    for (const char* const coordinate : {"x", "y", "z", "position"}) {
        std::ignore = names.claim(coordinate);
    }
    const std::string ground = graph.add(names.claim("ground_for_instances"),
                                         "MakeVolumetricSurface", {{"distance", *distance}});

    std::vector<InstanceLayer> layers;
    const auto add_item = [&](Object* item, double number) {
        if (item == nullptr) {
            return;
        }
        const int id = static_cast<int>(std::clamp(number, 0.0, 65535.0));
        const std::string given = item->text("name");
        const std::string name =
            names.claim(given.empty() ? concat("item_", id) : plain_name(given));
        const int lod = item->whole("lod_index", 0, 0, max_lod_count - 1);
        Object* const rules = conversion.follow(*item, "generator");
        const double density = rules != nullptr ? density_of(*rules, lod) : 0;
        if (!(density > 0)) {
            conversion.leave_out(item->type(), concat(quote(name), " (nothing scatters it)"));
            return;
        }
        const std::string points = LayerBuilder(conversion, graph, names, name, is_planet)
                                       .scatter(*rules, ground, density, id);
        const bool collides = !item->take("collision_shapes").items.empty();
        graph.add(name, "RenderMesh",
                  {{"points", points},
                   {"mesh", model_of(conversion, materials, *item, name)},
                   {"max_lod", lod},
                   {"collision", collides ? 1 : 0}});
        layers.push_back({name, item});
    };
    // After a version, an id and an item take turns. Earlier, each was a property.
    const std::vector<Value>& data = library->take("_data").items;
    for (std::size_t i = 1; i + 1 < data.size(); i += 2) {
        add_item(conversion.follow(*library, "_data", data[i + 1]),
                 std::isfinite(data[i].number) ? data[i].number : 0);
    }
    for (const std::string& key : library->keys()) {
        const double id = key.starts_with("item_") ? parse_number(key.substr(5)).value_or(-1) : -1;
        if (id >= 0) {
            add_item(conversion.follow(*library, key), id);
        }
    }
    return layers;
}

}  // namespace karst::formats::godot
