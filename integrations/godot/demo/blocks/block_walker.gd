class_name BlockWalker
extends Node3D
## Walks and jumps among blocks with a KarstBoxMover, which needs no physics.

const WALKING_SPEED := 5.0
const RUNNING_SPEED := 10.0
const JUMPING_SPEED := 8.0
const GRAVITY := 24.0
## Round the feet.
const BOX := AABB(Vector3(-0.3, 0, -0.3), Vector3(0.6, 1.8, 0.6))

@export var terrain: KarstTerrain

var _mover := KarstBoxMover.new()
var _velocity := Vector3.ZERO


func _ready() -> void:
	# For slabs and stairs.
	_mover.step_climbing_enabled = true


func _physics_process(delta: float) -> void:
	var input := Input.get_vector("left", "right", "forward", "back")
	var speed := RUNNING_SPEED if Input.is_action_pressed("run") else WALKING_SPEED
	var walk := basis * Vector3(input.x, 0, input.y) * speed
	_velocity = Vector3(walk.x, _velocity.y - GRAVITY * delta, walk.z)
	if _mover.is_on_floor() and Input.is_action_pressed("jump"):
		_velocity.y = JUMPING_SPEED
	var motion := _mover.get_motion(position, _velocity * delta, BOX, terrain)
	position += motion
	_velocity.y = 0.0 if _mover.is_on_floor() else motion.y / delta


func overlaps(block: Vector3i) -> bool:
	return AABB(position + BOX.position, BOX.size).intersects(AABB(block, Vector3.ONE))
