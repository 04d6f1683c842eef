#include "generators/src/noise_source.hpp"

#include "graph/src/document/json.hpp"
#include "graph/src/nodes/noise_pins.hpp"

namespace karst::generators {
namespace {

constexpr std::array<const char*, 3> axes{"x", "y", "z"};

template <class Settings>
std::vector<NodeInput> all_inputs(const std::vector<Argument>& point, const Settings& settings) {
    std::vector<NodeInput> inputs;
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
        const char* const usual = axes[axis + 1 == point.size() ? 2 : axis];
        if (point[axis].value != Argument(usual).value) {
            inputs.push_back({axes[axis], point[axis]});
        }
    }
    for (NodeInput& input : graph::inputs_for(settings)) {
        inputs.push_back(std::move(input));
    }
    return inputs;
}

}  // namespace

std::vector<NodeInput> inputs_at(const std::vector<Argument>& point, const WarpSettings& warp) {
    return all_inputs(point, warp);
}

void add_noise(Graph& graph, graph::UniqueNames& names, const std::string& name,
               const NoiseSource& source, std::vector<Argument> point) {
    const bool flat = point.size() == 2;
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
        if (const float shift = source.offset[static_cast<int>(axis)]; shift != 0) {
            point[axis] = graph.add(names.claim(concat(name, '_', axes[axis])), "Add",
                                    {{"a", point[axis]}, {"b", graph::shortest(shift)}});
        }
    }
    if (source.warp) {
        const std::string warp = graph.add(names.claim(name + "_warp"), flat ? "Warp2D" : "Warp3D",
                                           all_inputs(point, *source.warp));
        for (std::size_t axis = 0; axis < point.size(); ++axis) {
            point[axis] = concat(warp, '.', axes[axis]);
        }
    }
    graph.add(name, flat ? "Noise2D" : "Noise3D", all_inputs(point, source.noise));
}

}  // namespace karst::generators
