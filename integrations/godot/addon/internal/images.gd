@tool
extends RefCounted
## Turns textures into layers of a texture array, which must all have one size and one format, and
## into heightmaps.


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


## The red channel of an Image or a Texture2D, as floats. It is null if there is none to read.
static func heights_of(image: Resource) -> Image:
	var source := (image as Texture2D).get_image() if image is Texture2D else image as Image
	if source == null or source.is_empty():
		return null
	var heights: Image = source.duplicate()
	if heights.is_compressed() and heights.decompress() != OK:
		return null
	heights.clear_mipmaps()
	heights.convert(Image.FORMAT_RF)
	return heights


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
