@tool
extends RefCounted
## Reads a world's files for the native library, and remembers them, to notice when they change.

## A file's time has a step of a second, so a smaller file than this is known by its contents.
const HASHED_BYTES := 262144

## For each path that was asked for: what it was like then, or "" if it was missing.
var _stamps: Dictionary[String, String] = {}


## The inspector stores some paths as "uid://...".
static func resolve_uid(path: String) -> String:
	var id := ResourceUID.text_to_id(path) if path.begins_with("uid://") else ResourceUID.INVALID_ID
	return ResourceUID.get_id_path(id) if ResourceUID.has_id(id) else path


## Its bytes; null if there is no such file; or a String that says why it cannot be read.
func read_file(path: String) -> Variant:
	_stamps[path] = _stamp_of(path)
	if not FileAccess.file_exists(path):
		return null
	var file := FileAccess.open(path, FileAccess.READ)
	if file == null:
		return error_string(FileAccess.get_open_error())
	return file.get_buffer(file.get_length())


## From the names of a folder's files to their bytes.
func read_folder(path: String) -> Dictionary:
	var files := {}
	if DirAccess.dir_exists_absolute(path):
		for name: String in DirAccess.get_files_at(path):
			var contents: Variant = read_file(path.path_join(name))
			if contents is PackedByteArray:
				files[name] = contents
	return files


func to_system_path(path: String) -> String:
	return ProjectSettings.globalize_path(path)


func get_found_paths() -> PackedStringArray:
	var paths := PackedStringArray()
	for path: String in _stamps:
		if FileAccess.file_exists(path) and path.get_file() != "project.godot":
			paths.append(path)
	return paths


func have_changed() -> bool:
	for path: String in _stamps:
		if _stamp_of(path) != _stamps[path]:
			return true
	return false


func _stamp_of(path: String) -> String:
	if path.begins_with("res://") and OS.has_feature("template"):
		return "packed"
	var file := FileAccess.open(path, FileAccess.READ)
	if file == null:
		return ""
	if file.get_length() < HASHED_BYTES:
		return str(hash(file.get_buffer(file.get_length())))
	return "%d %d" % [FileAccess.get_modified_time(path), file.get_length()]
