@tool
extends RefCounted
## Gathers what KarstNativeSetup compiles.


## If there is nothing to compile, the result has an "error". With "is_expected", that has been
## reported already, or is no fault.
static func of(terrain: KarstTerrain) -> Dictionary:
	var parts := {
		"is_server": OS.has_feature("dedicated_server"),
		"is_editor": Engine.is_editor_hint(),
		"has_collision": terrain.generate_collisions,
		"foliage": terrain.foliage,
		"is_planet": terrain.is_planet,
	}
	if terrain.world != null:
		parts.merge(terrain.world._get_parts())
	elif terrain.generator == null and terrain.library == null:
		var default_world := KarstNativeWorld.new()
		default_world.load_default()
		parts["world"] = default_world

	var generator := terrain.generator
	if generator == null and terrain.world == null and terrain.library != null:
		generator = KarstGeneratorFlat.new()
	if generator != null:
		if Engine.is_editor_hint() and not _runs_in_editor(generator):
			return {
				"error": "its generator does not run in the editor; to see the ground here, "
						+ "make the script a @tool and turn on run_in_editor",
				"is_expected": true,
			}
		parts["generator"] = generator
		parts["kind"] = generator._get_kind()
	if terrain.library != null:
		parts["blocks"] = terrain.library._describe()
	return parts


static func _runs_in_editor(generator: KarstGenerator) -> bool:
	var script: Script = generator.get_script()
	if not script.is_tool():
		return false
	var scripted := generator as KarstGeneratorScript
	return scripted == null or scripted.run_in_editor
