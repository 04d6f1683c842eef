extends "res://support/case.gd"
## KarstTool, KarstBuffer and KarstBoxMover.


func test_digging_yields_the_volume_of_the_hole_and_undo_gives_it_back() -> void:
	var terrain := add_terrain({"generator": flat()})
	var heard := []
	terrain.edited.connect(heard.append)
	var tool := terrain.get_voxel_tool()
	tool.texture_index = 7
	var built := tool.do_sphere(Vector3(0.3, 30.2, 0.1), 6)
	check_near(built.added[7], 4.0 / 3 * PI * 216, 15)
	tool.mode = KarstTool.MODE_REMOVE
	tool.begin_undo_group()
	var dug := tool.do_sphere(Vector3(0.3, 30.2, 0.1), 8)
	tool.do_box(Vector3i(-4, -6, -4), Vector3i(4, 4, 4))
	tool.end_undo_group()
	check_equal(dug.removed, built.added)
	check(dug.bounds.has_point(Vector3(0, 35, 0)))
	check_equal(heard.size(), 3)
	check_near(height_at(terrain, 0, 0), -6, 0.1)
	check(tool.undo())
	check_near(height_at(terrain, 0.3, 0.1), 36.2, 0.1)
	check(tool.undo() and not tool.undo())
	check_near(height_at(terrain, 0, 0), 0.5, 0.01)
	check(tool.redo())
	check_near(height_at(terrain, 0.3, 0.1), 36.2, 0.1)


func test_queued_edits_arrive_in_order() -> void:
	var terrain := add_terrain({"generator": flat()})
	var heard := []
	terrain.edited.connect(func(result: KarstEditResult) -> void:
		heard.append(roundi(result.bounds.get_center().x / 100)))
	var tool := terrain.get_voxel_tool()
	expect_error("radius")
	for index: int in 4:
		tool.do_sphere_async(Vector3(100 * index, 0, 0), -1 if index == 2 else 3)
	check_equal(heard, [])
	await until_idle(terrain)
	check_equal(heard, [0, 1, 3])
	check_near(height_at(terrain, 300, 0), 3, 0.05)


func test_each_mode_does_what_it_says() -> void:
	var terrain := add_terrain({"generator": flat()})
	var tool := terrain.get_voxel_tool()
	tool.grow_sphere(Vector3.ZERO, 8, 2)
	check_near(height_at(terrain, 0, 0), 2.5, 0.1, "grown")
	tool.mode = KarstTool.MODE_FLATTEN
	tool.do_sphere(Vector3(0, -1.5, 0), 12)
	check_near(height_at(terrain, 0, 0), -1.5, 0.1, "flattened")
	tool.mode = KarstTool.MODE_ADD
	tool.do_path([Vector3(40, 0, 0), Vector3(60, 0, 0)], [2, 6])
	check_near(height_at(terrain, 50, 0), 4, 0.15, "a path")
	tool.smooth_sphere(Vector3(40, 0, 0), 8)
	check(height_at(terrain, 40, 0) < 1.95, "smoothed")

	tool.mode = KarstTool.MODE_TEXTURE_PAINT
	tool.texture_index = 5
	tool.do_sphere(Vector3(0, 0, 40), 4)
	tool.mode = KarstTool.MODE_COLOR_PAINT
	tool.color = Color.ORANGE
	tool.do_sphere(Vector3(0, 0, 40), 4)
	check_near(height_at(terrain, 0, 40), 0.5, 0.01, "painted")
	tool.channel = KarstBuffer.CHANNEL_MATERIAL
	check_equal(tool.get_voxel(Vector3i(0, 0, 40)), 5)
	tool.channel = KarstBuffer.CHANNEL_COLOR
	check_equal(tool.get_voxel(Vector3i(0, 0, 40)), Color.ORANGE.to_rgba32())

	var shape := KarstMeshSDF.new()
	shape.mesh = BoxMesh.new()
	shape.resolution = 16
	tool.mode = KarstTool.MODE_ADD
	tool.do_mesh(shape, Transform3D(Basis.from_scale(Vector3(8, 21, 8)), Vector3(0, 0, -40)))
	check_near(height_at(terrain, 0, -40), 10.5, 0.3, "a mesh")


