// From space to lattice points, and from those to hashes and gradients. The formulas and constants
// of the noises are FastNoiseLite's (MIT licence, Jordan Peck and contributors).

// A lattice point's key is the seed, xor each of its coordinates times the prime of that axis.
uint karst_graph_key(uint seed, ivec2 point) {
    return seed ^ (uint(point.x) * 501125321u) ^ (uint(point.y) * 1136930381u);
}

uint karst_graph_key(uint seed, ivec3 point) {
    return karst_graph_key(seed, point.xy) ^ (uint(point.z) * 1720413743u);
}

uint karst_graph_hash_at(uint seed, ivec2 point) {
    return karst_graph_key(seed, point) * 0x27d4eb2du;
}

uint karst_graph_hash_at(uint seed, ivec3 point) {
    return karst_graph_key(seed, point) * 0x27d4eb2du;
}

// From -1 to 1.
float karst_graph_signed_unit(uint bits) {
    return float(int(bits)) / 2147483648.0;
}

// Halves go away from zero.
vec3 karst_graph_nearest_whole(vec3 point) {
    return trunc(point + 0.5 * sign(point));
}

// One of 24 directions, 15 degrees apart.
vec2 karst_graph_direction2(uint bits) {
    uint index = (bits >> 1) & 127u;
    uint direction = index < 120u ? index % 24u : (index - 120u) * 3u + 1u;
    float opposite = radians(15.0 * float(direction) - 172.5);
    return -vec2(sin(opposite), cos(opposite));
}

// Towards one of the 12 edges of a cube. The last four of the 64 indices repeat edges 8, 1, 9, 3.
vec3 karst_graph_direction3(uint bits) {
    uint index = (bits >> 2) & 63u;
    uint edge = index < 60u ? index % 12u : (0x3918u >> (4u * (index & 3u))) & 15u;
    vec2 signs = vec2((edge & 1u) == 0u ? 1.0 : -1.0, (edge & 2u) == 0u ? 1.0 : -1.0);
    return edge < 4u ? vec3(0.0, signs) : edge < 8u ? vec3(signs.x, 0.0, signs.y) : vec3(signs, 0.0);
}

// How far an offset from a lattice point goes along that point's gradient.
float karst_graph_ramp(uint hash, vec2 offset) {
    return dot(offset, karst_graph_direction2(hash ^ (hash >> 15)));
}

float karst_graph_ramp(uint hash, vec3 offset) {
    return dot(offset, karst_graph_direction3(hash ^ (hash >> 15)));
}

// The ways to lay space onto a lattice.
vec2 karst_graph_skew(vec2 p) {
    return p + (p.x + p.y) * 0.366025388;
}

vec3 karst_graph_diagonal(vec3 p) {
    return (p.x + p.y + p.z) * 0.666666687 - p;
}

vec3 karst_graph_xy_planes(vec3 p) {
    float shear = (p.x + p.y) * -0.211324865;
    float lift = p.z * 0.577350269;
    return vec3(p.x + (shear - lift), p.y + shear - lift, lift + (p.x + p.y) * 0.577350269);
}

vec3 karst_graph_xz_planes(vec3 p) {
    float shear = (p.x + p.z) * -0.211324865;
    float lift = p.y * 0.577350269;
    return vec3(p.x + (shear - lift), lift + (p.x + p.z) * 0.577350269, p.z + (shear - lift));
}

// How fractals shape an octave.
float karst_graph_ridged(float value) {
    return 1.0 - abs(value + value);
}

float karst_graph_ping_pong(float value, float strength) {
    float phase = (value + 1.0) * strength;
    float rest = phase - trunc(phase * 0.5) * 2.0;
    return 2.0 * (rest < 1.0 ? rest : 2.0 - rest) - 1.0;
}

// A corner of a cell, by a number from 0 to 7, and the share that it has in a blend.
ivec3 karst_graph_corner(int number) {
    return ivec3(number, number >> 1, number >> 2) & 1;
}

float karst_graph_share(ivec2 corner, vec2 fade) {
    vec2 shares = mix(1.0 - fade, fade, equal(corner, ivec2(1)));
    return shares.x * shares.y;
}

float karst_graph_share(ivec3 corner, vec3 fade) {
    return karst_graph_share(corner.xy, fade.xy) * (corner.z == 1 ? fade.z : 1.0 - fade.z);
}
