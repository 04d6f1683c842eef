// How one octave of a warp pushes a point, before its strength.

vec2 karst_graph_grid_push(vec2 point, uint seed) {
    vec2 fade = smoothstep(0.0, 1.0, point - floor(point));
    vec2 sum = vec2(0.0);
    for (int i = 0; i < 4; ++i) {
        ivec2 corner = karst_graph_corner(i).xy;
        uint hash = karst_graph_hash_at(seed, ivec2(floor(point)) + corner);
        sum += karst_graph_share(corner, fade) * karst_graph_random2(hash);
    }
    return sum;
}

vec3 karst_graph_grid_push(vec3 point, uint seed) {
    vec3 fade = smoothstep(0.0, 1.0, point - floor(point));
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 8; ++i) {
        ivec3 corner = karst_graph_corner(i);
        uint hash = karst_graph_hash_at(seed, ivec3(floor(point)) + corner);
        sum += karst_graph_share(corner, fade) * karst_graph_random3(hash);
    }
    return sum;
}

vec2 karst_graph_simplex_push(vec2 point, uint seed, bool is_reduced) {
    karst_graph_Term2 terms[3] = karst_graph_simplex_terms(point, seed);
    vec2 sum = vec2(0.0);
    for (int i = 0; i < 3; ++i) {
        uint hash = terms[i].hash;
        float ramp = is_reduced ? 1.0 : dot(terms[i].offset, karst_graph_direction2(hash));
        sum += terms[i].weight * ramp * karst_graph_random2(is_reduced ? hash : hash >> 7);
    }
    return sum;
}

vec3 karst_graph_simplex_push(vec3 point, uint seed, bool is_reduced) {
    karst_graph_Term3 terms[4] = karst_graph_simplex_terms(point, seed, seed + 1293373u);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 4; ++i) {
        uint hash = terms[i].hash;
        float ramp = is_reduced ? 1.0 : dot(terms[i].offset, karst_graph_direction3(hash));
        sum += terms[i].weight * ramp * karst_graph_random3(is_reduced ? hash : hash >> 6);
    }
    return sum;
}
