// Blocks: a texture, ambient occlusion, and daylight.
#include "precision.glsl"
#include "fade.glsl"
#include "shadows.glsl"
#include "daylight.glsl"

in vec3 place;
in vec3 mesh_normal;
in vec2 uv;
centroid in vec3 tint;
flat in float layer;

uniform sampler2DArray block_textures;
uniform float least_alpha;  // 0.5 for a material that is cut out, and otherwise 0.
uniform vec2 fade_ages;
uniform vec4 overlay;  // A colour to mark the chunk with, and its share.

out vec4 pixel;

void main() {
    vec4 texel = texture(block_textures, vec3(uv, layer));
    if (layer < 0.0) {
        texel = vec4(1.0);
    }
    if (texel.a < least_alpha || karst_is_faded_out(gl_FragCoord.xy, fade_ages)) {
        discard;
    }
    vec3 normal = normalize(mesh_normal);
    vec3 color = mix(texel.rgb * tint, overlay.rgb, overlay.a);
    pixel = vec4(karst_shade(color, place, normal, normal), texel.a);
}
