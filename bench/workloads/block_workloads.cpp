#include <glm/common.hpp>

#include "bench/workloads/measuring.hpp"
#include "bench/workloads/workloads.hpp"
#include "core/src/fail.hpp"
#include "karst/mesher/blocky_mesher.hpp"
#include "karst/mesher/smooth_mesher.hpp"

namespace karst::bench {
namespace {

constexpr int block_size = 32;

/// 8 x 8 x 8 of them around the centre.
std::vector<ChunkKey> chunks_around(const Subject& subject) {
    const Vec3i middle(glm::round(subject.center / static_cast<double>(block_size << subject.lod)));
    std::vector<ChunkKey> keys(512);
    for (int i = 0; i < 512; ++i) {
        keys[i] = {middle + Vec3i(i % 8, i / 64, i / 8 % 8) - 4, subject.lod};
    }
    return keys;
}

template <class Chunk, class Mesher>
Result<> time_mesher(const Subject& subject, std::ostream& figures, Chunk chunk,
                     const Mesher& mesher) {
    std::vector<std::pair<Chunk, VoxelBuffer>> blocks;
    for (const ChunkKey& key : chunks_around(subject)) {
        chunk.key = key;
        VoxelBuffer voxels;
        subject.setup.settings.generator->generate(blocks_to_mesh(chunk).front(), voxels);
        KARST_ASSIGN(const Mesh made, mesher(chunk, std::span(&voxels, 1)));
        if (!made.empty()) {
            blocks.emplace_back(chunk, std::move(voxels));
        }
    }
    std::vector<double> times;
    std::size_t triangles = 0;
    for (int run = 0; run < runs; ++run) {
        triangles = 0;
        const auto start = Clock::now();
        for (const auto& [each, voxels] : blocks) {
            KARST_ASSIGN(const Mesh made, mesher(each, std::span(&voxels, 1)));
            triangles += made.triangle_count();
        }
        times.push_back(milliseconds_since(start));
    }
    figures << "ms=" << percentile(times, 50) << " triangles=" << triangles
            << " blocks=" << blocks.size();
    return {};
}

}  // namespace

Result<> generate(const Subject& subject, std::ostream& figures) {
    const std::vector<ChunkKey> keys = chunks_around(subject);
    std::vector<double> times;
    VoxelBuffer voxels;
    for (int run = 0; run < runs; ++run) {
        // A new generator has empty caches.
        KARST_ASSIGN(const WorldSetup fresh, subject.set_up_again());
        const auto start = Clock::now();
        for (const ChunkKey& key : keys) {
            fresh.settings.generator->generate(
                {key.origin(block_size), Vec3i(block_size), key.lod, Detail::surface}, voxels);
        }
        times.push_back(milliseconds_since(start));
    }
    figures << "ms=" << percentile(times, 50) << " blocks=" << keys.size();
    return {};
}

Result<> mesh(const Subject& subject, std::ostream& figures) {
    const ChannelSet channels = subject.setup.settings.generator->channels();
    const BlockSettings& blocks = subject.setup.settings.blocks;
    if (channels.sdf && blocks.library == nullptr) {
        return time_mesher(subject, figures, SmoothChunk{.materials = channels.materials},
                           mesh_smooth);
    }
    const BlockLibrary::Pointer library = blocks.library ? blocks.library : BlockLibrary::plain();
    return time_mesher(subject, figures, BlockyChunk{.merge_faces = blocks.merge_faces},
                       [&](const BlockyChunk& chunk, std::span<const VoxelBuffer> voxels) {
                           return mesh_blocky(chunk, voxels, *library);
                       });
}

}  // namespace karst::bench
