// A generator that runs a graph.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "karst/generators/generator.hpp"
#include "karst/graph/environment.hpp"
#include "karst/graph/evaluation_options.hpp"
#include "karst/graph/graph.hpp"
#include "karst/graph/graph_orders.hpp"

namespace karst {

namespace graph {
struct Compiled;
}

/// Values for a graph's parameters, by name. "call/name" reaches a parameter of the function that
/// the node "call" runs.
using ParameterValues = std::map<std::string, double>;

/// A compiled graph. It never changes; to change a running terrain, give it the generator that one
/// of the with_ members returns. The terrain rebuilds only where the two differ.
class GraphGenerator final : public Generator {
public:
    using Pointer = std::shared_ptr<const GraphGenerator>;

    /// Errors name the graph, the node and the remedy.
    [[nodiscard]] static Result<Pointer> create(Graph graph, ParameterValues parameters = {},
                                                const EvaluationOptions& options = {},
                                                const GraphEnvironment& environment = {});

    /// The same graph with these parameters changed, and the others as they are here.
    [[nodiscard]] Result<Pointer> with_parameters(const ParameterValues& changes) const;

    /// The same for one parameter of any type, such as a colour or a curve.
    [[nodiscard]] Result<Pointer> with_parameter(const std::string& path, Argument value) const;

    /// The same graph, which also calls `provider` as the node `name` and runs its first output.
    /// That is how a host registers to a channel. A null provider removes the one of that name.
    [[nodiscard]] Result<Pointer> with_provider(const std::string& name,
                                                std::shared_ptr<const Graph> provider,
                                                const ParameterValues& parameters = {}) const;

    /// A generator whose distance is a channel: its number, or the distance to its surface.
    [[nodiscard]] Result<Pointer> channel(const std::string& name) const;

    [[nodiscard]] const Graph& graph() const;
    [[nodiscard]] const GraphOrders& orders() const;

    /// The attributes of its surface, in the order of Mesh::attributes.
    [[nodiscard]] std::vector<std::string> attribute_names() const;
    /// All those of the first point, then all those of the next, and so on.
    [[nodiscard]] std::vector<float> sample_attributes(std::span<const Vec3> points,
                                                       int lod = 0) const;
    [[nodiscard]] std::vector<float> sample_attributes_at_doubles(std::span<const Vec3d> points,
                                                                  int lod = 0) const;

    /// The further surfaces of the world, from its RenderSurface nodes.
    [[nodiscard]] std::span<const SurfaceLayer> surface_layers() const;
    /// The distances of one of those. It lives as long as this generator.
    [[nodiscard]] const Generator& surface_generator(std::size_t layer) const;

    /// Of the WriteVolumeTexture node with this name.
    [[nodiscard]] Result<VolumeTexture> volume_texture(const std::string& name) const;

    /// Boxes outside which both give the same voxels, attributes and surfaces, if that can be
    /// shown.
    [[nodiscard]] std::optional<std::vector<Box>> difference_from(
        const GraphGenerator& other) const;

    [[nodiscard]] ChannelSet channels() const override;
    void sample(std::span<const Vec3> points, VoxelBuffer& out) const override;
    void sample_doubles(std::span<const Vec3d> points, VoxelBuffer& out) const override;
    [[nodiscard]] Precision precision() const override;
    void generate(const BlockRequest& block, VoxelBuffer& out) const override;
    [[nodiscard]] Interval sdf_bounds(const Box& box) const override;
    [[nodiscard]] Interval sdf_bounds_up_to(const Box& box, int lod) const override;
    [[nodiscard]] Interval type_bounds(const Box& box, int lod) const override;
    [[nodiscard]] const GraphGenerator* as_graph() const override { return this; }
    [[nodiscard]] std::optional<std::uint64_t> formula_hash() const override;

    ~GraphGenerator() override;

private:
    friend class Scatter;
    struct State;
    explicit GraphGenerator(std::unique_ptr<State> state);
    [[nodiscard]] Result<Pointer> recompile(Graph graph, ParameterValues parameters) const;
    [[nodiscard]] const graph::Compiled& compiled() const;

    std::unique_ptr<State> state_;
};

}  // namespace karst
