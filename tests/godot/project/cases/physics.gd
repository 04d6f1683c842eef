extends "res://support/case.gd"
# runs: godot_physics jolt

const Walker := preload("res://support/walker.gd")
const SlowGround := preload("res://support/slow_ground.gd")


func add_walker(position: Vector3) -> Walker:
	var walker := Walker.new()
	walker.position = position
	return add(walker)


func is_buried(terrain: KarstTerrain, walker: Walker) -> bool:
	var chest := terrain.to_local(walker.global_position + Vector3.UP)
	if terrain.is_blocky():
		return terrain.get_voxel_tool().get_voxel(Vector3i(chest.floor())) != 0
	return terrain.get_voxel_tool().get_voxel_f_interpolated(chest) < 0


## Frames do not wait for the clock, so the body outruns the workers all the time.
func test_a_body_walks_and_digs_for_a_minute_and_never_falls_through() -> void:
	var terrain := add_terrain({"world": KarstWorld.from_file("res://hills.json")})
	var walker := add_walker(Vector3(0, height_at(terrain, 0, 0) + 2, 0))
	var tool := terrain.get_voxel_tool()
	tool.mode = KarstTool.MODE_REMOVE
	var dice := RandomNumberGenerator.new()
	dice.seed = 7
	var walked := 0.0
	var dug := 0
	var moving_ticks := 0
	while moving_ticks < 3600:
		var before := walker.position
		await physics_frame
		if walker.viewer.is_holding_body():
			OS.delay_msec(1)
			continue
		moving_ticks += 1
		walked += before.distance_to(walker.position)
		if moving_ticks % 120 == 1:
			walker.heading = Vector3.RIGHT.rotated(Vector3.UP, dice.randf_range(-1.5, 1.5)) * 12
		# In turns it runs, tunnels ahead, and digs the ground away under its feet.
		var phase := moving_ticks % 600
		if phase > 200 and moving_ticks % 4 == 0:
			var ahead := Vector3.ZERO
			if phase < 500:
				ahead = walker.heading.normalized() * 1.5 + Vector3.UP
			dug += tool.do_sphere(walker.position + ahead, 2.5).removed.get(0, 0)
		if not check(not is_buried(terrain, walker), walker.position):
			return
	note("it went %d voxels, and dug %d" % [walked, dug])
	check(walked > 400 and dug > 3000)
	walker.heading = Vector3.ZERO
	await until(walker.is_on_floor, "is_on_floor()")


func test_a_body_waits_for_slow_ground_after_a_start_a_jump_and_a_restart() -> void:
	var terrain := add_terrain({"generator": SlowGround.new(), "generate_meshes": false})
	var walker := add_walker(Vector3(0, 1, 0))
	walker.viewer.collision_distance = 12
	walker.axis_lock_linear_z = true
	for step: int in 3:
		if step == 1:
			walker.position = Vector3(5000, 1, -3000)
		elif step == 2:
			terrain.collision_simplify = 0
		await ticks(2)
		check(walker.viewer.is_holding_body(), step)
		await until(func() -> bool: return not walker.viewer.is_holding_body())
		await ticks(30)
		check_near(walker.position.y, 0.5, 0.1, str(step))
		check(walker.is_on_floor())
	check(walker.axis_lock_linear_z and not walker.axis_lock_linear_y, "its own locks are back")


func test_bodies_near_a_viewer_wait_for_the_ground_too_and_keep_their_speed() -> void:
	var stranger := add_walker(Vector3(9, 0.6, 0))
	stranger.viewer.free()
	var crate: RigidBody3D = add(RigidBody3D.new())
	(add(CollisionShape3D.new(), crate) as CollisionShape3D).shape = BoxShape3D.new()
	crate.position = Vector3(-9, 1.1, 0)
	crate.linear_velocity = Vector3(0, 0, 6)
	var ghost: RigidBody3D = add(crate.duplicate())
	ghost.collision_mask = 0
	ghost.collision_layer = 0
	var terrain := add_terrain({"generator": SlowGround.new(), "generate_meshes": false})
	add_viewer().collision_distance = 24
	await until_idle(terrain)
	await ticks(120)
	check_near(stranger.position.y, 0.5, 0.1)
	check_near(crate.position.y, 1, 0.25)
	check(crate.position.z > 1 and not crate.axis_lock_linear_y, crate.position)
	check(ghost.position.y < -5, "what ignores the ground is left alone")


