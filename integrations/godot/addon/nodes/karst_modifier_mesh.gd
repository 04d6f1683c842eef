@tool
@icon("../icons/karst_modifier_mesh.svg")
class_name KarstModifierMesh
extends KarstModifier
## Ground or a hole in the shape of a mesh.

const _Watching := preload("../internal/watching.gd")

## The shape. Modifiers that share one bake it only once.
@export var mesh_sdf: KarstMeshSDF:
	set(resource):
		mesh_sdf = _Watching.one(mesh_sdf, resource, _on_shape_changed)
		_on_shape_changed()


func _describe_shape() -> Dictionary:
	return {} if mesh_sdf == null else mesh_sdf._describe()


func _on_shape_changed() -> void:
	_note_change(true)
	update_configuration_warnings()
