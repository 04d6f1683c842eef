// Blocks in a shadow map, with blocky.vert. Light falls through the holes of leaves.
#include "precision.glsl"

in vec2 uv;
flat in float layer;

uniform sampler2DArray block_textures;
uniform float least_alpha;

void main() {
    float alpha = texture(block_textures, vec3(uv, layer)).a;
    if (layer >= 0.0 && alpha < least_alpha) {
        discard;
    }
}
