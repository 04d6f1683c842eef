extends SceneTree
## Runs each method whose name starts with test_, or those named after "--", in a scene of its own.
## godot_project.py reads what this prints, and fails on any error that a test does not expect.

const PATIENCE_MSEC := 120_000
const SKY := Color(0.55, 0.7, 0.95)

var scene: Node3D


func _initialize() -> void:
	RenderingServer.render_loop_enabled = false
	_run_all.call_deferred()


func _run_all() -> void:
	var wanted := OS.get_cmdline_user_args()
	var count := 0
	for method: Dictionary in get_method_list():
		var name: String = method["name"]
		if name.begins_with("test_") and (wanted.is_empty() or name in wanted):
			printerr("@test ", name)
			scene = Node3D.new()
			root.add_child(scene)
			await call(name)
			# The test may have ended within one of the terrain's signals.
			await process_frame
			scene.free()
			await process_frame
			count += 1
	printerr("@test the end\n@passed" if count > 0 else "ERROR: there is no such test")
	quit()


func check(condition: bool, what: Variant = "") -> bool:
	if not condition:
		push_error("check failed: %s" % [what])
	return condition


func check_equal(actual: Variant, expected: Variant, what := "") -> void:
	check(typeof(actual) == typeof(expected) and actual == expected,
			"%s is %s, not %s" % [what, actual, expected])


func check_near(actual: float, expected: float, margin: float, what := "") -> void:
	check(absf(actual - expected) <= margin, "%s is %f, not %f" % [what, actual, expected])


## The test fails unless an error or a warning holds this text.
func expect_error(text: String) -> void:
	printerr("@expect ", text)


func allow_error(text: String) -> void:
	printerr("@allow ", text)


func note(text: Variant) -> void:
	printerr("@note ", text)


func until(condition: Callable, what := "the condition") -> void:
	var began := Time.get_ticks_msec()
	while not condition.call():
		if not check(Time.get_ticks_msec() < began + PATIENCE_MSEC, what + " never held"):
			return
		# Frames do not wait for the clock here, and would take a core from the workers.
		OS.delay_msec(1)
		await process_frame


func until_idle(terrain: KarstTerrain) -> void:
	await until(terrain.is_idle, "is_idle()")


func ticks(count: int) -> void:
	for tick: int in count:
		await physics_frame


func add(node: Node, parent: Node = null) -> Node:
	(scene if parent == null else parent).add_child(node)
	return node


func add_terrain(properties := {}) -> KarstTerrain:
	var terrain := KarstTerrain.new()
	for name: String in properties:
		check(name in terrain, name)
		terrain.set(name, properties[name])
	return add(terrain)


func add_viewer(position := Vector3.ZERO, distance := 64.0, parent: Node = null) -> KarstViewer:
	var viewer := KarstViewer.new()
	viewer.position = position
	viewer.view_distance = distance
	return add(viewer, parent)


func flat(height := 0.5) -> KarstGeneratorFlat:
	var generator := KarstGeneratorFlat.new()
	generator.height = height
	return generator


## Stone, dirt that cannot be dug, water and a slab.
func four_blocks() -> KarstBlockLibrary:
	var library := KarstBlockLibrary.new()
	for name: String in ["stone", "dirt", "water", "slab"]:
		var block := KarstBlock.new()
		block.name = name
		library.add_block(block)
	library.blocks[1].diggable = false
	library.blocks[2].opacity = KarstBlock.Opacity.TRANSPARENT
	library.blocks[2].collision = KarstBlock.Collision.NONE
	library.blocks[3].boxes = [AABB(Vector3.ZERO, Vector3(1, 0.5, 1))]
	return library


## A world whose distance is a formula, in a file of its own.
func formula_world(formula: String, parameters := {}, path := "user://formula.json") -> KarstWorld:
	write_formula(formula, parameters, path)
	return KarstWorld.from_file(path)


func write_formula(formula: String, parameters := {}, path := "user://formula.json") -> void:
	FileAccess.open(path, FileAccess.WRITE).store_string(JSON.stringify({"karst": 1, "generator": {
		"parameters": parameters,
		"nodes": {
			"ground": {"type": "Expression", "expression": formula},
			"out": {"type": "OutputSDF", "sdf": "ground"},
		},
	}}))


## With a sun and a sky.
func add_camera(position: Vector3, target: Vector3) -> Camera3D:
	var camera: Camera3D = add(Camera3D.new())
	camera.look_at_from_position(position, target)
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_COLOR
	camera.environment.background_color = SKY
	camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_COLOR
	camera.environment.ambient_light_color = Color(0.5, 0.55, 0.62)
	var sun: DirectionalLight3D = add(DirectionalLight3D.new())
	sun.rotation_degrees = Vector3(-40, 60, 0)
	return camera


## Drawing in software is slow, so frames are drawn only for pictures.
func picture(name := "") -> Image:
	await process_frame
	RenderingServer.force_draw()
	if RenderingServer.get_rendering_device() != null:
		# Until its own pipeline has compiled, a mesh is drawn with a general one. In software,
		# their depths differ, which leaves holes.
		OS.delay_msec(3000)
		RenderingServer.force_draw()
	var image := root.get_texture().get_image()
	var folder := OS.get_environment("KARST_PICTURES")
	if name != "" and folder != "":
		var method := RenderingServer.get_current_rendering_method()
		image.save_png(folder.path_join("%s-%s.png" % [name, method]))
	return image


## By Karst's own ray, or NAN.
func height_at(terrain: KarstTerrain, x: float, z: float) -> float:
	var hit := terrain.get_voxel_tool().raycast(Vector3(x, 500, z), Vector3.DOWN, 1000)
	return NAN if hit == null else hit.global_point.y


## By Godot's physics. It is empty if nothing is hit.
func physics_ray(from: Vector3, to: Vector3, mask := 0xFFFFFFFF) -> Dictionary:
	var query := PhysicsRayQueryParameters3D.create(from, to, mask)
	return scene.get_world_3d().direct_space_state.intersect_ray(query)
