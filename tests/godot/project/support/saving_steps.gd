extends "res://support/case.gd"
## test_saving.py runs each of these in a Godot of its own, in this order.

const CHEST := Vector3i(3, 0, 3)


## It is not in the test's scene, so it lasts until the engine ends.
func open_save() -> KarstTerrain:
	var terrain := KarstTerrain.new()
	terrain.world = KarstWorld.from_file("res://hills.json")
	terrain.save_path = "user://saves/é one"
	root.add_child(terrain)
	return terrain


func dig(terrain: KarstTerrain, x: float) -> void:
	var tool := terrain.get_voxel_tool()
	tool.mode = KarstTool.MODE_REMOVE
	tool.do_sphere(Vector3(x, height_at(terrain, x, 0), 0), 5)


func depth_at(terrain: KarstTerrain, x: float) -> float:
	var untouched := add_terrain({"world": terrain.world})
	return height_at(untouched, x, 0) - height_at(terrain, x, 0)


func test_dig_and_quit() -> void:
	var terrain := open_save()
	dig(terrain, 0)
	terrain.get_voxel_tool().set_voxel_metadata(CHEST, {"gold": 3})
	terrain.set_save_data(["pickaxe"])


func test_save_dig_more_and_be_killed() -> void:
	var terrain := open_save()
	dig(terrain, 40)
	var number := terrain.save_modified_blocks()
	check_equal(await terrain.committed, number)
	dig(terrain, 80)
	printerr("@killed")
	OS.kill(OS.get_process_id())


func test_reopen() -> void:
	var terrain := open_save()
	check_near(depth_at(terrain, 0), 5, 0.1)
	check_near(depth_at(terrain, 40), 5, 0.1)
	check_equal(depth_at(terrain, 80), 0.0)
	check_equal(terrain.get_voxel_tool().get_voxel_metadata(CHEST), {"gold": 3})
	check_equal(terrain.get_save_data(), ["pickaxe"])
