extends "res://support/case.gd"
## Worlds, generators and modifiers.


func test_a_new_terrain_has_ground_round_the_camera_that_never_changes() -> void:
	var terrain := add_terrain({"view_distance": 200})
	add(Camera3D.new())
	await until_idle(terrain)
	check(terrain.get_statistics()["shown_triangles"] > 1000)
	check_equal(terrain.get_palette()[1]["name"], "rock")
	# Saves hold only edits, so these are pinned.
	var buffer := KarstBuffer.new()
	buffer.create(16, 256, 16)
	var digest := HashingContext.new()
	digest.start(HashingContext.HASH_MD5)
	for corner: Vector3i in [Vector3i(-8, -30, 20), Vector3i(700, 0, -400), Vector3i(-3000, 0, 90)]:
		terrain.get_voxel_tool().copy(corner, buffer)
		digest.update(buffer.get_channel_as_byte_array(KarstBuffer.CHANNEL_SDF))
		digest.update(buffer.get_channel_as_byte_array(KarstBuffer.CHANNEL_MATERIAL))
	check_equal(digest.finish().hex_encode(), "321a4b15bc8100433ea28271d7e2df89")


func test_a_parameter_changes_the_ground_and_only_a_changed_one_is_stored() -> void:
	var world := formula_world("y - level - tilt * x", {
		"level": {"value": 3.5, "min": 0, "max": 10}, "tilt": 0})
	var terrain := add_terrain({"world": world})
	var restarts := []
	terrain.restarted.connect(restarts.append.bind(1))
	add_viewer()
	await until_idle(terrain)
	check_near(height_at(terrain, 0, 0), 3.5, 0.01)
	world.set("parameters/level", 7.5)
	check(not terrain.is_idle())
	await until_idle(terrain)
	check_near(physics_ray(Vector3(1, 50, 1), Vector3(1, -50, 1))["position"].y, 7.5, 0.01)
	check_equal(restarts, [])

	ResourceSaver.save(world, "user://world.tres")
	var text := FileAccess.get_file_as_string("user://world.tres")
	check(text.contains("parameters/level = 7.5") and not text.contains("tilt"), text)
	var loaded: KarstWorld = load("user://world.tres")
	check_equal(loaded.get_parameter("level"), 7.5)
	check_equal(loaded.property_get_revert("parameters/level"), 3.5)
	expect_error("there is no parameter \"levle\"; use level, tilt")
	world.set_parameter("levle", 1)


func test_a_changed_file_is_reloaded_and_a_broken_one_leaves_the_ground() -> void:
	var terrain := add_terrain({"world": formula_world("y - 3.5")})
	terrain.get_voxel_tool().do_sphere(Vector3(20, 30, 0), 3)
	write_formula("y - 8.5")
	await until(func() -> bool: return height_at(terrain, 0, 0) > 8)
	expect_error("user://formula.json")
	write_formula("y - ")
	await until(func() -> bool: return terrain.get_error() != "")
	check_near(height_at(terrain, 0, 0), 8.5, 0.01)
	write_formula("y - 1.5")
	await until(func() -> bool: return height_at(terrain, 0, 0) < 2)
	check_equal(terrain.get_error(), "")
	check_near(height_at(terrain, 20, 0), 33, 0.1, "the edit")


func test_a_missing_file_is_named_once_and_gives_no_ground() -> void:
	expect_error("res://nowhere.json: cannot read it")
	var terrain := add_terrain({"world": KarstWorld.from_file("res://nowhere.json")})
	var errors := []
	terrain.error_occurred.connect(errors.append)
	add_viewer()
	await ticks(5)
	check(terrain.is_idle())
	check_equal(errors, [terrain.world.get_error()])
	check_equal(terrain.get_statistics()["shown_triangles"], 0)


func test_every_example_world_streams() -> void:
	for name: String in ["biomes", "blocky", "caves", "island", "planet", "valley"]:
		var path := "res://examples/%s.json" % name
		var terrain := add_terrain({"world": KarstWorld.from_file(path), "lod_distance": 32})
		var viewer := add_viewer(Vector3.ZERO, 2000 if name == "planet" else 300)
		await until_idle(terrain)
		check(terrain.get_statistics()["shown_triangles"] > 1000, name)
		check_equal(terrain.is_blocky(), name == "blocky", name)
		terrain.free()
		viewer.free()
	var files := KarstWorld.from_file("res://examples/valley.json").get_source_files()
	check("res://examples/models/pine.obj" in files, files)


