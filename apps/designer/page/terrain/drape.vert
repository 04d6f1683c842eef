// Ground of either kind, with a pin's value at each vertex.
#include "precision.glsl"
#include "packed.glsl"

layout(location = 0) in uvec4 packed_vertex;
layout(location = 4) in float vertex_value;

uniform mat4 camera;
uniform vec3 chunk_place;
uniform float position_scale;
uniform float position_bias;

out vec3 mesh_normal;
out float value;

void main() {
    mesh_normal = karst_unpack_normal(packed_vertex);
    value = vertex_value;
    vec3 place = chunk_place + karst_unpack_position(packed_vertex, position_scale, position_bias);
    gl_Position = camera * vec4(place, 1.0);
}
