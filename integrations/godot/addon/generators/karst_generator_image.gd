@tool
@icon("../icons/karst_generator_image.svg")
class_name KarstGeneratorImage
extends KarstGeneratorHeightmap
## Ground from a heightmap: one pixel for each voxel, repeated for ever.

const _Images := preload("../internal/images.gd")

## An [Image] or a [Texture2D], with the heights in its red channel. Godot reads a PNG with only 8
## bits, which gives terraces; use an EXR, or name the file in a [KarstWorld]. For a dedicated
## server, import it as an [Image], since textures are left out there.
@export_custom(PROPERTY_HINT_RESOURCE_TYPE, "Image,Texture2D") var image: Resource:
	set(value):
		image = _Watching.one(image, value, emit_changed)
		emit_changed()
## Averages each pixel with its four neighbours.
@export var blur_enabled := false:
	set(value):
		blur_enabled = value
		emit_changed()


func _get_kind() -> String:
	return "image"


# As floats, for the native library. It is null if there is no image.
func _get_heights() -> Image:
	return _Images.heights_of(image)
