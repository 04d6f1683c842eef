// Graphs drawn from the node library, so that no node escapes the tests that use them.
#pragma once

#include <algorithm>
#include <set>

#include "karst/graph/node_library.hpp"
#include "support/graphs.hpp"

namespace karst::test {

class GraphDealer {
public:
    explicit GraphDealer(unsigned seed) : dice_(seed) {
        links_ = {"x", "y", "z"};
        for (const char* const axis : {"x", "y", "z"}) {
            links_.push_back(add("Multiply", {{"a", axis}, {"b", dice_.real(0.01F, 0.1F)}}));
        }
    }

    /// Nodes that need points, passes, providers or a loop round them are tested in scenes.
    static bool can_deal(const NodeInfo& kind) {
        const std::set<std::string_view> apart{"Points", "Execution",         "Channels",
                                               "Passes", "GetChunkBounds",    "GetPreviousOutput",
                                               "Stamps", "Erosion and rivers"};
        return !apart.contains(kind.group) && !apart.contains(kind.name);
    }

    /// Adds a node fed by earlier ones. `option` counts through every choice of each pin.
    /// Returns links to its outputs that are numbers.
    std::vector<std::string> deal(const NodeInfo& kind, std::size_t option) {
        std::vector<NodeInput> inputs;
        for (const PinInfo& pin : kind.inputs) {
            if (pin.type == PinType::choice) {
                inputs.push_back({pin.name, std::string(pin.choices[option % pin.choices.size()])});
                option += option / pin.choices.size();
            } else if (pin.name != "frequency" && (pin.type != PinType::text || !pin.fallback)) {
                inputs.push_back({pin.name, argument_for(pin)});
            }
        }
        if (kind.name == "Repeat") {
            inputs[0].argument =
                add("Add", {{"a", add("GetPreviousOutput", {})}, {"b", some_link()}});
        }
        const std::string name = add(std::string(kind.name), std::move(inputs));
        std::vector<std::string> outputs;
        for (const PinInfo& pin : kind.outputs) {
            const std::string link = name + '.' + pin.name;
            outputs.push_back(number_from(link, pin.type));
        }
        if (kind.name == "Function") {
            outputs.push_back(name);
        }
        links_.insert(links_.end(), outputs.begin(), outputs.end());
        return outputs;
    }

    /// Adds nodes of any kind that has an output, and returns a link to the last.
    std::string deal_any(int count) {
        while (count > 0) {
            const NodeInfo& kind = *dice_.among(node_library());
            if (can_deal(kind) && !kind.outputs.empty() && !kind.inputs.empty()) {
                deal(kind, static_cast<std::size_t>(dice_.whole(0, 1000)));
                --count;
            }
        }
        return links_.back();
    }

    std::string add(std::string type, std::vector<NodeInput> inputs) {
        return graph.add("n" + std::to_string(graph.nodes.size()), std::move(type),
                         std::move(inputs));
    }

    Graph graph;

private:
    /// Prefers recent nodes, which makes graphs deep.
    std::string some_link() {
        const int last = static_cast<int>(links_.size()) - 1;
        return links_[dice_.whole(dice_.one_in(2) ? std::max(last - 2, 0) : 0, last)];
    }

    /// One part of a value of any type.
    std::string number_from(const std::string& link, PinType type) {
        const auto part = [&](const char* node, const char* pin,
                              const std::vector<std::string>& parts) {
            return add(node, {{pin, link}}) + '.' + dice_.among(parts);
        };
        switch (type) {
            case PinType::vector:
                return part("BreakVector", "vector", {"x", "y", "z"});
            case PinType::vector2:
                return part("BreakVector2D", "vector", {"x", "y"});
            case PinType::color:
                return part("BreakColor", "color", {"r", "g", "b", "a"});
            case PinType::range:
                return part("BreakRange", "range", {"min", "max"});
            case PinType::rotation:
                return part("BreakQuaternion", "rotation", {"x", "y", "z"});
            case PinType::box:
                return number_from(part("BreakBox", "box", {"min", "max"}), PinType::vector);
            case PinType::transform:
                return number_from(add("TransformLocation", {{"transform", link}}),
                                   PinType::vector);
            case PinType::surface:
                return add("GetSurfaceDistance", {{"surface", link}});
            case PinType::material:
                return add("GetMaterialWeight", {{"material", link}, {"index", 2}});
            default:
                return link;
        }
    }

    Argument argument_for(const PinType type) { return argument_for(PinInfo{"", type, 1}); }

