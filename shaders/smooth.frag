// Smooth ground: its detail texture, its materials, and daylight.
#include "precision.glsl"
#include "detail.glsl"
#include "fade.glsl"
#include "noise.glsl"
#include "triplanar.glsl"
#include "materials.glsl"
#include "shadows.glsl"
#include "daylight.glsl"

in vec3 place;
centroid in vec3 in_chunk;
centroid in vec3 mesh_normal;
centroid in vec3 tint;
centroid in vec4 mesh_weights;
flat in ivec4 mesh_indices;

uniform sampler2D material_table;
uniform sampler2DArray layer_colors;
uniform sampler2DArray layer_normals;
uniform vec3 texture_anchor;  // The anchor, modulo 4,096.
uniform int cliff_material;   // Steep ground of material 0 gets this one. 0 for no change.

// For each chunk.
uniform vec2 fade_ages;
uniform vec4 overlay;           // A colour to mark the chunk with, and its share.
uniform float detail_strength;  // From 0, without a detail texture, to 1.
uniform vec3 detail_offset;     // The chunk's origin less that of the texture's own chunk.
uniform float detail_brick_size;
uniform int detail_tile_size;
uniform bool detail_has_materials;
uniform sampler2D detail_bricks;
uniform sampler2D detail_normals;
uniform sampler2D detail_materials;
uniform sampler2D detail_weights;

out vec4 pixel;

void add_detail(inout vec3 normal, inout ivec4 indices, inout vec4 weights) {
    KarstDetailTexel texel = karst_find_detail(detail_bricks, detail_brick_size, detail_tile_size,
                                               in_chunk + detail_offset, normal);
    if (texel.direction < 0) {
        return;
    }
    normal = normalize(mix(normal, karst_detail_normal(detail_normals, texel), detail_strength));
    // Two sets of four materials cannot be mixed, so a new texture's set is dithered in.
    if (detail_has_materials && karst_fade_delay(gl_FragCoord.xy) < detail_strength) {
        karst_detail_materials(detail_materials, detail_weights, texel, indices, weights);
    }
}

// To use it, define this, and put the function of graph_to_glsl() before this file.
#ifdef KARST_GRAPH_NORMALS
uniform vec3 graph_anchor;  // The anchor.
uniform bool is_unedited;   // For each chunk: whether its ground is still the graph's own.

// The slope is taken across a pixel, which evens out what is finer. Far from the origin floats are
// coarse, so it must be taken across more, and at last is no better than the mesh's own normal.
void take_graph_normal(inout vec3 normal, vec3 smooth_normal, float pixel_size) {
    vec3 position = graph_anchor + place;
    float least_span = max(0.1, length(position) / 32768.0);
    if (least_span > max(pixel_size, 1.0)) {
        return;
    }
    vec3 slope = karst_graph_gradient(position, max(pixel_size, least_span));
    // A coarse mesh strays from the ground, to where the field may be level or face another way.
    float agreement = dot(slope, smooth_normal);
    if (agreement > 1e-12 && agreement < 1e12) {
        vec3 exact = normalize(slope);
        normal = normalize(mix(normal, exact, smoothstep(0.0, 0.25, dot(exact, smooth_normal))));
    }
}
#endif

void main() {
    vec3 smooth_normal = normalize(mesh_normal);
    vec3 across = dFdx(place);
    vec3 up = dFdy(place);
    KarstPoint point = KarstPoint(place + texture_anchor, across, up, smooth_normal);
    if (karst_is_faded_out(gl_FragCoord.xy, fade_ages)) {
        discard;
    }

    vec3 normal = smooth_normal;
    ivec4 indices = mesh_indices;
    vec4 weights = mesh_weights;
    if (detail_strength > 0.0) {
        add_detail(normal, indices, weights);
    }
#ifdef KARST_GRAPH_NORMALS
    if (is_unedited) {
        take_graph_normal(normal, smooth_normal, 0.5 * (length(across) + length(up)));
    }
#endif
    if (cliff_material != 0) {
        float steepness = 1.0 - smoothstep(0.58, 0.86, dot(normal, karst_up_at(place)));
        karst_replace_material(indices, weights, 0, cliff_material, steepness);
    }

    // Textures are projected by the mesh's normal: by any other, they would smear on its triangles.
    KarstSurface surface =
        karst_blend_materials(material_table, layer_colors, layer_normals, indices, weights, point);
    vec3 color = mix(surface.color * tint, overlay.rgb, overlay.a);
    vec3 bumpy_normal = karst_tilted_normal(normal, surface.tilt);
    pixel = vec4(karst_shade(color, place, bumpy_normal, smooth_normal), 1.0);
}
