extends CharacterBody3D
## Walks and jumps. The KarstViewer below it holds it still until its ground has loaded.

const WALKING_SPEED := 6.0
const RUNNING_SPEED := 14.0
const JUMPING_SPEED := 8.0
const GRAVITY := 20.0


func _physics_process(delta: float) -> void:
	var input := Input.get_vector("left", "right", "forward", "back")
	var speed := RUNNING_SPEED if Input.is_action_pressed("run") else WALKING_SPEED
	var walk := basis * Vector3(input.x, 0, input.y) * speed
	velocity = Vector3(walk.x, velocity.y - GRAVITY * delta, walk.z)
	if is_on_floor() and Input.is_action_pressed("jump"):
		velocity.y = JUMPING_SPEED
	move_and_slide()
