@tool
@icon("../icons/karst_terrain.svg")
class_name KarstTerrain
extends Node3D
## Voxel ground, smooth or blocky, that streams round the viewers and can be dug anywhere.
##
## A new terrain shows meadows and mountains. Give it a [member world] or a [member generator] for
## ground of your own, and a [member library] for blocks. Put a [KarstViewer] under each player;
## without any, the ground follows the camera. Change it with [method get_voxel_tool].
## [br][br]
## One voxel is one unit of this node. It may be moved, turned and scaled, but equally on all axes.
## Call its methods, and those of its tools, from the main thread only.

## An edit through a [KarstTool] has changed voxels. Their meshes follow a frame or two later.
signal edited(result: KarstEditResult)
## The save with this number, and all before it, would now survive a loss of power.
## See [method save_modified_blocks]. Autosaves are announced too.
signal committed(number: int)
## Something went wrong, in a call or in the background. Godot's output shows the message too.
signal error_occurred(message: String)
## The terrain has started afresh, because a setting needed that. It has kept its edits, but not
## the steps to undo.
signal restarted

const _Runner := preload("../internal/runner.gd")
const _Warnings := preload("../internal/configuration_warnings.gd")
const _Watching := preload("../internal/watching.gd")

## The ground, from any file that the [code]karst[/code] command reads. It also brings its
## materials, blocks, foliage and modifiers.
@export var world: KarstWorld:
	set(value):
		world = _Watching.one(world, value, _on_setup_changed)
		_on_setup_changed()
## Ground from the inspector or from a script. It takes the place of the [member world]'s own.
@export var generator: KarstGenerator:
	set(value):
		generator = _Watching.one(generator, value, _on_setup_changed)
		_on_setup_changed()
## Makes the terrain blocky, with these blocks in place of the [member world]'s own.
@export var library: KarstBlockLibrary:
	set(value):
		library = _Watching.one(library, value, _on_library_changed)
		_on_library_changed()
## In voxels. Outside, there is only air, and nothing can be edited. With no size, the bounds are
## those of the [member world], if it has any.
@export var bounds := AABB():
	set(value):
		bounds = value
		update_gizmos()
		_request(_Runner.Change.RESTART)

@export_group("Level of Detail")
## How many levels of detail there are. Each has voxels twice as wide as the one before.
## 0 leaves it to the [member world], or takes 6.
@export_range(0, 22) var lod_count := 0:
	set(value):
		lod_count = value
		_request(_Runner.Change.LODS)
## How many voxels from a viewer the full detail reaches. Each further level reaches twice as far.
## 0 leaves it to the [member world], or takes 128.
@export_range(0, 1024, 1, "or_greater") var lod_distance := 0.0:
	set(value):
		lod_distance = value
		_request(_Runner.Change.LODS)
## No viewer sees further than this many voxels. 0 sets no limit.
@export_range(0, 16384, 1, "or_greater") var view_distance := 0.0
## The width of a chunk, in cells. Smaller chunks rebuild faster, but take more draw calls.
@export_enum("As the World:0", "16:16", "32:32") var mesh_block_size := 0:
	set(value):
		mesh_block_size = value
		_request(_Runner.Change.RESTART)
## How far smooth ground may stray to save triangles, in cells of each chunk's own level. A quarter
## of a cell leaves about a fifth of them.
@export_range(0, 1, 0.05) var simplify := 0.25:
	set(value):
		simplify = value
		_request(_Runner.Change.RESTART)
## Distant smooth ground gets textures of its true normals and materials, with this many texels
## along a cell. They follow the meshes, and cost time and memory. Script generators get none.
@export_enum("Off:0", "2:2", "4:4", "8:8") var detail_texels := 2:
	set(value):
		detail_texels = value
		_request(_Runner.Change.RESTART)
## How long one level takes to dissolve into the next. Edits always show at once.
@export_range(0, 2, 0.05, "suffix:s") var lod_fade_duration := 0.3:
	set(value):
		lod_fade_duration = value
		_request(_Runner.Change.LOOKS)

@export_group("Drawing")
## Whether the terrain is drawn. Without meshes it still collides, and can be edited. A project
## that was exported as a dedicated server never makes any.
@export var generate_meshes := true
## The textures of smooth ground. A voxel's material is a place in this list. Where an entry is
## missing, the material has the [member world]'s colour on one of Karst's own textures.
@export var materials: Array[KarstMaterial] = []:
	set(value):
		materials = _Watching.all(materials, value, _on_looks_changed)
		_on_looks_changed()
## Steep ground of material 0 shows this material. 0 changes nothing. -1 takes material 1 if the
## generator makes no materials, and otherwise changes nothing.
@export_range(-1, 255) var cliff_material := -1:
	set(value):
		cliff_material = value
		_request(_Runner.Change.LOOKS)
## Whether up, for [member cliff_material] and scattered [member foliage], points
## away from this node's origin.
@export var is_planet := false:
	set(value):
		is_planet = value
		_on_foliage_changed()
