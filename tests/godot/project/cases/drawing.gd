extends "res://support/case.gd"
# runs: compatibility mobile forward_plus

const NORMALS := """shader_type spatial;
render_mode unshaded;
#include "res://addons/karst/shaders/chunk.gdshaderinc"
varying vec3 normal;
void vertex() { normal = mat3(MODEL_MATRIX) * NORMAL; }
void fragment() { ALBEDO = karst_to_albedo(0.5 + 0.5 * normalize(normal), OUTPUT_IS_SRGB); }
"""


func shader_material(code: String) -> ShaderMaterial:
	var material := ShaderMaterial.new()
	material.shader = Shader.new()
	material.shader.code = code
	return material


func flat_texture(color: Color) -> ImageTexture:
	var image := Image.create_empty(4, 4, false, Image.FORMAT_RGBA8)
	image.fill(color)
	return ImageTexture.create_from_image(image)


## White light from all sides, so that a picture shows plain colours.
func add_plain_camera(position: Vector3, target: Vector3) -> Camera3D:
	var camera := add_camera(position, target)
	camera.environment.ambient_light_color = Color.WHITE
	scene.get_child(-1).free()
	return camera


func color_at(image: Image, camera: Camera3D, point: Vector3, reach := 0) -> Color:
	var pixel := Vector2i(camera.unproject_position(point))
	var sum := Color(0, 0, 0, 0)
	for y: int in range(-reach, reach + 1):
		for x: int in range(-reach, reach + 1):
			sum += image.get_pixelv(pixel + Vector2i(x, y))
	return sum / sum.a


func gap(a: Color, b: Color) -> float:
	return maxf(absf(a.r - b.r), maxf(absf(a.g - b.g), absf(a.b - b.b)))


func check_color(actual: Color, expected: Color, margin: float, what := "") -> void:
	check(gap(actual, expected) <= margin, "%s is %s, not %s" % [what, actual, expected])


func count_sky(image: Image) -> int:
	var count := 0
	for y: int in image.get_height():
		for x: int in image.get_width():
			count += 1 if gap(image.get_pixel(x, y), SKY) < 0.03 else 0
	return count


func test_a_ball_far_from_the_origin_has_its_place_and_its_normals() -> void:
	var center := Vector3(4090, -2050, 100_000)
	var turn := Basis(Vector3(1, 2, 3).normalized(), 0.7).scaled(Vector3.ONE * 0.5)
	var terrain := add_terrain({
		"world": formula_world("sqrt((x - 4090)^2 + (y + 2050)^2 + (z - 100000)^2) - 20"),
		"material": shader_material(NORMALS), "transform": Transform3D(turn, -(turn * center))})
	add_viewer(Vector3.ZERO, 30)
	var camera := add_plain_camera(Vector3.BACK, Vector3.ZERO)
	await until_idle(terrain)
	# The terrain's own -z is where Godot's packed normal is hardest to encode.
	for side: Vector3 in [turn.z.normalized(), -turn.z.normalized()]:
		camera.look_at_from_position(side * 25, Vector3.ZERO)
		var image := await picture("ball")
		for lean: Vector2 in [Vector2.ZERO, Vector2(0.5, 0.1), Vector2(-0.3, 0.8), Vector2(0, -1)]:
			var normal := (side + camera.basis * Vector3(lean.x, lean.y, 0)).normalized()
			var expected := 0.5 * (normal + Vector3.ONE)
			check_color(color_at(image, camera, normal * 10),
					Color(expected.x, expected.y, expected.z), 0.03, str(normal))
		check_color(color_at(image, camera, camera.basis.x * 11.3), SKY, 0.02, "beside it")
	terrain.visible = false
	check_color(color_at(await picture(), camera, Vector3.ZERO), SKY, 0.02, "hidden")


