@tool
extends RefCounted
## Holds a CharacterBody3D or a RigidBody3D still, by locking its linear axes.
##
## Its own script runs on, so a player can look round meanwhile. Several terrains may wait for one
## body, so what it was like before is kept with the body, until the last of them lets go.

const KEY := &"_karst_hold"


static func is_held(body: PhysicsBody3D) -> bool:
	return body.has_meta(KEY)


## That which it has, or will have again.
static func velocity_of(body: PhysicsBody3D) -> Vector3:
	return body.get_meta(KEY)["velocity"] if is_held(body) else body.get(_velocity_property(body))


static func hold(body: PhysicsBody3D) -> void:
	if not is_held(body):
		body.set_meta(KEY, {
			"holders": 0,
			"velocity": velocity_of(body),
			"locks": [body.axis_lock_linear_x, body.axis_lock_linear_y, body.axis_lock_linear_z],
		})
		_set_locks(body, [true, true, true])
	body.get_meta(KEY)["holders"] += 1


static func release(body: PhysicsBody3D) -> void:
	var before: Dictionary = body.get_meta(KEY)
	before["holders"] -= 1
	if before["holders"] == 0:
		body.remove_meta(KEY)
		_set_locks(body, before["locks"])
		body.set(_velocity_property(body), before["velocity"])


static func _velocity_property(body: PhysicsBody3D) -> StringName:
	return &"velocity" if body is CharacterBody3D else &"linear_velocity"


static func _set_locks(body: PhysicsBody3D, locks: Array) -> void:
	body.axis_lock_linear_x = locks[0]
	body.axis_lock_linear_y = locks[1]
	body.axis_lock_linear_z = locks[2]
