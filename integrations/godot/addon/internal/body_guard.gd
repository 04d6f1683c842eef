@tool
extends RefCounted
## Keeps the bodies of viewers from falling through one terrain.
##
## That could happen in two ways. A body may reach ground whose collision has not loaded, so it is
## held still until that has. And ground may appear round a body, whose triangles then no longer
## stop it, so it is lifted out.

## In the scene's units: how far round a body the ground must be there, besides its next moves.
const MARGIN := 3.0
## In voxels.
const HIGHEST_LIFT := 1024

var _terrain: KarstTerrain
var _native: KarstNativeTerrain
var _voxels: KarstNativeVoxels
var _held: Array[KarstViewer] = []


func _init(terrain: KarstTerrain, native: KarstNativeTerrain, voxels: KarstNativeVoxels) -> void:
	_terrain = terrain
	_native = native
	_voxels = voxels


## Call it before each physics tick. [param changed] is where collision has been replaced.
func guard(viewers: Array[KarstViewer], delta: float, is_running: bool, changed: AABB) -> void:
	var held: Array[KarstViewer] = []
	for viewer: KarstViewer in viewers:
		var body := viewer._get_guarded_body()
		if body == null:
			continue
		var area := _area_round(viewer, body, delta)
		var is_safe := is_running and _has_collision(area)
		if is_safe and (viewer in _held or changed.intersects(area)) and _lift(body):
			is_safe = _has_collision(_area_round(viewer, body, delta))
		if not is_safe:
			held.append(viewer)
			viewer._set_held_by(_terrain, true)
	for viewer: Variant in _held:
		if is_instance_valid(viewer) and viewer not in held:
			(viewer as KarstViewer)._set_held_by(_terrain, false)
	_held = held


## In voxels.
func _area_round(viewer: KarstViewer, body: PhysicsBody3D, delta: float) -> AABB:
	var reach := MARGIN + 2.0 * delta * viewer._get_body_velocity().length()
	# Further than this, the corners of the box might never get collision.
	reach = minf(reach, 0.5 * viewer.collision_distance)
	var scale := absf(_terrain.global_basis.get_scale().x)
	return AABB(_terrain.to_local(body.global_position), Vector3.ZERO).grow(reach / scale)


## A body that has left the world has nothing to wait for.
func _has_collision(area: AABB) -> bool:
	const WORLD_REACH := 8_000_000.0
	return not area.get_center().length() < WORLD_REACH or _native.has_collision(area)


## Moves the body up out of the ground, if its middle is in it. Returns whether it did.
func _lift(body: PhysicsBody3D) -> bool:
	var bounds := _bounds_of(body)
	var up := Vector3.UP
	if body is CharacterBody3D:
		up = (body as CharacterBody3D).up_direction
	var middle := _terrain.to_local(body.to_global(bounds.get_center()))
	var step := (_terrain.global_basis.inverse() * up).normalized()
	for height: int in HIGHEST_LIFT:
		if not _is_solid(middle + step * height):
			if height > 0:
				var scale := absf(_terrain.global_basis.get_scale().x)
				body.global_position += up * (height * scale + 0.5 * bounds.size.y)
			return height > 0
	return false


func _is_solid(point: Vector3) -> bool:
	if _terrain.is_blocky():
		return _voxels.raycast(point, Vector3.UP, 1e-4, false) != null
	var distance: Variant = _voxels.get_distance(point)
	return distance != null and distance < 0.0


## Of the body's shapes, in its own space.
static func _bounds_of(body: PhysicsBody3D) -> AABB:
	var bounds := AABB()
	for child: Node in body.get_children():
		var holder := child as CollisionShape3D
		if holder != null and holder.shape != null and not holder.disabled:
			var box := holder.transform * holder.shape.get_debug_mesh().get_aabb()
			bounds = bounds.merge(box) if bounds.has_volume() else box
	return bounds
