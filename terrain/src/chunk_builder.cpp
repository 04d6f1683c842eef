#include "terrain/src/chunk_builder.hpp"

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "karst/mesher/blocky_mesher.hpp"
#include "karst/mesher/simplify.hpp"
#include "karst/mesher/smooth_mesher.hpp"
#include "karst/mesher/triangle_materials.hpp"
#include "terrain/src/detail_job.hpp"
#include "terrain/src/further_surfaces.hpp"
#include "terrain/src/sea_depths.hpp"
#include "world/src/instances.hpp"

namespace karst::terrain {
namespace {

using Clock = std::chrono::steady_clock;

/// A coarse lattice mostly misses the top layer of the ground, so distant grass would turn to
/// stone. This gives each opaque block under air the type of the highest voxel that it stands for.
Result<> restore_tops(const world::WorldState& world, const BlockLibrary& library,
                      const BlockRequest& block, VoxelBuffer& voxels) {
    const auto is_cube = [&](std::uint16_t type) { return library.are_opaque_cubes(type, type); };
    std::vector<std::size_t> tops;
    std::vector<Vec3d> highest;
    const VoxelRange lower = VoxelRange::of_size(block.size - Vec3i(0, 1, 0));
    for (const Vec3i& voxel : voxels.type.is_uniform() ? VoxelRange{} : lower) {
        const std::size_t index = voxels.index(voxel);
        if (voxels.type[voxels.index(voxel + Vec3i(0, 1, 0))] == 0 && voxels.type[index] != 0) {
            tops.push_back(index);
            highest.emplace_back(block.position(voxel));
        }
    }
    const Scratch<VoxelBuffer> unedited;
    const Scratch<VoxelBuffer> above;
    KARST_TRY(world.sample_unedited(highest, *unedited));
    std::vector<std::uint16_t> types(tops.size());
    for (int step = (1 << block.lod) / 2; step > 0; step /= 2) {
        for (Vec3d& point : highest) {
            point.y += step;
        }
        KARST_TRY(world.sample_unedited(highest, *above));
        for (std::size_t i = 0; i < tops.size(); ++i) {
            const bool is_solid = is_cube(above->type[i]);
            types[i] = is_solid ? above->type[i] : types[i];
            highest[i].y -= is_solid ? 0 : step;
        }
    }
    for (std::size_t i = 0; i < tops.size(); ++i) {
        if (types[i] != 0 && unedited->type[i] == voxels.type[tops[i]] &&
            is_cube(unedited->type[i])) {
            voxels.type.edit()[tops[i]] = types[i];
        }
    }
    return {};
}

class ChunkBuilder {
public:
    ChunkBuilder(const std::shared_ptr<const world::WorldState>& world, const Job& job,
                 int chunk_size, const Recipe& recipe)
        : shared_world_(world),
          world_(*world),
          job_(job),
          size_(chunk_size),
          recipe_(recipe),
          look_(world->look(recipe.purpose)),
          smooth_{job.chunk.key, chunk_size, job.chunk.seams, world->channels.materials,
                  world->simd,   true},
          blocky_{job.chunk.key, chunk_size, job.chunk.seams, look_.merge_faces, world->simd} {}

    Result<> build() {
        const ChunkKey& key = job_.chunk.key;
        KARST_ASSIGN(Mesh mesh, look_.blocks ? mesh_blocks() : mesh_surface());
        if (*job_.cancelled) {
            return {};
        }
        ChunkMesh chunk{key, key.origin(size_)};
        KARST_ASSIGN(chunk.surface_meshes, mesh_further_surfaces());
        report.meshing = Clock::now() - began_ - report.generating;
        KARST_ASSIGN(chunk.instances,
                     instances_in(world_, recipe_.purpose, key.bounds(size_), key.lod));
        if (!mesh.empty() || !chunk.instances.empty() || !chunk.surface_meshes.empty()) {
            KARST_TRY(deliver(std::move(mesh), chunk));
            chunk.cooked = recipe_.cook ? recipe_.cook(chunk) : nullptr;
            report.contents.shown = std::move(chunk);
        }
        report.generating = Clock::now() - began_ - report.meshing;
        return {};
    }

