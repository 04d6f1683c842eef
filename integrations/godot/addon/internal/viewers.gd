@tool
extends RefCounted
## Tells a native terrain where the viewers are, and keeps their bodies on the ground.

## A script generator is slow, so by default it is seen only this many voxels away.
const SCRIPTED_VIEW_DISTANCE := 256.0
## For a camera that stands in for a viewer, in the scene's units.
const CAMERA_COLLISION_DISTANCE := 64.0
const MOST_WOKEN_SHAPES := 1024

const BodyGuard := preload("body_guard.gd")

var _terrain: KarstTerrain
var _native: KarstNativeTerrain
var _guard: BodyGuard
## The ids of the nodes that the native terrain knows.
var _known: Array[int] = []
var _collision_areas: Array[AABB] = []
## In voxels: where edits have replaced collision since the last physics tick.
var _changed := AABB()


func _init(terrain: KarstTerrain, native: KarstNativeTerrain, voxels: KarstNativeVoxels) -> void:
	_terrain = terrain
	_native = native
	_guard = BodyGuard.new(terrain, native, voxels)


## Where a viewer or a camera counts as being. In an orthogonal view, the editor draws its camera
## back from what it looks at by half its range, which is kilometres.
static func eye_of(node: Node3D) -> Vector3:
	var camera := node as Camera3D
	if Engine.is_editor_hint() and camera != null and (
			camera.projection == Camera3D.PROJECTION_ORTHOGONAL):
		return camera.global_position - 0.5 * (camera.far - camera.near) * camera.global_basis.z
	return node.global_position


## After a restart.
func forget() -> void:
	_known.clear()


## In voxels: the space that has collision, round each viewer.
func get_collision_areas() -> Array[AABB]:
	return _collision_areas


func push(description: Dictionary) -> void:
	var basis := _terrain.global_basis
	if is_zero_approx(basis.get_scale().x):
		return
	var in_editor := Engine.is_editor_hint()
	var usual_distance := _usual_view_distance(description)
	var viewers := _find_viewers()
	var present: Array[int] = []
	_collision_areas.clear()
	for viewer: KarstViewer in viewers:
		var distance := viewer.view_distance / absf(basis.get_scale().x)
		if not viewer.requires_visuals:
			distance = 0.0
		elif distance == 0.0:
			distance = usual_distance
		present.append(_push_one(viewer, distance, viewer._get_collision_reach()))
	if in_editor and _terrain.run_stream_in_editor:
		for camera: Camera3D in _editor_cameras():
			present.append(_push_one(camera, usual_distance, 0.0))
	elif not in_editor and viewers.is_empty():
		var camera := _terrain.get_viewport().get_camera_3d()
		if camera != null:
			present.append(_push_one(camera, usual_distance, CAMERA_COLLISION_DISTANCE))
	if present != _known:
		for id: int in _known:
			if id not in present:
				_native.remove_viewer(id)
		_known = present


func note_changed_collision(area: AABB) -> void:
	_changed = _changed.merge(area) if _changed.has_volume() else area


func guard_bodies(delta: float, is_running: bool) -> void:
	var viewers: Array[KarstViewer] = []
	if _terrain.generate_collisions:
		viewers = _find_viewers()
	_guard.guard(viewers, delta, is_running, _changed)
	if _changed.has_volume():
		_wake_bodies_in(_changed)
		_changed = AABB()


func enter_tree() -> void:
	if not Engine.is_editor_hint():
		_guard.enter_tree()


func exit_tree() -> void:
	if not Engine.is_editor_hint():
		_guard.exit_tree()


## [param view_distance] is in voxels, and [param collision_distance] in the scene's units.
func _push_one(node: Node3D, view_distance: float, collision_distance: float) -> int:
	var position := _terrain.to_local(eye_of(node))
	if not _terrain.generate_meshes or OS.has_feature("dedicated_server"):
		view_distance = 0.0
	elif _terrain.view_distance > 0.0:
		view_distance = minf(view_distance, _terrain.view_distance)
	var reach := 0.0
	if _terrain.generate_collisions and not Engine.is_editor_hint():
		reach = collision_distance / absf(_terrain.global_basis.get_scale().x)
	if reach > 0.0:
		_collision_areas.append(AABB(position, Vector3.ZERO).grow(reach))
	_native.set_viewer(node.get_instance_id(), position, _steady(view_distance), _steady(reach))
	return node.get_instance_id()


## A terrain that turns changes its scale in the last bits, and a new distance costs a new plan.
static func _steady(distance: float) -> float:
	return ceilf(distance - 0.01)


func _find_viewers() -> Array[KarstViewer]:
	var found: Array[KarstViewer] = []
	var in_editor := Engine.is_editor_hint()
	if in_editor and not _terrain.run_stream_in_editor:
		return found
	var world := _terrain.get_world_3d()
	for viewer: KarstViewer in _terrain.get_tree().get_nodes_in_group(KarstViewer.GROUP):
		if viewer.get_world_3d() == world and (viewer.enabled_in_editor or not in_editor):
			found.append(viewer)
	return found


## As far as the world asks, but no further than its coarsest level is meant for.
func _usual_view_distance(description: Dictionary) -> float:
	var count: int = _terrain.lod_count if _terrain.lod_count > 0 else description["lod_count"]
	var finest: float = description["lod_distance"]
	if _terrain.lod_distance > 0.0:
		finest = _terrain.lod_distance
	var distance := minf(description["view_distance"], finest * pow(2.0, count))
	if _terrain.generator is KarstGeneratorScript:
		return minf(distance, SCRIPTED_VIEW_DISTANCE)
	return distance


func _editor_cameras() -> Array[Camera3D]:
	var cameras: Array[Camera3D] = []
	# An exported game has no such class, so this script must not name it.
	var editor := Engine.get_singleton(&"EditorInterface")
	for index: int in 4:
		var viewport: SubViewport = editor.call(&"get_editor_viewport_3d", index)
		var panel := viewport.get_parent() as Control
		if viewport.get_camera_3d() != null and (index == 0 or panel.is_visible_in_tree()):
			cameras.append(viewport.get_camera_3d())
	return cameras


## A sleeping body does not notice that the ground under it has been dug away.
func _wake_bodies_in(area: AABB) -> void:
	var box := BoxShape3D.new()
	box.size = area.grow(1.0).size * absf(_terrain.global_basis.get_scale().x)
	var query := PhysicsShapeQueryParameters3D.new()
	query.shape = box
	query.transform = Transform3D(
			_terrain.global_basis.orthonormalized(), _terrain.to_global(area.get_center()))
	var space := _terrain.get_world_3d().direct_space_state
	for hit: Dictionary in space.intersect_shape(query, MOST_WOKEN_SHAPES):
		var body := hit["collider"] as RigidBody3D
		if body != null:
			body.sleeping = false