func test_noise_is_the_same_as_godots_own() -> void:
	var generator := KarstGeneratorNoise2D.new()
	generator.height_start = -20
	generator.height_range = 60
	var terrain := add_terrain({"generator": generator})
	var noise := generator.noise
	noise.frequency = 0.01
	for type: int in 6:
		noise.noise_type = type as FastNoiseLite.NoiseType
		noise.fractal_type = (type % 4) as FastNoiseLite.FractalType
		noise.seed = 5 - type
		noise.offset = Vector3(type, 3, 0)
		noise.domain_warp_enabled = type % 2 == 1
		for place: Vector2i in [Vector2i(3, 4), Vector2i(-120, 77), Vector2i(900, -310)]:
			var height := -20 + 60 * (0.5 + 0.5 * noise.get_noise_2d(place.x, place.y))
			var distance := terrain.get_voxel_tool().get_voxel_f(Vector3i(place.x, 0, place.y))
			check_near(-distance, height, 0.02, "type %d at %s" % [type, place])


func test_the_other_built_in_generators() -> void:
	var waves := KarstGeneratorWaves.new()
	var terrain := add_terrain({"generator": waves})
	check_near(height_at(terrain, 0, 15), -20, 0.1, "a crest")
	check_near(height_at(terrain, 30, -15), -50, 0.1, "a trough")

	var picture := KarstGeneratorImage.new()
	var image := Image.create_empty(4, 4, true, Image.FORMAT_RGBAF)
	image.fill(Color(0.2525, 0, 0))
	picture.image = ImageTexture.create_from_image(image)
	terrain.generator = picture
	check_near(height_at(terrain, 1, 1), 0.5, 0.01)

	terrain.generator = KarstGeneratorNoise.new()
	check(absf(height_at(terrain, 1, 1)) < 100)

	var blocks := flat(3)
	blocks.channel = KarstBuffer.CHANNEL_TYPE
	blocks.voxel_type = 9
	terrain.generator = blocks
	check(terrain.is_blocky())
	check_equal(terrain.get_voxel_tool().raycast(Vector3(1.5, 9, 1.5), Vector3.DOWN).value, 9)

	expect_error("the generator has no image")
	terrain.generator = KarstGeneratorImage.new()
	check(terrain.is_blocky(), "the old ground stays")


func test_modifiers_apply_in_the_order_of_the_tree_and_follow_their_nodes() -> void:
	var terrain := add_terrain({"generator": flat()})
	var ball: KarstModifierSphere = add(KarstModifierSphere.new(), terrain)
	ball.value = 3
	check_near(height_at(terrain, 0, 0), 10, 0.1)
	check_equal(terrain.get_voxel_tool().raycast(Vector3(0, 15, 0), Vector3.DOWN).value, 3)

	var holder: Node3D = add(Node3D.new(), terrain)
	var pit: KarstModifierBox = add(KarstModifierBox.new(), holder)
	pit.operation = KarstModifier.OPERATION_REMOVE
	pit.size = Vector3(6, 41, 6)
	check_near(height_at(terrain, 0, 0), -20.5, 0.1)
	terrain.move_child(holder, 0)
	await process_frame
	check_near(height_at(terrain, 0, 0), 10, 0.1, "with the ball last")

	holder.position.x = 40
	ball.enabled = false
	await ticks(2)
	check_near(height_at(terrain, 0, 0), 0.5, 0.01)
	check_near(height_at(terrain, 40, 0), -20.5, 0.1)
	terrain.simplify = 0
	check_near(height_at(terrain, 40, 0), -20.5, 0.1, "after a restart")
	pit.free()
	check_near(height_at(terrain, 40, 0), 0.5, 0.01)

	var rock: KarstModifierMesh = add(KarstModifierMesh.new(), terrain)
	rock.scale *= 13
	rock.mesh_sdf = KarstMeshSDF.new()
	rock.mesh_sdf.resolution = 16
	rock.mesh_sdf.mesh = BoxMesh.new()
	check_near(height_at(terrain, 0, 0), 6.5, 0.2)


