/* Karst's C interface. docs/c-interface.md is its guide.
 *
 * Every call that can fail returns a karst_status, and then changes nothing; the one exception is
 * karst_terrain_destroy(). Handles are numbers, never pointers: one that is zero, destroyed or of
 * another kind is an error. Any thread may call; calls on one terrain take turns. Text is UTF-8.
 * Positions are three doubles, x, y and z.
 */
#ifndef KARST_H
#define KARST_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: these are C's ways. */

typedef enum karst_status {
    KARST_OK = 0,
    KARST_FAILED = 1, /* karst_last_error_code() says how. */
    KARST_BAD_HANDLE = 2,
    KARST_NULL_POINTER = 3
} karst_status;

/* Why this thread's last failed call failed. It is valid until the next one fails. */
const char* karst_last_error(void);

/* The kind of an error; docs/errors.md says what to do about each. Later releases may add more. */
typedef enum karst_error_code {
    KARST_ERROR_OTHER = 0,
    KARST_ERROR_BAD_INPUT = 1, /* Also a bad handle or a null pointer. */
    KARST_ERROR_NOT_FOUND = 2,
    KARST_ERROR_DAMAGED = 3,
    KARST_ERROR_LOCKED = 4,
    KARST_ERROR_DISK_FULL = 5,
    KARST_ERROR_OUT_OF_MEMORY = 6,
    KARST_ERROR_NEWER_VERSION = 7
} karst_error_code;

/* The code that goes with karst_last_error(). */
karst_error_code karst_last_error_code(void);

/* Such as "0.1.0". */
const char* karst_version(void);

typedef struct karst_world {
    uint64_t id;
} karst_world;
typedef struct karst_terrain {
    uint64_t id;
} karst_terrain;
typedef struct karst_viewer {
    uint64_t id;
} karst_viewer;
typedef struct karst_modifier {
    uint64_t id;
} karst_modifier;
typedef struct karst_update {
    uint64_t id;
} karst_update;

typedef struct karst_box {
    double min[3];
    double max[3];
} karst_box;

/* Worlds: descriptions, from which terrains are made. */

/* From a Karst world or graph, or a godot_voxel generator. */
karst_status karst_world_load(const char* path, karst_world* world);
/* From the text of a graph that names no other file. */
karst_status karst_world_from_graph(const char* json, karst_world* world);
karst_status karst_world_set_parameter(karst_world world, const char* name, double value);
karst_status karst_world_set_seed(karst_world world, int32_t seed);
/* Its terrains live on. */
karst_status karst_world_destroy(karst_world world);

/* Terrains */

typedef struct karst_triangles {
    const float* positions; /* Three a vertex, from the chunk's origin. */
    size_t vertex_count;
    const uint32_t* indices;
    size_t index_count;
} karst_triangles;

/* Start from all zeros, which are the defaults, and set `size` to the size of the struct. */
typedef struct karst_terrain_settings {
    size_t size;
    const char* save_folder;
    double autosave_seconds; /* Negative for never. */
    double lod_distance;     /* These three default to the world's. */
    int32_t lod_count;
    int32_t chunk_size;
    int32_t threads; /* Negative for none: call karst_terrain_work() or wait. */
    int32_t collision_lod;
    /* Builds a physics shape on a worker thread. It must copy the triangles if it keeps them. */
    void* (*cook)(const karst_triangles* triangles, void* context);
    /* Frees a shape that karst_update_take_cooked() was not called for, on any thread. */
    void (*discard)(void* shape, void* context);
    void* context;
} karst_terrain_settings;

/* `settings` may be null. */
karst_status karst_terrain_create(karst_world world, const karst_terrain_settings* settings,
                                  karst_terrain* terrain);
/* Waits for other threads' calls on it, commits if it has a save, closes the save, and ends its
 * viewers and modifiers. If the commit fails, so does this call, but the terrain is destroyed all
 * the same. To be able to try again, call karst_terrain_commit_and_wait() first.
 * Called from `cook` or `discard`, which it would wait for, it fails and does nothing. */
karst_status karst_terrain_destroy(karst_terrain terrain);
/* Switches to a world's generator, with its parameters as they are now. */
karst_status karst_terrain_set_generator(karst_terrain terrain, karst_world world);

typedef enum karst_name_kind {
    KARST_NAME_TEXTURE = 0,
    KARST_NAME_BLOCK_MATERIAL = 1,
    KARST_NAME_LAYER = 2,
    KARST_NAME_ATTRIBUTE = 3
} karst_name_kind;

/* What a number in a mesh or an instance stands for; null past the last. It is valid until the
 * terrain is destroyed or given another generator. */
karst_status karst_terrain_name(karst_terrain terrain, int kind, size_t index, const char** name);

/* Viewers */

karst_status karst_viewer_add(karst_terrain terrain, const double position[3], double view_distance,
                              double collision_distance, karst_viewer* viewer);
karst_status karst_viewer_move(karst_viewer viewer, const double position[3]);
karst_status karst_viewer_set_distances(karst_viewer viewer, double view_distance,
                                        double collision_distance);
karst_status karst_viewer_remove(karst_viewer viewer);

/* Polling */

/* What is finished, in whole groups, up to about `max_chunks` if that is not 0. It never waits. */
karst_status karst_terrain_update(karst_terrain terrain, size_t max_chunks, karst_update* update);
/* Gathers updates until an area is ready, or for a null area until all is, or the time is up. */
karst_status karst_terrain_wait(karst_terrain terrain, const karst_box* area, double seconds,
                                karst_update* update);
/* Whether the updates so far hold all of an area, or for a null area everything. */
karst_status karst_terrain_is_ready(karst_terrain terrain, const karst_box* area, int* is_ready);
/* Does one task on this thread. `worked` may be null. */
karst_status karst_terrain_work(karst_terrain terrain, int* worked);

