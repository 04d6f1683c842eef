#include "karst/generators/graph_generator.hpp"

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "generators/src/lazy_hash.hpp"
#include "graph/src/compile/compiler.hpp"
#include "graph/src/run/block_evaluator.hpp"
#include "graph/src/run/point_evaluator.hpp"
#include "graph/src/tape/difference.hpp"
#include "graph/src/tape/formula_hash.hpp"

namespace karst {
namespace {

graph::Program program_for_attributes(const graph::Compiled& compiled) {
    graph::Outputs outputs;
    for (const auto& [name, value] : compiled.plan.attributes) {
        outputs.values.push_back(value);
    }
    return outputs.values.empty() ? graph::finish_program(graph::TapeBuilder().take(), {}, {})
                                  : compiled.program_for(outputs);
}

graph::TapeValues outputs_of(const graph::Program& program) {
    graph::TapeValues values{program.tape(), {}};
    program.outputs().collect(ChannelSet::all(), values.roots);
    return values;
}

}  // namespace

struct GraphGenerator::State {
    State(Graph source, graph::CompileSettings given, graph::Compiled result)
        : graph(std::move(source)),
          settings(std::move(given)),
          compiled(std::move(result)),
          attributes(program_for_attributes(compiled)) {
        for (const graph::PlannedSurface& planned : compiled.plan.surfaces) {
            surface_layers.push_back(planned.layer);
            surfaces.emplace_back(new GraphGenerator(std::make_unique<State>(
                Graph{}, graph::CompileSettings{},
                graph::Compiled{compiled.program_for({.sdf = planned.distance})})));
        }
    }

