// Value noise from integer hashes, which are the same on every GPU.

// From 0 to 1. It repeats every 32 cells.
float karst_hash(ivec2 cell) {
    uint bits = uint((cell.x & 31) + 32 * (cell.y & 31) + 1) * 0x1e3779b1u;
    bits = (bits ^ (bits >> 15u)) * 0x2c1b3c6du;
    return float((bits ^ (bits >> 13u)) & 65535u) / 65535.0;
}

// From 0 to 1, with a bump about every unit. It repeats every 32 units.
float karst_noise(vec2 at) {
    ivec2 cell = ivec2(floor(at));
    vec2 share = smoothstep(0.0, 1.0, fract(at));
    float below = mix(karst_hash(cell), karst_hash(cell + ivec2(1, 0)), share.x);
    float above = mix(karst_hash(cell + ivec2(0, 1)), karst_hash(cell + ivec2(1, 1)), share.x);
    return mix(below, above, share.y);
}
