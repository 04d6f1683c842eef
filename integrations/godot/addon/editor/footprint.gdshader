// Tints whatever lies in the brush's shape, and outlines it. It is drawn on a box round the shape,
// and finds the ground behind each pixel from the depth buffer. Unlike a Decal, that works in every
// renderer, and it follows overhangs and caves.
shader_type spatial;
render_mode unshaded, cull_front, depth_test_disabled, depth_draw_never, fog_disabled;

uniform sampler2D depths : hint_depth_texture, filter_nearest, repeat_disable;
uniform vec3 color : source_color;
uniform bool is_cube;
// The box's width, in the shape's widths.
uniform float room;

void fragment() {
	float depth = texture(depths, SCREEN_UV).x;
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	depth = 2.0 * depth - 1.0;
#endif
	vec4 seen = INV_PROJECTION_MATRIX * vec4(2.0 * SCREEN_UV - 1.0, depth, 1.0);
	vec4 in_box = inverse(VIEW_MATRIX * MODEL_MATRIX) * vec4(seen.xyz / seen.w, 1.0);
	vec3 away = abs(in_box.xyz) * 2.0 * room;
	// 0 in the middle, and 1 on the rim.
	float rim = is_cube ? max(away.x, max(away.y, away.z)) : length(away);
	// The limit keeps skylines, where the depth jumps, from being outlined.
	float pixel = clamp(fwidth(rim), 1e-4, 0.08);
	float outline = 1.0 - smoothstep(0.8, 1.8, abs(rim - 1.0) / pixel);
	float fill = rim < 1.0 ? 0.12 + 0.18 * rim * rim : 0.0;
	ALBEDO = color;
	ALPHA = max(0.9 * outline, fill);
}
