// Reading a detail texture. karst::DetailTexture::look_up() is the reference.
//
// A chunk is cut into bricks. Each brick has a small picture, a tile, for every direction that its
// ground is seen from. So first find the tile, and then read the normal and the materials from it.

struct KarstDetailTexel {
    int direction;  // 0 to 5 for -x, +x, -y, +y, -z and +z, or -1 if there is no tile.
    int tile;
    int tile_size;
    vec2 at;  // In texels from the centre of the tile's first.
};

ivec4 karst_bytes_at(sampler2D image, ivec2 texel) {
    return ivec4(texelFetch(image, texel, 0) * 255.0 + 0.5);
}

vec4 karst_filter_tile(sampler2D image, int tile, int tile_size, vec2 at) {
    ivec2 size = textureSize(image, 0);
    int per_row = size.x / tile_size;
    vec2 corner = vec2(ivec2(tile % per_row, tile / per_row) * tile_size);
    return textureLod(image, (corner + at + 0.5) / vec2(size), 0.0);
}

// `position` is from the chunk's origin, and `normal` is the mesh's interpolated one. Away from
// the mesh there is no tile; keep the vertices' values then.
KarstDetailTexel karst_find_detail(sampler2D bricks, float brick_size, int tile_size,
                                   vec3 position, vec3 normal) {
    int side = textureSize(bricks, 0).y;
    vec3 in_bricks = position / brick_size;
    ivec3 brick = ivec3(clamp(floor(in_bricks), 0.0, float(side - 1)));
    ivec4 entry = karst_bytes_at(bricks, ivec2(brick.x + brick.z * side, brick.y));

    // Of the brick's tiles, take the one that the normal faces most.
    KarstDetailTexel texel = KarstDetailTexel(-1, 0, tile_size, vec2(0.0));
    int next_tile = entry.r + 256 * entry.g;
    float best = -2.0;
    for (int direction = 0; direction < 6; direction++) {
        if (((entry.b >> direction) & 1) == 1) {
            float facing = direction % 2 == 1 ? normal[direction / 2] : -normal[direction / 2];
            if (facing > best) {
                best = facing;
                texel.direction = direction;
                texel.tile = next_tile;
            }
            next_tile++;
        }
    }

    vec3 within = clamp(in_bricks - vec3(brick), 0.0, 1.0) * float(tile_size - 1);
    texel.at = texel.direction < 2 ? within.yz : (texel.direction < 4 ? within.zx : within.xy);
    return texel;
}

// The normal is stored in stereographic form about the tile's direction.
vec3 karst_detail_normal(sampler2D normals, KarstDetailTexel texel) {
    const float normal_range = 1.5;
    vec2 stored = karst_filter_tile(normals, texel.tile, texel.tile_size, texel.at).rg;
    vec2 plane = (stored * 2.0 - 1.0) * normal_range;
    float square = dot(plane, plane);
    float along = texel.direction % 2 == 1 ? 1.0 - square : square - 1.0;
    vec3 normal = vec3(2.0 * plane, along) / (1.0 + square);
    return texel.direction < 2 ? normal.zxy : (texel.direction < 4 ? normal.yzx : normal);
}

// Only for a detail texture that has materials. The shares sum to 1.
void karst_detail_materials(sampler2D materials, sampler2D weights, KarstDetailTexel texel,
                            out ivec4 indices, out vec4 shares) {
    int per_row = textureSize(materials, 0).x / 2;
    ivec2 record = ivec2(texel.tile % per_row * 2, texel.tile / per_row);
    indices = karst_bytes_at(materials, record);
    ivec4 link = karst_bytes_at(materials, record + ivec2(1, 0));
    shares = karst_filter_tile(weights, link.r + 256 * link.g, texel.tile_size, texel.at);
}
