#include "stage.hpp"

#include <oneapi/tbb/info.h>
#include <unistd.h>

#include <iostream>

#include "core/fail.hpp"
#include "formats/files.hpp"

namespace karst::cli {

int WorldOptions::thread_count() const {
    return threads.value_or(tbb::info::default_concurrency());
}

Result<> ShownMeshes::apply(Update update) {
    if (!update.errors.empty()) {
        return fail(update.errors.front().message);
    }
    for (ChangeGroup& group : update.groups) {
        for (const ChunkKey& key : group.removed) {
            chunks_.erase(key);
        }
        for (ChunkMesh& chunk : group.added) {
            chunks_.emplace(chunk.key, std::move(chunk));
        }
    }
    return {};
}

std::vector<ChunkMesh> ShownMeshes::list() const {
    std::vector<ChunkMesh> all;
    all.reserve(chunks_.size());
    for (const auto& [key, chunk] : chunks_) {
        all.push_back(chunk);
    }
    return all;
}

Result<Stage> Stage::open(const WorldOptions& options) {
    KARST_ASSIGN(World world, load_world(options.path));
    for (const std::string& warning : world.warnings) {
        warn(warning);
    }
    world.lod.chunk_size = options.chunk_size.value_or(world.lod.chunk_size);
    world.lod.lod_count = options.lod_count.value_or(world.lod.lod_count);
    world.lod.lod_distance = options.lod_distance.value_or(world.lod.lod_distance);
    world.view.view_distance = options.view_distance.value_or(world.view.view_distance);
    KARST_ASSIGN(GraphGenerator::Pointer generator,
                 GraphGenerator::create(world.graph, options.parameters, options.evaluation));
    return Stage{options, std::move(world), std::move(generator)};
}

Result<Terrain> Stage::make_terrain() const {
    return Terrain::create(
        {.generator = generator, .lod = world.lod, .threading = {options.thread_count()}});
}

std::vector<Vec3d> Stage::viewers() const {
    return options.viewers.empty() && world.view.viewer ? std::vector{*world.view.viewer}
                                                        : options.viewers;
}

Result<std::vector<ChunkMesh>> Stage::stream(std::span<const Vec3d> viewers) const {
    if (!generator->channels().sdf) {
        return fail(formats::to_text(options.path),
                    ": the graph outputs no distance, so it has no surface; add an OutputSDF node");
    }
    KARST_ASSIGN(Terrain terrain, make_terrain());
    for (const Vec3d& position : viewers) {
        KARST_TRY(terrain.add_viewer({position, world.view.view_distance}));
    }
    const bool shows_progress = isatty(STDERR_FILENO) != 0;
    ShownMeshes meshes;
    while (!terrain.is_idle()) {
        KARST_TRY(meshes.apply(terrain.wait_until_idle(std::chrono::milliseconds(100))));
        if (shows_progress) {
            const TerrainStats stats = terrain.stats();
            std::cerr << "\r\x1b[K";
            if (stats.pending_chunks > 0) {
                std::cerr << "chunk " << stats.built_chunks << " of "
                          << stats.built_chunks + stats.pending_chunks;
            }
        }
    }
    if (terrain.stats().shown_chunks == 0) {
        warn("no surface is in view; move --viewer nearer to the ground, or raise --view-distance");
    }
    return meshes.list();
}

std::string describe(std::span<const ChunkMesh> chunks) {
    std::size_t triangles = 0;
    for (const ChunkMesh& chunk : chunks) {
        triangles += chunk.mesh->triangle_count();
    }
    return concat(chunks.size(), " chunks, ", triangles, " triangles");
}

void warn(std::string_view message) {
    std::cerr << "karst: warning: " << message << '\n';
}

}  // namespace karst::cli