    BuildReport report;

private:
    /// Empty if the job is cancelled.
    Result<std::span<VoxelBuffer>> read(const std::vector<BlockRequest>& requests) {
        blocks_->resize(std::max(blocks_->size(), requests.size()));
        const bool restores =
            look_.blocks && is_drawn() && world_.generator && !world_.generator->adapts_to_lod();
        for (std::size_t i = 0; i < requests.size() && !*job_.cancelled; ++i) {
            KARST_TRY(world_.read(requests[i], (*blocks_)[i]));
            if (restores && requests[i].lod > 0) {
                KARST_TRY(restore_tops(world_, *look_.blocks, requests[i], (*blocks_)[i]));
            }
        }
        report.generating = Clock::now() - began_;
        return std::span(*blocks_).first(*job_.cancelled ? 0 : requests.size());
    }

    Result<Mesh> mesh_surface() {
        KARST_ASSIGN(const std::span<const VoxelBuffer> blocks, read(blocks_to_mesh(smooth_)));
        KARST_ASSIGN(Mesh mesh, blocks.empty() ? Mesh() : mesh_smooth(smooth_, blocks));
        if (recipe_.meshes.simplify > 0) {
            return simplify_mesh(mesh, smooth_, recipe_.meshes.simplify);
        }
        return mesh;
    }

    Result<Mesh> mesh_blocks() {
        BlockyChunk chunk = blocky_;
        chunk.measure_depths = [this](int lod, std::span<SurfaceBlock> surface) {
            return measure_depths(world_, lod, surface);
        };
        KARST_ASSIGN(const std::span<const VoxelBuffer> blocks, read(blocks_to_mesh(chunk)));
        return blocks.empty()
                   ? Mesh()
                   : mesh_blocky(chunk, blocks, *look_.blocks, &report.contents.unknown_types);
    }

    /// The voxels of the ground must have been read.
    [[nodiscard]] Result<std::vector<SurfaceMesh>> mesh_further_surfaces() const {
        std::vector<SurfaceMesh> surfaces;
        std::optional<OpenCells> open;
        for (std::uint32_t layer = 0; layer < look_.surfaces.size(); ++layer) {
            if (!world_.may_hold_surface(layer, job_.chunk.key.bounds(size_), job_.chunk.key.lod)) {
                continue;
            }
            if (!open) {
                const std::vector<BlockRequest> requests =
                    look_.blocks ? blocks_to_mesh(blocky_) : blocks_to_mesh(smooth_);
                open.emplace(smooth_, look_.blocks.get(), requests,
                             std::span(*blocks_).first(requests.size()));
            }
            if (open->none()) {
                break;
            }
            KARST_ASSIGN(Mesh mesh, mesh_further_surface(world_, layer, smooth_, *open,
                                                         recipe_.meshes.simplify));
            if (mesh.empty()) {
                continue;
            }
            SurfaceMesh& surface = surfaces.emplace_back(SurfaceMesh{layer});
            if (recipe_.meshes.packing) {
                KARST_ASSIGN(surface.packed, pack(mesh, smooth_));
                mesh = {};
            }
            surface.mesh = std::make_shared<const Mesh>(std::move(mesh));
        }
        return surfaces;
    }

    /// Puts the mesh in the chunk, in the form that the host asked for.
    Result<> deliver(Mesh mesh, ChunkMesh& chunk) {
        const MeshSettings& settings = recipe_.meshes;
        if (settings.triangle_materials) {
            KARST_ASSIGN(mesh, with_triangle_materials(std::move(mesh)));
        }
        add_attributes(mesh);
        chunk.mesh = std::make_shared<const Mesh>(std::move(mesh));
        plan_detail(chunk.mesh);
        if (settings.packing && !chunk.mesh->empty()) {
            KARST_ASSIGN(chunk.packed,
                         look_.blocks ? pack(*chunk.mesh, blocky_) : pack(*chunk.mesh, smooth_));
            chunk.mesh = std::make_shared<const Mesh>();
        }
        return {};
    }

