// The textures of blocks. blocks.gdshader shows how to use them.
#include "chunk.gdshaderinc"

uniform sampler2DArray karst_block_textures : filter_nearest_mipmap, repeat_enable;
uniform int karst_block_texture_count = 1;

// A face's layer of karst_block_textures, from CUSTOM0.
float karst_block_layer(vec4 custom0) {
	return float(int(custom0.x) % karst_block_texture_count);
}
