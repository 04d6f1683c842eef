@tool
extends RefCounted
## Keeps the native terrain as its KarstTerrain's properties say, and runs it in each frame.
##
## A property only notes what it has changed. The work is done once, before the next frame or call,
## so a script can set ten properties for the price of one start.

enum Change {
	STORES = 1, ## The save or the sculpt.
	SETUP = 2, ## The world, the generator or the blocks. A new generator alone needs no restart.
	RESTART = 4,
	LODS = 8,
	LOOKS = 16,
	BODIES = 32,
}

const Looks := preload("looks.gd")
const FoliageLayers := preload("foliage_layers.gd")
const ModifierList := preload("modifier_list.gd")
const Navigation := preload("navigation.gd")
const SetupParts := preload("setup_parts.gd")
const Viewers := preload("viewers.gd")

var native := KarstNativeTerrain.new()
var voxels := KarstNativeVoxels.new()
var modifiers := ModifierList.new(native)
var is_running := false
var setup_error := ""
## Whether the terrain's sculpt is being set to what the terrain holds already.
var is_storing_sculpt := false
## Rises whenever the steps to undo change: with each edit, undo, redo and start.
var history_version := 0

var _terrain: KarstTerrain
var _changes: int = Change.STORES | Change.SETUP
var _stores: KarstNativeStores
var _setup: KarstNativeSetup
var _description: Dictionary = {}
var _detail_texels := 0
## Whether edits go to a save on the disk, and whether there are any that go nowhere so far.
var _has_save := false
var _has_loose_edits := false
var _is_in_tree := false
var _looks := Looks.new()
var _foliage := FoliageLayers.new()
var _viewers: Viewers
var _navigation: Navigation
var _lists_hash := 0
var _blocks_hash := 0
var _main_thread_usec := 0
var _last_frame_usec := Time.get_ticks_usec()


func _init(terrain: KarstTerrain) -> void:
	_terrain = terrain
	_viewers = Viewers.new(terrain, native, voxels)
	voxels.attach_to(native)


func request(changes: int) -> void:
	_changes |= changes


func enter_tree() -> void:
	_is_in_tree = true
	_viewers.enter_tree()
	_navigation = Navigation.new(_terrain, _viewers.get_collision_areas, _foliage.get_shape_bounds)
	place()


func exit_tree() -> void:
	_is_in_tree = false
	_navigation = null
	_viewers.exit_tree()
	place()


func shut_down() -> void:
	native.stop()
	is_running = false
	_stores = null
	report_errors()


func place() -> void:
	if not _is_in_tree:
		native.place(RID(), RID(), Transform3D())
		return
	var transform := _terrain.global_transform
	if not transform.is_finite() or is_zero_approx(transform.basis.get_scale().x):
		return
	var world := _terrain.get_world_3d()
	var scenario := world.scenario if _terrain.is_visible_in_tree() else RID()
	native.place(scenario, world.space, transform)
	_looks.follow_planet(_terrain, native)


func process(delta: float) -> void:
	var began := Time.get_ticks_usec()
	if _terrain.world != null:
		_terrain.world._reload_if_changed()
	_notice_changed_lists()
	if _catch_up():
		_viewers.push(_description)
		_looks.follow_material(native)
		var budget := _budget_seconds(began) - (Time.get_ticks_usec() - began) * 1e-6
		var news: Variant = native.update(delta, maxf(budget, 0.0))
		if news != null:
			_announce(news)
	_last_frame_usec = Time.get_ticks_usec()
	_main_thread_usec += _last_frame_usec - began
	report_errors()


func physics_process(delta: float) -> void:
	var began := Time.get_ticks_usec()
	_viewers.guard_bodies(delta, _catch_up())
	_main_thread_usec += Time.get_ticks_usec() - began
	report_errors()


## Calls a native method on a terrain that is up to date. Gives [param fallback] if it is not.
func ask(target: Object, method: StringName, arguments: Array, fallback: Variant = null) -> Variant:
	if not _is_on_main_thread():
		return fallback
	var answer: Variant = fallback
	if _catch_up():
		answer = target.callv(method, arguments)
	else:
		report("the terrain is not running: " + setup_error)
	report_errors()
	return answer


## What KarstNativeSetup says of the world. It is empty if the terrain cannot start.
func describe() -> Dictionary:
	if _is_on_main_thread():
		_catch_up()
	return _description


func is_idle() -> bool:
	if not _is_on_main_thread() or not _catch_up():
		return true
	if _is_in_tree:
		_viewers.push(_description)
	return native.is_idle()


func get_statistics() -> Dictionary:
	var statistics: Dictionary = native.get_statistics() if _is_on_main_thread() else {}
	statistics["main_thread_seconds"] = _main_thread_usec * 1e-6
	return statistics


## As of the last start. Unlike describe(), these four change nothing.
func is_blocky() -> bool:
	return _description.get("is_blocky", false)


