extends "res://support/case.gd"
## Within one run. test_saving.py quits and reopens.


func build(terrain: KarstTerrain, x: float) -> void:
	terrain.get_voxel_tool().do_sphere(Vector3(x, 0, 0), 4)


func has_mound(terrain: KarstTerrain, x: float) -> bool:
	return height_at(terrain, x, 0) > 3


func test_each_slot_has_its_own_edits() -> void:
	var terrain := add_terrain({"generator": flat(), "save_path": "user://slots/a"})
	build(terrain, 0)
	terrain.save_path = "user://slots/b"
	build(terrain, 20)
	check(not has_mound(terrain, 0) and has_mound(terrain, 20))
	terrain.save_path = "user://slots/a"
	check(has_mound(terrain, 0) and not has_mound(terrain, 20))


func test_edits_without_a_save_outlast_a_restart_and_are_not_dropped_silently() -> void:
	var terrain := add_terrain({"generator": flat()})
	build(terrain, 0)
	terrain.mesh_block_size = 16
	check(has_mound(terrain, 0))
	await terrain.restarted
	expect_error("there is nowhere to save; set save_path")
	check_equal(terrain.save_modified_blocks(), 0)
	expect_error("the edits that were only in memory are gone")
	terrain.save_path = "user://late"
	check(not has_mound(terrain, 0))


func test_a_save_that_cannot_be_opened_stops_the_terrain() -> void:
	var first := add_terrain({"generator": flat(), "save_path": "user://shared"})
	build(first, 0)
	allow_error("the terrain is not running")
	expect_error("shared")
	var second := add_terrain({"generator": flat(), "save_path": "user://shared"})
	check(second.get_voxel_tool().do_sphere(Vector3.ZERO, 1) == null)
	expect_error("a game cannot save to \"res://save\"")
	second.save_path = "res://save"
	check(second.get_error() != "")
	first.free()
	second.save_path = "user://shared"
	check(has_mound(second, 0))


func test_autosaves_are_announced() -> void:
	var terrain := add_terrain({"generator": flat(), "save_path": "user://auto"})
	terrain.autosave_seconds = 0.05
	build(terrain, 0)
	await terrain.committed
	check_equal(terrain.get_statistics()["unsaved_blocks"], 0)


func test_the_players_edits_lie_on_the_sculpt_and_on_the_worlds_own_save() -> void:
	var author := add_terrain({"generator": flat(), "save_path": "user://shipped/ground.save"})
	build(author, -40)
	author.save_path = "user://sculpted"
	build(author, 0)
	author.free()
	var sculpt := KarstSculpt.new()
	for name: String in DirAccess.get_files_at("user://sculpted"):
		sculpt.files[name] = FileAccess.get_file_as_bytes("user://sculpted/" + name)
	FileAccess.open("user://shipped/world.json", FileAccess.WRITE).store_string(JSON.stringify(
			{"karst": 1, "generator": {"nodes": {"out": {"type": "OutputSDF"}}},
					"save": "ground.save"}))

	var properties := {"world": KarstWorld.from_file("user://shipped/world.json"),
			"generator": flat(), "sculpt": sculpt, "save_path": "user://player"}
	var before := sculpt.files.duplicate(true)
	var player := add_terrain(properties)
	build(player, 6)
	player.free()
	player = add_terrain(properties)
	check(has_mound(player, -40) and has_mound(player, 0) and has_mound(player, 6))
	check(sculpt.files == before)


func test_a_damaged_sculpt_is_reported() -> void:
	var author := add_terrain({"generator": flat(), "save_path": "user://whole"})
	build(author, 0)
	author.free()
	var sculpt := KarstSculpt.new()
	for name: String in DirAccess.get_files_at("user://whole"):
		sculpt.files[name] = FileAccess.get_file_as_bytes("user://whole/" + name).slice(0, 20)
	expect_error("the terrain's sculpt")
	check(add_terrain({"generator": flat(), "sculpt": sculpt}).get_error() != "")
