extends "res://support/case.gd"
## Every method of every class gets values that fit its types but make no sense, and every property
## too. Each may complain, but only in Karst's own words: no script may fail, and nothing crash.

var dice := RandomNumberGenerator.new()
var freed: Variant


func odd_values(type: int, class_name_wanted: String) -> Array:
	var buffer := KarstBuffer.new()
	buffer.create(2, 2, 2)
	match type:
		TYPE_BOOL:
			return [false, true]
		TYPE_INT:
			return [0, 1, 2, 3, 5, -1, 4, 70000, 1 << 40, -(1 << 63)]
		TYPE_FLOAT:
			return [0.0, 1.0, 2.5, -1.0, 1e30, -1e300, INF, NAN]
		TYPE_STRING:
			return ["", "é/../\n", "res://", "res://project.godot"]
		TYPE_VECTOR2:
			return [Vector2.ZERO, Vector2(NAN, 1), Vector2(-1e30, INF)]
		TYPE_VECTOR2I:
			return [Vector2i.MAX, Vector2i.MIN]
		TYPE_VECTOR3:
			return [Vector3.ZERO, Vector3.ONE, Vector3(NAN, 0, 1), Vector3.INF,
					Vector3(-1e20, 0, 3)]
		TYPE_VECTOR3I:
			return [Vector3i.ZERO, Vector3i.ONE, -Vector3i.ONE, Vector3i.MAX, Vector3i.MIN]
		TYPE_VECTOR4:
			return [Vector4.ZERO, Vector4.ONE, Vector4(NAN, 1, 1, 1), Vector4(-1, 3, 0, INF)]
		TYPE_VECTOR4I:
			return [Vector4i.ZERO, Vector4i.MAX, Vector4i.MIN]
		TYPE_COLOR:
			return [Color(NAN, -3, 9), Color.TRANSPARENT]
		TYPE_AABB:
			return [AABB(), AABB(Vector3.ONE, Vector3.ONE), AABB(Vector3.ZERO, -Vector3.ONE),
					AABB(Vector3.INF, Vector3.ONE), AABB(Vector3.ZERO, Vector3(NAN, 1, 1)),
					AABB(Vector3.ONE * -4e6, Vector3.ONE * 8e6)]
		TYPE_TRANSFORM3D:
			return [Transform3D(), Transform3D(Basis.from_scale(Vector3.ZERO), Vector3.ZERO),
					Transform3D(Basis(), Vector3.INF), Transform3D().scaled(Vector3.ONE * 1e9)]
		TYPE_RID:
			return [RID(), scene.get_world_3d().space]
		TYPE_PACKED_BYTE_ARRAY:
			return [PackedByteArray(),
					PackedFloat32Array([NAN, 0, 0, 0, 0, 0, 0, 0]).to_byte_array()]
		TYPE_PACKED_FLOAT32_ARRAY:
			return [PackedFloat32Array(), PackedFloat32Array([1, 2]), PackedFloat32Array([NAN, -1])]
		TYPE_PACKED_VECTOR3_ARRAY:
			return [PackedVector3Array(), PackedVector3Array([Vector3.ONE, Vector3.INF]),
					PackedVector3Array([Vector3.ONE, Vector3.ONE])]
		TYPE_OBJECT:
			match class_name_wanted:
				"KarstBuffer":
					return [null, KarstBuffer.new(), buffer]
				"Node":
					return [null, scene]
				"KarstTerrain":
					return [null, scene.get_child(0)]
				"KarstMeshSDF":
					return [null, KarstMeshSDF.new()]
				"KarstInstance":
					return [null, KarstInstance.new()]
			return [null]
		TYPE_NIL:
			return [null, 7, "text", [], [null, 1], {}, {"shape": "mesh"}, buffer, scene, freed,
					KarstNativeSetup.new(), KarstNativeStores.new(), KarstNativeWorld.new(),
					KarstNativeTerrain.new(), PackedByteArray([1]),
					PackedVector3Array([Vector3.ONE])]
	return []


