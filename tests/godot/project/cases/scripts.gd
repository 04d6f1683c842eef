extends "res://support/case.gd"
## The addon's own scripts, and the example that its interface was designed by.


func test_every_script_compiles_with_all_its_types() -> void:
	var folders: Array[String] = ["res://addons/karst"]
	var count := 0
	while not folders.is_empty():
		var folder: String = folders.pop_back()
		for name: String in DirAccess.get_directories_at(folder):
			folders.append(folder.path_join(name))
		for name: String in DirAccess.get_files_at(folder):
			if name.ends_with(".gd"):
				var script: GDScript = load(folder.path_join(name))
				check(script != null and script.can_instantiate(), name)
				count += 1
	check(count > 30, count)


func test_every_public_class_and_member_has_help() -> void:
	var member := RegEx.create_from_string(r"(?m)^(.*)\n(?:@export\S*(?:\(.*\))? |static )?"
			+ r"(?:var|func|signal|const) ([a-zA-Z]\w*).*")
	for entry: Dictionary in ProjectSettings.get_global_class_list():
		var source := FileAccess.get_file_as_string(entry["path"])
		check(source.contains("extends %s\n## " % entry["base"]), entry["class"])
		# Each match starts with the line before the member.
		for found: RegExMatch in member.search_all(source):
			check(found.get_string().contains("## "), [entry["class"], found.get_string(2)])


func test_the_first_example_runs_as_it_stands() -> void:
	var terrain := KarstTerrain.new()
	terrain.world = KarstWorld.from_file("res://hills.json")
	terrain.lod_count = 6
	terrain.lod_distance = 256
	terrain.generate_collisions = true
	terrain.save_path = "user://saves/one"
	scene.add_child(terrain)

	var viewer := KarstViewer.new()
	viewer.view_distance = 4096
	scene.add_child(viewer)
	while not terrain.is_idle():
		await process_frame
	check(terrain.get_statistics()["shown_triangles"] > 300_000, terrain.get_statistics())

	var tool := terrain.get_voxel_tool()
	var hit := tool.raycast(Vector3(0, 500, 0), Vector3.DOWN, 1000)
	tool.mode = KarstTool.MODE_REMOVE
	tool.do_sphere(hit.point, 4)
	check_equal(terrain.save_modified_blocks(), 1)
	check_equal(await terrain.committed, 1)
	check_near(height_at(terrain, 0, 0), hit.point.y - 4, 0.1)
	check(tool.get_voxel_f(hit.position) > 0)
