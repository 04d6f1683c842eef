@tool
extends RefCounted
## Turns textures into layers of a texture array, which must all have one size and one format.


## A copy that can be changed, or null if the texture's pixels cannot be read.
static func pixels_of(texture: Texture2D) -> Image:
	var source := texture.get_image()
	if source != null and not source.is_empty():
		var image: Image = source.duplicate()
		if not image.is_compressed() or image.decompress() == OK:
			image.clear_mipmaps()
			return image
	push_error("Karst cannot read the pixels of the texture \"%s\"; import it as Lossless"
			% texture.resource_path)
	return null


static func flat(color: Color) -> Image:
	var image := Image.create_empty(1, 1, false, Image.FORMAT_RGBA8)
	image.fill(color)
	return image


## The side of the largest, but at most [param limit].
static func common_side(images: Array[Image], limit: int) -> int:
	var side := 1
	for image: Image in images:
		side = maxi(side, maxi(image.get_width(), image.get_height()))
	return mini(side, limit)


## It changes the images.
static func to_array(images: Array[Image], side: int, format: Image.Format,
		interpolation: Image.Interpolation) -> Texture2DArray:
	for image: Image in images:
		image.convert(format)
		image.resize(side, side, interpolation)
		image.generate_mipmaps()
	var array := Texture2DArray.new()
	array.create_from_images(images)
	return array
