// A further surface, such as a sea: one colour, the sky's reflection, and daylight. It goes with
// smooth.vert. Draw it after the ground, blended by its alpha, and from both sides.
#include "precision.glsl"
#include "fade.glsl"
#include "shadows.glsl"
#include "daylight.glsl"

in vec3 place;
centroid in vec3 mesh_normal;

uniform vec4 surface_color;  // Its material's linear colour, and its opacity.
uniform vec2 fade_ages;
uniform vec4 overlay;  // A colour to mark the chunk with, and its share.

out vec4 pixel;

void main() {
    if (karst_is_faded_out(gl_FragCoord.xy, fade_ages)) {
        discard;
    }
    float range = distance(place, eye);
    vec3 direction = (place - eye) / range;
    vec3 normal = normalize(mesh_normal);
    float sunlight = karst_sunlight(place, normal, 0.003 * range);
    vec3 body = mix(surface_color.rgb, overlay.rgb, overlay.a) *
                karst_light(normal, karst_up_at(place), sunlight);

    // The flatter the view, the more of the sky it mirrors, and the less shows through.
    float slant = 1.0 - min(abs(dot(direction, normal)), 1.0);
    float mirror = gl_FrontFacing ? 0.02 + 0.6 * pow(slant, 6.0) : 0.0;
    float alpha = mix(surface_color.a, 1.0, mirror);
    vec3 color = mix(body, karst_sky(reflect(direction, normal)), mirror / max(alpha, 0.001));
    pixel = vec4(karst_to_display(karst_seen(color, direction, range)), alpha);
}
