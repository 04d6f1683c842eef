// The distance to the ground, which is negative in matter.
float karst_graph_sdf(vec3 position) {
    float values[karst_graph_output_count];
    karst_graph_evaluate(position, values);
    return values[0];
}

// The slope of the distance, from four corners of a cube whose side is `span`. Normalised, it is
// the ground's normal.
vec3 karst_graph_gradient(vec3 position, float span) {
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 4; ++i) {
        vec3 corner = vec3(ivec3(i, i >> 1, i ^ (i >> 1)) & 1) - 0.5;
        sum += corner * karst_graph_sdf(position + corner * span);
    }
    return sum / span;
}