    template <class Chunk>
    [[nodiscard]] Result<std::shared_ptr<const PackedMesh>> pack(const Mesh& mesh,
                                                                 const Chunk& chunk) const {
        const MeshSettings& settings = recipe_.meshes;
        KARST_ASSIGN(const MeshPacker packer, MeshPacker::create(mesh, chunk, *settings.packing));
        KARST_ASSIGN(PackedMesh packed,
                     settings.allocate ? within("meshes.allocate", packer.pack(settings.allocate(
                                                                       chunk.key, packer.layout())))
                                       : packer.pack());
        return std::make_shared<const PackedMesh>(std::move(packed));
    }

    void add_attributes(Mesh& mesh) const {
        const GraphGenerator* const graph =
            world_.generator ? world_.generator->as_graph() : nullptr;
        if (!is_drawn() || graph == nullptr || graph->attribute_names().empty()) {
            return;
        }
        const ChunkKey& key = job_.chunk.key;
        mesh.attributes =
            graph->precision() == Precision::doubles
                ? graph->sample_attributes_at_doubles(vertices_in_world<Vec3d>(mesh), key.lod)
                : graph->sample_attributes(vertices_in_world<Vec3>(mesh), key.lod);
    }

    template <class Point>
    [[nodiscard]] std::vector<Point> vertices_in_world(const Mesh& mesh) const {
        std::vector<Point> points(mesh.positions.begin(), mesh.positions.end());
        for (Point& point : points) {
            point += Point(job_.chunk.key.origin(size_));
        }
        return points;
    }

    void plan_detail(const std::shared_ptr<const Mesh>& mesh) {
        const int texels = texels_per_cell(recipe_.meshes.detail, job_.chunk.key.lod);
        if (texels > 0 && !look_.blocks && !mesh->empty()) {
            SmoothChunk chunk = smooth_;
            chunk.materials = !mesh->materials.empty();
            report.contents.bake_detail = DetailJob{shared_world_, mesh, chunk, texels};
        }
    }

    [[nodiscard]] bool is_drawn() const { return recipe_.purpose == world::Purpose::drawing; }

    const std::shared_ptr<const world::WorldState>& shared_world_;
    const world::WorldState& world_;
    const Job& job_;
    int size_;
    const Recipe& recipe_;
    const world::Look& look_;
    const SmoothChunk smooth_;
    const BlockyChunk blocky_;
    Clock::time_point began_ = Clock::now();
    Scratch<std::vector<VoxelBuffer>> blocks_;
};

}  // namespace

Recipe recipe_for(const MeshSettings& settings) {
    return {world::Purpose::drawing, settings.cook, settings};
}

Recipe recipe_for(const CollisionSettings& settings) {
    return {world::Purpose::collision, settings.cook, {.simplify = settings.simplify}};
}

BuildReport build_chunk(const std::shared_ptr<const world::WorldState>& world, const Job& job,
                        int chunk_size, const Recipe& recipe) {
    ChunkBuilder builder(world, job, chunk_size, recipe);
    if (const Result<> built = without_exceptions([&] { return builder.build(); }); !built) {
        const Vec3i origin = job.chunk.key.origin(chunk_size);
        builder.report.contents.bake_detail = nullptr;
        builder.report.error =
            Error{concat("the chunk at ", origin.x, ",", origin.y, ",", origin.z, " of LOD ",
                         job.chunk.key.lod, " cannot be built: ", built.error().message),
                  built.error().code};
    }
    return std::move(builder.report);
}

}  // namespace karst::terrain