func test_a_ray_is_in_the_scene_and_its_point_suits_the_brushes() -> void:
	var placed := Transform3D(Basis(Vector3(1, 1, 0).normalized(), 2).scaled(Vector3.ONE * 0.25),
			Vector3(100, -30, 7))
	var terrain := add_terrain({"generator": flat(), "transform": placed})
	var tool := terrain.get_voxel_tool()
	var up := placed.basis.y.normalized()
	var ground := placed * Vector3(10.2, 0.5, -3.3)
	check(tool.raycast(ground + 5 * up, -up, 4.9) == null)
	var hit := tool.raycast(ground + 5 * up, -up, 5.1)
	check_near(hit.distance, 5, 1e-3)
	check(hit.global_point.distance_to(ground) < 1e-3 and hit.global_normal.dot(up) > 0.999)
	check(tool.get_voxel_f(hit.position) < 0 and tool.get_voxel_f(hit.previous_position) > 0)
	tool.mode = KarstTool.MODE_REMOVE
	tool.do_sphere(hit.point, 4)
	check_near(tool.raycast(ground + 5 * up, -up).distance, 6, 0.03)


func test_blocks_are_mined_placed_and_spared() -> void:
	var terrain := add_terrain({"library": four_blocks(), "generator": flat(0)})
	var tool := terrain.get_voxel_tool()
	var hit := tool.raycast(Vector3(-2.5, 5, 3.5), Vector3(0, -2, 0))
	check_equal([hit.position, hit.previous_position], [Vector3i(-3, -1, 3), Vector3i(-3, 0, 3)])
	check_equal([hit.point, hit.normal, hit.value], [Vector3(-2.5, 0, 3.5), Vector3.UP, 1])
	check_equal(tool.set_voxel(hit.previous_position, terrain.find_block("Dirt")).added[2], 1)
	tool.value = terrain.find_block("water")
	tool.do_point(Vector3i(-3, 1, 3))
	check_equal(tool.raycast(Vector3(-2.5, 5, 3.5), Vector3.DOWN).value, 2)
	tool.hit_any_block = true
	check_equal(tool.raycast(Vector3(-2.5, 5, 3.5), Vector3.DOWN).value, 3)

	tool.mode = KarstTool.MODE_REMOVE
	var mined := tool.do_box(Vector3i(-2, 1, 4), Vector3i(-4, -2, 2)).removed
	check_equal([mined.size(), mined[1], mined[3]], [2, 18, 1])
	check_equal(tool.get_voxel(Vector3i(-3, 0, 3)), 2, "what cannot be dug")
	check_equal(terrain.find_block("gold"), -1)


func test_a_structure_is_copied_and_pasted_round_what_is_there() -> void:
	var terrain := add_terrain({"library": four_blocks(), "generator": flat(0)})
	var tool := terrain.get_voxel_tool()
	var tree := KarstBuffer.new()
	tree.create(3, 4, 3)
	tree.fill_area(4, Vector3i(1, -5, 1), Vector3i(2, 99, 2))
	tool.paste_masked(Vector3i(0, -1, 0), tree, KarstBuffer.CHANNEL_TYPE_BIT, 0, 0)
	tool.paste(Vector3i(10, -1, 0), tree, KarstBuffer.CHANNEL_TYPE_BIT)
	var types := [Vector3i(1, 2, 1), Vector3i(0, -1, 0), Vector3i(10, -1, 0)].map(tool.get_voxel)
	check_equal(types, [4, 1, 0])

	var copy := KarstBuffer.new()
	copy.create(3, 4, 3)
	copy.fill(77, KarstBuffer.CHANNEL_DATA)
	check(tool.copy(Vector3i(10, -1, 0), copy, KarstBuffer.CHANNEL_TYPE_BIT))
	check_equal(copy.get_channel_as_byte_array(0), tree.get_channel_as_byte_array(0))
	check_equal(copy.get_voxel(0, 0, 0, KarstBuffer.CHANNEL_DATA), 77)


func test_metadata_keeps_any_value_and_is_undone() -> void:
	var tool := add_terrain({"generator": flat()}).get_voxel_tool()
	var place := Vector3i(-5000, 3, 7)
	for value: Variant in [0, "é\n", {"gold": [1, 2.5], Vector3i.UP: Color.RED}, null]:
		tool.set_voxel_metadata(place, value)
		check_equal(tool.get_voxel_metadata(place), value)
	tool.undo()
	check_equal(tool.get_voxel_metadata(place)["gold"], [1, 2.5])
	expect_error("an object cannot be saved")
	tool.set_voxel_metadata(place, scene)


