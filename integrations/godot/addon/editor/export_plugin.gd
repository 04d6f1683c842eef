@tool
extends EditorExportPlugin
## Puts the files that a game's worlds read into its export, as they are.
##
## Godot exports an image or a model only in its imported form, a .tres in binary, and a file of a
## kind that it does not know not at all. Karst reads the originals.

const WorldFinder := preload("world_finder.gd")

const EDITOR_ONLY: Array[String] = ["res://addons/karst/editor/", "res://addons/karst/icons/"]

## The files that the export holds as they are so far, whether Godot or this has put them there.
var _stored: Dictionary[String, bool] = {}
## The world files that have been read.
var _followed: Dictionary[String, bool] = {}


# Godot asks its plugins in the order of their names, and none after "GDScript" sees a script.
func _get_name() -> String:
	return "Addon: Karst"


func _export_begin(_features: PackedStringArray, _is_debug: bool, _path: String,
		_flags: int) -> void:
	_stored.clear()
	_followed.clear()


func _export_file(path: String, _type: String, _features: PackedStringArray) -> void:
	if EDITOR_ONLY.any(path.begins_with):
		skip()
		return
	if path.begins_with("res://addons/karst/"):
		return
	var found := WorldFinder.new(path)
	for world: KarstWorld in found.worlds:
		_add_world(world, path)
	for candidate: String in found.candidates:
		if not _followed.has(candidate):
			_add_files_of(KarstWorld.from_file(candidate))

	if _is_stored_as_it_is(path):
		if _stored.has(path):
			skip()
		_stored[path] = true
	elif path.get_extension() == "tres" and _is_of_godot_voxel(path):
		# Godot cannot convert it without that module.
		_add(path)
		skip()


func _add_world(world: KarstWorld, named_in: String) -> void:
	if world.file.is_empty():
		return
	# It may be open in the editor, and older than its files.
	var fresh := KarstWorld.from_file(world.file)
	if not fresh.get_error().is_empty():
		_warn("%s has a world that will not load: %s" % [named_in, fresh.get_error()])
	_add_files_of(fresh)


func _add_files_of(world: KarstWorld) -> void:
	if _followed.has(world.file):
		return
	_followed[world.file] = true
	for path: String in world.get_source_files():
		path = ProjectSettings.localize_path(path)
		if path.begins_with("res://") and not path.begins_with("res://../"):
			_add(path)
		elif not path.begins_with("user://"):
			_warn("%s reads %s, which the game will not have; move it into the project"
					% [world.file, path])


func _add(path: String) -> void:
	if not _stored.has(path):
		_stored[path] = true
		add_file(path, FileAccess.get_file_as_bytes(path), false)


func _warn(message: String) -> void:
	get_export_platform().add_message(EditorExportPlatform.EXPORT_MESSAGE_WARNING, "Karst", message)


static func _is_of_godot_voxel(path: String) -> bool:
	var type := WorldFinder.type_of_text(path)
	return type.begins_with("Voxel") and not ClassDB.class_exists(type)


## Whether Godot's own export copies the file unchanged.
static func _is_stored_as_it_is(path: String) -> bool:
	var import := ConfigFile.new()
	if FileAccess.file_exists(path + ".import") and import.load(path + ".import") == OK:
		return import.get_value("remap", "importer", "") == "keep"
	if path.get_extension() in ["tres", "tscn"]:
		return not ProjectSettings.get_setting("editor/export/convert_text_resources_to_binary")
	return true
