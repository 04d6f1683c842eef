// What the shaders of smooth ground and of blocks share. The terrain sets every karst_ uniform.
#include "reference/packed.gdshaderinc"
#include "reference/fade.gdshaderinc"

// In fades: the time since the chunk was hidden, was shown, and got its detail texture.
uniform vec3 karst_chunk_ages = vec3(0.0, 1.0, 1.0);

// Karst's colours are sRGB. Pass OUTPUT_IS_SRGB, which says what the renderer wants in ALBEDO.
vec3 karst_to_albedo(vec3 color, bool wants_srgb) {
	return wants_srgb ? color : karst_to_linear(color);
}
