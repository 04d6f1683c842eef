/* Streams a world through the C interface, digs a hole, and counts the triangles that arrive. */
#include <stdio.h>
#include <stdlib.h>

#include "karst/karst.h"

static void check(karst_status status) {
    if (status != KARST_OK) {
        fprintf(stderr, "%s\n", karst_last_error());
        exit(1);
    }
}

/* A game would call karst_terrain_update() once a frame instead of waiting. */
static size_t receive_triangles(karst_terrain terrain) {
    karst_update update;
    karst_update_info info;
    size_t triangles = 0;
    check(karst_terrain_wait(terrain, NULL, 60, &update));
    check(karst_update_describe(update, &info));
    for (size_t i = 0; i < info.change_count; ++i) {
        const void* indices = NULL;
        size_t count = 0;
        check(karst_update_array(update, i, KARST_INDICES, &indices, &count));
        triangles += count / 3;
    }
    check(karst_update_destroy(update));
    return triangles;
}

int main(int argc, char** argv) {
    const double eye[3] = {0, 400, 0};
    const double down[3] = {0, -1, 0};
    karst_world world;
    karst_terrain terrain;
    karst_viewer viewer;
    karst_hit hit;
    karst_edit_result dug;
    if (argc != 2) {
        fprintf(stderr, "usage: %s WORLD\n", argv[0]);
        return 2;
    }
    check(karst_world_load(argv[1], &world));
    check(karst_terrain_create(world, NULL, &terrain));
    check(karst_terrain_raycast(terrain, eye, down, 1000, &hit));
    check(karst_viewer_add(terrain, hit.position, 200, 0, &viewer));
    printf("%zu triangles\n", receive_triangles(terrain));

    check(karst_terrain_dig(terrain, hit.position, 5, &dug));
    const size_t rebuilt = receive_triangles(terrain);
    printf("dug %g voxels at y = %g, and got %zu new triangles\n", dug.removed[0], hit.position[1],
           rebuilt);
    check(karst_terrain_destroy(terrain));
    check(karst_world_destroy(world));
    return rebuilt > 0 ? 0 : 1;
}
