// The sun's shadows, from cascades: shadow maps of ever larger squares round the eye.
// An engine with shadows of its own needs none of this.

const int karst_most_cascades = 4;

uniform sampler2DArrayShadow shadow_maps;  // A layer for each cascade, with linear filtering.
uniform int cascade_count;
uniform mat4 cascades[karst_most_cascades];       // From a place to -1 to 1 in the map.
uniform float cascade_texels[karst_most_cascades];  // The width of a texel, in voxels.

// Four filtered comparisons give an edge that is soft over three texels.
float karst_filter_shadow(int cascade, vec3 in_map) {
    vec3 at = in_map * 0.5 + 0.5;
    float spread = 0.6 / float(textureSize(shadow_maps, 0).x);
    float sum = 0.0;
    for (int corner = 0; corner < 4; corner++) {
        vec2 uv = at.xy + spread * (vec2(ivec2(corner & 1, corner >> 1)) * 2.0 - 1.0);
        sum += textureGrad(shadow_maps, vec4(uv, float(cascade), at.z), vec2(0.0), vec2(0.0));
    }
    return sum / 4.0;
}

// From 0 in shadow to 1 in the sun. The place is lifted off the mesh along `normal`, by `lift`
// voxels and two texels, so that the mesh does not shadow itself.
float karst_sunlight(vec3 place, vec3 normal, float lift) {
    float sunlight = 0.0;
    float left = 1.0;
    // Towards its border, a cascade leaves more and more to the next.
    for (int cascade = 0; cascade < cascade_count && left > 0.0; cascade++) {
        vec3 lifted = place + normal * (lift + 2.0 * cascade_texels[cascade]);
        vec3 in_map = (cascades[cascade] * vec4(lifted, 1.0)).xyz;
        float reach = max(abs(in_map.x), max(abs(in_map.y), abs(in_map.z)));
        float share = left * (1.0 - smoothstep(0.85, 0.99, reach));
        if (share > 0.0) {
            sunlight += share * karst_filter_shadow(cascade, in_map);
            left -= share;
        }
    }
    return sunlight + left;
}