## Your own material in place of Karst's. To keep detail textures and fades, start its shader
## from a copy of [code]ground.gdshader[/code] or [code]blocks.gdshader[/code], which are in
## [code]addons/karst/shaders[/code].
@export var material: Material:
	set(value):
		material = _Watching.one(material, value, _on_looks_changed)
		_on_looks_changed()
## Your own materials for the [member world]'s further surfaces, such as seas, by the names of their
## RenderSurface nodes. One that is not here has its colour and opacity from the world. To keep
## fades, start a shader from a copy of [code]addons/karst/shaders/surface.gdshader[/code].
@export var surface_materials: Dictionary[String, Material] = {}:
	set(value):
		_Watching.all(surface_materials.values(), value.values(), _on_surface_looks_changed)
		surface_materials = value
		_on_surface_looks_changed()
## The meshes and shapes of trees, rocks and grass.
@export var foliage: Array[KarstFoliage] = []:
	set(value):
		foliage = _Watching.all(foliage, value, _on_foliage_changed)
		_on_foliage_changed()
## Whether the ground casts shadows.
@export var cast_shadow := GeometryInstance3D.SHADOW_CASTING_SETTING_ON:
	set(value):
		cast_shadow = value
		_request(_Runner.Change.LOOKS)
## The render layers of the ground and its foliage.
@export_flags_3d_render var render_layers := 1:
	set(value):
		render_layers = value
		_request(_Runner.Change.LOOKS)

@export_group("Collision")
## Whether the ground near each viewer collides. A ray reports this node as its collider.
@export var generate_collisions := true:
	set(value):
		generate_collisions = value
		_request(_Runner.Change.SETUP)
## The physics layers that the ground and its foliage are in.
@export_flags_3d_physics var collision_layer := 1:
	set(value):
		collision_layer = value
		_request(_Runner.Change.BODIES)
## The physics layers that they scan.
@export_flags_3d_physics var collision_mask := 1:
	set(value):
		collision_mask = value
		_request(_Runner.Change.BODIES)
## How many voxels the collision of smooth ground may stray, to save triangles.
@export_range(0, 1, 0.05) var collision_simplify := 0.1:
	set(value):
		collision_simplify = value
		_request(_Runner.Change.RESTART)
## The ground's friction and bounce.
@export var physics_material: PhysicsMaterial:
	set(value):
		physics_material = _Watching.one(physics_material, value, _on_physics_material_changed)
		_on_physics_material_changed()

@export_group("Saving")
## The folder for the player's edits, such as [code]"user://saves/one"[/code]. They are saved now
## and then, and when the node is freed. With none, they last as long as the node does. Changing
## it saves to the old folder, and then shows the edits of the new one. The editor ignores it.
@export_placeholder("user://saves/one") var save_path := "":
	set(value):
		if value != save_path:
			save_path = value
			_request(0 if Engine.is_editor_hint() else _Runner.Change.STORES)
## The time between automatic saves. 0 saves only when asked, and when the node is freed.
@export_range(0, 600, 1, "or_greater", "suffix:s") var autosave_seconds := 60.0:
	set(value):
		autosave_seconds = value
		_request(_Runner.Change.RESTART)
## What was sculpted in the editor. It is saved with the scene, and lies under the player's edits.
@export var sculpt: KarstSculpt:
	set(value):
		if value != sculpt:
			sculpt = value
			_request(0 if _runner.is_storing_sculpt else _Runner.Change.STORES)

@export_group("Performance")
## Whether the ground streams round the editor's camera.
@export var run_stream_in_editor := true
## How many threads build chunks. 0 takes all cores but one.
@export_range(0, 64) var threads := 0:
	set(value):
		threads = value
		_request(_Runner.Change.RESTART)
## How long each frame may spend on handing chunks to Godot. One chunk always gets through. A slow
## frame may spend a twentieth of its own time, and one of the editor's 8 ms.
@export_range(0.1, 16, 0.1, "suffix:ms") var frame_budget_ms := 1.0

var _runner := _Runner.new(self)


func _init() -> void:
	set_notify_transform(true)
	if not Engine.is_editor_hint():
		# Bodies must be held before they move.
		process_physics_priority = -1000


# Notifications reach this script even if a subclass has its own _process().
func _notification(what: int) -> void:
	match what:
		NOTIFICATION_ENTER_TREE:
			set_process_internal(true)
			set_physics_process_internal(not Engine.is_editor_hint())
			_runner.enter_tree()
		NOTIFICATION_EXIT_TREE:
			_runner.exit_tree()
		NOTIFICATION_TRANSFORM_CHANGED, NOTIFICATION_VISIBILITY_CHANGED:
			_runner.place()
			update_configuration_warnings()
		NOTIFICATION_INTERNAL_PROCESS:
			_runner.process(get_process_delta_time())
		NOTIFICATION_INTERNAL_PHYSICS_PROCESS:
			_runner.physics_process(get_physics_process_delta_time())
		NOTIFICATION_EDITOR_PRE_SAVE:
			_runner.store_sculpt()
		NOTIFICATION_APPLICATION_PAUSED:
			# A phone may end a game in the background without warning.
			_runner.save_now()
		NOTIFICATION_PREDELETE:
			if _runner != null:
				_runner.shut_down()


