// Blocks. For a look of your own, copy this file and give the terrain or a block a ShaderMaterial
// with it. The terrain defines KARST_CUTOUT or KARST_TRANSPARENT by the blocks' opacity, and
// KARST_FADES for the chunks that are fading between levels of detail.
shader_type spatial;

// Declare your own uniforms below this line, or their names may clash with those in it.
#include "res://addons/karst/shaders/blocks.gdshaderinc"

varying flat float layer;

void vertex() {
	layer = karst_block_layer(CUSTOM0);
}

void fragment() {
	vec4 texel = texture(karst_block_textures, vec3(UV, layer));
#ifdef KARST_FADES
	if (karst_is_faded_out(FRAGCOORD.xy, karst_chunk_ages.xy)) {
		discard;
	}
#endif
	// COLOR holds the voxel's tint and the ambient occlusion.
	ALBEDO = karst_to_albedo(texel.rgb * COLOR.rgb, OUTPUT_IS_SRGB);
	ROUGHNESS = 0.9;
	SPECULAR = 0.1;
#ifdef KARST_CUTOUT
	ALPHA = texel.a;
	ALPHA_SCISSOR_THRESHOLD = 0.5;
#endif
#ifdef KARST_TRANSPARENT
	ALPHA = texel.a;
	ROUGHNESS = 0.15;
	SPECULAR = 0.4;
#endif
}
