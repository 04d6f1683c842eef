// Making and sampling graphs in tests.
#pragma once

#include <bit>
#include <set>
#include <string>
#include <vector>

#include "karst/generators/graph_generator.hpp"
#include "karst/graph/graph_json.hpp"
#include "support/dice.hpp"
#include "support/results.hpp"

namespace karst::test {

/// The types of the nodes that this thread has given to note_types().
inline thread_local std::set<std::string> compiled_types;

inline void note_types(const Graph& graph) {
    for (const Node& node : graph.nodes) {
        compiled_types.insert(node.type);
        for (const NodeInput& input : node.inputs) {
            const auto* const function =
                std::get_if<std::shared_ptr<const Graph>>(&input.argument.value);
            if (function != nullptr && *function != nullptr) {
                note_types(**function);
            }
        }
    }
}

inline GraphGenerator::Pointer compiled(Graph graph, const EvaluationOptions& options = {}) {
    note_types(graph);
    return must(GraphGenerator::create(std::move(graph), {}, options));
}

/// A graph from the members of its "nodes", and any members after that.
inline Result<Graph> parse_nodes(const std::string& nodes, const std::string& rest = "") {
    return graph_from_json(R"({"karst": 1, "nodes": {)" + nodes + "}, " + rest + "}", "test.json");
}

inline Result<GraphGenerator::Pointer> compile_nodes(const std::string& nodes,
                                                     const std::string& rest = "") {
    return parse_nodes(nodes, rest).and_then([](Graph graph) {
        note_types(graph);
        return GraphGenerator::create(std::move(graph));
    });
}

inline Graph formula_graph(const std::string& formula) {
    Graph graph;
    graph.add("formula", "Expression", {{"expression", formula}});
    graph.add("out", "OutputSDF", {{"sdf", "formula"}});
    return graph;
}

/// With corners at the origin and 12 along each axis.
inline MeshShape::Pointer baked_tetrahedron() {
    static const MeshShape::Pointer shape =
        must(MeshShape::bake({.positions = {{0, 0, 0}, {12, 0, 0}, {0, 12, 0}, {0, 0, 12}},
                              .indices = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3}},
                             12));
    return shape;
}

inline VoxelBuffer sample(const Generator& generator, std::span<const Vec3> points) {
    VoxelBuffer voxels({static_cast<int>(points.size()), 1, 1});
    generator.sample(points, voxels);
    return voxels;
}

inline std::vector<float> distances_at(const Generator& generator, std::span<const Vec3d> points) {
    VoxelBuffer voxels({static_cast<int>(points.size()), 1, 1});
    generator.sample_doubles(points, voxels);
    std::vector<float> distances(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        distances[i] = voxels.sdf[i];
    }
    return distances;
}

inline double distance_at(const Generator& generator, const Vec3d& point) {
    return static_cast<double>(distances_at(generator, std::span(&point, 1))[0]);
}

/// A generator whose distance is the number that `link` names.
inline GraphGenerator::Pointer number_of(const std::string& link, const std::string& nodes,
                                         const std::string& rest = "") {
    return must(
        compile_nodes(nodes + R"(, "out": {"type": "OutputSDF", "sdf": ")" + link + "\"}", rest));
}

inline const std::string in_doubles = R"("precision": "double")";

inline float sdf_at(const Generator& generator, const Vec3& point) {
    return sample(generator, std::span(&point, 1)).sdf[0];
}

inline std::vector<std::uint32_t> sdf_bits(const VoxelBuffer& voxels) {
    std::vector<std::uint32_t> bits(voxels.voxel_count());
    for (std::size_t i = 0; i < bits.size(); ++i) {
        bits[i] = std::bit_cast<std::uint32_t>(voxels.sdf[i]);
    }
    return bits;
}

}  // namespace karst::test
