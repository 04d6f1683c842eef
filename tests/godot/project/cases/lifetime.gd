extends "res://support/case.gd"

const Walker := preload("res://support/walker.gd")
const SlowGround := preload("res://support/slow_ground.gd")


## Of the whole process, so with Karst's own.
func resident_megabytes() -> float:
	var status := FileAccess.open("/proc/self/statm", FileAccess.READ).get_line()
	return status.split(" ")[1].to_int() * 4096 / 1e6


func test_a_terrain_is_freed_at_any_moment_of_streaming() -> void:
	var walker: Walker = add(Walker.new())
	walker.viewer.view_distance = 2000
	for round: int in 24:
		var terrain := add_terrain({"threads": 1 + round % 3})
		if round % 4 == 3:
			terrain.generator = SlowGround.new()
		elif round % 4 == 2:
			terrain.world = KarstWorld.from_file("res://examples/valley.json")
		add(KarstModifierSphere.new(), terrain)
		var tool := terrain.get_voxel_tool()
		for frame: int in round:
			tool.do_sphere(Vector3(frame, 0, 30), 3)
			OS.delay_msec(2)
			await process_frame
		check(not terrain.is_idle())
		if round % 2 == 0:
			terrain.free()
		else:
			terrain.queue_free()
			await ticks(2)
		check(not walker.viewer.is_holding_body() and not walker.axis_lock_linear_y, round)
		expect_error("its terrain is gone")
		check(tool.do_sphere(Vector3.ZERO, 1) == null)


func test_a_signal_may_free_the_terrain_or_edit_it() -> void:
	var terrain := add_terrain({"generator": flat(), "save_path": "user://signals"})
	var tool := terrain.get_voxel_tool()
	terrain.edited.connect(func(_result: KarstEditResult) -> void: tool.undo())
	terrain.committed.connect(func(_number: int) -> void: terrain.queue_free())
	tool.do_sphere(Vector3.ZERO, 3)
	check_near(height_at(terrain, 0, 0), 0.5, 0.01)
	terrain.save_modified_blocks()
	await terrain.tree_exited


func test_changing_scenes_a_hundred_times_takes_no_more_memory() -> void:
	var level := Node3D.new()
	var terrain: KarstTerrain = add(KarstTerrain.new(), level)
	terrain.name = "Terrain"
	terrain.world = KarstWorld.from_file("res://examples/valley.json")
	terrain.save_path = "user://scenes"
	terrain.owner = level
	add_viewer(Vector3.ZERO, 100, level).owner = level
	var packed := PackedScene.new()
	packed.pack(level)
	level.free()

	var marks := []
	for round: int in 100:
		change_scene_to_packed(packed)
		await ticks(2)
		terrain = current_scene.get_node("Terrain")
		check_equal(terrain.get_save_data(), round if round > 0 else null)
		terrain.set_save_data(round + 1)
		terrain.get_voxel_tool().do_sphere(Vector3(0, 20, 0), 2 + round % 2)
		await until_idle(terrain)
		if round in [19, 99]:
			marks.append([Performance.get_monitor(Performance.OBJECT_COUNT),
					OS.get_static_memory_usage() / 1e6, resident_megabytes()])
	unload_current_scene()
	note("objects, Godot's MB and the process's MB after 20 and 100 scenes: %s" % [marks])
	check_equal(marks[1][0], marks[0][0], "the count of objects")
	check(marks[1][1] < marks[0][1] + 0.2 and marks[1][2] < marks[0][2] + 8, marks)


## The engine ends while the workers are busy, one of them in a script.
func test_the_game_quits_while_terrains_stream() -> void:
	for generator: KarstGenerator in [null, SlowGround.new()]:
		var terrain := KarstTerrain.new()
		terrain.generator = generator
		root.add_child(terrain)
		add_viewer(Vector3.ZERO, 8000, terrain)
		await ticks(3)
		check(not terrain.is_idle())
