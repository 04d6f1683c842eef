extends "res://support/case.gd"
# runs: server

const Walker := preload("res://support/walker.gd")


func test_a_dedicated_server_makes_collision_and_nothing_to_draw() -> void:
	var terrain := add_terrain({"world": KarstWorld.from_file("res://examples/valley.json")})
	var walkers: Array[Walker] = []
	for z: float in [0.0, 3000.0]:
		walkers.append(add(Walker.new()))
		walkers[-1].position = Vector3(90, height_at(terrain, 90, z) + 3, z)
	for walker: Walker in walkers:
		await until(walker.is_on_floor)
	await until_idle(terrain)
	var statistics := terrain.get_statistics()
	check(statistics["collision_chunks"] > 20)
	check_equal([statistics["shown_chunks"], statistics["shown_instances"]], [0, 0])
