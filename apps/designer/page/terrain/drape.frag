// A value in the colours of the slices. It has just enough light to show the shape, and no haze.
#include "precision.glsl"

in vec3 mesh_normal;
in float value;

uniform vec3 to_sun;
uniform vec2 drape_range;
uniform vec3 drape_ramp[5];  // In sRGB.

out vec4 pixel;

void main() {
    float share = (value - drape_range.x) / max(drape_range.y - drape_range.x, 1e-20);
    float place = 4.0 * clamp(share, 0.0, 1.0);
    int stop = min(int(place), 3);
    vec3 color = mix(drape_ramp[stop], drape_ramp[stop + 1], place - float(stop));
    pixel = vec4(color * (0.8 + 0.3 * dot(normalize(mesh_normal), to_sun)), 1.0);
}
