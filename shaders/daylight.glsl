// Sun, sky, haze and sea. It needs shadows.glsl. An engine that lights surfaces needs none of this.
//
// Colours are linear until karst_to_display(). A place is in voxels from the anchor, a point of
// whole voxels near the eye.

uniform vec3 eye;             // Its place.
uniform vec3 to_sun;          // Of length 1.
uniform float view_distance;  // By here, the ground has vanished in haze.
uniform vec4 planet;          // The place of its centre, and its radius; or 0 for a flat world.
uniform float above_sea;      // The eye's height over the sea. At 0 or less, none is drawn.

const vec3 karst_sun_color = vec3(3.1, 2.7, 2.1);

vec3 karst_up_at(vec3 place) {
    return planet.w > 0.0 ? normalize(place - planet.xyz) : vec3(0.0, 1.0, 0.0);
}

// How far the horizon is below level, in radians.
float karst_horizon_dip() {
    return planet.w > 0.0 ? acos(planet.w / max(distance(eye, planet.xyz), planet.w)) : 0.0;
}

// Whether it is a planet of real size, whose air is a thin skin.
bool karst_is_vast() {
    return planet.w > 300000.0;
}

// On such a planet, a place's height in the steps over which the air thins to 1/e: 8 km on Earth.
float karst_air_level(vec3 place) {
    return max(distance(place, planet.xyz) - planet.w, 0.0) / (planet.w / 800.0);
}

// 0 within a planet's air, and 1 well outside it.
float karst_in_space() {
    return karst_is_vast() ? smoothstep(1.5, 8.0, karst_air_level(eye))
                           : smoothstep(0.5, 0.9, karst_horizon_dip());
}

// How far a direction is above the horizon, in radians, or 0 if it is below.
float karst_elevation(vec3 direction) {
    return max(asin(clamp(dot(direction, karst_up_at(eye)), -1.0, 1.0)) + karst_horizon_dip(), 0.0);
}

vec3 karst_horizon_color(vec3 direction) {
    float sunward = max(dot(direction, to_sun), 0.0);
    return vec3(0.56, 0.8, 1.25) + vec3(0.8, 0.5, 0.04) * sunward * sunward;
}

vec3 karst_sky(vec3 direction) {
    float space = karst_in_space();
    vec3 zenith = mix(vec3(0.08, 0.25, 0.8), vec3(0.004, 0.006, 0.014), space);
    float air = exp(-mix(5.5, 90.0, space * space) * karst_elevation(direction));
    return mix(zenith, karst_horizon_color(direction), air);
}

// The light on a surface: the sun's, the sky's from above, and the ground's from below.
vec3 karst_light(vec3 normal, vec3 up, float sunlight) {
    vec3 ambient = mix(vec3(0.3, 0.26, 0.2), vec3(0.42, 0.54, 0.78), 0.5 + 0.5 * dot(normal, up));
    return karst_sun_color * (sunlight * max(dot(normal, to_sun), 0.0)) + ambient;
}

// How much of each colour gets through a vast planet's air, by its mean density on the way.
vec3 karst_thin_air(vec3 direction, float range) {
    vec2 levels = vec2(karst_air_level(eye), karst_air_level(eye + direction * range));
    float rise = max(abs(levels.x - levels.y), 0.01);
    float density = exp(-min(levels.x, levels.y)) * (1.0 - exp(-rise)) / rise;
    return exp(-vec3(0.3, 0.55, 1.1) * (range * density / (planet.w / 160.0)));
}

// Blue scatters first, so middle distances turn blue before they turn pale.
vec3 karst_through_haze(vec3 color, vec3 direction, float range) {
    float air = 1.0 - karst_in_space();
    vec3 clear = exp(-vec3(0.6, 0.78, 1.1) * (pow(range / 5200.0, 1.3) * (0.05 + 0.95 * air)));
    vec3 haze = karst_horizon_color(direction);
    if (karst_is_vast()) {
        clear = karst_thin_air(direction, range);
        haze *= mix(0.5, 1.0, air);
    }
    float gone = air * smoothstep(0.65 * view_distance, view_distance, range);
    return mix(mix(haze, color, clear), karst_sky(direction), gone);
}

// How far away the sea's surface is in a direction, or a negative number if that misses it.
float karst_sea_range(vec3 direction) {
    float descent = -dot(direction, karst_up_at(eye));
    if (above_sea <= 0.0 || descent <= 0.0) {
        return -1.0;
    }
    if (planet.w <= 0.0) {
        return above_sea / descent;
    }
    float from_centre = distance(eye, planet.xyz);
    float nearest = from_centre * descent;
    float inside = nearest * nearest - above_sea * (2.0 * from_centre - above_sea);
    return inside > 0.0 ? nearest - sqrt(inside) : -1.0;
}

// What the eye sees of a colour that is `range` away, through the sea and the air.
vec3 karst_seen(vec3 color, vec3 direction, float range) {
    float to_sea = karst_sea_range(direction);
    if (to_sea < 0.0 || to_sea >= range) {
        return karst_through_haze(color, direction, range);
    }
    vec3 up = karst_up_at(eye + direction * to_sea);
    float steepness = clamp(-dot(direction, up), 0.01, 1.0);
    float depth = (range - to_sea) * steepness;
    vec3 deep = vec3(0.004, 0.042, 0.085) * karst_light(up, up, 1.0);
    vec3 body = mix(deep, color, exp(-vec3(0.5, 0.2, 0.16) * (depth + 0.3)));
    float mirror = 0.02 + 0.6 * pow(1.0 - steepness, 6.0);
    vec3 sea = mix(body, karst_sky(reflect(direction, up)), mirror);
    return karst_through_haze(sea, direction, to_sea);
}

// A film-like curve (Krzysztof Narkowicz's fit to ACES), then display gamma. The curve deepens
// colours, so a little grey is mixed in first.
vec3 karst_to_display(vec3 light) {
    vec3 x = 0.5 * mix(light, vec3(dot(light, vec3(0.21, 0.72, 0.07))), 0.08);
    vec3 mapped = x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
    return pow(clamp(mapped, 0.0, 1.0), vec3(1.0 / 2.2));
}

// The pixel for a surface. `normal` takes the light, and `mesh_normal` is the one without maps.
vec3 karst_shade(vec3 color, vec3 place, vec3 normal, vec3 mesh_normal) {
    float range = distance(place, eye);
    // Cells grow with the range, and so does the gap between flat triangles and their normals.
    float sunlight = karst_sunlight(place, mesh_normal, 0.003 * range);
    vec3 lit = color * karst_light(normal, karst_up_at(place), sunlight);
    return karst_to_display(karst_seen(lit, (place - eye) / range, range));
}
