// The squared distance to the spot of a point's own cell. The hash is godot_voxel's.

float karst_graph_spot(vec2 point, uint seed, float cell_size, float jitter) {
    vec2 cell = floor(clamp(point / cell_size, -karst_graph_largest_whole, karst_graph_largest_whole));
    uint hash = karst_graph_hash_at(seed, ivec2(cell));
    vec2 stray = vec2(uvec2(hash, hash >> 16) & 65535u) / 65535.0 - 0.5;
    vec2 offset = point - (cell + (0.5 + stray * jitter)) * cell_size;
    return dot(offset, offset);
}

float karst_graph_spot(vec3 point, uint seed, float cell_size, float jitter) {
    vec3 cell = floor(clamp(point / cell_size, -karst_graph_largest_whole, karst_graph_largest_whole));
    uint hash = karst_graph_hash_at(seed, ivec3(cell));
    vec3 stray = vec3(uvec3(hash, hash >> 10, hash >> 20) & 1023u) / 1024.0 - 0.5;
    vec3 offset = point - (cell + (0.5 + stray * jitter)) * cell_size;
    return dot(offset, offset);
}
