@tool
@icon("../icons/karst_modifier_box.svg")
class_name KarstModifierBox
extends KarstModifier
## A slab of ground, or a square hole, round this node's origin.

## In this node's units.
@export var size := Vector3(10, 10, 10):
	set(lengths):
		size = lengths
		_note_change()


func _describe_shape() -> Dictionary:
	return {"shape": "box", "box": AABB(-0.5 * size, size)}
