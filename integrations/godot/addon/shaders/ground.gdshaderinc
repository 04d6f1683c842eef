// The colour and the normal of smooth ground. ground.gdshader shows how to use it.
#include "chunk.gdshaderinc"
#include "reference/detail.gdshaderinc"
#include "reference/noise.gdshaderinc"
#include "reference/triplanar.gdshaderinc"
#include "reference/materials.gdshaderinc"

uniform sampler2D karst_material_table : filter_nearest, repeat_disable;
#ifdef KARST_IN_SOFTWARE
// Without a GPU, anisotropic filtering takes minutes a frame.
uniform sampler2DArray karst_layer_colors : filter_linear_mipmap, repeat_enable;
uniform sampler2DArray karst_layer_normals : filter_linear_mipmap, repeat_enable;
#else
uniform sampler2DArray karst_layer_colors : filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2DArray karst_layer_normals : filter_linear_mipmap_anisotropic, repeat_enable;
#endif
uniform int karst_cliff_material = 0;
// The centre of a planet in the scene, and a w of 1. For flat ground, all are 0.
uniform vec4 karst_planet = vec4(0.0);

// A chunk's detail texture. Its sizes are those of a brick and of a tile, which are 0 if it has
// none, and 1 if it has materials.
uniform vec4 karst_chunk_detail_sizes = vec4(0.0);
uniform vec3 karst_chunk_detail_origin = vec3(0.0);
uniform sampler2D karst_chunk_bricks : filter_nearest, repeat_disable;
uniform sampler2D karst_chunk_normals : filter_linear, repeat_disable;
uniform sampler2D karst_chunk_materials : filter_nearest, repeat_disable;
uniform sampler2D karst_chunk_weights : filter_linear, repeat_disable;

struct KarstGround {
	vec3 color; // In sRGB.
	vec3 normal; // In the terrain's space.
	ivec4 materials;
	vec4 weights;
};

// A vertex's four materials, from UV. They are the same at a triangle's three corners.
ivec4 karst_materials(vec2 uv) {
	ivec2 pairs = ivec2(uv * 65535.0 + 0.5);
	return ivec4(pairs.x & 255, pairs.x >> 8, pairs.y & 255, pairs.y >> 8);
}

// Their weights, from UV2. A chunk with no materials has zeros there, and is all material 0.
vec4 karst_weights(vec2 uv2) {
	vec3 others = vec3(karst_materials(uv2).yzw) / 255.0;
	return vec4(1.0 - others.x - others.y - others.z, others);
}

// Which way is up at a vertex, in the terrain's space.
vec3 karst_up(mat4 model_matrix, vec3 vertex) {
	if (karst_planet.w == 0.0) {
		return vec3(0.0, 1.0, 0.0);
	}
	vec3 outwards = (model_matrix * vec4(vertex, 1.0)).xyz - karst_planet.xyz;
	return normalize(outwards * mat3(model_matrix));
}

// `point.position` is the VERTEX of the vertex shader: the place in voxels, less a multiple of
// 4,096. `pixel` is FRAGCOORD.xy.
KarstGround karst_ground(KarstPoint point, ivec4 materials, vec4 weights, vec3 up, vec2 pixel) {
	vec3 normal = point.normal;
	ivec4 indices = materials;
	vec4 shares = max(weights, 0.0);
	if (karst_chunk_detail_sizes.x > 0.0) {
		KarstDetailTexel texel = karst_find_detail(karst_chunk_bricks, karst_chunk_detail_sizes.x,
				int(karst_chunk_detail_sizes.y), point.position - karst_chunk_detail_origin, normal);
		if (texel.direction >= 0) {
			float strength = karst_chunk_ages.z;
			normal = normalize(mix(normal, karst_detail_normal(karst_chunk_normals, texel), strength));
			// Two sets of four materials cannot be mixed, so a new texture's set is dithered in.
			if (karst_chunk_detail_sizes.z > 0.0 && karst_fade_delay(pixel) < strength) {
				karst_detail_materials(karst_chunk_materials, karst_chunk_weights, texel, indices, shares);
			}
		}
	}
	if (karst_cliff_material != 0) {
		float steepness = 1.0 - smoothstep(0.58, 0.86, dot(normal, up));
		karst_replace_material(indices, shares, 0, karst_cliff_material, steepness);
	}
	KarstSurface surface = karst_blend_materials(
			karst_material_table, karst_layer_colors, karst_layer_normals, indices, shares, point);
	return KarstGround(surface.color, karst_tilted_normal(normal, surface.tilt), indices, shares);
}