func get_problems() -> PackedStringArray:
	var problems := PackedStringArray(_description.get("warnings", []))
	var surfaces := get_surface_names()
	for name: String in _terrain.surface_materials:
		if is_running and name not in surfaces:
			var remedy := "it has none" if surfaces.is_empty() else "use " + ", ".join(surfaces)
			problems.append("surface_materials names \"%s\", but the world has no such surface; %s"
					% [name.c_escape(), remedy])
	if not setup_error.is_empty():
		problems.append(setup_error)
	return problems


func get_layer_names() -> PackedStringArray:
	var names := PackedStringArray()
	for layer: Dictionary in _description.get("layers", []):
		names.append(layer["name"])
	return names


func get_surface_names() -> PackedStringArray:
	var names := PackedStringArray()
	for surface: Dictionary in _description.get("surfaces", []):
		names.append(surface["name"])
	return names


func get_palette() -> Array[Dictionary]:
	return Looks.palette_of(_terrain, describe())


func note_edit() -> void:
	history_version += 1
	_has_loose_edits = not _has_save


func announce_edit(description: Dictionary) -> KarstEditResult:
	var result := KarstEditResult.new(description)
	if result.has_changed():
		note_edit()
		_terrain.edited.emit(result)
	return result


## For a mesh that is drawn as the ground's surfaces of that number are. It may be null.
func get_material(look: int) -> Material:
	return _looks.get_material(look)


func can_save() -> bool:
	if _terrain.save_path.is_empty() and not Engine.is_editor_hint():
		report("there is nowhere to save; set save_path, such as to \"user://saves/one\"")
		return false
	return true


func save_now() -> void:
	if is_running:
		native.commit_and_wait()
		report_errors()


## Puts the editor's edits into the terrain's KarstSculpt, so that they are saved with the scene.
func store_sculpt() -> void:
	if not _has_loose_edits or _stores == null:
		return
	var files: Variant = null
	if not is_running or native.commit_and_wait():
		files = _stores.get_sculpted_files()
	report_errors(_stores)
	report_errors()
	if files == null:
		return
	var sculpt := _terrain.sculpt
	if sculpt == null or sculpt.is_built_in():
		# A copy of the node, or the scene that it is an instance of, may share the old one.
		sculpt = KarstSculpt.new()
	sculpt.files = files
	if not sculpt.is_built_in():
		var error := ResourceSaver.save(sculpt)
		if error != OK:
			report("%s cannot be written: %s" % [sculpt.resource_path, error_string(error)])
			return
	is_storing_sculpt = true
	_terrain.sculpt = sculpt
	is_storing_sculpt = false
	_has_loose_edits = false


func report(message: String) -> void:
	push_error("%s: %s" % [_label(), message])
	_terrain.error_occurred.emit(message)


## Reports what a native object has kept, and returns the last of it.
func report_errors(source: Object = native) -> String:
	var messages: Variant = source.call(&"take_errors")
	if messages == null:
		return ""
	for message: String in messages:
		report(message)
	return messages.back()


## A script that appends to a list calls no setter. So this assigns each changed list to itself.
func _notice_changed_lists() -> void:
	if _hash_of_lists() != _lists_hash:
		_terrain.materials = _terrain.materials
		_terrain.foliage = _terrain.foliage
		_terrain.surface_materials = _terrain.surface_materials
	if _terrain.library != null and _terrain.library.blocks.hash() != _blocks_hash:
		_terrain.library.blocks = _terrain.library.blocks


func _hash_of_lists() -> int:
	return [_terrain.materials, _terrain.foliage, _terrain.surface_materials].hash()


## Where frames are slow anyway, a fixed budget would make the ground take minutes to appear.
func _budget_seconds(now_usec: int) -> float:
	var share := minf((now_usec - _last_frame_usec) * 1e-6 / 20.0, 0.1)
	var least := 0.008 if Engine.is_editor_hint() else 0.0
	return maxf(_terrain.frame_budget_ms * 1e-3, maxf(share, least))


func _label() -> String:
	return "KarstTerrain" if _terrain.name.is_empty() else "KarstTerrain \"%s\"" % _terrain.name


func _is_on_main_thread() -> bool:
	if OS.get_thread_caller_id() == OS.get_main_thread_id():
		return true
	push_error("KarstTerrain: it was called from another thread; use call_deferred()")
	return false


func _announce(news: Dictionary) -> void:
	for area: AABB in news["collision_changes"]:
		_viewers.note_changed_collision(area)
	for warning: String in news["warnings"]:
		push_warning("%s: %s" % [_label(), warning])
	for description: Dictionary in news["edits"]:
		announce_edit(description)
	if news["committed"] != 0:
		_terrain.committed.emit(news["committed"])


## Applies what has changed. Returns whether the terrain runs.
func _catch_up() -> bool:
	if _changes != 0:
		_notice_changed_lists()
		var changes := _changes
		_changes = 0
		_lists_hash = _hash_of_lists()
		_blocks_hash = 0 if _terrain.library == null else _terrain.library.blocks.hash()
		_apply(changes)
		_terrain.update_configuration_warnings()
	if is_running:
		modifiers.push(_terrain)
	return is_running


