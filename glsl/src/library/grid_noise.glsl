// One octave of the noises that blend over a square grid.

float karst_graph_perlin(vec2 point, uint seed) {
    vec2 t = point - floor(point);
    vec2 fade = t * t * t * (t * (t * 6.0 - 15.0) + 10.0);
    float sum = 0.0;
    for (int i = 0; i < 4; ++i) {
        ivec2 corner = karst_graph_corner(i).xy;
        uint hash = karst_graph_hash_at(seed, ivec2(floor(point)) + corner);
        sum += karst_graph_share(corner, fade) * karst_graph_ramp(hash, t - vec2(corner));
    }
    return sum * 1.42476911;
}

float karst_graph_perlin(vec3 point, uint seed) {
    vec3 t = point - floor(point);
    vec3 fade = t * t * t * (t * (t * 6.0 - 15.0) + 10.0);
    float sum = 0.0;
    for (int i = 0; i < 8; ++i) {
        ivec3 corner = karst_graph_corner(i);
        uint hash = karst_graph_hash_at(seed, ivec3(floor(point)) + corner);
        sum += karst_graph_share(corner, fade) * karst_graph_ramp(hash, t - vec3(corner));
    }
    return sum * 0.964921415;
}

float karst_graph_value_of(uint hash) {
    uint square = hash * hash;
    return karst_graph_signed_unit(square ^ (square << 19));
}

float karst_graph_value(vec2 point, uint seed) {
    vec2 fade = smoothstep(0.0, 1.0, point - floor(point));
    float sum = 0.0;
    for (int i = 0; i < 4; ++i) {
        ivec2 corner = karst_graph_corner(i).xy;
        uint hash = karst_graph_hash_at(seed, ivec2(floor(point)) + corner);
        sum += karst_graph_share(corner, fade) * karst_graph_value_of(hash);
    }
    return sum;
}

float karst_graph_value(vec3 point, uint seed) {
    vec3 fade = smoothstep(0.0, 1.0, point - floor(point));
    float sum = 0.0;
    for (int i = 0; i < 8; ++i) {
        ivec3 corner = karst_graph_corner(i);
        uint hash = karst_graph_hash_at(seed, ivec3(floor(point)) + corner);
        sum += karst_graph_share(corner, fade) * karst_graph_value_of(hash);
    }
    return sum;
}

// Of the four lattice points around a coordinate.
vec4 karst_graph_cubic_weights(float coordinate) {
    float t = coordinate - floor(coordinate);
    float rest = 1.0 - t;
    float bump = t * rest;
    return vec4(-bump * rest, rest + bump * rest, t + bump * t, -bump * t);
}

float karst_graph_value_cubic(vec2 point, uint seed) {
    vec4 across = karst_graph_cubic_weights(point.x);
    vec4 up = karst_graph_cubic_weights(point.y);
    float sum = 0.0;
    for (int i = 0; i < 16; ++i) {
        ivec2 tap = ivec2(i & 3, i >> 2);
        uint hash = karst_graph_hash_at(seed, ivec2(floor(point)) + tap - 1);
        sum += across[tap.x] * up[tap.y] * karst_graph_value_of(hash);
    }
    return sum / 2.25;
}

// Four planes of the same. A plane's z goes into its seed, as it would into each key.
float karst_graph_value_cubic(vec3 point, uint seed) {
    vec4 deep = karst_graph_cubic_weights(point.z);
    float sum = 0.0;
    for (int z = 0; z < 4; ++z) {
        uint plane = karst_graph_key(seed, ivec3(0, 0, int(floor(point.z)) + z - 1));
        sum += deep[z] * karst_graph_value_cubic(point.xy, plane);
    }
    return sum / 1.5;
}
