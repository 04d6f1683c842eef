// Leaves and blades in their vertices' colours. They sway, and no two plants have quite one shade.
shader_type spatial;
render_mode cull_disabled, specular_disabled;

// How far a point moves for each unit of its height.
uniform float sway = 0.01;

varying vec3 normal;

void vertex() {
	vec3 root = MODEL_MATRIX[3].xyz;
	VERTEX.x += sway * VERTEX.y * sin(1.6 * TIME + 0.2 * root.x + 0.13 * root.z);
	float shade = fract(0.731 * root.x + 0.457 * root.z);
	COLOR.rgb *= mix(vec3(0.8, 0.88, 0.9), vec3(1.2, 1.1, 0.9), shade);
	normal = normalize(mat3(MODELVIEW_MATRIX) * NORMAL);
}

void fragment() {
	ALBEDO = OUTPUT_IS_SRGB ? COLOR.rgb : pow(COLOR.rgb, vec3(2.2));
	// Both sides are lit alike.
	NORMAL = normalize(normal);
	ROUGHNESS = 1.0;
}