    Graph graph;
    graph::CompileSettings settings;
    graph::Compiled compiled;
    graph::Program attributes;
    std::vector<SurfaceLayer> surface_layers;
    std::vector<Pointer> surfaces;  ///< One for each layer.
    graph::PlaneCache planes;
    generators::LazyHash formula_hash;
};

GraphGenerator::GraphGenerator(std::unique_ptr<State> state) : state_(std::move(state)) {}

GraphGenerator::~GraphGenerator() = default;

Result<GraphGenerator::Pointer> GraphGenerator::create(Graph graph, ParameterValues parameters,
                                                       const EvaluationOptions& options,
                                                       const GraphEnvironment& environment) {
    return public_call([&]() -> Result<Pointer> {
        graph::CompileSettings settings{std::move(parameters), options, environment};
        KARST_ASSIGN(graph::Compiled compiled, graph::compile(graph, settings));
        return Pointer(new GraphGenerator(
            std::make_unique<State>(std::move(graph), std::move(settings), std::move(compiled))));
    });
}

Result<GraphGenerator::Pointer> GraphGenerator::recompile(Graph graph,
                                                          ParameterValues parameters) const {
    return create(std::move(graph), std::move(parameters), state_->settings.evaluation,
                  state_->settings.environment);
}

Result<GraphGenerator::Pointer> GraphGenerator::with_parameters(
    const ParameterValues& changes) const {
    return public_call([&]() -> Result<Pointer> {
        KARST_ASSIGN(const auto resolved, graph::resolve(graph()));
        KARST_ASSIGN(ParameterValues parameters,
                     within(graph().name, graph::check_parameters(*resolved, changes)));
        KARST_ASSIGN(ParameterValues earlier,
                     graph::check_parameters(*resolved, state_->settings.parameters));
        parameters.merge(earlier);
        return recompile(graph(), std::move(parameters));
    });
}

Result<GraphGenerator::Pointer> GraphGenerator::with_parameter(const std::string& path,
                                                               Argument value) const {
    if (const double* const number = std::get_if<double>(&value.value)) {
        return public_call([&] { return with_parameters({{path, *number}}); });
    }
    return public_call([&]() -> Result<Pointer> {
        Graph changed = graph();
        KARST_TRY(changed.set_parameter(path, std::move(value)));
        return recompile(std::move(changed), state_->settings.parameters);
    });
}

Result<GraphGenerator::Pointer> GraphGenerator::with_provider(
    const std::string& name, std::shared_ptr<const Graph> provider,
    const ParameterValues& parameters) const {
    return public_call([&]() -> Result<Pointer> {
        const std::string runner = "run " + name;
        Graph changed = graph();
        ParameterValues values = state_->settings.parameters;
        if (std::erase_if(changed.nodes, [&](const Node& node) { return node.name == runner; }) >
            0) {
            std::erase_if(changed.nodes, [&](const Node& node) { return node.name == name; });
            std::erase_if(values,
                          [&](const auto& value) { return value.first.starts_with(name + '/'); });
        } else if (provider == nullptr) {
            return fail("there is no provider ", quote(name),
                        " to remove; use a name that with_provider() was given");
        }
        if (provider != nullptr) {
            changed.add(runner, "Execute",
                        {{"execution",
                          changed.add(name, "Function", {{"function", std::move(provider)}})}});
            for (const auto& [parameter, value] : parameters) {
                values[concat(name, '/', parameter)] = value;
            }
        }
        return recompile(std::move(changed), std::move(values));
    });
}

Result<GraphGenerator::Pointer> GraphGenerator::channel(const std::string& name) const {
    return public_call([&]() -> Result<Pointer> {
        graph::CompileSettings settings = state_->settings;
        KARST_ASSIGN(graph::Compiled compiled, graph::compile_channel(graph(), settings, name));
        return Pointer(new GraphGenerator(
            std::make_unique<State>(graph(), std::move(settings), std::move(compiled))));
    });
}

const Graph& GraphGenerator::graph() const {
    return state_->graph;
}

const graph::Compiled& GraphGenerator::compiled() const {
    return state_->compiled;
}

const GraphOrders& GraphGenerator::orders() const {
    return compiled().plan.orders;
}

std::vector<std::string> GraphGenerator::attribute_names() const {
    std::vector<std::string> names;
    names.reserve(compiled().plan.attributes.size());
    for (const auto& [name, value] : compiled().plan.attributes) {
        names.push_back(name);
    }
    return names;
}

std::vector<float> GraphGenerator::sample_attributes(std::span<const Vec3> points, int lod) const {
    const StandardFloats standard_floats;
    std::vector<float> values(points.size() * compiled().plan.attributes.size());
    graph::evaluate_values(state_->attributes, points, values, {lod});
    return values;
}

std::vector<float> GraphGenerator::sample_attributes_at_doubles(std::span<const Vec3d> points,
                                                                int lod) const {
    const StandardFloats standard_floats;
    std::vector<float> values(points.size() * compiled().plan.attributes.size());
    graph::evaluate_values(state_->attributes, points, values, {lod});
    return values;
}

std::span<const SurfaceLayer> GraphGenerator::surface_layers() const {
    return state_->surface_layers;
}

const Generator& GraphGenerator::surface_generator(std::size_t layer) const {
    KARST_ASSERT(layer < state_->surfaces.size());
    return *state_->surfaces[layer];
}

Result<VolumeTexture> GraphGenerator::volume_texture(const std::string& name) const {
    return public_call([&]() -> Result<VolumeTexture> {
        const auto found = compiled().plan.textures.find(name);
        if (found == compiled().plan.textures.end()) {
            return fail(
                placed(graph().name, concat("no WriteVolumeTexture node that runs is called ",
                                            quote(name), "; add one")));
        }
        const graph::PlannedTexture& planned = found->second;
        const graph::Program program = compiled().program_for({.values = {planned.value}});
        VolumeTexture texture{planned.bounds, planned.size};
        for (int z = 0; z < planned.size.z; ++z) {
            std::vector<Vec3d> points;
            for (const Vec3i& texel :
                 VoxelRange{{0, 0, z}, {planned.size.x - 1, planned.size.y - 1, z}}) {
                points.emplace_back(planned.bounds.min + (Vec3d(texel) + 0.5) /
                                                             Vec3d(planned.size) *
                                                             planned.bounds.size());
            }
            texture.values.resize(texture.values.size() + points.size());
            graph::evaluate_values(program, points, std::span(texture.values).last(points.size()));
        }
        return texture;
    });
}

std::optional<std::vector<Box>> GraphGenerator::difference_from(const GraphGenerator& other) const {
    const StandardFloats standard_floats;
    const std::vector<graph::Outputs::Layer>& layers = compiled().program.outputs().layers;
    const std::vector<graph::Outputs::Layer>& others = other.compiled().program.outputs().layers;
    const auto same_material = [](const auto& a, const auto& b) {
        return a.material == b.material;
    };
    if (channels() != other.channels() || attribute_names() != other.attribute_names() ||
        state_->surface_layers != other.state_->surface_layers ||
        !std::equal(layers.begin(), layers.end(), others.begin(), others.end(), same_material)) {
        return std::nullopt;
    }
    auto voxels = graph::find_difference(outputs_of(compiled().program),
                                         outputs_of(other.compiled().program));
    const auto attributes = graph::find_difference(outputs_of(state_->attributes),
                                                   outputs_of(other.state_->attributes));
    if (!voxels || !attributes) {
        return std::nullopt;
    }
    voxels->insert(voxels->end(), attributes->begin(), attributes->end());
    for (std::size_t layer = 0; layer < state_->surfaces.size(); ++layer) {
        const auto boxes = state_->surfaces[layer]->difference_from(*other.state_->surfaces[layer]);
        if (!boxes) {
            return std::nullopt;
        }
        voxels->insert(voxels->end(), boxes->begin(), boxes->end());
    }
    return voxels;
}

std::optional<std::uint64_t> GraphGenerator::formula_hash() const {
    return state_->formula_hash.get([this] { return graph::hash_formulas(compiled().program); });
}

ChannelSet GraphGenerator::channels() const {
    return compiled().program.outputs().channels();
}

void GraphGenerator::sample(std::span<const Vec3> points, VoxelBuffer& out) const {
    const StandardFloats standard_floats;
    graph::evaluate_points(compiled().program, points, out);
}

void GraphGenerator::sample_doubles(std::span<const Vec3d> points, VoxelBuffer& out) const {
    const StandardFloats standard_floats;
    graph::evaluate_points(compiled().program, points, out);
}

Precision GraphGenerator::precision() const {
    return compiled().program.tape().precision;
}

void GraphGenerator::generate(const BlockRequest& block, VoxelBuffer& out) const {
    const StandardFloats standard_floats;
    if (compiled().program.options().buffer_processing) {
        graph::evaluate_block(compiled().program, block, state_->planes, out);
        return;
    }
    out.reset(block.size);
    std::vector<Vec3d> points;
    for (const Vec3i& voxel : VoxelRange::of_size(block.size)) {
        points.emplace_back(block.position(voxel));
    }
    graph::evaluate_points(compiled().program, points, out, block.lod);
}

Interval GraphGenerator::sdf_bounds(const Box& box) const {
    return sdf_bounds_up_to(box, max_view_lod_count - 1);
}

Interval GraphGenerator::sdf_bounds_up_to(const Box& box, int lod) const {
    const StandardFloats standard_floats;
    return graph::bound_sdf(compiled().program, box, std::clamp(lod, 0, max_view_lod_count - 1));
}

Interval GraphGenerator::type_bounds(const Box& box, int /*lod*/) const {
    const StandardFloats standard_floats;
    return graph::bound_type(compiled().program, box);
}

}  // namespace karst
