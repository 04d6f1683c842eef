// Blocks, packed.
#include "precision.glsl"
#include "packed.glsl"

layout(location = 0) in uvec4 packed_vertex;
layout(location = 1) in vec4 vertex_color;  // Without colours: 1, 1, 1, 1.
layout(location = 2) in uvec4 packed_block;

uniform mat4 camera;       // From a place to the screen.
uniform vec3 chunk_place;  // The chunk's origin less the anchor.
uniform float position_scale;
uniform float position_bias;
uniform float uv_scale;
uniform int block_texture_count;
uniform sampler2D material_table;  // Past the last texture, texture n is material n - 1's colour.

out vec3 place;
out vec3 mesh_normal;
out vec2 uv;
centroid out vec3 tint;
flat out float layer;  // Negative for no texture.

void main() {
    place = chunk_place + karst_unpack_position(packed_vertex, position_scale, position_bias);
    mesh_normal = karst_unpack_normal(packed_vertex);
    vec3 texel = karst_unpack_block_texel(packed_block, uv_scale);
    uv = texel.xy;
    layer = texel.z;
    float light = mix(0.3, 1.0, karst_unpack_block_light(packed_block));
    tint = karst_to_linear(vertex_color.rgb) * light;
    if (int(layer) >= block_texture_count) {
        tint *= texelFetch(material_table, ivec2((int(layer) - 1) & 255, 0), 0).rgb;
        layer = -1.0;
    }
    gl_Position = camera * vec4(place, 1.0);
}