func test_materials_and_paint_have_their_colours() -> void:
	var materials: Array[KarstMaterial] = [KarstMaterial.new(), null, KarstMaterial.new()]
	materials[0].color = Color(0.2, 0.5, 0.7)
	materials[0].pattern = KarstMaterial.Pattern.SNOW
	materials[2].albedo_texture = flat_texture(Color(0.8, 0.3, 0.1))
	var terrain := add_terrain({"generator": flat(), "materials": materials, "view_distance": 64})
	var tool := terrain.get_voxel_tool()
	tool.mode = KarstTool.MODE_TEXTURE_PAINT
	tool.texture_index = 2
	tool.do_sphere(Vector3(12, 0, 0), 6)
	tool.mode = KarstTool.MODE_COLOR_PAINT
	tool.color = Color(1, 1, 0)
	tool.do_sphere(Vector3(-12, 0, 0), 6)
	var camera := add_plain_camera(Vector3(0, 35, 1), Vector3.ZERO)
	await until_idle(terrain)
	var image := await picture("materials")
	check_color(color_at(image, camera, Vector3(0, 0, 0), 9), Color(0.2, 0.5, 0.7), 0.06)
	check_color(color_at(image, camera, Vector3(44, 0, 0), 9), Color(0.2, 0.5, 0.7), 0.06,
			"unpainted")
	check_color(color_at(image, camera, Vector3(12, 0, 0), 9), Color(0.8, 0.3, 0.1), 0.06)
	check_color(color_at(image, camera, Vector3(-12, 0, 0), 9), Color(0.2, 0.5, 0), 0.06)


func test_a_sea_has_its_own_material_and_no_collision() -> void:
	var file := FileAccess.open("user://sea.json", FileAccess.WRITE)
	file.store_string(JSON.stringify({"karst": 1,
		"materials": [{}, {"color": "#0000ff", "opacity": 0.5}],
		"generator": {"nodes": {
			"beach": {"type": "Expression", "expression": "y - x / 2"},
			"out": {"type": "OutputSDF", "sdf": "beach"},
			"level": {"type": "MakeHeightSurface", "height": 0.5},
			"sea": {"type": "RenderSurface", "surface": "level", "material": 1}}}}))
	file.close()
	var red := StandardMaterial3D.new()
	red.albedo_color = Color.RED
	var terrain := add_terrain({"world": KarstWorld.from_file("user://sea.json"), "material": red})
	add_viewer(Vector3.ZERO, 80)
	var camera := add_plain_camera(Vector3(0, 35, 1), Vector3.ZERO)
	await until_idle(terrain)
	check_equal(terrain.get_surface_names(), PackedStringArray(["sea"]))
	check_near(physics_ray(Vector3(-8, 9, 0), Vector3(-8, -9, 0))["position"].y, -4, 0.1)
	var image := await picture("sea")
	check_color(color_at(image, camera, Vector3(9, 4.5, 0)), Color.RED, 0.06, "the beach")
	var water := color_at(image, camera, Vector3(-9, 0, 0))
	check(water.r > 0.4 and water.r < 0.8 and water.b > 0.4 and water.g < 0.15, water)

	var green := StandardMaterial3D.new()
	green.albedo_color = Color.GREEN
	terrain.surface_materials["sea"] = green
	await ticks(2)
	await until_idle(terrain)
	image = await picture()
	check_color(color_at(image, camera, Vector3(-9, 0, 0)), Color.GREEN, 0.06, "the user's")
	check_color(color_at(image, camera, Vector3(9, 4.5, 0)), Color.RED, 0.06, "the beach")
	terrain.surface_materials = {"see": green}
	check("no such surface; use sea" in "".join(terrain._get_configuration_warnings()))


func test_a_fade_between_levels_leaves_no_hole() -> void:
	var terrain := add_terrain({
		"world": formula_world("y - 3 * sin(x / 9) * cos(z / 7)"), "lod_distance": 16,
		"mesh_block_size": 16, "lod_count": 4, "lod_fade_duration": 20, "detail_texels": 0,
		"generate_collisions": false})
	# A copy of Karst's shader, with one line of its own.
	var code: String = load("res://addons/karst/shaders/ground.gdshader").code.replace(
			"ROUGHNESS", "EMISSION = karst_chunk_ages.y < 1.0 ? mark : vec3(0.0); ROUGHNESS")
	var material := shader_material(
			code.replace("varying vec3 up;", "varying vec3 up; uniform vec3 mark;"))
	terrain.material = material
	var viewer := add_viewer(Vector3(-60, 0, 0), 200)
	add_plain_camera(Vector3(0, 40, 1), Vector3.ZERO)
	await until_idle(terrain)
	var before := await picture()
	viewer.position.x = -20
	var built := func() -> int: return terrain.get_statistics()["built_chunks"]
	var built_before: int = built.call()
	await until(func() -> bool: return built.call() > built_before and terrain.is_area_ready(
			AABB(Vector3(-90, -9, -60), Vector3(180, 18, 120))))
	await ticks(500)
	material.set_shader_parameter("mark", Vector3(1, 0, 0))
	await ticks(2)
	var during := await picture("fade")
	await until_idle(terrain)
	var after := await picture()
	var marked := func(image: Image) -> int:
		var count := 0
		for x: int in image.get_width():
			count += 1 if image.get_pixel(x, 135).r > 0.9 else 0
		return count
	check(marked.call(during) > 20 and marked.call(after) == 0, marked.call(during))
	check_equal([count_sky(before), count_sky(during), count_sky(after)], [0, 0, 0])


## Ripples of 5 voxels are too fine for cells of 8, but not for their texels.
func test_detail_textures_show_what_the_mesh_cannot() -> void:
	var contrasts := []
	var code: String = load("res://addons/karst/shaders/ground.gdshader").code.replace(
			"ROUGHNESS", "EMISSION = vec3(0.5 + ground.normal.x); ALBEDO = vec3(0.0); ROUGHNESS")
	var smooth := KarstMaterial.new()
	smooth.albedo_texture = flat_texture(Color.WHITE)
	var materials: Array[KarstMaterial] = [smooth]
	var terrain := add_terrain({
		"world": formula_world("y - 0.5 - 0.5 * sin(x * 0.7854)"), "lod_distance": 16,
		"lod_count": 4, "materials": materials, "cliff_material": 0,
		"material": shader_material(code), "generate_collisions": false})
	add_viewer(Vector3(5100, 300, 100), 400)
	var camera := add_plain_camera(Vector3(5100, 30, 101), Vector3(5100, 0, 100))
	for texels: int in [0, 8]:
		terrain.detail_texels = texels
		await until_idle(terrain)
		var image := await picture("detail%d" % texels)
		var contrast := 0.0
		for x: int in range(5072, 5128, 8):
			contrast += color_at(image, camera, Vector3(x + 4, 0.5, 100), 2).r / 7
			contrast -= color_at(image, camera, Vector3(x, 0.5, 100), 2).r / 7
		contrasts.append(contrast)
	check(absf(contrasts[0]) < 0.05 and contrasts[1] > 0.35, contrasts)


func test_blocks_show_their_sides_their_meshes_and_what_is_under_water() -> void:
	var library := four_blocks()
	library.blocks[0].color = Color(0.8, 0.8, 0.8)
	var stripes := Image.create_empty(2, 2, false, Image.FORMAT_RGBA8)
	stripes.fill(Color.BLUE)
	stripes.fill_rect(Rect2i(0, 0, 2, 1), Color.YELLOW)
	library.blocks[1].texture = ImageTexture.create_from_image(stripes)
	library.blocks[1].top_texture = flat_texture(Color.RED)
	library.blocks[2].color = Color(0, 0, 1, 0.5)
	library.blocks[3].mesh = SphereMesh.new()
	library.blocks[3].mesh_offset = Vector3.ONE * 0.5
	var own := StandardMaterial3D.new()
	own.albedo_color = Color.GREEN
	own.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	library.blocks[3].material = own
	var terrain := add_terrain({"library": library, "view_distance": 32})
	var tool := terrain.get_voxel_tool()
	tool.set_voxel(Vector3i(0, 1, 0), 2)
	tool.set_voxel(Vector3i(2, 0, 0), 3)
	tool.set_voxel(Vector3i(-2, 0, 0), 4)
	var camera := add_plain_camera(Vector3(0.5, 3.5, 4), Vector3(0.5, 0.5, 0.5))
	await until_idle(terrain)
	var image := await picture("blocks")
	check_color(color_at(image, camera, Vector3(0.5, 0, 2)), Color(0.8, 0.8, 0.8), 0.04, "stone")
	check_color(color_at(image, camera, Vector3(0.5, 2, 0.5)), Color.RED, 0.08, "the top")
	check_color(color_at(image, camera, Vector3(0.5, 1.75, 1)), Color.YELLOW, 0.08,
			"high on a side")
	check_color(color_at(image, camera, Vector3(0.5, 1.25, 1)), Color.BLUE, 0.08, "low on a side")
	check_color(color_at(image, camera, Vector3(-1.5, 0.5, 0.5)), Color.GREEN, 0.02, "a mesh")
	check_equal(terrain.get_palette()[1]["icon"].get_image().get_pixel(0, 0), Color.YELLOW)
	var water := color_at(image, camera, Vector3(2.5, 1, 0.5))
	check(water.b > 0.8 and water.r > 0.3 and water.r < 0.65, water)


