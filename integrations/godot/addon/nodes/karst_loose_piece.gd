@tool
@icon("../icons/karst_loose_piece.svg")
class_name KarstLoosePiece
extends RigidBody3D
## Ground that was cut loose, and now falls. See [method KarstTool.separate_floating_chunks].
##
## It looks as it did in the terrain, and collides as its convex hull. It is not saved, and undoing
## its edit does not free it, so free it when your game is done with it.

## In kilograms for each cubic unit of the scene, as of loose soil.
const DENSITY := 1500.0

## The piece alone, with air round it.
var voxels: KarstBuffer
## Where the first of those voxels was in the terrain.
var voxel_position := Vector3i.ZERO
## Its volume, in voxels.
var voxel_count := 0

var _terrain: KarstTerrain


# Until the terrain's own collision has lost the piece, the two would push each other apart.
func _physics_process(_delta: float) -> void:
	if (not is_instance_valid(_terrain) or _terrain.is_idle()
			or _terrain.is_area_ready(AABB(voxel_position, voxels.get_size()))):
		freeze = false
		set_physics_process(false)


func _take_over(piece: Dictionary, terrain: KarstTerrain) -> void:
	_terrain = terrain
	voxels = piece["voxels"]
	voxel_position = piece["position"]
	voxel_count = piece["voxel_count"]

	# A body must not be scaled, so its parts are.
	var voxel_size := absf(terrain.global_basis.get_scale().x)
	var center: Vector3 = piece["center"]
	global_transform = Transform3D(
			terrain.global_basis.orthonormalized(), terrain.to_global(center))
	mass = DENSITY * voxel_count * pow(voxel_size, 3.0)
	collision_layer = terrain.collision_layer
	collision_mask = terrain.collision_mask | terrain.collision_layer
	freeze = true

	var hull := ConvexPolygonShape3D.new()
	hull.points = Transform3D().scaled(Vector3.ONE * voxel_size) * PackedVector3Array(piece["hull"])
	var collider := CollisionShape3D.new()
	collider.shape = hull
	add_child(collider)

	var view := MeshInstance3D.new()
	view.mesh = _mesh_of(piece["surfaces"])
	view.position = (Vector3(piece["anchor"]) - center) * voxel_size
	view.scale = Vector3.ONE * voxel_size
	view.layers = terrain.render_layers
	add_child(view)


func _mesh_of(surfaces: Array) -> ArrayMesh:
	const ONE_FLOAT := Mesh.ARRAY_CUSTOM_R_FLOAT << Mesh.ARRAY_FORMAT_CUSTOM0_SHIFT
	var mesh := ArrayMesh.new()
	for surface: Dictionary in surfaces:
		var arrays: Array = surface["arrays"]
		var format := 0 if arrays[Mesh.ARRAY_CUSTOM0] == null else ONE_FLOAT
		mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays, [], {}, format)
		mesh.surface_set_material(
				mesh.get_surface_count() - 1, _terrain._runner.get_material(surface["look"]))
	return mesh