func test_moving_the_terrain_rebuilds_nothing() -> void:
	var terrain := add_terrain({"generator": flat()})
	add(KarstModifierSphere.new(), terrain)
	add_viewer(Vector3.ZERO, 64, terrain)
	await until_idle(terrain)
	var built: int = terrain.get_statistics()["built_chunks"]
	terrain.transform = Transform3D(Basis(Vector3(1, 2, 3).normalized(), 1), Vector3(7, 8, 9))
	await ticks(3)
	await until_idle(terrain)
	check_equal(terrain.get_statistics()["built_chunks"], built)


func test_appending_to_a_list_is_noticed() -> void:
	var terrain := add_terrain({"generator": flat()})
	var tool := terrain.get_voxel_tool()
	var area := AABB(Vector3.ONE * -32, Vector3.ONE * 64)
	var rocks := KarstFoliage.new()
	rocks.layer = "rocks"
	terrain.foliage.append(rocks)
	await ticks(2)
	check(tool.get_instances(area).size() > 10)
	rocks.density = 0
	check_equal(tool.get_instances(area).size(), 0)

	terrain.foliage = []
	terrain.library = four_blocks()
	check_equal(terrain.find_block("gold"), -1)
	terrain.library.blocks.append(KarstBlock.new())
	terrain.library.blocks[4].name = "gold"
	await ticks(2)
	check_equal(terrain.find_block("gold"), 5)


func test_bounds_end_the_ground() -> void:
	var terrain := add_terrain(
			{"generator": flat(), "bounds": AABB(-Vector3.ONE * 8, Vector3.ONE * 16)})
	var tool := terrain.get_voxel_tool()
	check(is_nan(height_at(terrain, 12, 0)))
	check(tool.is_area_editable(AABB(Vector3.ZERO, Vector3.ONE * 8)))
	check(not tool.is_area_editable(AABB(Vector3.ZERO, Vector3.ONE * 9)))


func test_foliage_is_scattered_by_its_settings_and_goes_with_its_ground() -> void:
	var trees := KarstFoliage.new()
	trees.layer = "oak trees"
	trees.mesh = CylinderMesh.new()
	trees.spacing = 4
	trees.density = 0.5
	trees.min_height = 2
	trees.max_slope = 30
	var foliage: Array[KarstFoliage] = [trees]
	# Level at a height of 5.5, with a steep wall down to another level beyond x = 64.
	var world := formula_world("y - clamp(5.5 - 2 * (x - 64), -40.5, 5.5)")
	var terrain := add_terrain({"world": world, "foliage": foliage})
	var tool := terrain.get_voxel_tool()
	var area := AABB(Vector3(0, -64, 0), Vector3(128, 128, 128))
	var found := tool.get_instances(area)
	check_near(found.size(), 0.5 * 16 * 32, 40)
	for tree: KarstInstance in found:
		check(tree.layer == "oak trees" and tree.transform.origin.x < 64.5, tree.transform)
		check_near(tree.transform.origin.y, 5.5, 0.3)
		check_near(tree.transform.basis.y.y, 1.0, 0.2001)
	var pinned := Vector3i(found[0].transform.origin * 100)
	check_equal([found.size(), found[0].id, pinned],
			[255, 43237200253953867, Vector3i(3858, 550, 7677)], "saves know them by these")

	add_viewer(Vector3(32, 0, 32), 100)
	await until_idle(terrain)
	var shown: int = terrain.get_statistics()["shown_instances"]
	tool.remove_instance(found.filter(func(tree: KarstInstance) -> bool:
		return tree.transform.origin.z < 64)[0])
	await until_idle(terrain)
	check_equal(terrain.get_statistics()["shown_instances"], shown - 1)
	tool.mode = KarstTool.MODE_REMOVE
	tool.do_box(Vector3i(-9, -9, -9), Vector3i(99, 20, 140))
	check_equal(tool.get_instances(area).size(), 0)

	expect_error("the foliage \"ground\" is not shown")
	trees.layer = "ground"
	check_equal(tool.get_instances(area).size(), 0)
