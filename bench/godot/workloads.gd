extends SceneTree
## The addon's benchmarks. run.py starts this; docs/performance.md describes the workloads.
## Its arguments are a workload, a world file, the height of the viewer, and for "fly" a speed.

const FLIGHT_FRAMES := 1200


func _initialize() -> void:
	var arguments := OS.get_cmdline_user_args()
	var terrain := KarstTerrain.new()
	terrain.world = KarstWorld.from_file(arguments[1])
	terrain.lod_count = 6
	terrain.lod_distance = 256
	var viewer := KarstViewer.new()
	viewer.position.y = arguments[2].to_float()
	viewer.view_distance = 4096
	await process_frame
	var result: Dictionary
	if arguments[0] == "stream":
		result = await _stream(terrain, viewer)
	else:
		result = await _fly(terrain, viewer, arguments[3].to_float())
	print(JSON.stringify(result))
	quit()


## From nothing to idle, with whole meshes and no collision.
func _stream(terrain: KarstTerrain, viewer: KarstViewer) -> Dictionary:
	terrain.simplify = 0
	terrain.generate_collisions = false
	terrain.threads = 2
	var began := Time.get_ticks_usec()
	root.add_child(terrain)
	root.add_child(viewer)
	while not terrain.is_idle():
		await process_frame
	var statistics := terrain.get_statistics()
	return {
		"ms": (Time.get_ticks_usec() - began) / 1000.0,
		"triangles": statistics["shown_triangles"],
		"main_thread_ms": statistics["main_thread_seconds"] * 1000,
	}


## At 60 frames a second, 10 voxels over the ground, with the terrain's usual settings.
func _fly(terrain: KarstTerrain, viewer: KarstViewer, speed: float) -> Dictionary:
	root.add_child(terrain)
	var route := _route(terrain, viewer.position.y, speed / 60)
	viewer.position = route[0]
	root.add_child(viewer)
	while not terrain.is_idle():
		await process_frame
	Engine.max_fps = 60
	var own_times: Array[float] = []
	var tick_times: Array[float] = []
	var frames_without_ground := 0
	var spent: float = terrain.get_statistics()["main_thread_seconds"]
	for position: Vector3 in route:
		viewer.position = position
		await physics_frame
		var tick_began := Time.get_ticks_usec()
		await process_frame
		tick_times.append((Time.get_ticks_usec() - tick_began) / 1000.0)
		var total: float = terrain.get_statistics()["main_thread_seconds"]
		own_times.append((total - spent) * 1000)
		spent = total
		if not terrain.has_collision(AABB(position, Vector3.ZERO).grow(12)):
			frames_without_ground += 1
	own_times.sort()
	tick_times.sort()
	return {
		"median_ms": own_times[roundi(0.5 * FLIGHT_FRAMES)],
		"p99_ms": own_times[roundi(0.99 * FLIGHT_FRAMES)],
		"max_ms": own_times[-1],
		"physics_tick_p99_ms": tick_times[roundi(0.99 * FLIGHT_FRAMES)],
		"frames_without_ground": frames_without_ground,
	}


## A [param height] other than 0 means a planet of about that radius, which the route circles.
func _route(terrain: KarstTerrain, height: float, step: float) -> Array[Vector3]:
	var route: Array[Vector3] = []
	var tool := terrain.get_voxel_tool()
	for frame: int in FLIGHT_FRAMES:
		var up := Vector3.UP
		var place := Vector3(frame * step, 0, 0)
		if height != 0.0:
			up = Vector3.UP.rotated(Vector3.FORWARD, frame * step / height)
			place = up * height
		var hit := tool.raycast(place + up * 800, -up, 1600)
		route.append(place if hit == null else hit.point + up * 10)
	return route
