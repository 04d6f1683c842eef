/* Further surfaces, such as seas and rivers: meshes beside the ground, with no collision.
 * karst.h includes this. */
#ifndef KARST_SURFACES_H
#define KARST_SURFACES_H

#include "karst.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: these are C's ways. */

/* What a layer of them is drawn in. KARST_NAME_SURFACE_LAYER gives the layers' names. */
typedef struct karst_surface_look {
    uint32_t material; /* Among the world's. */
    float color[3];    /* Linear red, green and blue. */
    float opacity;     /* From 0 to 1. */
} karst_surface_look;

KARST_API karst_status karst_terrain_surface_look(karst_terrain terrain, uint32_t layer,
                                                  karst_surface_look* look);

/* A chunk's part of one layer. It is either plain or packed, as the terrain's settings say; the
 * counts of the other form are 0. */
typedef struct karst_surface_mesh {
    uint32_t layer;
    karst_triangles triangles;
    const float* normals; /* Three for each of its vertices. */
    karst_packed_mesh packed;
} karst_surface_mesh;

/* How many a change has: none unless it adds or uploads a chunk to draw. */
KARST_API karst_status karst_update_surface_mesh_count(karst_update update, size_t change,
                                                       size_t* count);
/* Its arrays are valid until the update is destroyed. */
KARST_API karst_status karst_update_surface_mesh(karst_update update, size_t change, size_t index,
                                                 karst_surface_mesh* mesh);
/* As karst_update_take_buffers(), for the memory of a surface mesh. */
KARST_API karst_status karst_update_take_surface_buffers(karst_update update, size_t change,
                                                         size_t index, void** owner);

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif
