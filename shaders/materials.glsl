// From four materials and their weights to one surface. It needs triplanar.glsl.
//
// `table` is a texture of 256 x 2 RGBA floats, with a column for each material:
//   row 0: a linear colour, and a gain; both multiply the textures
//   row 1: the fine layer and its width in voxels, then the broad layer and its width
// The fine layer is what one sees on foot. The broad one varies it over tens of voxels, so that
// the ground does not turn plain with distance; where it is mid grey, it changes nothing.

KarstSurface karst_sample_material(sampler2D table, sampler2DArray colors, sampler2DArray normals,
                                   int material, KarstPoint point) {
    const float mid_grey = 0.216;  // 128 in sRGB.
    vec4 tint = texelFetch(table, ivec2(material, 0), 0);
    vec4 layers = texelFetch(table, ivec2(material, 1), 0);
    KarstSurface fine = karst_sample_triplanar(colors, normals, layers.x, layers.y, point);
    KarstSurface broad = karst_sample_triplanar(colors, normals, layers.z, layers.w, point);
    return KarstSurface(tint.rgb * tint.a * fine.color * broad.color / mid_grey,
                        0.5 * (fine.height + broad.height), fine.tilt + broad.tilt);
}

// Blending by height: where materials meet, the higher one shows, so sand fills the cracks of rock
// before it covers it. The height multiplies the weight. So a weight of 0 stays 0, and nothing
// jumps where a material enters or leaves the four.
float karst_height_weight(float weight, float height) {
    return pow(weight * exp2(9.0 * (height - 0.5)), 4.0);
}

// The weights sum to about 1.
KarstSurface karst_blend_materials(sampler2D table, sampler2DArray colors, sampler2DArray normals,
                                   ivec4 indices, vec4 weights, KarstPoint point) {
    // A material far lighter than the heaviest could hardly show, so it is not sampled.
    float heaviest = max(max(weights.x, weights.y), max(weights.z, weights.w));
    vec4 left = max(weights / heaviest - 0.1, 0.0);

    KarstSurface sum = KarstSurface(vec3(0.0), 0.0, vec3(0.0));
    float total = 0.0;
    // Each round takes the first slot that still has a weight.
    while (left.x + left.y + left.z + left.w > 0.0) {
        int slot = left.x > 0.0 ? 0 : (left.y > 0.0 ? 1 : (left.z > 0.0 ? 2 : 3));
        KarstSurface one = karst_sample_material(table, colors, normals, indices[slot], point);
        float share = karst_height_weight(left[slot], one.height);
        sum = karst_add_surface(sum, one, share);
        total += share;
        left[slot] = 0.0;
    }
    return KarstSurface(sum.color / total, sum.height / total, sum.tilt / total);
}

// Gives a share of one material's weight to another, such as of grass to rock on steep ground.
// It does nothing where four other materials leave no slot for that one.
void karst_replace_material(inout ivec4 indices, inout vec4 weights, int old_material,
                            int new_material, float share) {
    int target = -1;
    for (int slot = 0; slot < 4; slot++) {
        bool is_free = weights[slot] <= 0.0;
        if (is_free ? target < 0 : indices[slot] == new_material) {
            target = slot;
        }
    }
    if (target >= 0) {
        vec4 taken = weights * vec4(equal(indices, ivec4(old_material))) * share;
        weights -= taken;
        weights[target] += taken.x + taken.y + taken.z + taken.w;
        indices[target] = new_material;
    }
}
