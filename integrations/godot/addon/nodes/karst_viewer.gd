@tool
@icon("../icons/karst_viewer.svg")
class_name KarstViewer
extends Node3D
## A place round which every [KarstTerrain] loads its ground.
##
## Put one under each player or camera. Put one with [member requires_visuals] off under any other
## body that must not fall through the ground far from the players.

## The group that all viewers are in.
const GROUP := &"karst_viewers"

## How far the ground is drawn, in the scene's units. 0 leaves it to each terrain's world.
@export_range(0, 16384, 1, "or_greater", "suffix:m") var view_distance := 0.0
## How far the ground collides, in the scene's units.
@export_range(0, 256, 1, "or_greater", "suffix:m") var collision_distance := 48.0
## Whether the ground is drawn round it. A server turns this off.
@export var requires_visuals := true
## Whether the ground collides round it.
@export var requires_collisions := true
## Keeps the nearest [CharacterBody3D] or [RigidBody3D] above this node from falling through the
## ground. While the collision round the body is still loading, its linear axes are locked. If
## ground appears round its middle, or it starts inside the ground, it is lifted to the surface.
@export var guard_body := true
## Whether the ground also loads round it in the editor.
@export var enabled_in_editor := false

var _body: PhysicsBody3D
# The ids of the terrains that the body is waiting for.
var _holders: Array[int] = []
var _locks_before: Array[bool] = []
var _velocity_before := Vector3.ZERO


func _notification(what: int) -> void:
	if what == NOTIFICATION_ENTER_TREE:
		add_to_group(GROUP)
		_body = _find_body()
	elif what == NOTIFICATION_EXIT_TREE:
		if is_holding_body():
			_holders.clear()
			_release()
		_body = null


func _get_configuration_warnings() -> PackedStringArray:
	if not requires_visuals and not requires_collisions:
		return ["It asks for neither visuals nor collisions, so it loads nothing. Turn one on."]
	return []


## Whether the body is being held still until its ground has loaded. See [member guard_body].
func is_holding_body() -> bool:
	return not _holders.is_empty()


func _get_guarded_body() -> PhysicsBody3D:
	return _body if guard_body and requires_collisions and collision_distance > 0.0 else null


# A viewer on a camera arm is some way from its body, and the ground must reach that too.
func _get_collision_reach() -> float:
	if not requires_collisions:
		return 0.0
	var body := _get_guarded_body()
	var arm := 0.0 if body == null else global_position.distance_to(body.global_position)
	# In steps, so that a swinging arm does not change the distance in every frame.
	return collision_distance + 8.0 * roundf(arm / 8.0)


func _get_body_velocity() -> Vector3:
	return _velocity_before if is_holding_body() else _body.get(_velocity_property())


func _set_held_by(terrain: Node, is_held: bool) -> void:
	var id := terrain.get_instance_id()
	if is_held and id not in _holders:
		if _holders.is_empty():
			_hold()
		_holders.append(id)
	elif not is_held and id in _holders:
		_holders.erase(id)
		if _holders.is_empty():
			_release()


# Only the first viewer of a body guards it, or each would restore the other's locks.
func _find_body() -> PhysicsBody3D:
	var node := get_parent()
	while node != null and not (node is CharacterBody3D or node is RigidBody3D):
		node = node.get_parent()
	for other: KarstViewer in get_tree().get_nodes_in_group(GROUP):
		if node != null and other != self and other._get_guarded_body() == node:
			return null
	return node as PhysicsBody3D


func _velocity_property() -> StringName:
	return &"velocity" if _body is CharacterBody3D else &"linear_velocity"


func _hold() -> void:
	_velocity_before = _body.get(_velocity_property())
	_locks_before = [_body.axis_lock_linear_x, _body.axis_lock_linear_y, _body.axis_lock_linear_z]
	_set_locks([true, true, true])


func _release() -> void:
	_set_locks(_locks_before)
	_body.set(_velocity_property(), _velocity_before)


func _set_locks(locks: Array[bool]) -> void:
	_body.axis_lock_linear_x = locks[0]
	_body.axis_lock_linear_y = locks[1]
	_body.axis_lock_linear_z = locks[2]