    Argument argument_for(const PinInfo& pin) {
        switch (pin.type) {
            case PinType::any:
            case PinType::number:
                if (const auto* const axis = std::get_if<std::string>(&pin.fallback->value);
                    axis != nullptr && dice_.one_in(2)) {
                    return *axis;
                }
                return dice_.one_in(3) ? Argument(some_number()) : Argument(some_link());
            case PinType::vector:
                return add("MakeVector", {{"x", some_link()}, {"y", "y"}, {"z", some_link()}});
            case PinType::constant:
                return std::get<double>(pin.fallback->value) == 0
                           ? dice_.real(0, 1)
                           : static_cast<float>(std::get<double>(pin.fallback->value)) *
                                 dice_.real(0.3F, 1.5F);
            case PinType::integer:
                return dice_.whole(pin.name == "octaves" || pin.name == "count" ? 1 : -3, 4);
            case PinType::curve:
                return some_curve();
            case PinType::image:
                return some_image();
            case PinType::function:
                return std::make_shared<const Graph>(formula_graph("min(y, sin(x / 9) * z)"));
            case PinType::vector2:
                return add("MakeVector2D", {{"x", some_link()}, {"y", some_link()}});
            case PinType::color:
                return add("MakeColor", {{"r", some_link()}, {"g", some_link()}, {"b", "y"}});
            case PinType::range:
                return add("MakeRange", {{"min", some_link()}, {"max", some_number()}});
            case PinType::rotation:
                return add("MakeQuaternion", {{"x", some_link()}, {"y", 30}, {"z", some_link()}});
            case PinType::box:
                return dice_.one_in(2)
                           ? Argument(std::vector<double>{-40, -9, -70, 25, 12, 33})
                           : add("MakeBoxFromRadius", {{"center", some_link()}, {"radius", 30}});
            case PinType::transform:
                return add("MakeTransform", {{"position", some_link()},
                                             {"rotation", argument_for(PinType::rotation)},
                                             {"scale", 2}});
            case PinType::surface:
                return add("SetSurfaceMaterial",
                           {{"surface", add("MakeVolumetricSurface",
                                            {{"distance", some_link()},
                                             {"bounds", argument_for(PinType::box)}})},
                            {"material", argument_for(PinType::material)}});
            case PinType::material:
                return add("BlendMaterials", {{"a", 2}, {"b", 7}, {"ratio", some_link()}});
            case PinType::mesh:
                return baked_tetrahedron();
            default:
                return std::string(dice_.among(formulas));
        }
    }

    float some_number() {
        return dice_.one_in(3) ? static_cast<float>(dice_.whole(-1, 2)) : dice_.real(-10, 10);
    }

    Argument some_curve() {
        std::vector<CurvePoint> points;
        for (float x = -2; x < 3; x += dice_.real(0.1F, 2)) {
            points.push_back({x, some_number(), some_number(), some_number()});
        }
        return std::make_shared<const Curve>(
            must(Curve::create(points, {-3, 3}, dice_.whole(2, 300))));
    }

    Argument some_image() {
        const int width = dice_.whole(1, 70);
        const int height = dice_.whole(1, 40);
        std::vector<float> pixels(static_cast<std::size_t>(width) * height);
        for (float& pixel : pixels) {
            pixel = dice_.one_in(40) ? dice_.real(-50, 50) : dice_.real(0, 1);
        }
        return std::make_shared<const Image>(must(Image::create(width, height, pixels)));
    }

    static constexpr std::array formulas{
        "atan2(z, x) * 9 - y", "pow(abs(x), y / 90) - cos(z)", "wrap(x, z) - stepify(y, 3)",
        "lerp(y, x, smoothstep(-9, 9, z))", "-x^3 / 900 + clamp(y, -4, fract(z / 7))"};

    Dice dice_;
    std::vector<std::string> links_;
};

/// Ground shaped by random nodes, with block types and materials from others.
inline Graph random_world(unsigned seed) {
    GraphDealer dealer(seed);
    const std::string first = dealer.deal_any(4);
    const std::string second = dealer.deal_any(5);
    const std::string third = dealer.deal_any(3);
    const std::array shapes{"y + a + 3 * c", "min(y + clamp(c, -9, 9), max(b, y - 20))",
                            "lerp(y - a, y + c, smoothstep(-20, 20, x))", "c"};
    const std::string formula =
        std::string(shapes[seed % shapes.size()]) + " + 0 * min(a, max(b, c))";
    const std::string sdf = dealer.add(
        "Expression", {{"expression", formula}, {"a", first}, {"b", second}, {"c", third}});
    dealer.add("OutputSDF", {{"sdf", sdf}});
    if (seed % 3 == 0) {
        dealer.add("OutputType",
                   {{"value", dealer.add("Select", {{"a", 3}, {"b", second}, {"t", sdf}})}});
    }
    if (seed % 5 == 0) {
        dealer.add("OutputWeight", {{"weight", first}, {"layer", 7}});
        dealer.add("OutputWeight", {{"weight", third}, {"layer", 200}});
    }
    return dealer.graph;
}

}  // namespace karst::test
