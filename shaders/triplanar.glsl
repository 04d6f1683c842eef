// Laying a texture on ground that has no texture coordinates. It needs noise.glsl.
//
// The texture is projected along x, y and z, and the three are mixed by how squarely the ground
// faces each axis. Two texture arrays hold the layers: `colors` has the colour, with the height in
// alpha, and `normals` has a normal map whose red and green point along u and v.
//
// All of it repeats every 4,096 voxels, if a texture's width is a power of two up to 128 voxels.
// So a host may take any multiple of 4,096 off a position, and floats stay exact at any distance.

// The piece of ground that a pixel sees.
struct KarstPoint {
    vec3 position;  // In voxels.
    vec3 right;     // dFdx() of the position. Derivatives are undefined inside branches.
    vec3 above;     // dFdy() of the position.
    vec3 normal;    // Of length 1.
};

struct KarstSurface {
    vec3 color;
    float height;  // From 0 to 1.
    vec3 tilt;     // Which way the normal map leans, as a slope. Slopes can be added and mixed.
};

KarstSurface karst_add_surface(KarstSurface sum, KarstSurface more, float share) {
    return KarstSurface(sum.color + more.color * share, sum.height + more.height * share,
                        sum.tilt + more.tilt * share);
}

// The part of the tilt that lies along the ground bends the normal (Mikkelsen's surface gradient).
// That needs no tangents, and is right on both sides of every axis.
vec3 karst_tilted_normal(vec3 normal, vec3 tilt) {
    return normalize(normal + tilt - normal * dot(tilt, normal));
}

// One layer in a plane, with the tilt along u and v. Each whole `band` shifts it differently.
KarstSurface karst_sample_band(sampler2DArray colors, sampler2DArray normals, float layer,
                               float band, vec2 uv, vec2 right, vec2 above) {
    const vec2 shift = vec2(0.7548777, 0.5698403);  // Its multiples spread evenly over a square.
    vec3 at = vec3(uv + shift * band, layer);
    vec4 color = textureGrad(colors, at, right, above);
    vec2 lean = textureGrad(normals, at, right, above).rg * 2.0 - 1.0;
    vec2 slope = lean * inversesqrt(max(1.0 - dot(lean, lean), 0.05));
    return KarstSurface(color.rgb, color.a, vec3(slope, 0.0));
}

// To hide a layer's repeats, a slow noise cuts the plane into winding bands (after Inigo Quilez).
// Where two bands meet, the higher texel wins, which keeps the contrast.
KarstSurface karst_sample_untiled(sampler2DArray colors, sampler2DArray normals, float layer,
                                  vec2 uv, vec2 right, vec2 above) {
    float level = 5.0 * karst_noise(uv);
    float band = floor(level + 0.5);
    KarstSurface surface = karst_sample_band(colors, normals, layer, band, uv, right, above);

    // It is 0.5 on the border with the next band, and negative in the middle half of this one.
    float nearness = 2.0 * abs(level - band) - 0.5;
    if (nearness > 0.0) {
        float next_band = band + sign(level - band);
        KarstSurface next = karst_sample_band(colors, normals, layer, next_band, uv, right, above);
        float share = smoothstep(0.3, 0.7, nearness + 0.3 * (next.height - surface.height));
        surface = KarstSurface(mix(surface.color, next.color, share),
                               mix(surface.height, next.height, share),
                               mix(surface.tilt, next.tilt, share));
    }
    return surface;
}

// The share of each axis. Most ground needs only one or two.
vec3 karst_triplanar_shares(vec3 normal) {
    vec3 facing = abs(normal);
    vec3 shares = max(facing - 0.72 * max(facing.x, max(facing.y, facing.z)), 0.0);
    shares *= shares;
    return shares / (shares.x + shares.y + shares.z);
}

// One layer on the ground. `width` is that of the texture, in voxels. On walls, v points up.
KarstSurface karst_sample_triplanar(sampler2DArray colors, sampler2DArray normals, float layer,
                                    float width, KarstPoint point) {
    KarstSurface sum = KarstSurface(vec3(0.0), 0.0, vec3(0.0));
    vec3 shares = karst_triplanar_shares(point.normal);
    // Each round takes the first axis that still has a share.
    while (shares.x + shares.y + shares.z > 0.0) {
        int axis = shares.x > 0.0 ? 0 : (shares.y > 0.0 ? 1 : 2);
        vec3 u = axis == 0 ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 0.0, 0.0);
        vec3 v = axis == 1 ? vec3(0.0, 0.0, 1.0) : vec3(0.0, 1.0, 0.0);
        KarstSurface plane = karst_sample_untiled(
            colors, normals, layer, vec2(dot(point.position, u), dot(point.position, v)) / width,
            vec2(dot(point.right, u), dot(point.right, v)) / width,
            vec2(dot(point.above, u), dot(point.above, v)) / width);
        plane.tilt = u * plane.tilt.x + v * plane.tilt.y;
        sum = karst_add_surface(sum, plane, shares[axis]);
        shares[axis] = 0.0;
    }
    return sum;
}
