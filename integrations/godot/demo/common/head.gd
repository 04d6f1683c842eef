extends Camera3D
## Looks round with the mouse. It turns its parent, and tilts itself.

const RADIANS_PER_PIXEL := 0.003


func _ready() -> void:
	Input.mouse_mode = Input.MOUSE_MODE_CAPTURED


func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseMotion:
		var turn: Vector2 = -event.screen_relative * RADIANS_PER_PIXEL
		get_parent_node_3d().rotate_y(turn.x)
		rotation.x = clampf(rotation.x + turn.y, -PI / 2, PI / 2)
