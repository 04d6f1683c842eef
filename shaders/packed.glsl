// Reading a packed vertex. karst::unpack_mesh() is the reference.
//
// Each 8 bytes arrive as four unsigned 16-bit integers, since some GPUs want every attribute to
// start at a multiple of 4 bytes.

// The value of a two's complement number of `width` bits.
float karst_signed(uint bits, uint width) {
    uint top = 1u << (width - 1u);
    return float(bits & (top - 1u)) - float(bits & top);
}

// In voxels from the chunk's origin. `scale` and `bias` are those of the PackedLayout.
vec3 karst_unpack_position(uvec4 vertex, float scale, float bias) {
    return vec3(vertex.xyz) * scale + bias;
}

// The normal is a point of an octahedron whose lower half is folded out to the square's corners.
vec3 karst_unpack_normal(uvec4 vertex) {
    vec2 square = vec2(karst_signed(vertex.w, 8u), karst_signed(vertex.w >> 8u, 8u)) / 127.0;
    vec3 normal = vec3(square, 1.0 - abs(square.x) - abs(square.y));
    normal.xy -= max(-normal.z, 0.0) * (step(0.0, normal.xy) * 2.0 - 1.0);
    return normalize(normal);
}

// Of a PackedBlockVertex: u, v and the layer of the texture array.
vec3 karst_unpack_block_texel(uvec4 block, float uv_scale) {
    vec2 uv = vec2(karst_signed(block.x, 16u), karst_signed(block.y, 16u));
    return vec3(uv * uv_scale, float(block.z));
}

// Of a PackedBlockVertex: 1 in the open, and 0 deep in a corner.
float karst_unpack_block_light(uvec4 block) {
    return float(block.w & 255u) / 255.0;
}

// A vertex's colour is in sRGB, and light is computed in linear colours.
vec3 karst_to_linear(vec3 srgb) {
    return mix(srgb / 12.92, pow((srgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, srgb));
}
