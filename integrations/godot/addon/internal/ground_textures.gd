@tool
extends RefCounted
## Makes the uniforms of ground.gdshaderinc: two arrays of layers, and the table that gives each
## material two of those. shaders/reference/materials.gdshaderinc describes the table.
##
## Only some of Godot's renderers decode sRGB textures. So the shader multiplies all colours as they
## are, in sRGB, and decodes the result where that is needed. The gains here allow for that.

const Images := preload("images.gd")

const OWN_LAYER_COUNT := 9
## By KarstMaterial.Pattern: the broad layer that goes with it, and its width in voxels.
const BROAD_LAYERS: Array[Vector2] = [
	Vector2(6, 64), Vector2(7, 64), Vector2(8, 64), Vector2(8, 64), Vector2(6, 32), Vector2(8, 32),
]
## A broad layer that changes no hue, for the user's textures.
const NEUTRAL_LAYER := Vector2(8, 64)
## The mean of Karst's own layers, in sRGB.
const MID_GREY := 0.49
## What the reference shader divides by.
const LINEAR_MID_GREY := 0.216
const LARGEST_SIDE := 2048

var _native := KarstNativeTextures.new()
## For each layer after Karst's own: its albedo, normal and height textures.
var _user_layers: Array[Array] = []
var _colors: Texture2DArray
var _normals: Texture2DArray


func build(terrain: KarstTerrain, description: Dictionary) -> Dictionary:
	var table := Image.create_empty(256, 2, false, Image.FORMAT_RGBAF)
	var user_layers: Array[Array] = []
	for index: int in 256:
		var entry: Dictionary = description["materials"][index]
		var color := (entry["color"] as Color).linear_to_srgb()
		var layers: Vector4 = entry["layers"]
		color.a = LINEAR_MID_GREY / (MID_GREY * MID_GREY)
		var material := terrain.materials[index] if index < terrain.materials.size() else null
		if material != null:
			var fine: int = material.pattern
			var broad := BROAD_LAYERS[clampi(fine, 0, BROAD_LAYERS.size() - 1)]
			color = Color(material.color, color.a)
			if material.albedo_texture != null:
				fine = OWN_LAYER_COUNT + user_layers.size()
				broad = NEUTRAL_LAYER
				color.a = LINEAR_MID_GREY / MID_GREY
				user_layers.append(
						[material.albedo_texture, material.normal_texture, material.height_texture])
			layers = Vector4(fine, material.width, broad.x, broad.y)
		table.set_pixel(index, 0, color)
		table.set_pixel(index, 1, Color(layers.x, layers.y, layers.z, layers.w))
	if _colors == null or user_layers != _user_layers:
		_user_layers = user_layers
		_build_arrays()

	var cliff := terrain.cliff_material
	if cliff < 0:
		cliff = 0 if description["has_materials"] else 1
	return {
		&"karst_material_table": ImageTexture.create_from_image(table),
		&"karst_layer_colors": _colors,
		&"karst_layer_normals": _normals,
		&"karst_cliff_material": cliff,
	}


func _build_arrays() -> void:
	# The first call for each layer paints it, so all threads share that work.
	var painting := WorkerThreadPool.add_group_task(
			_native.get_ground_layer, OWN_LAYER_COUNT, -1, true)
	WorkerThreadPool.wait_for_group_task_completion(painting)
	var colors: Array[Image] = []
	var normals: Array[Image] = []
	for index: int in OWN_LAYER_COUNT:
		var layer: Dictionary = _native.get_ground_layer(index)
		var side: int = layer["side"]
		colors.append(
				Image.create_from_data(side, side, false, Image.FORMAT_RGBA8, layer["colors"]))
		normals.append(
				Image.create_from_data(side, side, false, Image.FORMAT_RG8, layer["normals"]))
	for textures: Array in _user_layers:
		colors.append(_with_heights(_read(textures[0], Color.MAGENTA), textures[2]))
		normals.append(_read(textures[1], Color(0.5, 0.5, 1.0)))
	var common := Images.common_side(colors, LARGEST_SIDE)
	_colors = Images.to_array(colors, common, Image.FORMAT_RGBA8, Image.INTERPOLATE_BILINEAR)
	_normals = Images.to_array(normals, common, Image.FORMAT_RG8, Image.INTERPOLATE_BILINEAR)


## The shader's v points up on walls, and a picture's rows run down.
static func _read(texture: Texture2D, fallback: Color) -> Image:
	var image: Image = null if texture == null else Images.pixels_of(texture)
	if image == null:
		return Images.flat(fallback)
	image.flip_y()
	return image


func _with_heights(colors: Image, height_texture: Texture2D) -> Image:
	var size := colors.get_size()
	colors.convert(Image.FORMAT_RGBA8)
	var levels := PackedByteArray()
	if height_texture != null:
		var heights := _read(height_texture, Color.GRAY)
		heights.convert(Image.FORMAT_RGBA8)
		heights.resize(size.x, size.y)
		heights.convert(Image.FORMAT_R8)
		levels = heights.get_data()
	var pixels: PackedByteArray = _native.with_heights(colors.get_data(), levels)
	return Image.create_from_data(size.x, size.y, false, Image.FORMAT_RGBA8, pixels)
