#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <iostream>

#include "bake/save_baker.hpp"
#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "formats/src/files.hpp"
#include "karst/formats/mesh_files.hpp"

namespace karst::cli {
namespace {

/// Does a tile, by its index. Returns false if an earlier run had.
using BakeTile = std::function<Result<bool>(const Vec3i&)>;

/// Neighbouring columns go to different shards, so that each gets its share of the surface.
Result<> bake_tiles(const VoxelRange& tiles, const Shard& shard, int threads,
                    const std::filesystem::path& target, const BakeTile& bake) {
    constexpr double most_tiles = 1 << 24;
    const Vec3i size = tiles.size();
    if (1.0 * size.x * size.y * size.z > most_tiles) {
        return fail("the box spans more than ", static_cast<int>(most_tiles),
                    " tiles; bake it in parts");
    }
    std::vector<Vec3i> own;
    for (const Vec3i& at : VoxelRange::of_size(size)) {
        if ((at.x + at.z * size.x + at.y) % shard.count == shard.index) {
            own.push_back(tiles.first + at);
        }
    }
    std::mutex mutex;
    Result<> outcome;
    std::array<std::size_t, 2> counts{};  // Found done, and done now.
    tbb::task_group_context group;
    tbb::task_arena(threads).execute([&] {
        const auto bake_one = [&](std::size_t i) {
            const Result<bool> baked = bake(own[i]);
            const std::lock_guard lock(mutex);
            if (!baked) {
                outcome = tl::unexpected(baked.error());
                group.cancel_group_execution();
                return;
            }
            ++counts[*baked ? 1 : 0];
            show_progress(concat("tile ", counts[0] + counts[1], " of ", own.size()));
        };
        tbb::parallel_for(std::size_t{0}, own.size(), bake_one, group);
    });
    show_progress("");
    KARST_TRY(outcome);
    std::cout << concat(formats::to_text(target), ": shard ", shard.index, '/', shard.count,
                        " baked ", counts[1], " tiles; ", counts[0], " were done before\n");
    return {};
}

Result<> make_folders(const std::filesystem::path& path) {
    if (!path.has_relative_path() || os::exists(path)) {
        return {};
    }
    KARST_TRY(make_folders(path.parent_path()));
    return formats::make_folder(path);
}

/// A tile is four chunks a side, which is just what a viewer in its middle sees from 1.9 chunks.
Result<> bake_meshes(const BakeOptions& options, Stage& stage, const VoxelRange& voxels,
                     const Shard& shard) {
    LodSettings& lod = stage.setup.settings.lod;
    lod = {.chunk_size = lod.chunk_size,
           .lod_count = options.lod + 1,
           .hysteresis = 0,
           .finest_lod = options.lod};
    KARST_ASSIGN(Terrain terrain, stage.make_terrain());
    KARST_TRY(make_folders(options.output));
    const int chunk = lod.chunk_size << options.lod;
    const int shift = std::countr_zero(static_cast<unsigned>(4 * chunk));
    KARST_ASSIGN(const ViewerId viewer, terrain.add_viewer({Vec3d(0), 1.9 * chunk}));
    ShownMeshes meshes;
    return bake_tiles(
        voxels.cubes(shift), shard, 1, options.output, [&](const Vec3i& tile) -> Result<bool> {
            const auto path = options.output / concat("lod", options.lod, '_', tile.x, '_', tile.y,
                                                      '_', tile.z, ".glb");
            if (os::exists(path)) {
                return false;
            }
            KARST_TRY(terrain.move_viewer(viewer, (Vec3d(tile) + 0.5) * (4.0 * chunk)));
            KARST_TRY(meshes.apply(terrain.wait_until_idle()));
            const std::vector<ChunkMesh> chunks = meshes.list();
            KARST_TRY(chunks.empty()
                          ? Result<>()
                          : save_meshes(chunks, stage.setup.palette, stage.world.transform, path));
            return true;
        });
}

}  // namespace

Result<> run(const BakeOptions& options) {
    KARST_ASSIGN(Stage stage, Stage::open(options.world));
    const Precision precision = stage.generator().precision();
    const VoxelRange voxels =
        VoxelRange::inside({options.box.min, glm::ceil(options.box.max) - 1.0});
    if (!is_in_world(options.box, precision) || voxels.empty()) {
        return fail("the box is empty or too far out; keep --min below --max, and both within ",
                    max_coordinate_for(precision));
    }
    KARST_ASSIGN(const Shard shard, options.shard ? *options.shard : shard_from_environment());
    if (!options.output.empty()) {
        return bake_meshes(options, stage, voxels, shard);
    }
    if (options.world.save.empty() || !options.world.script.empty() || options.lod != 0) {
        return fail(
            "give --save DIR to bake voxels, or -o DIR to bake glTF tiles; only those take "
            "--script and --lod");
    }
    constexpr int shift = 7;
    SaveBaker baker(stage.setup.settings, options.world.save);
    return bake_tiles(voxels.cubes(shift), shard,
                      std::clamp(options.world.thread_count(), 1, tbb::info::default_concurrency()),
                      options.world.save, [&](const Vec3i& tile) {
                          return baker.bake(VoxelRange::cube(tile, shift) & voxels);
                      });
}

}  // namespace karst::cli
