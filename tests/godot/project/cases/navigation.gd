extends "res://support/case.gd"


func path_between(region: NavigationRegion3D, from: Vector3, to: Vector3) -> PackedVector3Array:
	var map := region.get_navigation_map()
	var before := NavigationServer3D.map_get_iteration_id(map)
	region.bake_navigation_mesh(false)
	await until(func() -> bool:
		return (NavigationServer3D.map_get_iteration_id(map) > before
				and NavigationServer3D.map_get_closest_point(map, from).distance_to(from) < 2))
	return NavigationServer3D.map_get_path(map, from, to, true)


func test_a_path_leads_round_a_wall_on_ground_that_is_not_loaded() -> void:
	for library: KarstBlockLibrary in [null, four_blocks()]:
		var region := NavigationRegion3D.new()
		region.position = Vector3(500, 0, 0)
		add(region)
		region.navigation_mesh = NavigationMesh.new()
		region.navigation_mesh.filter_baking_aabb = AABB(Vector3(-12, -4, -12), Vector3(24, 16, 24))
		var terrain := KarstTerrain.new()
		terrain.generator = flat(0)
		terrain.library = library
		terrain.position.x = -500
		region.add_child(terrain)
		terrain.get_voxel_tool().do_box(Vector3i(499, -2, -20), Vector3i(501, 6, 6))
		var path := await path_between(region, Vector3(492, 0, 0), Vector3(508, 0, 0))
		check(path[-1].distance_to(Vector3(508, 0, 0)) < 1, path)
		check(Array(path).any(func(point: Vector3) -> bool: return point.z > 6), path)
		region.free()


func test_a_tree_is_an_obstacle() -> void:
	var trees := KarstFoliage.new()
	trees.layer = "trees"
	trees.spacing = 16
	trees.density = 1
	trees.collision_shape = CylinderShape3D.new()
	var region: NavigationRegion3D = add(NavigationRegion3D.new())
	var terrain: KarstTerrain = add(KarstTerrain.new(), region)
	terrain.generator = flat()
	terrain.foliage = [trees]
	var area := AABB(Vector3(0, -8, 0), Vector3(16, 16, 16))
	var foot := terrain.get_voxel_tool().get_instances(area)[0].transform.origin
	region.navigation_mesh = NavigationMesh.new()
	region.navigation_mesh.filter_baking_aabb = AABB(foot, Vector3.ZERO).grow(6)
	var path := await path_between(region, foot + 3 * Vector3.LEFT, foot + 3 * Vector3.RIGHT)
	check(Array(path).any(func(point: Vector3) -> bool: return absf(point.z - foot.z) > 0.4), path)


func test_endless_ground_needs_a_box() -> void:
	var region: NavigationRegion3D = add(NavigationRegion3D.new())
	region.navigation_mesh = NavigationMesh.new()
	add(KarstTerrain.new(), region)
	expect_error("give the NavigationMesh a filter_baking_aabb")
	region.bake_navigation_mesh(false)
