// The unit vectors that a hash selects. The table has 256 in 2D, and then 256 in 3D with a gap
// after each.

vec2 karst_graph_random2(uint bits) {
    int start = karst_graph_vectors + int(bits & 510u);
    return vec2(karst_graph_read(start), karst_graph_read(start + 1));
}

vec3 karst_graph_random3(uint bits) {
    int start = karst_graph_vectors + 512 + int(bits & 1020u);
    return vec3(karst_graph_read(start), karst_graph_read(start + 1), karst_graph_read(start + 2));
}
