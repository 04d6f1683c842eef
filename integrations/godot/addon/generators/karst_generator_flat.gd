@tool
@icon("../icons/karst_generator_flat.svg")
class_name KarstGeneratorFlat
extends KarstGeneratorBuiltIn
## Level ground.

## In voxels.
@export var height := 0.0:
	set(value):
		height = value
		emit_changed()


func _get_kind() -> String:
	return "flat"