func test_a_body_is_lifted_out_of_ground_that_it_starts_in_or_builds_round_itself() -> void:
	for library: KarstBlockLibrary in [null, four_blocks()]:
		var terrain := add_terrain({"generator": flat(40), "library": library})
		var walker := add_walker(Vector3(0.5, 0, 0.5))
		await until(walker.is_on_floor)
		check_near(walker.position.y, 40, 0.1)
		terrain.get_voxel_tool().do_box(Vector3i(-6, 38, -6), Vector3i(6, 47, 6))
		await until_idle(terrain)
		await ticks(60)
		check_near(walker.position.y, 47 if library == null else 48, 0.2)
		terrain.free()
		walker.free()


func test_a_sleeping_body_falls_when_its_ground_is_dug() -> void:
	var terrain := add_terrain({"generator": flat()})
	add_viewer()
	await until_idle(terrain)
	var crate: RigidBody3D = add(RigidBody3D.new())
	(add(CollisionShape3D.new(), crate) as CollisionShape3D).shape = BoxShape3D.new()
	crate.position = Vector3(8, 1.1, 8)
	await until(func() -> bool: return crate.sleeping, "sleeping")
	var tool := terrain.get_voxel_tool()
	tool.mode = KarstTool.MODE_REMOVE
	tool.do_box(Vector3i(2, -3, 2), Vector3i(14, 3, 14))
	await until_idle(terrain)
	await ticks(120)
	check_near(crate.position.y, -2.5, 0.15)


func test_a_piece_that_is_cut_loose_falls_and_comes_to_rest() -> void:
	for library: KarstBlockLibrary in [null, four_blocks()]:
		var terrain := add_terrain(
				{"generator": flat(0), "library": library, "scale": Vector3.ONE * 0.5})
		var viewer := add_viewer()
		var tool := terrain.get_voxel_tool()
		tool.do_box(Vector3i(7, -2, 7), Vector3i(9, 14, 9))
		tool.do_box(Vector3i(4, 12, 4), Vector3i(12, 16, 12))
		var area := AABB(Vector3(-4, -4, -4), Vector3(24, 28, 24))
		check(tool.separate_floating_chunks(area, scene).is_empty())
		await until_idle(terrain)
		tool.mode = KarstTool.MODE_REMOVE
		tool.do_box(Vector3i(5, 0, 5), Vector3i(11, 11 if library != null else 12, 11))
		var pieces := tool.separate_floating_chunks(area, scene)
		check_equal(pieces.size(), 1)
		var slab := pieces[0]
		var start := slab.position
		check_equal(slab.voxel_count, 9 * 5 * 9 if library != null else 7 * 3 * 7)
		check_near(height_at(terrain, 4, 4), 0, 0.05)
		await until(func() -> bool: return slab.position.y < 3 and slab.sleeping, "at rest")
		check_near(slab.position.y, 1.25 if library != null else 1.0, 0.1)
		check(Vector2(slab.position.x - start.x, slab.position.z - start.z).length() < 0.5)
		for node: Node in [slab, terrain, viewer]:
			node.free()


