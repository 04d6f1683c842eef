// One octave of cellular noise. It gives the distances to the nearest point and to the second
// nearest, and the value of the nearest. A distance is `measure.x` times the squared length of the
// offset, plus `measure.y` times its Manhattan length.

void karst_graph_offer(inout vec3 nearest, vec3 offset, uint hash, vec2 measure) {
    float range = dot(measure, vec2(dot(offset, offset), dot(abs(offset), vec3(1.0))));
    nearest.y = min(max(nearest.x, range), nearest.y);
    if (range < nearest.x) {
        nearest.xz = vec2(range, karst_graph_signed_unit(hash));
    }
}

vec3 karst_graph_cellular(vec2 point, uint seed, float jitter, vec2 measure) {
    ivec2 middle = ivec2(karst_graph_nearest_whole(vec3(point, 0.0)));
    vec3 nearest = vec3(1e10, 1e10, 0.0);
    for (int i = 0; i < 9; ++i) {
        ivec2 cell = middle + ivec2(i / 3, i % 3) - 1;
        uint hash = karst_graph_hash_at(seed, cell);
        vec2 offset = (vec2(cell) - point) + karst_graph_random2(hash) * jitter;
        karst_graph_offer(nearest, vec3(offset, 0.0), hash, measure);
    }
    return nearest;
}

vec3 karst_graph_cellular(vec3 point, uint seed, float jitter, vec2 measure) {
    ivec3 middle = ivec3(karst_graph_nearest_whole(point));
    vec3 nearest = vec3(1e10, 1e10, 0.0);
    for (int i = 0; i < 27; ++i) {
        ivec3 cell = middle + ivec3(i / 9, i / 3 % 3, i % 3) - 1;
        uint hash = karst_graph_hash_at(seed, cell);
        vec3 offset = (vec3(cell) - point) + karst_graph_random3(hash) * jitter;
        karst_graph_offer(nearest, offset, hash, measure);
    }
    return nearest;
}
