@tool
@icon("../icons/karst_mesh_sdf.svg")
class_name KarstMeshSDF
extends Resource
## A mesh as a shape, for [method KarstTool.do_mesh] and [KarstModifierMesh].
##
## It is baked to a grid of distances when it is first used. Small holes in the mesh and parts
## that overlap do no harm.

## The shape.
@export var mesh: Mesh:
	set(value):
		mesh = value
		_forget_baking()
## How many cells of the grid lie along the mesh's longest side.
@export_range(4, 256) var resolution := 64:
	set(value):
		resolution = value
		_forget_baking()

var _baked: KarstNativeShape
var _has_failed := false


## Bakes it now, such as during a loading screen. It is false if that fails.
func bake() -> bool:
	if _baked == null and mesh != null and not _has_failed:
		var shape := KarstNativeShape.new()
		if shape.bake(mesh.get_faces(), resolution):
			_baked = shape
		else:
			_has_failed = true
			push_error("KarstMeshSDF: %s" % shape.take_errors().back())
	return _baked != null


func _describe() -> Dictionary:
	return {"shape": "mesh", "mesh": _baked} if bake() else {}


func _forget_baking() -> void:
	_baked = null
	_has_failed = false
	emit_changed()