func test_a_loose_piece_looks_as_it_did_in_the_terrain() -> void:
	var camera := add_camera(Vector3(5009, 15, 12), Vector3(5000, 10, 0))
	for path: String in ["res://examples/valley.json", "res://examples/blocky.json"]:
		var terrain := add_terrain({"world": KarstWorld.from_file(path), "simplify": 0,
				"view_distance": 40, "position": Vector3(0, -500, 0), "generate_collisions": false})
		var tool := terrain.get_voxel_tool()
		for index: int in 3:
			tool.texture_index = index
			tool.value = index + 1
			tool.do_sphere(Vector3(4996 + 4 * index, 510, 0), 3.5)
		await until_idle(terrain)
		var before := await picture()
		var area := AABB(Vector3(4985, 495, -15), Vector3.ONE * 30)
		var piece := tool.separate_floating_chunks(area, scene)[0]
		piece.gravity_scale = 0
		await until_idle(terrain)
		var after := await picture("piece_of_" + path.get_file().get_basename())
		check(gap(color_at(before, camera, Vector3(5000, 10, 0)), SKY) > 0.2)
		check(before.compute_image_metrics(after, false)["root_mean_squared"] < 2.0, path)
		piece.free()
		check_color(color_at(await picture(), camera, Vector3(5000, 10, 0)), SKY, 0.02)
		terrain.free()


func test_foliage_stands_where_it_is_said_to() -> void:
	var cones := KarstFoliage.new()
	cones.layer = "cones"
	cones.spacing = 6
	var foliage: Array[KarstFoliage] = [cones]
	var plain := StandardMaterial3D.new()
	var terrain := add_terrain({
		"generator": flat(), "foliage": foliage, "view_distance": 64, "material": plain})
	var camera := add_plain_camera(Vector3(0, 25, 1), Vector3.ZERO)
	await until_idle(terrain)
	var found := terrain.get_voxel_tool().get_instances(AABB(Vector3.ONE * -12, Vector3.ONE * 24))
	check(found.size() > 3)
	# With no mesh, each is a pink marker, whose colour is in its vertices.
	var image := await picture("foliage")
	for cone: KarstInstance in found:
		var color := color_at(image, camera, cone.transform * Vector3(0, 0.5, 0))
		check_color(color, Color8(255, 0, 220), 0.12)
	cones.mesh = SphereMesh.new()
	cones.material_override = shader_material("shader_type spatial; render_mode unshaded; "
			+ "void fragment() { ALBEDO = vec3(0.0, 1.0, 0.0); }")
	await until_idle(terrain)
	image = await picture()
	for cone: KarstInstance in found:
		check_color(color_at(image, camera, cone.transform.origin), Color.GREEN, 0.02)


func test_freeing_terrains_that_fade_leaves_nothing_on_the_gpu() -> void:
	var viewer := add_viewer(Vector3.ZERO, 300)
	var marks := []
	for round: int in 3:
		var terrain := add_terrain(
				{"world": KarstWorld.from_file("res://examples/valley.json"), "lod_distance": 32})
		await until_idle(terrain)
		viewer.position.z += 100
		await ticks(10)
		terrain.free()
		await picture()
		marks.append([
			RenderingServer.get_rendering_info(RenderingServer.RENDERING_INFO_TEXTURE_MEM_USED),
			Performance.get_monitor(Performance.OBJECT_COUNT)])
	check_equal(marks[2], marks[1])
