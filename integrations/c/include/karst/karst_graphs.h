/* The host's own kinds of node, and parameters that are not numbers.
 * karst.h includes this. */
#ifndef KARST_GRAPHS_H
#define KARST_GRAPHS_H

#include "karst.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: these are C's ways. */

/* Custom nodes */

typedef enum karst_input_kind {
    KARST_INPUT_NUMBER = 0,
    KARST_INPUT_VECTOR = 1,
    KARST_INPUT_POSITION = 2 /* A vector that is the voxel's position unless a graph links it. */
} karst_input_kind;

typedef struct karst_node_input {
    const char* name;
    int32_t kind;       /* A karst_input_kind. */
    double fallback[3]; /* If a graph gives it nothing. A number takes the first. */
} karst_node_input;

/* One of the host's own parts; see karst.h. Its names are copied. */
typedef struct karst_custom_node {
    const char* name; /* Its "type" in a graph. */
    const karst_node_input* inputs;
    size_t input_count;
    const char* const* outputs; /* Their names. With none, it has one output, "out". */
    size_t output_count;
    /* Gets an array of `count` numbers for each input, or three for a vector, and fills one for
     * each output. The same inputs must always give the same bits. It replies only with an error.
     */
    void (*evaluate)(void* context, const float* const* inputs, float* const* outputs, size_t count,
                     karst_reply* reply);
    /* May be null, but then no space is proven empty. `inputs` has a least and a greatest number
     * for each of those arrays. It narrows the same for each output, which arrives as infinite. */
    void (*bounds)(void* context, const float* inputs, float* outputs);
    void (*release)(void* context);
    void* context;
} karst_custom_node;

/* As karst_world_load_from(), or with null `files` as karst_world_load(). */
KARST_API karst_status karst_world_load_with_nodes(const karst_files* files, const char* path,
                                                   const karst_custom_node* nodes,
                                                   size_t node_count, karst_world* world);
/* As karst_world_from_graph(). */
KARST_API karst_status karst_world_from_graph_with_nodes(const char* json,
                                                         const karst_custom_node* nodes,
                                                         size_t node_count, karst_world* world);

/* Parameters. As with karst_world_set_parameter(), a running terrain changes only with
 * karst_terrain_set_generator(). All values are copied. */

/* A row of numbers: a vector, a colour, a range, a rotation, a box or a transform. */
KARST_API karst_status karst_world_set_numbers(karst_world world, const char* name,
                                               const double* numbers, size_t count);
/* A table, row by row. With no rows, `numbers` may be null. */
KARST_API karst_status karst_world_set_table(karst_world world, const char* name,
                                             const double* numbers, size_t rows, size_t columns);

typedef struct karst_curve_point {
    float x, y, left_slope, right_slope;
} karst_curve_point;

/* The points are in order of x. Outside `least_x` to `most_x` the curve keeps its end values. */
KARST_API karst_status karst_world_set_curve(karst_world world, const char* name,
                                             const karst_curve_point* points, size_t count,
                                             float least_x, float most_x);
/* One float for each pixel, row by row. */
KARST_API karst_status karst_world_set_image(karst_world world, const char* name,
                                             const float* pixels, int32_t width, int32_t height);
/* Anticlockwise triangles, which are baked to `resolution` cells along their longest side: from 4
 * to 256. */
KARST_API karst_status karst_world_set_mesh(karst_world world, const char* name,
                                            const karst_triangles* triangles, int32_t resolution);

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif
