// Instances: their vertices' colours, and daylight. They fade with their chunk.
#include "precision.glsl"
#include "fade.glsl"
#include "shadows.glsl"
#include "daylight.glsl"

in vec3 place;
centroid in vec3 mesh_normal;
centroid in vec3 tint;

uniform vec2 fade_ages;
uniform vec4 overlay;  // A colour to mark the chunk with, and its share.

out vec4 pixel;

void main() {
    if (karst_is_faded_out(gl_FragCoord.xy, fade_ages)) {
        discard;
    }
    vec3 normal = normalize(mesh_normal);
    pixel = vec4(karst_shade(mix(tint, overlay.rgb, overlay.a), place, normal, normal), 1.0);
}
