extends "res://support/case.gd"
## The game that test_export.py exports.


func test_the_first_time() -> void:
	var digests: Dictionary = JSON.parse_string(OS.get_environment("KARST_DIGESTS"))
	for path: String in digests:
		check_equal(FileAccess.get_sha256("res://" + path), digests[path], path)
	check(not FileAccess.file_exists("res://unused.vox"))

	var terrain := await _open_main_scene()
	check_near(height_at(terrain, 8, 4), 0.5, 0.05, "the ground from two images and a parameter")
	check(height_at(terrain, 43, 43) > 10.0, "the glTF modifier")
	check(terrain.get_statistics()["shown_instances"] > 0, "the rocks")
	check_near(height_at(terrain, -8, 4), -2.5, 0.4, "the editor's hole")
	var tool := terrain.get_voxel_tool()
	tool.mode = KarstTool.MODE_REMOVE
	tool.do_sphere(Vector3(-8, -3, 4), 2)
	tool.do_sphere(Vector3(8, 0.5, 4), 2)
	check(terrain.save_and_wait())

	var town := add_terrain({"world": KarstWorld.from_file("res://hidden/town.json")})
	var posts := 0
	for index: int in 256:
		posts += int(town.get_voxel_tool().get_voxel(Vector3i(index & 15, 0, index >> 4)) == 2)
	check(posts > 0, "the .vox in a world that only this script names")
	var old := add_terrain({"world": load("res://old_world.tres")})
	check_near(height_at(old, 0, 0), 7.5, 0.05, "godot_voxel's generator")
	var level := add_terrain({"world": KarstWorld.from_file("res://levels/%d.json" % 1)})
	check_near(height_at(level, 0, 0), 3.5, 0.1, "a world's own save")


func test_the_second_time() -> void:
	var terrain := await _open_main_scene()
	check_near(height_at(terrain, -8, 4), -5.0, 0.2, "the player's hole in the editor's")
	check(height_at(terrain, -10, 4) < -1.0, "the rest of the editor's hole")
	check_near(height_at(terrain, 8, 4), -1.5, 0.1, "the player's other hole")


func _open_main_scene() -> KarstTerrain:
	var main: PackedScene = load("res://main.tscn")
	var terrain: KarstTerrain = add(main.instantiate()).get_node("KarstTerrain")
	add_viewer()
	await until_idle(terrain)
	return terrain
