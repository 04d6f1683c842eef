extends "res://support/case.gd"
## Input as a player would give it.


func send(event: InputEvent) -> void:
	Input.parse_input_event(event)
	await ticks(2)


func hold_key(code: Key, tick_count := 1) -> void:
	for is_down: bool in [true, false]:
		var event := InputEventKey.new()
		event.keycode = code
		event.physical_keycode = code
		event.pressed = is_down
		await send(event)
		await ticks(tick_count if is_down else 0)


## [param place] is in the window's pixels.
func click(button: MouseButton, place := Vector2(root.size) / 2) -> void:
	for is_down: bool in [true, false]:
		var event := InputEventMouseButton.new()
		event.button_index = button
		event.position = place
		event.pressed = is_down
		await send(event)


func move_mouse(pixels: Vector2) -> void:
	var event := InputEventMouseMotion.new()
	event.position = Vector2(root.size) / 2
	event.relative = pixels
	event.screen_relative = pixels
	await send(event)


## What the middle of the camera's view shows.
func aim(terrain: KarstTerrain) -> KarstRaycastResult:
	var camera := root.get_camera_3d()
	return terrain.get_voxel_tool().raycast(camera.global_position, -camera.global_basis.z, 50)
