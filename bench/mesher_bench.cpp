// What is done to a chunk's mesh: simplifying, against meshoptimizer; packing; baking detail.
// An item is a triangle of the unsimplified mesh.
#include <benchmark/benchmark.h>
#include <meshoptimizer.h>

#include "core/src/voxel_range.hpp"
#include "karst/generators/graph_generator.hpp"
#include "karst/mesher/detail_texture.hpp"
#include "karst/mesher/packed_mesh.hpp"
#include "karst/mesher/simplify.hpp"
#include "karst/mesher/triangle_materials.hpp"

namespace {

using namespace karst;

constexpr float error_in_cells = 0.25F;
constexpr int lod = 3;

/// Chunks of rough ground with overhangs, in two materials.
struct Ground {
    struct Chunk {
        SmoothChunk chunk;
        Mesh mesh;
    };

    Ground() {
        Graph graph;
        graph.add("noise", "Noise3D", {{"period", 400}, {"octaves", 4}});
        graph.add("shape", "Expression", {{"expression", "y + 150 * noise"}});
        graph.add("out", "OutputSDF", {{"sdf", "shape"}});
        graph.add("low", "OutputWeight", {{"layer", 1}, {"weight", "noise"}});
        graph.add("high", "OutputWeight", {{"layer", 2}, {"weight", 0.3}});
        generator = GraphGenerator::create(graph).value();
        for (const Vec3i& index : VoxelRange{{0, -1, 0}, {3, 0, 3}}) {
            const SmoothChunk chunk{.key = {index, lod}, .materials = true};
            VoxelBuffer voxels;
            generator->generate(blocks_to_mesh(chunk).front(), voxels);
            Mesh mesh = mesh_smooth(chunk, {&voxels, 1}).value();
            if (!mesh.empty()) {
                triangles += mesh.triangle_count();
                chunks.push_back({chunk, std::move(mesh)});
            }
        }
    }

    std::shared_ptr<const Generator> generator;
    std::vector<Chunk> chunks;
    std::size_t triangles = 0;
};

const Ground& ground() {
    static const Ground made;
    return made;
}

/// Times `work` on every chunk. The counter is the sum of what it returns, for each item.
template <class Work>
void time_chunks(benchmark::State& state, const char* counter, const Work& work) {
    const Ground& all = ground();
    std::size_t sum = 0;
    while (state.KeepRunning()) {
        sum = 0;
        for (const Ground::Chunk& each : all.chunks) {
            sum += work(each.mesh, each.chunk);
        }
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(all.triangles));
    state.counters[counter] = static_cast<double>(sum) / static_cast<double>(all.triangles);
}

void simplify(benchmark::State& state) {
    time_chunks(state, "kept", [](const Mesh& mesh, const SmoothChunk& chunk) {
        return simplify_mesh(mesh, chunk, error_in_cells).value().triangle_count();
    });
}

/// Its error is an estimate of a mean and no bound, and it does not look at materials.
void simplify_with_meshoptimizer(benchmark::State& state) {
    std::vector<unsigned> indices;
    time_chunks(state, "kept", [&](const Mesh& mesh, const SmoothChunk& /*chunk*/) {
        const float* const positions = &mesh.positions[0].x;
        const float scale = meshopt_simplifyScale(positions, mesh.positions.size(), sizeof(Vec3));
        indices.resize(mesh.indices.size());
        return meshopt_simplify(indices.data(), mesh.indices.data(), mesh.indices.size(), positions,
                                mesh.positions.size(), sizeof(Vec3), 0,
                                error_in_cells * (1 << lod) / scale, meshopt_SimplifyLockBorder,
                                nullptr) /
               3;
    });
}

void pack(benchmark::State& state) {
    time_chunks(state, "bytes", [](const Mesh& mesh, const SmoothChunk& chunk) {
        return MeshPacker::create(mesh, chunk).value().pack().value().byte_size();
    });
}

void triangle_materials(benchmark::State& state) {
    time_chunks(state, "bytes", [](const Mesh& mesh, const SmoothChunk& /*chunk*/) {
        return with_triangle_materials(mesh).value().byte_size();
    });
}

void bake_detail(benchmark::State& state) {
    const auto field = [](std::span<const Vec3> points, VoxelBuffer& out) -> Result<> {
        ground().generator->sample(points, out);
        return {};
    };
    time_chunks(state, "bytes", [&](const Mesh& mesh, const SmoothChunk& chunk) {
        const auto texels = static_cast<int>(state.range());
        return bake_detail_texture(mesh, chunk, texels, field).value().byte_size();
    });
}

BENCHMARK(simplify);
BENCHMARK(simplify_with_meshoptimizer);
BENCHMARK(pack);
BENCHMARK(triangle_materials);
BENCHMARK(bake_detail)->Arg(2)->Arg(4)->Arg(8);

}  // namespace
