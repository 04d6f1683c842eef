extends "../support/case.gd"
## test_porting.py writes the scenes, converts them, and runs this.


func test_a_smooth_scene_has_its_settings_and_its_ground() -> void:
	var main := _open("res://smooth_karst.tscn")
	var terrain: KarstTerrain = main.get_node("Ground")
	var expected := {
		"lod_count": 2, "lod_distance": 48.0, "view_distance": 96.0, "mesh_block_size": 32,
		"bounds": AABB(Vector3(-256, -64, -256), Vector3(512, 128, 512)), "detail_texels": 4,
		"collision_layer": 6, "render_layers": 3, "cast_shadow": 0,
		"save_path": "user://level.db.karst",
	}
	for name: String in expected:
		check_equal(terrain.get(name), expected[name], name)
	check_equal((terrain.material as StandardMaterial3D).roughness, 0.25)
	check_equal((main.get_node("Player/Eye") as KarstViewer).view_distance, 60.0)
	check(terrain.foliage[0].mesh is PrismMesh and terrain.foliage[0].collision_shape is BoxShape3D)
	check_equal(terrain.foliage[0].collision_transform.origin, Vector3.UP)

	await until_idle(terrain)
	check_equal(terrain.get_error(), "")
	check(terrain.get_statistics()["shown_instances"] > 0, "the foliage shows")
	# The terrain stands 10 up, at half its size.
	check_near(_height_at(terrain, 5, 5), 12.0, 0.05, "the plain")
	check_near(_height_at(terrain, -10, 0), 9.0, 0.1, "the pit")
	check_near(_height_at(terrain, 0, -10), 14.0, 0.2, "the rock")
	check_near(_height_at(terrain, 20, 20), 18.0, 0.5, "the saved block")


func test_the_script_of_the_page_digs_and_saves() -> void:
	var main := _open("res://smooth_karst.tscn")
	var terrain: KarstTerrain = main.get_node("Ground")
	await main.get_node("Digger").call(&"dig")
	check(_height_at(terrain, -10, 10) < 11.0, "there is a hole")
	check_equal(terrain.get_statistics()["unsaved_blocks"], 0)


func test_a_blocky_scene_keeps_its_scripts_and_its_blocks() -> void:
	var terrain: KarstTerrain = _open("res://blocky_karst.tscn")
	check_equal(terrain.name, &"Grüne Insel [1]")
	check_equal(terrain.get(&"owner_name"), 'A "b" \\')
	await until_idle(terrain)
	check_equal(terrain.find_block("stone"), 1)
	check(terrain.get_statistics()["shown_triangles"] > 0, "the ground shows")
	check_near(_height_at(terrain, 0.5, 0.5), 5.0, 0.01, "the ground")


func test_the_members_on_the_page_exist() -> void:
	var members: Dictionary = JSON.parse_string(FileAccess.get_file_as_string("res://members.json"))
	var examples := {
		"KarstTerrain": add_terrain(), "KarstViewer": add_viewer(), "KarstTool": KarstTool.new(),
		"KarstBuffer": KarstBuffer.new(), "KarstBoxMover": KarstBoxMover.new(),
		"KarstMeshSDF": KarstMeshSDF.new(),
	}
	check_equal(members.size(), examples.size())
	for type: String in members:
		for name: String in members[type]:
			var is_native := ClassDB.class_exists(type)
			var is_constant := is_native and ClassDB.class_has_integer_constant(type, name)
			check(name in examples[type] or is_constant,
					"%s.%s exists" % [type, name])


func _open(path: String) -> Node:
	return add((load(path) as PackedScene).instantiate())


func _height_at(terrain: KarstTerrain, x: float, z: float) -> float:
	return terrain.get_voxel_tool().raycast(Vector3(x, 30, z), Vector3.DOWN, 60).global_point.y
