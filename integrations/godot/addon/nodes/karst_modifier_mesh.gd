@tool
@icon("../icons/karst_modifier_mesh.svg")
class_name KarstModifierMesh
extends KarstModifier
## Ground or a hole in the shape of a mesh.

## The shape. Modifiers that share one bake it only once.
@export var mesh_sdf: KarstMeshSDF:
	set(resource):
		if mesh_sdf != null:
			mesh_sdf.changed.disconnect(_on_shape_changed)
		mesh_sdf = resource
		if mesh_sdf != null:
			mesh_sdf.changed.connect(_on_shape_changed)
		_on_shape_changed()


func _describe_shape() -> Dictionary:
	return {} if mesh_sdf == null else mesh_sdf._describe()


func _on_shape_changed() -> void:
	_note_change(true)
	update_configuration_warnings()