func _get_configuration_warnings() -> PackedStringArray:
	return _Warnings.of(self, _runner.get_problems())


## A new tool for digging, building and asking what is where.
func get_voxel_tool() -> KarstTool:
	return KarstTool.new(self)


## Whether everything that the viewers call for is shown and collides, but for chunks that cannot
## be built. A terrain that cannot start is idle too; see [method get_error].
func is_idle() -> bool:
	return _runner.is_idle()


## Whether a box of voxels is drawn and collides as it now is, as far as the viewers call for that.
## Use it to end a loading screen.
func is_area_ready(area: AABB) -> bool:
	return _runner.ask(_runner.native, &"is_ready", [area], false)


## Whether a body could move in a box of voxels without falling through ground that has not loaded.
func has_collision(area: AABB) -> bool:
	return _runner.ask(_runner.native, &"has_collision", [area], false)


## Whether the terrain is made of blocks.
func is_blocky() -> bool:
	return _runner.describe().get("is_blocky", false)


## Why the terrain is not running as its properties say, or an empty string.
func get_error() -> String:
	_runner.describe()
	return _runner.setup_error


## The type of the block with this name, or -1.
func find_block(block_name: String) -> int:
	var types: Array = _runner.describe().get("blocks", {}).get("types", [])
	for type: Dictionary in types:
		if block_name.nocasecmp_to(type["name"]) == 0:
			return type["id"]
	return 0 if block_name.nocasecmp_to("air") == 0 else -1


## What the ground can be painted with: the blocks of a blocky terrain, and otherwise its
## materials. Each is a [Dictionary] of its [code]"value"[/code], its [code]"name"[/code], and
## a material's [code]"color"[/code] or a block's [code]"icon"[/code].
func get_palette() -> Array[Dictionary]:
	return _runner.get_palette()


## The names of the [member world]'s further surfaces, for [member surface_materials].
func get_surface_names() -> PackedStringArray:
	_runner.describe()
	return _runner.get_surface_names()


## The tree or rock that a ray or a body has hit, from the [code]rid[/code] and the
## [code]shape[/code] that physics reports. It is [code]null[/code] for the ground.
func get_instance_at(body: RID, shape: int) -> KarstInstance:
	var found: Variant = _runner.ask(_runner.native, &"get_instance_at", [body, shape])
	return null if found == null else KarstInstance.new(found, _runner.get_layer_names())


## Saves the edits so far in the background, all or none. Returns the number that
## [signal committed] will reach, or 0 on an error.
func save_modified_blocks() -> int:
	return _runner.ask(_runner.native, &"commit", [], 0) if _runner.can_save() else 0


## The same, but returns only when the edits are on the disk. It is false on an error.
func save_and_wait() -> bool:
	return _runner.can_save() and _runner.ask(_runner.native, &"commit_and_wait", [], false)


## Keeps up to 8 MiB of your own, such as an inventory, in the save. It is committed together with
## the edits, so the two always agree. Objects cannot be stored.
func set_save_data(data: Variant) -> void:
	var bytes := PackedByteArray() if data == null else var_to_bytes(data)
	_runner.ask(_runner.native, &"set_world_data", [bytes])


## What [method set_save_data] was last given for this save, or [code]null[/code].
func get_save_data() -> Variant:
	var bytes: PackedByteArray = _runner.ask(
			_runner.native, &"get_world_data", [], PackedByteArray())
	return null if bytes.is_empty() else bytes_to_var(bytes)


## Counts and times.
## [br]Now: [code]shown_chunks[/code], [code]shown_triangles[/code], [code]shown_bytes[/code],
## [code]shown_instances[/code], [code]collision_chunks[/code], [code]pending_chunks[/code],
## [code]pending_details[/code], [code]failed_chunks[/code], [code]edited_blocks[/code],
## [code]unsaved_blocks[/code], [code]edit_bytes[/code] and [code]undo_bytes[/code].
## [br]Summed since the start: [code]built_chunks[/code]; the workers' [code]plan_seconds[/code],
## [code]generate_seconds[/code], [code]mesh_seconds[/code] and [code]detail_seconds[/code]; and
## [code]main_thread_seconds[/code], the time of this node's own frames and physics ticks.
func get_statistics() -> Dictionary:
	return _runner.get_statistics()


func _request(changes: int) -> void:
	_runner.request(changes)
	update_configuration_warnings()


func _on_setup_changed() -> void:
	_request(_Runner.Change.SETUP)


func _on_library_changed() -> void:
	_request(_Runner.Change.SETUP | _Runner.Change.RESTART)


func _on_looks_changed() -> void:
	_request(_Runner.Change.LOOKS)


# A method of its own, since [member material] may be one of the same resources.
func _on_surface_looks_changed() -> void:
	_request(_Runner.Change.LOOKS)


func _on_foliage_changed() -> void:
	_request(_Runner.Change.SETUP | _Runner.Change.LOOKS | _Runner.Change.BODIES)


func _on_physics_material_changed() -> void:
	_request(_Runner.Change.BODIES)
