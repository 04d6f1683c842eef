// A blue sky that pales towards the horizon, with the sun and still clouds.
shader_type sky;

uniform vec3 zenith : source_color = vec3(0.12, 0.34, 0.74);
uniform vec3 horizon : source_color = vec3(0.72, 0.82, 0.92);
uniform sampler2D clouds : filter_linear, repeat_enable;

void sky() {
	float height = max(EYEDIR.y, 0.0);
	COLOR = mix(horizon, zenith, pow(height, 0.55));
	float to_sun = max(dot(EYEDIR, LIGHT0_DIRECTION), 0.0);
	COLOR += LIGHT0_COLOR * (0.25 * pow(to_sun, 12.0) + 4.0 * smoothstep(0.9995, 0.9998, to_sun));
	float cloud = texture(clouds, 0.16 * EYEDIR.xz / (height + 0.18)).r;
	vec3 lit = mix(vec3(1.3), horizon, smoothstep(0.62, 0.95, cloud));
	COLOR = mix(COLOR, lit, smoothstep(0.52, 0.72, cloud) * smoothstep(0.0, 0.15, height));
}