func test_a_buffer_agrees_with_a_plain_dictionary() -> void:
	var dice := RandomNumberGenerator.new()
	dice.seed = 1
	var corner := func() -> Vector3i:
		return Vector3i(dice.randi_range(-2, 7), dice.randi_range(-2, 7), dice.randi_range(-2, 7))
	var size := Vector3i(5, 3, 4)
	var places: Array[Vector3i] = []
	for index: int in 60:
		@warning_ignore("integer_division")
		places.append(Vector3i(index % 5, index / 20, index / 5 % 4))
	for channel: int in [0, 2, 3, 5]:
		var buffer := KarstBuffer.new()
		buffer.create(size.x, size.y, size.z)
		buffer.fill(9, channel)
		check(buffer.is_uniform(channel))
		var model := {}
		for round: int in 60:
			var a: Vector3i = corner.call()
			var b: Vector3i = corner.call()
			var to: Vector3i = corner.call()
			var box := AABB(a.min(b), a.max(b) - a.min(b))
			var inside := places.filter(func(place: Vector3i) -> bool:
				return box.has_point(Vector3(place) + Vector3.ONE * 0.5))
			var before := model.duplicate()
			if round % 3 == 0:
				buffer.copy_channel_from_area(buffer, a, b, to, channel)
				for place: Vector3i in inside:
					if place - a.min(b) + to in places:
						model[place - a.min(b) + to] = before.get(place, 9)
			else:
				buffer.fill_area(round, a, b, channel)
				for place: Vector3i in inside:
					model[place] = round
				buffer.set_voxel_v(200, places[round], channel)
				model[places[round]] = 200
			for place: Vector3i in places:
				check_equal(buffer.get_voxel(place.x, place.y, place.z, channel),
						model.get(place, 9))
		check(not buffer.is_uniform(channel))


func test_a_buffer_holds_distances_and_blends() -> void:
	var buffer := KarstBuffer.new()
	var nothing := buffer.get_channel_as_byte_array(KarstBuffer.CHANNEL_SDF)
	check(nothing.is_empty())
	buffer.set_channel_from_byte_array(KarstBuffer.CHANNEL_SDF, nothing)
	buffer.create(2, 2, 2)
	buffer.set_channel_from_byte_array(
			KarstBuffer.CHANNEL_SDF, PackedFloat32Array([0, 1, 2, 3, 4, 5, 6, 7]).to_byte_array())
	check_equal([buffer.get_voxel_f(1, 0, 0), buffer.get_voxel_f(0, 0, 1)], [1.0, 2.0])
	buffer.set_materials(Vector4i(4, 9, 2, 200), Vector4(1, 3, 0, 1), Vector3i.ONE)
	check_equal(buffer.get_voxel(1, 1, 1, KarstBuffer.CHANNEL_MATERIAL), 9)
	check(buffer.get_material_weights(Vector3i.ONE).is_equal_approx(Vector4(0.2, 0.6, 0, 0.2)))
	check_equal(buffer.get_material_indices(Vector3i.ONE), Vector4i(4, 9, 9, 200))
	expect_error("KarstBuffer.set_voxel(): the voxel 2,0,0 is outside the buffer of 2 x 2 x 2")
	buffer.set_voxel(1, 2, 0, 0)
	expect_error("the type is 65536; use 0 to 65535")
	buffer.fill(65536)
	check(buffer.is_uniform(KarstBuffer.CHANNEL_TYPE))


func test_the_box_mover_walks_climbs_a_slab_and_stops_at_a_wall() -> void:
	var terrain := add_terrain({
		"library": four_blocks(), "generator": flat(0), "scale": Vector3.ONE * 0.5,
		"position": Vector3(0, 10, 0)})
	var tool := terrain.get_voxel_tool()
	tool.value = 4
	tool.do_box(Vector3i(4, 0, -2), Vector3i(9, 0, 2))
	tool.value = 1
	tool.do_box(Vector3i(10, 0, -2), Vector3i(10, 3, 2))
	var mover := KarstBoxMover.new()
	mover.set_step_climbing_enabled(true)
	mover.max_step_height = 0.3
	var box := AABB(Vector3(-0.2, 0, -0.2), Vector3(0.4, 0.9, 0.4))
	var position := Vector3(0, 11, 0)
	var steps := 0
	for tick: int in 120:
		position += mover.get_motion(position, Vector3(0.06, -0.1, 0), box, terrain)
		steps += 1 if mover.has_stepped_up() else 0
	check(position.distance_to(Vector3(4.8, 10.25, 0)) < 0.01, position)
	check(mover.is_on_floor())
	check_equal(steps, 1)
