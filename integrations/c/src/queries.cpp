#include <cstring>
#include <glm/common.hpp>

#include "integrations/c/src/objects.hpp"
#include "integrations/c/src/voxel_arrays.hpp"

using namespace karst;
using namespace karst::capi;

karst_status karst_terrain_raycast(karst_terrain terrain, const double origin[3],
                                   const double direction[3], double max_distance, karst_hit* hit) {
    return call_with<TerrainObject>(
        terrain.id, {origin, direction, hit}, [&](const TerrainObject& object) -> Result<> {
            const Snapshot world = object.terrain.snapshot();
            const Ray ray{to_vector(origin), to_vector(direction), max_distance};
            KARST_ASSIGN(const std::optional<RayHit> found, world.raycast(ray));
            KARST_ASSIGN(const std::optional<BlockHit> block,
                         found&& object.is_blocky ? world.raycast_blocks(ray) : std::nullopt);
            *hit = {.distance = found ? found->distance : -1};
            if (found) {
                put_vector(found->position, hit->position);
                put_vector(found->normal, hit->normal);
                put_vector(
                    block ? block->block : Vec3i(glm::floor(found->position / object.voxel_size)),
                    hit->block);
                hit->material = block ? block->type : found->material;
                hit->from_inside = found->from_inside;
            }
            return {};
        });
}

karst_status karst_terrain_voxel(karst_terrain terrain, const int32_t position[3],
                                 karst_voxel* voxel) {
    return call_with<TerrainObject>(
        terrain.id, {position, voxel}, [&](const TerrainObject& object) {
            return object.terrain.snapshot()
                .voxel(to_vector(position))
                .map([&](const Voxel& found) {
                    *voxel = {.sdf = found.sdf, .type = found.type, .data = found.data};
                    std::memcpy(voxel->materials, &found.materials, sizeof voxel->materials);
                    std::memcpy(voxel->color, &found.color, sizeof voxel->color);
                });
        });
}

karst_status karst_terrain_read(karst_terrain terrain, const int32_t origin[3],
                                const int32_t size[3], int32_t lod, const karst_voxels* voxels) {
    return call_with<TerrainObject>(
        terrain.id, {origin, size, voxels}, [&](const TerrainObject& object) -> Result<> {
            VoxelBuffer buffer;
            KARST_TRY(object.terrain.snapshot().read(
                {to_vector(origin), to_vector(size), lod, Detail::exact, channels_of(*voxels)},
                buffer));
            copy_to_arrays(buffer, *voxels);
            return {};
        });
}

karst_status karst_terrain_sample(karst_terrain terrain, const double* points, size_t count,
                                  const karst_voxels* voxels) {
    return call_with<TerrainObject>(
        terrain.id, {points, voxels}, [&](const TerrainObject& object) -> Result<> {
            constexpr std::size_t most_points = 1 << 28;
            if (count > most_points) {
                return fail("there are ", count, " points; sample at most ", most_points,
                            " at once");
            }
            std::vector<Vec3d> copied(count);
            for (std::size_t i = 0; i < count; ++i) {
                copied[i] = to_vector(points + 3 * i);
            }
            VoxelBuffer buffer;
            KARST_TRY(object.terrain.snapshot().sample_doubles(copied, buffer));
            copy_to_arrays(buffer, *voxels);
            return {};
        });
}

karst_status karst_terrain_distance(karst_terrain terrain, const double position[3],
                                    float* distance, float gradient[3]) {
    return call_with<TerrainObject>(terrain.id, {position, distance},
                                    [&](const TerrainObject& object) {
                                        return object.terrain.snapshot()
                                            .distance(to_vector(position))
                                            .map([&](const DistanceSample& sample) {
                                                *distance = sample.distance;
                                                put_vector(sample.gradient, gradient);
                                            });
                                    });
}

karst_status karst_terrain_move_box(karst_terrain terrain, const karst_box* box, double motion[3],
                                    double step_height, int* on_ground) {
    return call_with<TerrainObject>(
        terrain.id, {box, motion}, [&](const TerrainObject& object) -> Result<> {
            KARST_ASSIGN(const BoxMove move, object.terrain.snapshot().move_box(
                                                 to_box(*box), to_vector(motion), step_height));
            put_vector(move.motion, motion);
            return put(Result<bool>(move.on_ground), on_ground);
        });
}
