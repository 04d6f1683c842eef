@tool
@icon("../icons/karst_raycast_result.svg")
class_name KarstRaycastResult
extends RefCounted
## Where [method KarstTool.raycast] met the ground.

## The voxel that was hit.
var position := Vector3i.ZERO
## The voxel of air before it, where a new block would go.
var previous_position := Vector3i.ZERO
## The exact place, in the terrain's voxels, as the brushes take it.
var point := Vector3.ZERO
## It points into the air, in the terrain's space. It is zero if the ray starts inside a block.
var normal := Vector3.ZERO
## [member point] in the scene's coordinates.
var global_point := Vector3.ZERO
## [member normal] in the scene's coordinates.
var global_normal := Vector3.ZERO
## From the ray's origin, in the scene's units.
var distance := 0.0
## The block's type, or the heaviest material of smooth ground.
var value := 0
## Whether the ray started inside smooth ground, and so is leaving it here.
var from_inside := false


## A [KarstTool] makes these.
func _init(hit: Dictionary = {}, to_scene := Transform3D()) -> void:
	for member: String in hit:
		set(member, hit[member])
	global_point = to_scene * point
	global_normal = (to_scene.basis * normal).normalized()
	distance *= absf(to_scene.basis.get_scale().x)
