@tool
extends RefCounted
## Makes the uniforms of blocks.gdshaderinc.

const Images := preload("images.gd")

const LARGEST_SIDE := 512
## Without a library, a block's texture is its type, and shows a material's colour.
const PLAIN_TYPES := 256


static func build(terrain: KarstTerrain, description: Dictionary) -> Dictionary:
	var images := images_of(terrain, description)
	var side := Images.common_side(images, LARGEST_SIDE)
	return {
		&"karst_block_textures":
				Images.to_array(images, side, Image.FORMAT_RGBA8, Image.INTERPOLATE_NEAREST),
		&"karst_block_texture_count": images.size(),
	}


## By the numbers of the textures.
static func images_of(terrain: KarstTerrain, description: Dictionary) -> Array[Image]:
	var blocks: Dictionary = description["blocks"]
	var images: Array[Image] = []
	if terrain.library != null:
		for name: String in blocks["texture_names"]:
			images.append(_image_of(terrain.library._named.get(name, Color.MAGENTA)))
	else:
		for texture: Dictionary in blocks["textures"]:
			images.append(Image.create_from_data(texture["width"], texture["height"], false,
					Image.FORMAT_RGBA8, texture["pixels"]))
	if images.is_empty():
		for type: int in PLAIN_TYPES:
			var color: Color = description["materials"][posmod(type - 1, PLAIN_TYPES)]["color"]
			images.append(Images.flat(color.linear_to_srgb()))
	return images


## Of a Texture2D or a Color.
static func _image_of(side: Variant) -> Image:
	if side is Color:
		return Images.flat(side)
	var image := Images.pixels_of(side)
	return image if image != null else Images.flat(Color.MAGENTA)
