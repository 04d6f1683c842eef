// The sky with its sun and clouds, and the sea where no ground lies under it.
#include "precision.glsl"
#include "noise.glsl"
#include "shadows.glsl"
#include "daylight.glsl"

in vec3 ray;

out vec4 pixel;

// Clouds lie on a plane overhead, and thin out towards the horizon. A planet has none.
vec3 with_clouds(vec3 sky, vec3 direction) {
    vec2 at = 1.3 * direction.xz / (max(direction.y, 0.0) + 0.12);
    float density = 0.0;
    float share = 0.5;
    for (int octave = 0; octave < 5; octave++) {
        density += share * karst_noise(at);
        at = mat2(vec2(1.7, 1.2), vec2(-1.2, 1.7)) * at + 7.3;
        share *= 0.52;
    }
    float cover = smoothstep(0.52, 0.76, density) * smoothstep(0.02, 0.2, direction.y);
    vec3 cloud = mix(vec3(2.7, 2.6, 2.45), vec3(1.2, 1.28, 1.5), smoothstep(0.66, 0.86, density));
    return mix(sky, cloud, planet.w > 0.0 ? 0.0 : 0.85 * cover);
}

void main() {
    vec3 direction = normalize(ray);
    float sunward = max(dot(direction, to_sun), 0.0);
    float sun = 8.0 * smoothstep(0.9997, 0.9999, sunward) + 0.25 * pow(sunward, 300.0);
    vec3 color = with_clouds(karst_sky(direction) + karst_sun_color * sun, direction);
    float to_sea = karst_sea_range(direction);
    if (to_sea >= 0.0) {
        color = karst_seen(vec3(0.0), direction, 2.0 * to_sea + 1e4);
    }
    pixel = vec4(karst_to_display(color), 1.0);
}
