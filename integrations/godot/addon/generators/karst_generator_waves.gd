@tool
@icon("../icons/karst_generator_waves.svg")
class_name KarstGeneratorWaves
extends KarstGeneratorHeightmap
## Regular hills and hollows. Its [member KarstGeneratorHeightmap.height_range] starts as 30.

## From a crest to a trough along x and z, in voxels.
@export var pattern_size := Vector2(30, 30):
	set(value):
		pattern_size = value
		emit_changed()
## Shifts the waves.
@export var pattern_offset := Vector2.ZERO:
	set(value):
		pattern_offset = value
		emit_changed()


func _init() -> void:
	height_range = 30.0


func _get_kind() -> String:
	return "waves"