func test_collision_is_where_the_ground_is_under_any_transform() -> void:
	var terrain := add_terrain({"world": KarstWorld.from_file("res://hills.json")})
	var center := Vector3(0, height_at(terrain, 0, 0), 0)
	add_viewer(center, 1, terrain).requires_visuals = false
	var dice := RandomNumberGenerator.new()
	dice.seed = 3
	for scale: float in [1.0, 0.25, 2.0]:
		var turn := Basis(Vector3(1, 2, -1).normalized(), dice.randf_range(0, 3))
		terrain.transform = Transform3D(turn.scaled(Vector3.ONE * scale), Vector3(-70, 20, 300))
		await ticks(2)
		await until_idle(terrain)
		await ticks(2)
		for ray: int in 30:
			var place := center + Vector3(dice.randf_range(-8, 8), 16, dice.randf_range(-8, 8))
			var from := terrain.to_global(place)
			var own := terrain.get_voxel_tool().raycast(from, -turn.y, 32 * scale)
			var hit := physics_ray(from, from - turn.y * 32 * scale)
			if check(own != null and not hit.is_empty(), [scale, own, hit]):
				var gap: Vector3 = hit["position"] - own.global_point
				check(absf(gap.dot(own.global_normal)) < 0.12 * scale, [scale, gap])
				check(hit["collider"] == terrain)
	check_equal(terrain.get_statistics()["shown_triangles"], 0, "for a server")


func test_a_body_walks_on_a_terrain_of_small_voxels() -> void:
	var world := formula_world("y - 3 * sin(x / 20)")
	var terrain := add_terrain({"world": world, "scale": Vector3.ONE * 0.25})
	var walker := add_walker(Vector3(0, 1, 0))
	walker.viewer.collision_distance = 12
	walker.heading = Vector3(6, 0, 1)
	await until(func() -> bool: return walker.position.x > 40 or walker.position.y < -2)
	check_near(walker.position.y, height_at(terrain, walker.position.x, walker.position.z), 0.15)


func test_layers_the_switch_and_the_tree_decide_what_collides() -> void:
	var terrain := add_terrain({"generator": flat(), "collision_layer": 4})
	add_viewer()
	var is_hit := func(mask: int) -> bool:
		await until_idle(terrain)
		await ticks(2)
		return not physics_ray(Vector3(1, 9, 1), Vector3(1, -9, 1), mask).is_empty()
	check(await is_hit.call(4) and not await is_hit.call(3))
	terrain.collision_layer = 2
	terrain.visible = false
	check(await is_hit.call(2) and not await is_hit.call(4))
	scene.remove_child(terrain)
	check(not await is_hit.call(2))
	scene.add_child(terrain)
	check(await is_hit.call(2))
	terrain.generate_collisions = false
	check(not await is_hit.call(2))


func test_a_tree_collides_is_found_by_a_ray_and_is_felled() -> void:
	var trees := KarstFoliage.new()
	trees.layer = "trees"
	trees.mesh = CylinderMesh.new()
	trees.collision_shape = CylinderShape3D.new()
	trees.collision_transform.origin.y = 1
	var foliage: Array[KarstFoliage] = [trees]
	var terrain := add_terrain({"generator": flat(), "foliage": foliage})
	add_viewer()
	await until_idle(terrain)
	await ticks(2)
	var tool := terrain.get_voxel_tool()
	var tree := tool.get_instances(AABB(Vector3(0, -8, 0), Vector3(24, 16, 24)))[0]
	var foot := tree.transform.origin
	var hit := physics_ray(foot + 9 * Vector3.UP, foot + Vector3.DOWN)
	check_near(hit["position"].y, foot.y + 2 * tree.transform.basis.y.y, 0.05)
	check_equal(terrain.get_instance_at(hit["rid"], hit["shape"]).id, tree.id)
	tool.remove_instance(terrain.get_instance_at(hit["rid"], hit["shape"]))
	await until_idle(terrain)
	await ticks(2)
	hit = physics_ray(foot + 9 * Vector3.UP, foot + Vector3.DOWN)
	check_near(hit["position"].y, 0.5, 0.01)
	check(terrain.get_instance_at(hit["rid"], hit["shape"]) == null)
