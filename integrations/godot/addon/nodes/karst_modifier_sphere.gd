@tool
@icon("../icons/karst_modifier_sphere.svg")
class_name KarstModifierSphere
extends KarstModifier
## A ball of ground, or a round hole. Scale the node for an ellipsoid.

## In this node's units.
@export_range(0.1, 100, 0.1, "or_greater") var radius := 10.0:
	set(length):
		radius = length
		_note_change()


func _describe_shape() -> Dictionary:
	return {"shape": "sphere", "center": Vector3.ZERO, "radius": radius}
