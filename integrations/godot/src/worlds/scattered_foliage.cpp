// Saves know a felled tree by its place. So the same settings must always give the same nodes.
#include "integrations/godot/src/worlds/scattered_foliage.hpp"

#include <cmath>
#include <numbers>

namespace karst::godot {
namespace {

/// Null if there is none.
template <class Matches>
const Node* find_node(const Graph& graph, const Matches& matches) {
    const auto found = std::find_if(graph.nodes.begin(), graph.nodes.end(), matches);
    return found != graph.nodes.end() ? &*found : nullptr;
}

/// What goes into a pin of the first node of a type.
std::optional<Argument> input_of(const Graph& graph, std::string_view type, std::string_view pin) {
    const Node* const node =
        find_node(graph, [&](const Node& other) { return same_name(other.type, type); });
    for (const NodeInput& input : node != nullptr ? node->inputs : std::vector<NodeInput>()) {
        if (same_name(input.pin, pin)) {
            return input.argument;
        }
    }
    return std::nullopt;
}

class FoliageLayer {
public:
    FoliageLayer(Graph& graph, const Variant& foliage)
        : graph_(graph), foliage_(foliage), name_(foliage["layer"].text()) {
        for (const char letter : name_) {
            seed_ = (seed_ * 31 + static_cast<unsigned char>(letter)) % 65521;
        }
    }

    /// False if the graph has no smooth ground.
    bool scatter(bool is_planet) {
        std::optional<Argument> ground = input_of(graph_, "GenerateMarchingCubeSurface", "surface");
        if (const auto distance = input_of(graph_, "OutputSDF", "sdf"); distance && !ground) {
            ground = add("ground", "MakeVolumetricSurface", {{"distance", *distance}});
        }
        if (!ground) {
            return false;
        }
        const Argument up = is_planet
                                ? Argument(add("up", "NormalizeVector", {{"vector", "position"}}))
                                : Argument(Vec3d(0, 1, 0));
        const std::string height =
            is_planet ? add("height", "Length", {{"vector", "position"}}) : "y";
        const std::string sites =
            add("sites", "GenerateSurfacePoints",
                {{"surface", *ground}, {"cell_size", number("spacing")}, {"seed", seed_}});
        const std::string kept =
            add("kept", "DensityFilter",
                {{"points", sites}, {"density", share_kept(up, height)}, {"seed", seed_}});
        graph_.add(name_, "RenderMesh",
                   {{"points", varied(kept, up)},
                    {"max_lod", foliage_.field<int>("max_lod")},
                    {"collision", foliage_["collision_shape"].is_null() ? 0 : 1}});
        return true;
    }

private:
    [[nodiscard]] double number(const char* name) const { return foliage_.field<double>(name); }

    std::string add(std::string_view part, std::string type, std::vector<NodeInput> inputs = {}) {
        return graph_.add(concat("foliage ", name_, ' ', part), std::move(type), std::move(inputs));
    }

    std::string share_kept(const Argument& up, const std::string& height) {
        // Rounded, so that the last bit of the system's cosine does not matter.
        const double cosine = std::cos(number("max_slope") * std::numbers::pi / 180);
        const double least_upright = std::round(cosine * 1e4) / 1e4 - 2e-4;
        const double patch_size = number("patch_size");
        const Argument patches =
            patch_size > 0
                ? Argument(add("patches", "Noise3D",
                               {{"period", patch_size}, {"octaves", 2}, {"seed", seed_}}))
                : Argument(1);
        const std::string normal = add("normal", "GetPointNormal");
        return add("share", "Expression",
                   {{"expression",
                     "density * smoothstep(-0.15, 0.2, patches) * "
                     "clamp(10000 * (upright - least_upright), 0, 1) * "
                     "clamp(1 + 1000 * min(altitude - lowest, highest - altitude), 0, 1)"},
                    {"density", number("density")},
                    {"patches", patches},
                    {"least_upright", least_upright},
                    {"upright", add("upright", "DotProduct", {{"a", normal}, {"b", up}})},
                    {"altitude", height},
                    {"lowest", number("min_height")},
                    {"highest", number("max_height")}});
    }

    /// Each stands upright, with a turn and a size of its own.
    std::string varied(std::string points, const Argument& up) {
        const std::string seeds =
            add("seeds", "MakeSeeds", {{"seed", add("seed", "GetPointSeed")}});
        const auto apply = [&](std::string_view part, std::string type, const std::string& by) {
            points = add(part, std::move(type), {{"points", points}, {"by", by}});
        };
        apply("turned", "ApplyRotation", add("turn", "RandomRotator", {{"seed", seeds + ".a"}}));
        apply("standing", "ApplyRotation", add("tilt", "MakeRotationFromUp", {{"up", up}}));
        apply("sized", "ApplyScale",
              add("size", "RandFloat",
                  {{"seed", seeds + ".b"},
                   {"min", number("min_scale")},
                   {"max", number("max_scale")}}));
        return points;
    }

    Graph& graph_;
    const Variant& foliage_;
    const std::string name_;
    int seed_ = 0;
};

}  // namespace

std::vector<std::string> scatter_foliage(Graph& graph, const Variant& foliage, bool is_planet) {
    std::vector<std::string> warnings;
    for (const Variant& entry : foliage.items()) {
        const std::string name = entry.is_null() ? "" : entry["layer"].text();
        const Node* const namesake =
            find_node(graph, [&](const Node& node) { return node.name == name; });
        if (name.empty() || (namesake != nullptr && same_name(namesake->type, "RenderMesh"))) {
            continue;
        }
        const auto warn = [&](std::string_view problem) {
            warnings.push_back(concat("the foliage ", quote(name), " is not shown: ", problem));
        };
        if (namesake != nullptr || name.find_first_of("./") != std::string::npos) {
            warn("the graph has another node of that name, or it holds . or /; rename its layer");
        } else if (!FoliageLayer(graph, entry).scatter(is_planet)) {
            warn("only the smooth ground of a graph or a built-in generator can be scattered on");
        }
    }
    return warnings;
}

}  // namespace karst::godot
