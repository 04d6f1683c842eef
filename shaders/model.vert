// The instances of one model in one chunk, such as its trees.
#include "precision.glsl"

layout(location = 0) in vec3 vertex_position;
layout(location = 1) in vec3 vertex_color;  // Linear.
layout(location = 2) in vec3 vertex_normal;
layout(location = 3) in vec3 instance_position;  // From the chunk's origin.
layout(location = 4) in vec4 instance_rotation;  // A quaternion: x, y, z, w.
layout(location = 5) in vec3 instance_scale;

uniform mat4 camera;       // From a place to the screen.
uniform vec3 chunk_place;  // The chunk's origin less the anchor.

out vec3 place;
centroid out vec3 mesh_normal;
centroid out vec3 tint;

vec3 rotated(vec3 v, vec4 by) {
    return v + 2.0 * cross(by.xyz, cross(by.xyz, v) + by.w * v);
}

void main() {
    vec3 in_instance = rotated(vertex_position * instance_scale, instance_rotation);
    place = chunk_place + (instance_position + in_instance);
    mesh_normal = rotated(vertex_normal, instance_rotation);
    tint = vertex_color;
    gl_Position = camera * vec4(place, 1.0);
}
