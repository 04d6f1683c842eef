// A further surface, such as a sea. For a look of your own, copy this file and put a ShaderMaterial
// with it in the terrain's surface_materials. The terrain defines KARST_TRANSPARENT if the world's
// material is, and KARST_FADES for the chunks that are fading between levels of detail.
shader_type spatial;
render_mode cull_disabled;

// Declare your own uniforms below this line, or their names may clash with those in it.
#include "res://addons/karst/shaders/chunk.gdshaderinc"

// Of the world's material: its colour in sRGB, and its opacity.
uniform vec4 karst_surface_color;

void fragment() {
#ifdef KARST_FADES
	if (karst_is_faded_out(FRAGCOORD.xy, karst_chunk_ages.xy)) {
		discard;
	}
#endif
	ALBEDO = karst_to_albedo(karst_surface_color.rgb, OUTPUT_IS_SRGB);
	ROUGHNESS = 0.9;
	SPECULAR = 0.1;
#ifdef KARST_TRANSPARENT
	// At a low angle, light has a longer way through it.
	float steepness = max(abs(dot(NORMAL, VIEW)), 0.05);
	ALPHA = 1.0 - pow(1.0 - karst_surface_color.a, 1.0 / steepness);
	ROUGHNESS = 0.12;
	SPECULAR = 0.3;
#endif
}