typedef struct karst_update_info {
    size_t change_count;
    size_t error_count; /* The messages are these, and then the warnings. */
    size_t warning_count;
    uint64_t committed; /* The number of a commit that has become durable, or 0. */
} karst_update_info;

/* Apply changes in order, and all those of a group in one frame. */
typedef struct karst_change {
    uint32_t group;
    int32_t is_collision; /* Collision chunks are a second set, with keys of their own. */
    int32_t is_removal;
    int32_t key[4]; /* x, y, z and LOD. */
    int32_t origin[3];
} karst_change;

typedef struct karst_instance {
    uint64_t id;
    double position[3];
    double home[3];
    float rotation[4]; /* A quaternion: x, y, z, w. */
    float scale[3];
    float data[4];
    uint32_t layer;
} karst_instance;

typedef struct karst_block_vertex {
    float u, v;
    uint16_t texture;
    uint8_t light;
} karst_block_vertex;

typedef struct karst_surface {
    uint32_t material, first_index, index_count;
} karst_surface;

/* What each item is. An array that a chunk does not have is empty. */
typedef enum karst_array {
    KARST_POSITIONS = 0,      /* float[3] */
    KARST_NORMALS = 1,        /* float[3] */
    KARST_INDICES = 2,        /* uint32_t */
    KARST_MATERIALS = 3,      /* uint8_t[8]: four indices, then four weights */
    KARST_COLORS = 4,         /* uint8_t[4] */
    KARST_ATTRIBUTES = 5,     /* float */
    KARST_BLOCK_VERTICES = 6, /* karst_block_vertex */
    KARST_SURFACES = 7,       /* karst_surface */
    KARST_INSTANCES = 8       /* karst_instance */
} karst_array;

/* What these give is valid until the update is destroyed. */
karst_status karst_update_describe(karst_update update, karst_update_info* info);
karst_status karst_update_change(karst_update update, size_t index, karst_change* change);
karst_status karst_update_array(karst_update update, size_t change, int array, const void** items,
                                size_t* count);
karst_status karst_update_message(karst_update update, size_t index, const char** text);
/* The code of the message at `index`, which must be below error_count. */
karst_status karst_update_error_code(karst_update update, size_t index, karst_error_code* code);
/* Hands over what `cook` made for a change, once; after that, or if there is none, null. */
karst_status karst_update_take_cooked(karst_update update, size_t change, void** shape);
karst_status karst_update_destroy(karst_update update);

/* Edits. A `result` may be null. */

typedef struct karst_edit_result {
    int32_t changed;
    karst_box bounds;
    double added[256]; /* Volumes, by material. */
    double removed[256];
    uint64_t blocks_added;
    uint64_t blocks_removed;
} karst_edit_result;

/* Any edit, as a line of a script; docs/editing.md has the format. It may name no file. */
karst_status karst_terrain_edit(karst_terrain terrain, const char* json, karst_edit_result* result);
karst_status karst_terrain_dig(karst_terrain terrain, const double center[3], double radius,
                               karst_edit_result* result);
karst_status karst_terrain_set_block(karst_terrain terrain, const int32_t block[3], uint16_t type);
/* `stepped` may be null. */
karst_status karst_terrain_undo(karst_terrain terrain, int* stepped);
karst_status karst_terrain_redo(karst_terrain terrain, int* stepped);
karst_status karst_terrain_begin_undo_group(karst_terrain terrain);
karst_status karst_terrain_end_undo_group(karst_terrain terrain);

/* Modifiers, each as an entry of a world file's "modifiers". */

karst_status karst_modifier_add(karst_terrain terrain, const char* json, karst_modifier* modifier);
karst_status karst_modifier_set(karst_modifier modifier, const char* json);
karst_status karst_modifier_remove(karst_modifier modifier);

/* Queries. They do not wait for their turn. */

typedef struct karst_hit {
    double distance; /* Negative if nothing was hit. */
    double position[3];
    float normal[3];
    int32_t block[3];  /* In a blocky world; block + normal is the free cell before it. */
    uint32_t material; /* Or the block's type. */
    int32_t from_inside;
} karst_hit;

typedef struct karst_voxel {
    float sdf;
    uint16_t type;
    uint8_t materials[8]; /* Four indices, then four weights. */
    uint8_t color[4];
    uint32_t data;
} karst_voxel;

karst_status karst_terrain_raycast(karst_terrain terrain, const double origin[3],
                                   const double direction[3], double max_distance, karst_hit* hit);
karst_status karst_terrain_voxel(karst_terrain terrain, const int32_t position[3],
                                 karst_voxel* voxel);
/* `gradient` may be null. */
karst_status karst_terrain_distance(karst_terrain terrain, const double position[3],
                                    float* distance, float gradient[3]);
/* In a blocky world. It shortens `motion` to what the blocks allow. `on_ground` may be null. */
karst_status karst_terrain_move_box(karst_terrain terrain, const karst_box* box, double motion[3],
                                    double step_height, int* on_ground);

/* Saves */

/* In the background; `number` is what karst_update_info::committed will reach. It may be null. */
karst_status karst_terrain_commit(karst_terrain terrain, uint64_t* number);
karst_status karst_terrain_commit_and_wait(karst_terrain terrain);
/* The host's own bytes, committed together with the edits. */
karst_status karst_terrain_set_data(karst_terrain terrain, const void* bytes, size_t size);
/* Copies up to `capacity` of them, and gives their whole size. */
karst_status karst_terrain_data(karst_terrain terrain, void* bytes, size_t capacity, size_t* size);

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif
