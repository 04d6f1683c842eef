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

/* Marks the library's functions, which are all that it exports. */
#ifndef KARST_API
#if defined(_WIN32) && defined(KARST_BUILDING_C_LIBRARY)
#define KARST_API __declspec(dllexport)
#elif defined(_WIN32)
#define KARST_API __declspec(dllimport)
#elif defined(__GNUC__)
#define KARST_API __attribute__((visibility("default")))
#else
#define KARST_API
#endif
#endif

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
KARST_API const char* karst_last_error(void);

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
KARST_API karst_error_code karst_last_error_code(void);

/* Such as "0.1.0". */
KARST_API const char* karst_version(void);

/* Frees the buffers that this thread has kept from its own calls. Worker threads need no such call:
 * their buffers end with their terrain. */
KARST_API void karst_release_thread_memory(void);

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

/* Arrays of voxels, one for each channel, with x running fastest, then z, then y. Any may be null.
 */
typedef struct karst_voxels {
    float* sdf;         /* The distance to the surface in voxels; below 0 is matter. */
    uint16_t* type;     /* The kind of block; 0 is air. */
    uint8_t* materials; /* Eight a voxel: four indices, then four weights that sum to 255. */
    uint8_t* color;     /* Four a voxel: sRGB and alpha. */
    uint32_t* data;     /* The host's own. */
} karst_voxels;

/* The host's own parts
 *
 * Each is a struct of functions, which Karst copies, and a `context` that is passed to them. Unless
 * it says otherwise, they are called from many threads at once, and must not call their own
 * terrain. `release` may be null. If the call that took the struct succeeded, it is called once, on
 * any thread, when Karst no longer needs the context. */

/* How such a function answers. It is valid until the function returns. Both calls copy. */
typedef struct karst_reply karst_reply;
KARST_API void karst_reply_bytes(karst_reply* reply, const void* bytes, size_t size);
KARST_API void karst_reply_error(karst_reply* reply, karst_error_code code, const char* message);

/* Files, such as those in a game's pack. */
typedef struct karst_files {
    /* Replies with all of a file, or not at all if there is none. A path has forward slashes. */
    void (*read)(void* context, const char* path, karst_reply* reply);
    void (*release)(void* context);
    void* context;
} karst_files;

typedef enum karst_channel {
    KARST_CHANNEL_SDF = 1,
    KARST_CHANNEL_TYPE = 2,
    KARST_CHANNEL_MATERIALS = 4,
    KARST_CHANNEL_COLOR = 8,
    KARST_CHANNEL_DATA = 16
} karst_channel;

/* A pure function from positions to voxels: one position must always give the same bits. `out` has
 * an array for each of its channels, and arrives as air. It replies only with an error. */
typedef struct karst_generator {
    uint32_t channels; /* Those of karst_channel that it writes, or'ed. */
    /* `points` has three floats for each voxel. */
    void (*sample)(void* context, const float* points, size_t count, const karst_voxels* out,
                   karst_reply* reply);
    /* May be null. The same for the voxels at origin + (i << lod), for i from 0 up to size. Above
     * LOD 0 it may give simpler ground. */
    void (*generate)(void* context, const int32_t origin[3], const int32_t size[3], int32_t lod,
                     const karst_voxels* out, karst_reply* reply);
    /* May be null. Narrows `range` to the least and the most that the distance can be in a box,
     * at any LOD. Space that is then all air or all matter is never generated. */
    void (*sdf_bounds)(void* context, const karst_box* box, float range[2]);
    void (*release)(void* context);
    void* context;
} karst_generator;

typedef struct karst_record {
    int32_t key[4];
    const void* bytes; /* Compressed already. Null erases the record. */
    size_t size;
} karst_record;

/* Keeps edits in a database or on a server. A key is x, y and z in blocks of 16 voxels, and a LOD.
 */
typedef struct karst_store {
    /* Replies with the record, or not at all if there is none. */
    void (*read)(void* context, const int32_t key[4], karst_reply* reply);
    /* Returns 0 only if no record of LOD 0 has a voxel in the box. It must answer at once. It may
     * be null, but then no space is known to be empty, and streaming is far slower. */
    int (*may_hold)(void* context, const karst_box* box);
    /* Stores all the records or none, and returns once they are durable. One runs at a time. */
    void (*commit)(void* context, const karst_record* records, size_t count, karst_reply* reply);
    void (*release)(void* context);
    void* context;
} karst_store;

typedef enum karst_priority {
    KARST_PRIORITY_URGENT = 0,    /* Collision, and the meshes of small edits. */
    KARST_PRIORITY_NORMAL = 1,    /* The rest of streaming. */
    KARST_PRIORITY_BACKGROUND = 2 /* Detail textures. */
} karst_priority;

/* Runs a terrain's tasks in the host's job system. */
typedef struct karst_executor {
    /* It must queue `run(task)`, not call it. Call that exactly once, even after the terrain is
     * destroyed: it then only frees the task. */
    void (*enqueue)(void* context, void (*run)(void* task), void* task, karst_priority priority);
    void (*release)(void* context);
    void* context;
} karst_executor;

typedef enum karst_log_level {
    KARST_LOG_INFO = 0,
    KARST_LOG_WARNING = 1,
    KARST_LOG_ERROR = 2
} karst_log_level;

/* Any may be null. */
typedef struct karst_hooks {
    /* Hears each message of an update, and each finished commit, during the host's own calls. */
    void (*log)(void* context, karst_log_level level, const char* message, size_t length);
    /* For a profiler; give both or neither. Zones nest, and a name may be kept. */
    uint64_t (*begin_zone)(void* context, const char* name);
    void (*end_zone)(void* context, uint64_t token);
    void (*release)(void* context);
    void* context;
} karst_hooks;

/* Worlds: descriptions, from which terrains are made. */

/* From a Karst world or graph, a godot_voxel generator, or a Godot scene. If it comes with a save,
 * terrains that are given no other start with its edits. That save is only read. */
KARST_API karst_status karst_world_load(const char* path, karst_world* world);
/* The same, reading no file but through `files`. It needs those until the world is destroyed. */
KARST_API karst_status karst_world_load_from(const karst_files* files, const char* path,
                                             karst_world* world);
KARST_API karst_status karst_world_from_generator(const karst_generator* generator,
                                                  karst_world* world);
/* Puts a generator in the place of the world's own, and keeps its blocks, modifiers and settings.
 */
KARST_API karst_status karst_world_use_generator(karst_world world,
                                                 const karst_generator* generator);
/* From the text of a graph that names no other file. */
KARST_API karst_status karst_world_from_graph(const char* json, karst_world* world);
KARST_API karst_status karst_world_set_parameter(karst_world world, const char* name, double value);
KARST_API karst_status karst_world_set_seed(karst_world world, int32_t seed);
/* What could not be carried over from its files; null past the last. Those of its save are added
 * when a terrain is made. It is valid until the next call with the world. */
KARST_API karst_status karst_world_warning(karst_world world, size_t index, const char** text);
/* Where its scene puts the terrain: where the x, y and z axes go, and then the origin. It is for
 * the node that the chunks are put under. */
KARST_API karst_status karst_world_transform(karst_world world, double basis[9], double origin[3]);
/* Its terrains live on. */
KARST_API karst_status karst_world_destroy(karst_world world);

/* Terrains */

typedef struct karst_triangles {
    const float* positions; /* Three a vertex, from the chunk's origin. */
    size_t vertex_count;
    const uint32_t* indices;
    size_t index_count;
} karst_triangles;

/* One draw call of a packed mesh. */
typedef struct karst_packed_part {
    uint32_t material, first_index, index_count;
    uint32_t base_vertex; /* Add it to each index. */
} karst_packed_part;

/* How to read a packed mesh; docs/meshes.md has the formats. Indices have 16 bits. */
typedef struct karst_packed_layout {
    size_t vertex_count;
    size_t index_count;
    size_t stride; /* The bytes of a vertex. */
    /* Where in a vertex each of these starts, or -1. */
    int32_t block_offset, materials_offset, color_offset, attributes_offset;
    /* From the chunk's origin, a coordinate is position * position_scale + position_bias voxels. */
    float position_scale, position_bias;
    float uv_scale;
    karst_box bounds; /* From the chunk's origin. */
    const karst_packed_part* parts;
    size_t part_count;
} karst_packed_layout;

typedef struct karst_packed_buffers {
    void* vertices;
    uint16_t* indices;
    void* owner; /* The host's own name for this memory. */
} karst_packed_buffers;

typedef enum karst_presence {
    KARST_IF_IN_MESH = 0,
    KARST_ALWAYS = 1,
    KARST_NEVER = 2
} karst_presence;

/* All zeros are the defaults. */
typedef struct karst_packing {
    int32_t clockwise;
    int32_t materials; /* A karst_presence: whether vertices hold them. */
    int32_t colors;
    /* May be null. Finds the host's own memory for a mesh, on a worker thread. It is written and
     * never read. If it leaves `buffers` as zeros, Karst allocates. */
    void (*allocate)(void* context, const int32_t key[4], const karst_packed_layout* layout,
                     karst_packed_buffers* buffers);
    /* Frees memory that karst_update_take_buffers() was not called for, on any thread. */
    void (*discard)(void* owner, void* context);
    void* context;
} karst_packing;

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

    /* The width of a voxel in the host's units. Viewers, areas, brushes, modifiers, rays and moving
     * boxes are in those units; settings, chunks and what addresses voxels are in voxels. */
    double voxel_size;
    const karst_box* bounds; /* Outside there is only air. By default the world's. */
    /* How far smooth meshes may stray to save triangles, in cells of their own LOD: up to 4. */
    float simplify;
    float collision_simplify;
    int32_t triangle_materials; /* The same four material indices at a triangle's corners. */
    int32_t detail_texels;      /* Along a cell's side, for detail textures: 2, 4 or 8. */
    int32_t detail_first_lod;
    int32_t two_steps;            /* Chunks to draw are first uploaded, and later shown. */
    const karst_packing* packing; /* With it, chunks to draw come packed. */
    const karst_store* store;     /* In place of `save_folder`. */
    const karst_executor* executor;
    const karst_hooks* hooks;
    int32_t keep_generated; /* Each commit freezes the ground that has been shown in full detail. */
    int32_t reserved;       /* 0. */
} karst_terrain_settings;

/* `settings` may be null. */
KARST_API karst_status karst_terrain_create(karst_world world,
                                            const karst_terrain_settings* settings,
                                            karst_terrain* terrain);
/* Waits for other threads' calls on it, commits if it has a save, closes the save, and ends its
 * viewers and modifiers. If the commit fails, so does this call, but the terrain is destroyed all
 * the same. To be able to try again, call karst_terrain_commit_and_wait() first.
 * Called from a function of the host's that Karst has called, which it would wait for, it fails and
 * does nothing. */
KARST_API karst_status karst_terrain_destroy(karst_terrain terrain);
/* Switches to a world's generator, with its parameters as they are now. */
KARST_API karst_status karst_terrain_set_generator(karst_terrain terrain, karst_world world);

/* Set `size` to the size of the struct. Times are in seconds, summed over the workers. */
typedef struct karst_stats {
    size_t size;
    uint64_t shown_chunks, shown_triangles, shown_bytes, collision_chunks;
    uint64_t pending_chunks;  /* Waiting to be built, or being built. */
    uint64_t pending_groups;  /* Finished, and waiting for an update. */
    uint64_t pending_details; /* Textures that shown chunks are still owed. */
    uint64_t failed_chunks;   /* Wanted, but they could not be built so far. */
    uint64_t built_chunks, cancelled_chunks, plans;                 /* So far. */
    uint64_t edited_blocks, unsaved_blocks, edit_bytes, undo_bytes; /* In memory. */
    double plan_seconds, generate_seconds, mesh_seconds, detail_seconds;
} karst_stats;

KARST_API karst_status karst_terrain_stats(karst_terrain terrain, karst_stats* stats);

typedef enum karst_name_kind {
    KARST_NAME_TEXTURE = 0,
    KARST_NAME_BLOCK_MATERIAL = 1,
    KARST_NAME_LAYER = 2,
    KARST_NAME_ATTRIBUTE = 3,
    KARST_NAME_SURFACE_LAYER = 4
} karst_name_kind;

/* What a number in a mesh or an instance stands for; null past the last. It is valid until the
 * terrain is destroyed or given another generator. */
KARST_API karst_status karst_terrain_name(karst_terrain terrain, int kind, size_t index,
                                          const char** name);

/* Viewers */

KARST_API karst_status karst_viewer_add(karst_terrain terrain, const double position[3],
                                        double view_distance, double collision_distance,
                                        karst_viewer* viewer);
KARST_API karst_status karst_viewer_move(karst_viewer viewer, const double position[3]);
KARST_API karst_status karst_viewer_set_distances(karst_viewer viewer, double view_distance,
                                                  double collision_distance);
KARST_API karst_status karst_viewer_remove(karst_viewer viewer);

/* Polling */

/* What is finished, in whole groups, up to about `max_chunks` if that is not 0. It never waits. */
KARST_API karst_status karst_terrain_update(karst_terrain terrain, size_t max_chunks,
                                            karst_update* update);

/* A limit of 0 is none. An update always holds something if there is anything, however large: one
 * group, or in two steps one chunk. */
typedef struct karst_budget {
    size_t chunks, triangles, bytes;
    double seconds;
    /* May be null. Takes the uploads and the details during the call, so that the host's own work
     * counts against `seconds`. `piece` holds one change, and ends when the function returns. */
    void (*upload)(void* context, karst_update piece);
    void* context;
} karst_budget;

/* As karst_terrain_update(), with a fuller budget. */
KARST_API karst_status karst_terrain_poll(karst_terrain terrain, const karst_budget* budget,
                                          karst_update* update);
/* Gathers updates until an area is ready, or for a null area until all is, or the time is up. */
KARST_API karst_status karst_terrain_wait(karst_terrain terrain, const karst_box* area,
                                          double seconds, karst_update* update);
/* Whether the updates so far hold all of an area, or for a null area everything. */
KARST_API karst_status karst_terrain_is_ready(karst_terrain terrain, const karst_box* area,
                                              int* is_ready);
/* Does one task on this thread. `worked` may be null. */
KARST_API karst_status karst_terrain_work(karst_terrain terrain, int* worked);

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

/* Only the first two occur unless the settings ask for two steps or for detail textures. */
typedef enum karst_change_kind {
    KARST_CHANGE_ADD = 0,
    KARST_CHANGE_REMOVE = 1, /* It has a key, and no id. */
    KARST_CHANGE_UPLOAD = 2, /* Prepare the chunk for drawing, but do not show it yet. */
    KARST_CHANGE_SHOW = 3,   /* It has the id of an upload, and no key. */
    KARST_CHANGE_HIDE = 4,   /* So has this. The chunk is never shown again. */
    KARST_CHANGE_DETAIL = 5  /* The detail texture of a chunk that is shown. */
} karst_change_kind;

/* What karst_change has no room for. */
typedef struct karst_change_details {
    int32_t kind;    /* A karst_change_kind. */
    int32_t is_edit; /* Its group shows a change of voxels, and not only one of LODs. */
    uint64_t chunk;  /* The id that tells apart the meshes of one key. It is never used twice. */
} karst_change_details;

typedef struct karst_packed_mesh {
    karst_packed_layout layout; /* Its counts are 0 if the change has no packed mesh. */
    const void* vertices;
    const uint16_t* indices;
} karst_packed_mesh;

/* A plain 2D texture with a byte for each channel. It may be empty. */
typedef struct karst_image {
    int32_t width, height, channels;
    const uint8_t* bytes;
} karst_image;

/* docs/meshes.md has the format, and shaders/ the lookup. */
typedef struct karst_detail_texture {
    float brick_size;
    int32_t bricks_per_side;
    int32_t tile_size;
    karst_image bricks, normals, materials, weights;
} karst_detail_texture;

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
KARST_API karst_status karst_update_describe(karst_update update, karst_update_info* info);
KARST_API karst_status karst_update_change(karst_update update, size_t index, karst_change* change);
KARST_API karst_status karst_update_change_details(karst_update update, size_t index,
                                                   karst_change_details* details);
KARST_API karst_status karst_update_packed_mesh(karst_update update, size_t change,
                                                karst_packed_mesh* mesh);
/* It fails unless the change is a KARST_CHANGE_DETAIL. */
KARST_API karst_status karst_update_detail_texture(karst_update update, size_t change,
                                                   karst_detail_texture* texture);
KARST_API karst_status karst_update_array(karst_update update, size_t change, int array,
                                          const void** items, size_t* count);
KARST_API karst_status karst_update_message(karst_update update, size_t index, const char** text);
/* The code of the message at `index`, which must be below error_count. */
KARST_API karst_status karst_update_error_code(karst_update update, size_t index,
                                               karst_error_code* code);
/* Hands over what `cook` made for a change, once; after that, or if there is none, null. */
KARST_API karst_status karst_update_take_cooked(karst_update update, size_t change, void** shape);
/* The same for the `owner` that `allocate` gave. */
KARST_API karst_status karst_update_take_buffers(karst_update update, size_t change, void** owner);
KARST_API karst_status karst_update_destroy(karst_update update);

/* Edits. A `result` may be null. */

typedef struct karst_edit_result {
    int32_t changed;
    karst_box bounds;
    double added[256]; /* Volumes, by material. */
    double removed[256];
    uint64_t blocks_added;
    uint64_t blocks_removed;
} karst_edit_result;

typedef enum karst_shape_kind {
    KARST_SPHERE = 0,  /* Round `from`, with `radius`. */
    KARST_BOX = 1,     /* From `from` to `to`. */
    KARST_CAPSULE = 2, /* The same, with `radius`. */
    KARST_PATH = 3     /* A tube through `points`. */
} karst_shape_kind;

typedef enum karst_brush_mode {
    KARST_BRUSH_ADD = 0,
    KARST_BRUSH_REMOVE = 1,
    KARST_BRUSH_REPLACE = 2,
    KARST_BRUSH_PAINT = 3,
    KARST_BRUSH_SMOOTH = 4,
    KARST_BRUSH_FLATTEN = 5,
    KARST_BRUSH_GROW = 6
} karst_brush_mode;

/* Start from karst_default_brush(). docs/editing.md says what each member does. */
typedef struct karst_brush {
    int32_t shape; /* A karst_shape_kind. */
    int32_t mode;  /* A karst_brush_mode. */
    double from[3];
    double to[3];
    double radius;
    const double* points; /* Four each: x, y, z and a radius. */
    size_t point_count;
    double basis[9]; /* Where the shape's x, y and z axes go; then it is moved by `origin`. */
    double origin[3];
    float strength;   /* From 0 to 1. */
    float falloff;    /* Negative for the mode's own. */
    float smoothness; /* For adding and removing. */
    float amount;     /* For growing. */
    double normal[3]; /* For flattening. */
    int32_t material; /* These two are negative for none. */
    int32_t type;
    int32_t has_color;
    uint8_t color[4];
} karst_brush;

/* It adds a sphere of radius 1 at the origin. */
KARST_API karst_brush karst_default_brush(void);
KARST_API karst_status karst_terrain_brush(karst_terrain terrain, const karst_brush* brush,
                                           karst_edit_result* result);
/* Writes the channels that `voxels` has, and does not change those arrays. `mask` may be null, or
 * has a byte for each voxel, which is 0 to leave it alone. */
KARST_API karst_status karst_terrain_write(karst_terrain terrain, const int32_t origin[3],
                                           const int32_t size[3], const karst_voxels* voxels,
                                           const uint8_t* mask, karst_edit_result* result);
/* Any edit, as a line of a script; docs/editing.md has the format. It may name no file. */
KARST_API karst_status karst_terrain_edit(karst_terrain terrain, const char* json,
                                          karst_edit_result* result);
KARST_API karst_status karst_terrain_dig(karst_terrain terrain, const double center[3],
                                         double radius, karst_edit_result* result);
KARST_API karst_status karst_terrain_set_block(karst_terrain terrain, const int32_t block[3],
                                               uint16_t type);
/* `stepped` may be null. */
KARST_API karst_status karst_terrain_undo(karst_terrain terrain, int* stepped);
KARST_API karst_status karst_terrain_redo(karst_terrain terrain, int* stepped);
KARST_API karst_status karst_terrain_begin_undo_group(karst_terrain terrain);
KARST_API karst_status karst_terrain_end_undo_group(karst_terrain terrain);

/* These do not wait for the ground to load. The edits run in order on the workers, and each comes
 * back in an update, under the `number` that it is given here. That may be null. */
KARST_API karst_status karst_terrain_queue_brush(karst_terrain terrain, const karst_brush* brush,
                                                 uint64_t* number);
KARST_API karst_status karst_terrain_queue_edit(karst_terrain terrain, const char* json,
                                                uint64_t* number);
KARST_API karst_status karst_update_edit_count(karst_update update, size_t* count);
/* If the edit failed, so does this call, with its error; but it still gives the number. */
KARST_API karst_status karst_update_edit(karst_update update, size_t index, uint64_t* number,
                                         karst_edit_result* result);

/* Loose pieces: matter in a box that touches nothing else. */

typedef struct karst_pieces {
    uint64_t id;
} karst_pieces;

/* All its lengths are in voxels. */
typedef struct karst_piece {
    int32_t origin[3]; /* Of its voxels, and of its mesh. */
    int32_t size[3];
    double center[3]; /* Of its mass. */
    uint64_t voxel_count;
} karst_piece;

/* Lifts them out and leaves air, as one step to undo. Destroy the list, even if `count` is 0. */
KARST_API karst_status karst_terrain_detach_loose_pieces(karst_terrain terrain,
                                                         const karst_box* box, karst_pieces* pieces,
                                                         size_t* count, karst_edit_result* result);
KARST_API karst_status karst_pieces_describe(karst_pieces pieces, size_t index, karst_piece* piece);
/* A karst_array of its mesh. It is valid until the list is destroyed. */
KARST_API karst_status karst_pieces_array(karst_pieces pieces, size_t index, int array,
                                          const void** items, size_t* count);
/* Fills what karst_terrain_write() needs to put the piece back. `mask` may be null. */
KARST_API karst_status karst_pieces_read(karst_pieces pieces, size_t index,
                                         const karst_voxels* voxels, uint8_t* mask);
KARST_API karst_status karst_pieces_destroy(karst_pieces pieces);

/* Modifiers, each as an entry of a world file's "modifiers". */

KARST_API karst_status karst_modifier_add(karst_terrain terrain, const char* json,
                                          karst_modifier* modifier);
KARST_API karst_status karst_modifier_set(karst_modifier modifier, const char* json);
/* The same from a brush that adds, removes, replaces or paints, at full strength and with no
 * colour. A new one has the priority 0, and one that is set keeps its own. */
KARST_API karst_status karst_modifier_add_brush(karst_terrain terrain, const karst_brush* brush,
                                                karst_modifier* modifier);
KARST_API karst_status karst_modifier_set_brush(karst_modifier modifier, const karst_brush* brush);
/* Modifiers apply in order of rising priority, and then in that in which they were added. */
KARST_API karst_status karst_modifier_set_priority(karst_modifier modifier, int32_t priority);
KARST_API karst_status karst_modifier_remove(karst_modifier modifier);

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

KARST_API karst_status karst_terrain_raycast(karst_terrain terrain, const double origin[3],
                                             const double direction[3], double max_distance,
                                             karst_hit* hit);
KARST_API karst_status karst_terrain_voxel(karst_terrain terrain, const int32_t position[3],
                                           karst_voxel* voxel);
/* Fills the arrays that `voxels` has with the voxels at origin + (i << lod), for i from 0 up to
 * `size`. The origin must be a multiple of 2^lod. */
KARST_API karst_status karst_terrain_read(karst_terrain terrain, const int32_t origin[3],
                                          const int32_t size[3], int32_t lod,
                                          const karst_voxels* voxels);
/* `gradient` may be null. */
KARST_API karst_status karst_terrain_distance(karst_terrain terrain, const double position[3],
                                              float* distance, float gradient[3]);
/* In a blocky world. It shortens `motion` to what the blocks allow. `on_ground` may be null. */
KARST_API karst_status karst_terrain_move_box(karst_terrain terrain, const karst_box* box,
                                              double motion[3], double step_height, int* on_ground);

/* Saves */

/* In the background; `number` is what karst_update_info::committed will reach. It may be null. */
KARST_API karst_status karst_terrain_commit(karst_terrain terrain, uint64_t* number);
KARST_API karst_status karst_terrain_commit_and_wait(karst_terrain terrain);
/* The host's own bytes, committed together with the edits. */
KARST_API karst_status karst_terrain_set_data(karst_terrain terrain, const void* bytes,
                                              size_t size);
/* Copies up to `capacity` of them, and gives their whole size. */
KARST_API karst_status karst_terrain_data(karst_terrain terrain, void* bytes, size_t capacity,
                                          size_t* size);

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#include "karst_doubles.h"
#include "karst_graphs.h"
#include "karst_surfaces.h"

#endif
