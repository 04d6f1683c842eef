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

const _BodyHold := preload("../internal/body_hold.gd")

## How far the ground is drawn, in the scene's units. 0 leaves it to each terrain's world.
@export_range(0, 16384, 1, "or_greater", "suffix:m") var view_distance := 0.0
## How far the ground collides, in the scene's units.
@export_range(0, 256, 1, "or_greater", "suffix:m") var collision_distance := 48.0
## Whether the ground is drawn round it. A server turns this off.
@export var requires_visuals := true
## Whether the ground collides round it.
@export var requires_collisions := true
## Keeps each [CharacterBody3D] and [RigidBody3D] within the [member collision_distance] from
## falling through the ground. While the collision round a body is loading, its linear axes are
## locked. If ground appears round its middle, or it starts inside the ground, it is lifted out.
@export var guard_bodies := true
## Whether the ground also loads round it in the editor.
@export var enabled_in_editor := false

# The nearest that this node is below, if any.
var _body: PhysicsBody3D


func _notification(what: int) -> void:
	if what == NOTIFICATION_ENTER_TREE:
		add_to_group(GROUP)
		var node := get_parent()
		while node != null and not (node is CharacterBody3D or node is RigidBody3D):
			node = node.get_parent()
		_body = node as PhysicsBody3D
	elif what == NOTIFICATION_EXIT_TREE:
		_body = null


func _get_configuration_warnings() -> PackedStringArray:
	if not requires_visuals and not requires_collisions:
		return ["It asks for neither visuals nor collisions, so it loads nothing. Turn one on."]
	return []


## Whether the body that this node is below is being held still until its ground has loaded.
## See [member guard_bodies].
func is_holding_body() -> bool:
	return _body != null and _BodyHold.is_held(_body)


func _guards_bodies() -> bool:
	return guard_bodies and requires_collisions and collision_distance > 0.0


# A viewer on a camera arm is some way from its body, and the ground must reach that too.
func _get_collision_reach() -> float:
	if not requires_collisions or collision_distance == 0.0:
		return 0.0
	var arm := 0.0 if _body == null else global_position.distance_to(_body.global_position)
	# In steps, so that a swinging arm does not change the distance in every frame.
	return collision_distance + 8.0 * roundf(arm / 8.0)
