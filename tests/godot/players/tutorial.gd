extends "hands.gd"
## Plays the scene of docs/godot-tutorial.md, with the script that is printed there.


func test_the_player_walks_digs_builds_and_finds_it_again() -> void:
	var terrain := add_terrain(
			{"name": "KarstTerrain", "save_path": "user://saves/one", "view_distance": 64})
	var player := _add_player()
	await until(player.is_on_floor, "landing")
	await hold_key(KEY_W, 60)
	check_near(player.position.z, -6.0, 0.6, "the walk")
	await hold_key(KEY_SPACE, 8)
	check(not player.is_on_floor(), "jumping")
	await until(player.is_on_floor, "landing")

	await click(MOUSE_BUTTON_LEFT)
	check_equal(terrain.get_statistics()["edited_blocks"], 0, "what the first click digs")
	await move_mouse(Vector2(0, 100))
	var dug := aim(terrain).point
	await click(MOUSE_BUTTON_LEFT)
	await move_mouse(Vector2(1000, 0))
	var built := aim(terrain).point
	await click(MOUSE_BUTTON_RIGHT)
	await hold_key(KEY_ESCAPE)
	check_equal(Input.mouse_mode, Input.MOUSE_MODE_VISIBLE)

	player.free()
	terrain.free()
	terrain = add_terrain({"save_path": "user://saves/one"})
	check_near(height_at(terrain, dug.x, dug.z), dug.y - 2.0, 0.3, "the hole")
	check_near(height_at(terrain, built.x, built.z), built.y + 2.0, 0.3, "the mound")


func _add_player() -> CharacterBody3D:
	var player := CharacterBody3D.new()
	player.set_script(load("res://player.gd"))
	(add(CollisionShape3D.new(), player) as CollisionShape3D).shape = CapsuleShape3D.new()
	add(Camera3D.new(), player).name = "Camera3D"
	add(KarstViewer.new(), player)
	return add(player)
