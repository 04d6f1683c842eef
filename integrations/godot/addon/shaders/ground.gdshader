// Smooth ground. For a look of your own, copy this file and give the terrain a ShaderMaterial with
// it. The terrain defines KARST_FADES for the chunks that are fading between levels of detail.
shader_type spatial;

// Declare your own uniforms below this line, or their names may clash with those in it.
#include "res://addons/karst/shaders/ground.gdshaderinc"

varying vec3 place;
varying vec3 mesh_normal;
varying vec3 up;
varying flat ivec4 materials;
varying vec4 weights;

void vertex() {
	place = VERTEX;
	mesh_normal = NORMAL;
	up = karst_up(MODEL_MATRIX, VERTEX);
	materials = karst_materials(UV);
	weights = karst_weights(UV2);
}

void fragment() {
	KarstPoint point = KarstPoint(place, dFdx(place), dFdy(place), normalize(mesh_normal));
#ifdef KARST_FADES
	if (karst_is_faded_out(FRAGCOORD.xy, karst_chunk_ages.xy)) {
		discard;
	}
#endif
	KarstGround ground = karst_ground(point, materials, weights, up, FRAGCOORD.xy);
	ALBEDO = karst_to_albedo(ground.color * COLOR.rgb, OUTPUT_IS_SRGB);
	NORMAL = normalize(mat3(VIEW_MATRIX) * (mat3(MODEL_MATRIX) * ground.normal));
	ROUGHNESS = 0.95;
	SPECULAR = 0.15;
}