func own_members(object: Object, of_methods: bool) -> Array[Dictionary]:
	var script: Script = object.get_script()
	var members: Array[Dictionary] = []
	if script != null and of_methods:
		members = script.get_script_method_list()
	elif script != null:
		members = script.get_script_property_list()
	elif of_methods:
		members = ClassDB.class_get_method_list(object.get_class(), true)
	return members.filter(func(member: Dictionary) -> bool:
		return not member["name"].begins_with("_") and not member["name"].begins_with("@"))


## Returns how many calls it made.
func call_everything(object: Object, rounds: int) -> int:
	var calls := 0
	for method: Dictionary in own_members(object, true):
		for round: int in rounds if not method["args"].is_empty() else 1:
			var arguments := []
			for argument: Dictionary in method["args"]:
				var values := odd_values(argument["type"], argument["class_name"])
				check(not values.is_empty(), [method["name"], argument])
				arguments.append(values[dice.randi() % values.size()])
			object.callv(method["name"], arguments)
			calls += 1
	return calls


func allow_our_complaints() -> void:
	dice.seed = 1
	freed = Node.new()
	freed.free()
	for start: String in ["ERROR: Karst", "WARNING: Karst", "there is no parameter"]:
		allow_error(start)


func test_the_public_methods() -> void:
	allow_our_complaints()
	var calls := 0
	for library: KarstBlockLibrary in [null, four_blocks()]:
		var terrain := add_terrain({"generator": flat(), "library": library})
		var viewer := add_viewer(Vector3.ZERO, 20)
		var buffer := KarstBuffer.new()
		var tool := terrain.get_voxel_tool()
		for object: Object in [terrain, viewer, buffer, KarstBoxMover.new(), KarstWorld.new(),
				KarstMeshSDF.new(), KarstBlockLibrary.new(), KarstSculpt.new(), KarstTool.new()]:
			calls += call_everything(object, 25)
		for mode: int in range(-1, 9):
			tool.mode = mode
			tool.channel = mode
			calls += call_everything(tool, 6)
		# It still works.
		tool = terrain.get_voxel_tool()
		check(tool.do_sphere(Vector3(100, 20, 0), 3).has_changed())
		await until_idle(terrain)
		terrain.free()
		viewer.free()
	note("%d calls" % calls)


func test_the_native_classes_behind_them() -> void:
	allow_our_complaints()
	for name: String in ClassDB.get_class_list():
		if name.begins_with("Karst"):
			check(call_everything(ClassDB.instantiate(name), 40) > 0, name)


func test_the_properties() -> void:
	allow_our_complaints()
	var foliage := KarstFoliage.new()
	foliage.layer = "trees"
	var library := four_blocks()
	var terrain := add_terrain({"generator": KarstGeneratorNoise2D.new(), "view_distance": 40})
	terrain.foliage = [foliage]
	var viewer := add_viewer(Vector3.ZERO, 40)
	viewer.collision_distance = 8
	var tool := terrain.get_voxel_tool()
	var modifier := add(KarstModifierSphere.new(), terrain)
	for object: Object in [terrain, viewer, tool, terrain.generator, foliage, modifier,
			library.blocks[0]]:
		terrain.library = library if object is KarstBlock else null
		for property: Dictionary in own_members(object, false):
			var usual: Variant = object.get(property["name"])
			if property["type"] == TYPE_NIL or property["name"] == "save_path":
				continue
			for value: Variant in odd_values(property["type"], ""):
				object.set(property["name"], value)
				tool.do_sphere(Vector3.ZERO, 2)
				await physics_frame
			object.set(property["name"], usual)
	await until_idle(terrain)
	check_equal(terrain.get_error(), "")
	check(terrain.get_statistics()["shown_triangles"] > 0)


func test_another_thread_is_refused() -> void:
	expect_error("use call_deferred()")
	var tool := add_terrain({"generator": flat()}).get_voxel_tool()
	var thread := Thread.new()
	thread.start(tool.do_sphere.bind(Vector3.ZERO, 3))
	check(thread.wait_to_finish() == null)
	check(tool.get_voxel_f(Vector3i(0, 2, 0)) > 0)
