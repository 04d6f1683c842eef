extends "res://support/case.gd"


class Ramp extends KarstGeneratorScript:
	func _generate_block(buffer: KarstBuffer, origin: Vector3i, lod: int) -> void:
		assert(buffer.get_size() == Vector3i(16, 16, 16) and origin % (16 << lod) == Vector3i.ZERO)
		for y: int in 16:
			for x: int in 16:
				var distance := origin.y + (y << lod) - 0.25 * (origin.x + (x << lod)) - 0.3
				buffer.fill_area_f(distance, Vector3i(x, y, 0), Vector3i(x + 1, y + 1, 16))


class Floor extends KarstGeneratorScript:
	var problem := ""

	func _get_used_channels_mask() -> int:
		return KarstBuffer.CHANNEL_TYPE_BIT

	func _generate_block(buffer: KarstBuffer, origin: Vector3i, lod: int) -> void:
		buffer.fill_area(1, Vector3i.ZERO, Vector3i(16, maxi((4 - origin.y) >> lod, 0), 16))
		if origin != Vector3i.ZERO:
			return
		match problem:
			"raises":
				var nothing: Variant = null
				nothing.explode()
			"fails":
				report_failure("the disk is asleep")
			"resizes":
				buffer.create(3, 3, 3)


func test_a_script_gives_the_same_meshes_as_a_graph() -> void:
	var counts := []
	for properties: Dictionary in [{"generator": Ramp.new()},
			{"world": formula_world("y - 0.25 * x - 0.3")}]:
		properties.merge({"lod_distance": 16, "mesh_block_size": 16, "simplify": 0, "threads": 2})
		var terrain := add_terrain(properties)
		var viewer := add_viewer(Vector3.ZERO, 70)
		viewer.collision_distance = 8
		await until_idle(terrain)
		counts.append(terrain.get_statistics()["shown_triangles"])
		check_near(height_at(terrain, -10.4, 3.3), -2.3, 0.01)
		check_near(terrain.get_voxel_tool().get_voxel_f_interpolated(Vector3(15.5, 0, 1)), -4.175,
				1e-4)
		terrain.free()
		viewer.free()
	check(counts[0] > 1000 and counts[0] == counts[1], counts)


func test_its_heights_spare_it_the_sky() -> void:
	var built := []
	for highest: float in [INF, 4.0]:
		var generator := Floor.new()
		generator.air_above = highest
		var terrain := add_terrain({"generator": generator})
		var viewer := add_viewer(Vector3.ZERO, 100)
		await until_idle(terrain)
		built.append(terrain.get_statistics())
		terrain.free()
		viewer.free()
	check_equal(built[1]["shown_triangles"], built[0]["shown_triangles"])
	check(built[1]["built_chunks"] < 0.8 * built[0]["built_chunks"], built)


func test_a_script_that_raises_an_error_leaves_what_it_wrote() -> void:
	expect_error("explode")
	var generator := Floor.new()
	generator.problem = "raises"
	var terrain := add_terrain({"generator": generator})
	add_viewer(Vector3.ZERO, 40)
	await until_idle(terrain)
	check_equal(height_at(terrain, 1.5, 1.5), 4.0)


func test_a_script_that_fails_is_reported_and_tried_again() -> void:
	for problem: String in ["fails", "resizes"]:
		expect_error("the disk is asleep" if problem == "fails" else "resized its buffer")
		var generator := Floor.new()
		generator.problem = problem
		var terrain := add_terrain({"generator": generator})
		var errors := []
		terrain.error_occurred.connect(errors.append)
		var viewer := add_viewer(Vector3.ZERO, 40)
		var area := AABB(Vector3.ONE, Vector3.ONE)
		await until_idle(terrain)
		check(not errors.is_empty() and errors[0].contains("cannot be built"), errors)
		check(not terrain.has_collision(area))
		check(terrain.get_voxel_tool().do_sphere(Vector3.ZERO, 2) == null)
		generator.problem = ""
		await until(terrain.is_area_ready.bind(area), "is_area_ready()")
		terrain.free()
		viewer.free()


func test_a_script_without_its_method_says_so() -> void:
	expect_error("it has no _generate_block()")
	check(is_nan(height_at(add_terrain({"generator": KarstGeneratorScript.new()}), 0, 0)))
