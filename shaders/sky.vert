// One triangle over the whole screen, behind everything. Draw three vertices, with no attributes.
#include "precision.glsl"

uniform mat3 screen_to_ray;  // From (x, y, 1), with x and y from -1 to 1, to a direction.

out vec3 ray;

void main() {
    vec2 corner = vec2(ivec2(gl_VertexID & 1, gl_VertexID >> 1)) * 4.0 - 1.0;
    ray = screen_to_ray * vec3(corner, 1.0);
    gl_Position = vec4(corner, 1.0, 1.0);
}