func _apply(changes: int) -> void:
	if changes & (Change.STORES | Change.SETUP) or not is_running:
		setup_error = ""
	if changes & Change.STORES or _stores == null:
		changes |= _open_stores()
	if changes & Change.SETUP or _setup == null:
		changes |= _compile(changes & Change.RESTART != 0)
	if _stores == null or _setup == null:
		return
	if changes & Change.LOOKS and _wanted_detail_texels() != _detail_texels:
		changes |= Change.RESTART
	if changes & Change.RESTART or not is_running:
		changes |= _start()
	if not is_running:
		return
	if changes & Change.LODS:
		native.set_lods(_options())
	if changes & (Change.LOOKS | Change.BODIES):
		_dress()
	report_errors()


## Returns the further changes that it calls for, as do the next two.
func _open_stores() -> int:
	if _has_loose_edits:
		push_warning("%s: its save or sculpt was replaced, so the edits that were only in memory "
				% _label() + "are gone; set save_path before editing")
	if not native.stop():
		setup_error = report_errors()
		return 0
	is_running = false
	_has_loose_edits = false
	_stores = null
	var stores := KarstNativeStores.new()
	var files: Dictionary = {} if _terrain.sculpt == null else _terrain.sculpt.files
	var folder := _terrain.save_path
	var is_open := false
	if Engine.is_editor_hint():
		is_open = stores.open_to_sculpt(files)
	elif folder.begins_with("res://") or (not folder.is_empty() and folder.is_relative_path()):
		setup_error = "a game cannot save to \"%s\"; start save_path with user://" % folder
		report(setup_error)
		return 0
	else:
		is_open = stores.open_to_play(files, ProjectSettings.globalize_path(folder))
	if not is_open:
		setup_error = report_errors(stores)
		return 0
	_stores = stores
	_has_save = not folder.is_empty() and not Engine.is_editor_hint()
	return Change.RESTART


## If the new world has an error, the old one stays.
func _compile(will_restart: bool) -> int:
	var parts := SetupParts.of(_terrain)
	if parts.has("error"):
		setup_error = parts["error"]
		if not parts.get("is_expected", false):
			report(setup_error)
		return 0
	var setup := KarstNativeSetup.new()
	if not setup.compile(parts):
		setup_error = report_errors(setup)
		return 0
	_setup = setup
	var description: Dictionary = setup.describe()
	var looks_differ := description.hash() != _description.hash()
	if description["warnings"] != _description.get("warnings", []):
		for warning: String in description["warnings"]:
			push_warning("%s: %s" % [_label(), warning])
	_description = description
	if will_restart or not native.replace_generator(setup):
		return Change.RESTART
	return Change.LODS | (Change.LOOKS if looks_differ else 0)


func _start() -> int:
	var was_running := is_running
	_detail_texels = _wanted_detail_texels()
	if not native.start(_setup, _stores, _options()):
		setup_error = report_errors()
		# It may have failed before or after the old terrain stopped.
		is_running = native.is_running()
		return 0
	is_running = true
	history_version += 1
	modifiers.forget()
	_viewers.forget()
	if was_running:
		_terrain.restarted.emit.call_deferred()
	return Change.LOOKS


func _wanted_detail_texels() -> int:
	return _terrain.detail_texels if Looks.shows_detail(_terrain) else 0


func _options() -> Dictionary:
	return {
		"mesh_block_size": _terrain.mesh_block_size,
		"lod_count": _terrain.lod_count,
		"lod_distance": _terrain.lod_distance,
		"bounds": _terrain.bounds,
		"simplify": _terrain.simplify,
		"collision_simplify": _terrain.collision_simplify,
		"detail_texels": _detail_texels,
		"threads": _terrain.threads,
		"autosave_seconds": _terrain.autosave_seconds,
	}


func _dress() -> void:
	# The old resources must live until the native terrain has let go of their RIDs.
	var old := [_looks.resources, _foliage.resources]
	_foliage.build(_terrain, _description["layers"])
	native.set_appearance({
		"looks": _looks.build(_terrain, _description),
		"first_surface_look": _looks.first_surface_look,
		"foliage": _foliage.looks,
		"cast_shadow": _terrain.cast_shadow,
		"render_layers": _terrain.render_layers,
		"fade_seconds": _terrain.lod_fade_duration if Looks.has_screen() else 0.0,
	})
	var surface := _terrain.physics_material
	if surface == null:
		surface = PhysicsMaterial.new()
	native.set_body_settings({
		"owner": _terrain.get_instance_id(),
		"layer": _terrain.collision_layer,
		"mask": _terrain.collision_mask,
		# Godot's physics takes the sign for these two flags.
		"friction": -surface.friction if surface.rough else surface.friction,
		"bounce": -surface.bounce if surface.absorbent else surface.bounce,
		"foliage": _foliage.shapes,
	})
	_looks.follow_planet(_terrain, native)
	old.clear()
