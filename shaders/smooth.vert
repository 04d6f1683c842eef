// Smooth ground, packed and with MeshSettings::triangle_materials.
#include "precision.glsl"
#include "packed.glsl"

layout(location = 0) in uvec4 packed_vertex;
layout(location = 1) in vec4 vertex_color;     // Without colours: 1, 1, 1, 1.
layout(location = 2) in uvec4 vertex_indices;  // Without materials: 0, 0, 0, 0.
layout(location = 3) in vec4 vertex_weights;   // Without materials: 1, 0, 0, 0.

uniform mat4 camera;       // From a place to the screen.
uniform vec3 chunk_place;  // The chunk's origin less the anchor.
uniform float position_scale;
uniform float position_bias;

out vec3 place;
// With multisampling, these must not be extrapolated past a triangle's edge.
centroid out vec3 in_chunk;
centroid out vec3 mesh_normal;
centroid out vec3 tint;
centroid out vec4 mesh_weights;
flat out ivec4 mesh_indices;

void main() {
    in_chunk = karst_unpack_position(packed_vertex, position_scale, position_bias);
    // Both terms are exact, so chunks that share a vertex get the same sum.
    place = chunk_place + in_chunk;
    mesh_normal = karst_unpack_normal(packed_vertex);
    tint = karst_to_linear(vertex_color.rgb);
    mesh_weights = vertex_weights;
    mesh_indices = ivec4(vertex_indices);
    gl_Position = camera * vec4(place, 1.0);
}
