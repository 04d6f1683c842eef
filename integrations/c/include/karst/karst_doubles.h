/* Positions in doubles, for worlds that reach 2^30 voxels from the origin.
 * karst.h includes this. */
#ifndef KARST_DOUBLES_H
#define KARST_DOUBLES_H

#include "karst.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: these are C's ways. */

/* As karst_generator, but `points` has three doubles for each voxel. */
typedef struct karst_double_generator {
    uint32_t channels;
    void (*sample)(void* context, const double* points, size_t count, const karst_voxels* out,
                   karst_reply* reply);
    void (*generate)(void* context, const int32_t origin[3], const int32_t size[3], int32_t lod,
                     const karst_voxels* out, karst_reply* reply);
    void (*sdf_bounds)(void* context, const karst_box* box, float range[2]);
    void (*release)(void* context);
    void* context;
} karst_double_generator;

KARST_API karst_status karst_world_from_double_generator(const karst_double_generator* generator,
                                                         karst_world* world);
/* As karst_world_use_generator(). */
KARST_API karst_status karst_world_use_double_generator(karst_world world,
                                                        const karst_double_generator* generator);

/* How far from the origin its viewers and edits may be on each axis, in voxels: 2^30 if its graph
 * or its generator uses doubles, and else 2^23. */
KARST_API karst_status karst_world_reach(karst_world world, int32_t* reach);

/* Fills the arrays that `voxels` has with the values at `count` points, which are in voxels and may
 * lie between them. It works in any world, but one that uses floats rounds the points. */
KARST_API karst_status karst_terrain_sample(karst_terrain terrain, const double* points,
                                            size_t count, const karst_voxels* voxels);

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif
