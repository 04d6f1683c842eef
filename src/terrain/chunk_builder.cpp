#include "terrain/chunk_builder.hpp"

#include "core/fail.hpp"
#include "core/scratch.hpp"
#include "karst/mesher/smooth_mesher.hpp"

namespace karst::terrain {
namespace {

using Clock = std::chrono::steady_clock;

bool has_paint(const VoxelBuffer& voxels) {
    const auto is_painted = [](const MaterialBlend& blend) { return blend != MaterialBlend{}; };
    const std::span<const MaterialBlend> blends = voxels.materials.array();
    return is_painted(voxels.materials[0]) || std::any_of(blends.begin(), blends.end(), is_painted);
}

Result<Mesh> generate_and_mesh(const WorldState& world, const Job& job, int chunk_size,
                               BuildReport& report) {
    const auto began = Clock::now();
    SmoothChunk chunk{job.chunk.key, chunk_size, job.chunk.seams, true, world.simd};
    const std::vector<BlockRequest> requests = blocks_to_mesh(chunk);
    chunk.materials = world.channels.materials;
    const Scratch<std::vector<VoxelBuffer>> blocks;
    blocks->resize(std::max(blocks->size(), requests.size()));
    for (std::size_t i = 0; i < requests.size() && !*job.cancelled; ++i) {
        KARST_TRY(world.read(requests[i], (*blocks)[i]));
        // Paint gives materials to a world that has none, but only to the chunks that it is in.
        chunk.materials = chunk.materials || has_paint((*blocks)[i]);
    }
    const auto generated = Clock::now();
    report.generating = generated - began;
    if (*job.cancelled) {
        return {};
    }
    Result<Mesh> mesh = mesh_smooth(chunk, std::span(*blocks).first(requests.size()));
    report.meshing = Clock::now() - generated;
    return mesh;
}

}  // namespace

BuildReport build_chunk(const WorldState& world, const Job& job, int chunk_size) {
    BuildReport report;
    Result<Mesh> mesh =
        without_exceptions([&] { return generate_and_mesh(world, job, chunk_size, report); });
    if (!mesh) {
        const Vec3i origin = job.chunk.key.origin(chunk_size);
        report.error =
            Error{concat("the chunk at ", origin.x, ",", origin.y, ",", origin.z, " of LOD ",
                         job.chunk.key.lod, " is left empty: ", mesh.error().message)};
    } else if (!mesh->empty()) {
        report.mesh = std::make_shared<const Mesh>(std::move(*mesh));
    }
    return report;
}

}  // namespace karst::terrain
