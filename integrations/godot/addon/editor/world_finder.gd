@tool
extends RefCounted
## Finds the worlds that one of a project's files holds, names or is.

const WORLD_EXTENSIONS: Array[String] = ["json", "tres", "tscn"]
const RESOURCE_EXTENSIONS: Array[String] = ["tscn", "scn", "tres", "res"]
const QUOTES: Array[String] = ['"', "'"]

## The worlds that are surely meant as worlds, so that an error in one is worth a message.
var worlds: Array[KarstWorld] = []
## The paths that may be worlds' files.
var candidates: Array[String] = []

var _visited: Dictionary[Object, bool] = {}


func _init(path: String) -> void:
	var extension := path.get_extension().to_lower()
	if extension == "gd":
		_search_source(FileAccess.get_file_as_string(path))
	elif is_world_file(path):
		# A script may put its path together, which no search can follow.
		candidates.append(path)
	elif extension in RESOURCE_EXTENSIONS and _may_hold_a_world(path):
		_search(load(path))


## By its first lines: one of Karst's JSON files, or a generator of godot_voxel.
static func is_world_file(path: String) -> bool:
	if path.get_extension().to_lower() == "json":
		return FileAccess.get_file_as_string(path).contains('"karst"')
	return path.get_extension() == "tres" and type_of_text(path).begins_with("VoxelGenerator")


## The class that a .tres file is of, even if Godot has no such class.
static func type_of_text(path: String) -> String:
	var file := FileAccess.open(path, FileAccess.READ)
	var header := "" if file == null else file.get_line()
	return header.get_slice('"', 1) if header.begins_with("[gd_resource type=") else ""


## Loading every scene would be slow. One with a world needs that world's script, or has a script
## built in.
static func _may_hold_a_world(path: String) -> bool:
	for dependency: String in ResourceLoader.get_dependencies(path):
		# It is a path, or "uid::type::path".
		var needed := dependency.rsplit("::", true, 1)[-1]
		if needed.get_extension() == "gd" and ResourceLoader.exists(needed):
			if _mentions_worlds(load(needed)):
				return true
	return path.get_extension() in ["tscn", "tres"] and (
			FileAccess.get_file_as_string(path).contains("KarstWorld"))


static func _mentions_worlds(script: Script) -> bool:
	return script != null and (
			script.source_code.contains("KarstWorld") or _mentions_worlds(script.get_base_script()))


func _search(value: Variant) -> void:
	if value is Array:
		for element: Variant in value:
			_search(element)
	elif value is Dictionary:
		_search((value as Dictionary).keys())
		_search((value as Dictionary).values())
	elif value is String:
		_consider(value)
	elif value is Resource and not _visited.has(value):
		_visited[value] = true
		_search_resource(value)


func _search_resource(resource: Resource) -> void:
	if resource is KarstWorld:
		worlds.append(resource)
	elif resource is Script:
		if resource.is_built_in():
			_search_source((resource as Script).source_code)
	elif not (resource is Texture or resource is Mesh or resource is AudioStream):
		# A PackedScene keeps all its nodes' values in one such property.
		for property: Dictionary in resource.get_property_list():
			if property["usage"] & PROPERTY_USAGE_STORAGE:
				_search(resource.get(property["name"]))


## Looks at the quoted paths of a script that mentions KarstWorld.
func _search_source(source: String) -> void:
	if not source.contains("KarstWorld"):
		return
	for line: String in source.split("\n"):
		if line.strip_edges().begins_with("#"):
			continue
		for quote: String in QUOTES:
			var pieces := line.split(quote)
			for index: int in range(1, pieces.size() - 1, 2):
				var is_argument := pieces[index - 1].strip_edges().ends_with("from_file(")
				var is_whole := pieces[index + 1].strip_edges().begins_with(")")
				if is_argument and is_whole and not pieces[index].begins_with("user://"):
					worlds.append(KarstWorld.from_file(pieces[index]))
				else:
					_consider(pieces[index])


func _consider(text: String) -> void:
	var path := KarstWorld._WorldFiles.resolve_uid(text)
	if path.begins_with("res://") and path.get_extension().to_lower() in WORLD_EXTENSIONS:
		if FileAccess.file_exists(path) and is_world_file(path):
			candidates.append(path)
