// Clear at the banks, dark where it is deep, and a mirror of the sky at a low angle.
shader_type spatial;
render_mode cull_disabled;

uniform vec3 shallow : source_color = vec3(0.2, 0.45, 0.42);
uniform vec3 deep : source_color = vec3(0.04, 0.2, 0.3);
uniform sampler2D ripples : hint_normal, filter_linear_mipmap, repeat_enable;
uniform sampler2D depths : hint_depth_texture, filter_nearest;

varying vec2 place;

void vertex() {
	place = (MODEL_MATRIX * vec4(VERTEX, 1.0)).xz;
}

void fragment() {
	float depth = texture(depths, SCREEN_UV).x;
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	depth = 2.0 * depth - 1.0;
#endif
	vec4 bed = INV_PROJECTION_MATRIX * vec4(2.0 * SCREEN_UV - 1.0, depth, 1.0);
	float thickness = distance(bed.xyz / bed.w, VERTEX);
	ALBEDO = mix(deep, shallow, exp(-0.15 * thickness));
	ALPHA = 1.0 - exp(-0.45 * thickness);
	NORMAL_MAP = mix(texture(ripples, place / 23.0 + vec2(0.0, 0.03 * TIME)).rgb,
			texture(ripples, place / 9.0 + vec2(0.01, 0.05) * TIME).rgb, 0.5);
	NORMAL_MAP_DEPTH = 0.5;
	ROUGHNESS = 0.08;
}
