extends "res://support/case.gd"
## Parameters that are not numbers, worlds in doubles, and modifiers that paint.


func graph_world(graph: Dictionary) -> KarstWorld:
	graph["karst"] = 1
	FileAccess.open("user://graph.json", FileAccess.WRITE).store_string(JSON.stringify(graph))
	return KarstWorld.from_file("user://graph.json")


func distance_at(terrain: KarstTerrain, voxel := Vector3i.ZERO) -> float:
	return terrain.get_voxel_tool().get_voxel_f(voxel)


func test_modifiers_have_priorities_and_can_paint() -> void:
	var terrain := add_terrain({"generator": flat()})
	var ball: KarstModifierSphere = add(KarstModifierSphere.new(), terrain)
	ball.radius = 5
	var pit: KarstModifierSphere = add(KarstModifierSphere.new(), terrain)
	pit.radius = 7
	pit.operation = KarstModifier.OPERATION_REMOVE
	check_near(height_at(terrain, 0, 0), -7, 0.1)
	ball.priority = 1
	check_near(height_at(terrain, 0, 0), 5, 0.1)

	ball.enabled = false
	pit.operation = KarstModifier.OPERATION_PAINT
	check_near(height_at(terrain, 0, 0), 0.5, 0.01)
	check("paints nothing" in pit._get_configuration_warnings()[0])
	pit.value = 3
	var tool := terrain.get_voxel_tool()
	check_near(height_at(terrain, 0, 0), 0.5, 0.01)
	check_equal(tool.raycast(Vector3(2, 9, 0), Vector3.DOWN, 20).value, 3)
	check_equal(tool.raycast(Vector3(9, 9, 0), Vector3.DOWN, 20).value, 0)


func test_a_planet_in_doubles_collides_and_is_dug_with_its_surface_at_the_origin() -> void:
	var radius := 20_000_000
	var world := graph_world({"precision": "double", "nodes": {
		"ball": {"type": "Expression", "expression": "sqrt(x^2 + y^2 + z^2) - %d.25" % radius},
		"out": {"type": "OutputSDF", "sdf": "ball"}}})
	var terrain := add_terrain({"world": world, "position": Vector3(0, -radius, 0),
			"lod_count": 22, "lod_distance": 24, "mesh_block_size": 16})
	add_viewer(Vector3(0, 2, 0), 1e7)
	await until_idle(terrain)
	check(terrain.is_area_ready(AABB(Vector3(-4, radius - 4, -4), Vector3(8, 8, 8))))
	check_near(physics_ray(Vector3(1, 9, 1), Vector3(1, -9, 1))["position"].y, 0.25, 0.01)
	var tool := terrain.get_voxel_tool()
	tool.mode = KarstTool.MODE_REMOVE
	tool.do_sphere(Vector3(0, radius, 0), 4)
	await until_idle(terrain)
	check_near(physics_ray(Vector3(0.1, 9, 0.1), Vector3(0.1, -9, 0.1))["position"].y, -4, 0.15)


func test_vectors_and_colours_are_parameters_that_are_stored_when_changed() -> void:
	var world := graph_world({
		"parameters": {"center": [0, 0, 2], "tint": {"type": "color", "value": [0, 0.5, 0, 1]}},
		"nodes": {
			"ball": {"type": "MakeSphereSurface", "center": "center", "radius": 1},
			"gap": {"type": "GetSurfaceDistance", "surface": "ball"},
			"parts": {"type": "BreakColor", "color": "tint"},
			"sum": {"type": "Add", "a": "gap", "b": "parts.g"},
			"out": {"type": "OutputSDF", "sdf": "sum"}}})
	var terrain := add_terrain({"world": world})
	check_equal(world.get_parameter_value("center"), Vector3(0, 0, 2))
	check_equal(world.get("parameters/tint"), Color(0, 0.5, 0, 1))
	check_equal(distance_at(terrain), 1.5)
	world.set_parameter_value("center", Vector3(3, 0, 4))
	world.set("parameters/tint", Color(0, 0.25, 0))
	check_equal(distance_at(terrain), 4.25)
	world.set_parameter_value("tint", null)
	check_equal(distance_at(terrain), 4.5)

	ResourceSaver.save(world, "user://vectors.tres")
	var text := FileAccess.get_file_as_string("user://vectors.tres")
	check(text.contains("parameters/center = Vector3(3, 0, 4)") and not text.contains("tint"), text)
	expect_error("the parameter \"center\" is of the type Vector3")
	world.set_parameter("center", 1)
	check_equal(distance_at(terrain), 4.5)


func test_curves_images_and_meshes_are_parameters_that_follow_their_resources() -> void:
	FileAccess.open("user://small.obj", FileAccess.WRITE).store_string(
			"v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n")
	var world := graph_world({
		"parameters": {
			"profile": {"type": "curve", "value": [[0, 0], [1, 0]]},
			"map": {"type": "image", "value": {"width": 1, "height": 1, "pixels": [0]}},
			"rock": {"type": "mesh", "value": {"file": "small.obj", "resolution": 8}}},
		"nodes": {
			"body": {"type": "CreateVoxelizedMeshSurface", "mesh": {"parameter": "rock"}},
			"gap": {"type": "GetSurfaceDistance", "surface": "body"},
			"pixel": {"type": "Image", "x": 1, "y": 0, "image": {"parameter": "map"}},
			"bent": {"type": "Curve", "x": 0.5, "curve": {"parameter": "profile"}},
			"sum": {"type": "Expression", "expression": "gap + pixel + bent"},
			"out": {"type": "OutputSDF", "sdf": "sum"}}})
	var terrain := add_terrain({"world": world})
	var place := Vector3i(4, 0, 0)
	check_near(distance_at(terrain, place), 3, 0.4, "the file's")
	check(world.get_parameter_value("rock") == null)
	var box := BoxMesh.new()
	box.size = Vector3(12, 12, 12)
	world.set_parameter_value("rock", box)
	check_near(distance_at(terrain, place), -2, 0.05, "the mesh")
	var image := Image.create_empty(2, 1, false, Image.FORMAT_RF)
	image.set_pixel(1, 0, Color(10, 0, 0))
	world.set_parameter_value("map", image)
	check_near(distance_at(terrain, place), 8, 0.05, "the image")
	var curve := Curve.new()
	curve.add_point(Vector2(1, 0.25))
	world.set_parameter_value("profile", curve)
	check_near(distance_at(terrain, place), 8.25, 0.05, "the curve")
	curve.set_point_value(0, 1)
	check_near(distance_at(terrain, place), 9, 0.05, "the changed curve")

	ResourceSaver.save(world, "user://resources.tres")
	terrain.world = load("user://resources.tres")
	check_near(distance_at(terrain, place), 9, 0.05, "the stored ones")
	expect_error("the parameter \"map\" is of the type Image or Texture2D")
	terrain.world.set_parameter_value("map", curve)
	expect_error("the parameter \"map\" is empty")
	terrain.world.set_parameter_value("map", Image.new())
	check_near(distance_at(terrain, place), 9, 0.05, "the last good ones")
