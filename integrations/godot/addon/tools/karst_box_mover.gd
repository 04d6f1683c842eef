@tool
@icon("../icons/karst_box_mover.svg")
class_name KarstBoxMover
extends RefCounted
## Moves a box through a blocky [KarstTerrain] without a physics body.
##
## [codeblock]
## var motion := mover.get_motion(position, velocity * delta, box, terrain)
## position += motion
## velocity = motion / delta
## [/codeblock]
## It reads the blocks themselves, so it needs no collision, and works where nothing is loaded.

## Whether a box on the ground climbs ledges.
var step_climbing_enabled := false
## The highest ledge that it climbs, in the scene's units.
var max_step_height := 0.5

var _is_on_floor := false
var _has_stepped_up := false


## How far a box gets of [param motion], sliding along the blocks that it meets. [param box] is
## relative to [param position]. All are in the scene's coordinates; the box keeps to the terrain's
## axes if that is turned.
func get_motion(position: Vector3, motion: Vector3, box: AABB, terrain: KarstTerrain) -> Vector3:
	_is_on_floor = false
	_has_stepped_up = false
	if terrain == null:
		push_error("KarstBoxMover.get_motion() has no terrain; pass a KarstTerrain")
		return Vector3.ZERO
	var to_scene := terrain.global_transform if terrain.is_inside_tree() else terrain.transform
	var to_voxels := to_scene.affine_inverse()
	var scale := absf(to_scene.basis.get_scale().x)
	var wanted := to_voxels.basis * motion
	var move: Variant = terrain._runner.ask(terrain._runner.voxels, &"move_box", [
		to_voxels * position,
		AABB(box.position / scale, box.size / scale),
		wanted,
		max_step_height / scale if step_climbing_enabled else 0.0,
	])
	if move == null:
		return Vector3.ZERO
	var made: Vector3 = move["motion"]
	_has_stepped_up = made.y > maxf(wanted.y, 0.0) + 0.01
	_is_on_floor = move["on_ground"] or _has_stepped_up
	return to_scene.basis * made


## Whether the last motion ended on the ground.
func is_on_floor() -> bool:
	return _is_on_floor


## Whether the last motion climbed a ledge.
func has_stepped_up() -> bool:
	return _has_stepped_up


## As in godot_voxel. See [member step_climbing_enabled].
func set_step_climbing_enabled(enabled: bool) -> void:
	step_climbing_enabled = enabled


## As in godot_voxel. See [member max_step_height].
func set_max_step_height(height: float) -> void:
	max_step_height = height
