@tool
extends RefCounted
## Keeps bodies from falling through one terrain.
##
## That could happen in two ways. A body may be on ground whose collision has not loaded, so it is
## held still until that has. And ground may appear round a body, whose triangles then no longer
## stop it, so it is lifted out.
##
## A viewer's own body is checked in every tick. The others may be many, so they are checked only
## while the ground near a viewer is loading, or has been edited.

const BodyHold := preload("body_hold.gd")

## In the scene's units: how far round a body the ground must be there, besides its next moves.
const MARGIN := 3.0
## In voxels.
const HIGHEST_LIFT := 1024

var _terrain: KarstTerrain
var _native: KarstNativeTerrain
var _voxels: KarstNativeVoxels
## The ids of all bodies in the tree that can fall, and of those that this terrain holds.
var _bodies: Dictionary[int, bool] = {}
var _held: Dictionary[int, bool] = {}


func _init(terrain: KarstTerrain, native: KarstNativeTerrain, voxels: KarstNativeVoxels) -> void:
	_terrain = terrain
	_native = native
	_voxels = voxels


func enter_tree() -> void:
	var tree := _terrain.get_tree()
	tree.node_added.connect(_on_node_added)
	tree.node_removed.connect(_on_node_removed)
	for body: Node in tree.root.find_children("", "PhysicsBody3D", true, false):
		_on_node_added(body)


func exit_tree() -> void:
	_terrain.get_tree().node_added.disconnect(_on_node_added)
	_terrain.get_tree().node_removed.disconnect(_on_node_removed)
	_bodies.clear()
	_hold_only({})


## Call it before each physics tick. [param changed] is where collision has been replaced.
func guard(viewers: Array[KarstViewer], delta: float, is_running: bool, changed: AABB) -> void:
	var unsafe: Dictionary[int, bool] = {}
	for viewer: KarstViewer in viewers:
		if not viewer._guards_bodies():
			continue
		var near := _cube_round(viewer, 0.5 * viewer.collision_distance)
		var is_settled := is_running and _held.is_empty() and _has_collision(near)
		var bodies: Array[PhysicsBody3D] = []
		if not is_settled or changed.has_volume():
			bodies = _bodies_near(viewer)
		if viewer._body != null and viewer._body not in bodies:
			bodies.append(viewer._body)
		for body: PhysicsBody3D in bodies:
			if _can_fall(body) and not (is_running and _make_safe(body, viewer, delta, changed)):
				unsafe[body.get_instance_id()] = true
	_hold_only(unsafe)


func _on_node_added(node: Node) -> void:
	if node is CharacterBody3D or node is RigidBody3D:
		_bodies[node.get_instance_id()] = true


func _on_node_removed(node: Node) -> void:
	if _bodies.erase(node.get_instance_id()) and _held.erase(node.get_instance_id()):
		BodyHold.release(node as PhysicsBody3D)


func _hold_only(wanted: Dictionary[int, bool]) -> void:
	for id: int in wanted:
		if not _held.has(id):
			BodyHold.hold(instance_from_id(id) as PhysicsBody3D)
	for id: int in _held:
		if not wanted.has(id):
			BodyHold.release(instance_from_id(id) as PhysicsBody3D)
	_held = wanted


## Those that are sure to get ground from that viewer.
func _bodies_near(viewer: KarstViewer) -> Array[PhysicsBody3D]:
	var near: Array[PhysicsBody3D] = []
	var world := viewer.get_world_3d()
	for id: int in _bodies:
		var body := instance_from_id(id) as PhysicsBody3D
		var distance := body.global_position.distance_to(viewer.global_position)
		if distance < viewer.collision_distance - 2.0 * MARGIN and body.get_world_3d() == world:
			near.append(body)
	return near


func _can_fall(body: PhysicsBody3D) -> bool:
	var is_frozen := body is RigidBody3D and (body as RigidBody3D).freeze
	return not is_frozen and body.collision_mask & _terrain.collision_layer != 0


## Lifts the body if it needs that. Returns whether it may then move.
func _make_safe(body: PhysicsBody3D, viewer: KarstViewer, delta: float, changed: AABB) -> bool:
	var reach := MARGIN
	if body == viewer._body:
		reach += 2.0 * delta * BodyHold.velocity_of(body).length()
	# Further than this, the corners of the box might never get collision.
	reach = minf(reach, 0.5 * viewer.collision_distance)
	var area := _cube_round(body, reach)
	if not _has_collision(area):
		return false
	var may_be_buried := _held.has(body.get_instance_id()) or changed.intersects(area)
	return not (may_be_buried and _lift(body)) or _has_collision(_cube_round(body, reach))


## In voxels, for a reach in the scene's units.
func _cube_round(node: Node3D, reach: float) -> AABB:
	var scale := absf(_terrain.global_basis.get_scale().x)
	return AABB(_terrain.to_local(node.global_position), Vector3.ZERO).grow(reach / scale)


## A body that has left the world has nothing to wait for.
func _has_collision(area: AABB) -> bool:
	const WORLD_REACH := 8_000_000.0
	var is_in_world := area.get_center().length() + area.size.length() < WORLD_REACH
	return not is_in_world or (area.has_volume() and _native.has_collision(area))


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
