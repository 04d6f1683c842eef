extends CharacterBody3D
## A player with a viewer, whose origin is at its feet.

var heading := Vector3.ZERO
var viewer := KarstViewer.new()


func _init() -> void:
	var holder := CollisionShape3D.new()
	holder.shape = CapsuleShape3D.new()
	holder.position.y = 1
	add_child(holder)
	viewer.view_distance = 64
	add_child(viewer)


func _physics_process(delta: float) -> void:
	velocity = Vector3(heading.x, maxf(velocity.y - 30 * delta, -80), heading.z)
	if is_on_wall() and is_on_floor():
		velocity.y = 9
	move_and_slide()
