#include "terrain/chunk_builder.hpp"

#include "core/fail.hpp"
#include "core/scratch.hpp"
#include "karst/mesher/smooth_mesher.hpp"

namespace karst::terrain {
namespace {

using Clock = std::chrono::steady_clock;

Result<Mesh> generate_and_mesh(const Generator& generator, const Job& job, int chunk_size,
                               BuildReport& report) {
    const auto began = Clock::now();
    const SmoothChunk chunk{job.chunk.key, chunk_size, job.chunk.seams,
                            generator.channels().materials};
    const std::vector<BlockRequest> requests = blocks_to_mesh(chunk);
    const Scratch<std::vector<VoxelBuffer>> blocks;
    blocks->resize(std::max(blocks->size(), requests.size()));
    for (std::size_t i = 0; i < requests.size() && !*job.cancelled; ++i) {
        generator.generate(requests[i], (*blocks)[i]);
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

BuildReport build_chunk(const Generator& generator, const Job& job, int chunk_size) {
    BuildReport report;
    Result<Mesh> mesh =
        without_exceptions([&] { return generate_and_mesh(generator, job, chunk_size, report); });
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

bool is_vacant(const Generator* generator, const Box& box) {
    const auto ask = [&]() -> Result<bool> {
        if (generator == nullptr || !generator->channels().sdf) {
            return true;
        }
        const Interval sdf = generator->sdf_bounds(box);
        return sdf.max < 0 || sdf.min >= 0;
    };
    // Bounds that fail prove nothing, and the chunk is built.
    return without_exceptions(ask).value_or(false);
}

}  // namespace karst::terrain
