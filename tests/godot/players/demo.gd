extends "hands.gd"
## Plays both worlds of the demo, from its menu.

var terrain: KarstTerrain
var player: Node3D
var hotbar: Hotbar


func test_the_valley() -> void:
	await _enter("Valley")
	var body := player as CharacterBody3D
	await until(body.is_on_floor, "landing")
	var start := player.position
	await hold_key(KEY_W, 60)
	check(start.z - player.position.z > 4.0, player.position - start)
	await until(body.is_on_floor, "landing")
	await hold_key(KEY_SPACE, 8)
	check(not body.is_on_floor(), "jumping")
	await until(body.is_on_floor, "landing")
	await until(func() -> bool: return terrain.get_statistics()["shown_instances"] > 100, "foliage")

	await move_mouse(Vector2(0, 120))
	var dug := aim(terrain).point
	var owned := _count_all()
	await click(MOUSE_BUTTON_LEFT)
	check(terrain.get_voxel_tool().get_voxel_f_interpolated(dug) > 0.8, "the hole")
	check(_count_all() > owned, "the yield")

	await ticks(12)
	await move_mouse(Vector2(1000, 0))
	await hold_key(KEY_2)
	var built := aim(terrain).point
	await click(MOUSE_BUTTON_RIGHT)
	check(terrain.get_voxel_tool().get_voxel_f_interpolated(built) < -0.8, "the mound")
	check(hotbar.amounts[1] < 2000, "the price")
	await hold_key(KEY_F5)
	var status: Label = current_scene.get_node("Hud/Status")
	await until(func() -> bool: return status.text == "Saved", "saving")

	await _leave_and_return("Valley")
	check(terrain.get_voxel_tool().get_voxel_f_interpolated(dug) > 0.8, "the saved hole")
	await hold_key(KEY_ESCAPE)
	await _press(current_scene.get_node("%Forget"))
	await hold_key(KEY_ENTER)
	await _enter("Valley")
	check_near(terrain.get_voxel_tool().get_voxel_f_interpolated(dug), 0, 0.1, "the deleted hole")
	unload_current_scene()


func test_the_blocks() -> void:
	await _enter("Blocks")
	await ticks(60)
	var start := player.position
	check_near(start.y, height_at(terrain, start.x, start.z), 0.01, "standing")
	await hold_key(KEY_W, 20)
	check(start.z - player.position.z > 1.0, player.position - start)
	await ticks(40)

	await move_mouse(Vector2(0, 260))
	var mined := aim(terrain)
	await click(MOUSE_BUTTON_LEFT)
	check_equal(terrain.get_voxel_tool().get_voxel(mined.position), 0)
	check_equal(hotbar.amounts.get(mined.value), 1, "the yield")

	await click(MOUSE_BUTTON_WHEEL_DOWN)
	var place := aim(terrain).previous_position
	await click(MOUSE_BUTTON_RIGHT)
	check_equal(terrain.get_voxel_tool().get_voxel(place), terrain.find_block("slab"))
	check_equal(hotbar.get_amount(), 99)
	# Not where the player stands.
	await move_mouse(Vector2(0, 900))
	await click(MOUSE_BUTTON_RIGHT)
	check_equal(hotbar.get_amount(), 99)

	await _leave_and_return("Blocks")
	check_equal(terrain.get_voxel_tool().get_voxel(place), terrain.find_block("slab"))
	unload_current_scene()


func _enter(world: String) -> void:
	if current_scene == null:
		root.size = Vector2i(1280, 720)
		change_scene_to_file(ProjectSettings.get_setting("application/run/main_scene"))
		await ticks(3)
	await _press(current_scene.get_node("%" + world))
	check_equal(current_scene.name, StringName(world))
	terrain = current_scene.get_node("Terrain")
	terrain.view_distance = 128
	player = current_scene.get_node("Player")
	hotbar = current_scene.get_node("Hud/Hotbar")


func _press(button: Button) -> void:
	var middle := button.get_global_rect().get_center()
	await click(MOUSE_BUTTON_LEFT, root.get_final_transform() * middle)


func _leave_and_return(world: String) -> void:
	var position := player.position
	var amounts := hotbar.amounts.duplicate()
	await hold_key(KEY_ESCAPE)
	check_equal(current_scene.name, &"Menu")
	await _enter(world)
	check(player.position.distance_to(position) < 0.2, "the saved player")
	check_equal(hotbar.amounts, amounts)


func _count_all() -> int:
	return hotbar.amounts.values().reduce(func(sum: int, amount: int) -> int: return sum + amount)
