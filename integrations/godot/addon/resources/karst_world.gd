@tool
@icon("../icons/karst_world.svg")
class_name KarstWorld
extends Resource
## A world file, with values for its graph's parameters.
##
## It reads whatever the [code]karst[/code] command does: Karst's JSON, and godot_voxel's
## generators and scenes. The graph's parameters appear in the inspector. Changing one rebuilds the
## ground while the old stays in view, and so does saving the file or one that it names.

const _WorldFiles := preload("../internal/world_files.gd")
const _Types := preload("../internal/parameter_types.gd")
const _PREFIX := "parameters/"
const _CHECK_MSEC := 500

## The world file.
@export_file("*.json", "*.tres", "*.tscn") var file := "":
	set(value):
		# The inspector sets it again when its field loses the focus.
		if value == file:
			return
		file = value
		_native = null
		_is_stale = true
		notify_property_list_changed()
		emit_changed()
## Whether it is read again when one of its files changes. A game's packed files never do.
@export var reload_on_change := true

var _native: KarstNativeWorld
var _files: _WorldFiles
var _is_stale := true
var _error := ""
var _declared: Dictionary[String, Dictionary] = {}
var _files_seed := 0
# Only the values that differ from the file's, by their properties' names.
var _overrides: Dictionary[String, Variant] = {}
# What the native library takes for those of them that are resources. Making that may take long.
var _converted: Dictionary[String, Variant] = {}
var _checked_msec := 0


## A world for that path. If the file cannot be read, [method get_error] says why, and a terrain
## with that world does not start.
static func from_file(path: String) -> KarstWorld:
	var world := KarstWorld.new()
	world.file = path
	world._load_if_stale()
	return world


## Reads the file again. If it now has an error, the last good world stays, and this is false.
func reload() -> bool:
	_is_stale = true
	_load_if_stale()
	notify_property_list_changed()
	emit_changed()
	return _error.is_empty()


## What is wrong with the file, or an empty string.
func get_error() -> String:
	_load_if_stale()
	return _error


## The names of the graph's parameters, but for those of types that Godot cannot set: rotations,
## boxes, transforms and tables.
func get_parameter_names() -> PackedStringArray:
	_load_if_stale()
	return PackedStringArray(_declared.keys())


## A number's value, or [constant @GDScript.NAN] if there is no such parameter.
func get_parameter(name: String) -> float:
	return get_parameter_value(name) if _check_value(name, 0.0) else NAN


## Changes a number. Only the ground that it can affect is rebuilt.
func set_parameter(name: String, value: float) -> void:
	set_parameter_value(name, value)


## The value of a parameter of any type. For a curve, an image or a mesh, it is
## [code]null[/code] while the file's own is used.
func get_parameter_value(name: String) -> Variant:
	return _get(_PREFIX + name) if _check_parameter(name) else null


## Changes a parameter of any type. It takes a [float], a [Vector2], a [Vector3], a [Color], a
## [Curve], an [Image] or a [Texture2D], or a [Mesh] or a [KarstMeshSDF], as the graph declares.
## [code]null[/code] brings back the file's value.
func set_parameter_value(name: String, value: Variant) -> void:
	if _check_value(name, value):
		set(_PREFIX + name, value)


## Every file that the world reads, which an exported game must hold as it is.
func get_source_files() -> PackedStringArray:
	var parts := _get_parts()
	if parts.has("world"):
		# Only compiling reads the models of its foliage.
		parts.merge({"is_server": false, "is_editor": false, "has_collision": true})
		KarstNativeSetup.new().compile(parts)
	return PackedStringArray() if _files == null else _files.get_found_paths()


func _get_property_list() -> Array[Dictionary]:
	_load_if_stale()
	var properties: Array[Dictionary] = [_describe_property("seed", "number")]
	properties[0]["type"] = TYPE_INT
	for name: String in _declared:
		var property := _describe_property(_PREFIX + name, _declared[name]["type"])
		var least: float = _declared[name]["min"]
		var most: float = _declared[name]["max"]
		if is_finite(least) and is_finite(most):
			property["hint"] = PROPERTY_HINT_RANGE
			property["hint_string"] = "%f,%f,0.001" % [least, most]
		properties.append(property)
	# A value outlasts a mistake in the file that hides its parameter.
	for name: String in _overrides:
		if name != "seed" and not _declared.has(name.trim_prefix(_PREFIX)):
			properties.append(_describe_property(name, _Types.type_of(_overrides[name])))
	return properties


func _get(property: StringName) -> Variant:
	return _overrides.get(property, _property_get_revert(property))


func _set(property: StringName, value: Variant) -> bool:
	var type := _Types.type_of(value)
	if not _is_setting(property) or (value != null and type.is_empty()):
		return false
	if property == &"seed" and type != "number":
		return false
	var usual: Variant = _property_get_revert(property)
	if value == null or (_Types.type_of(usual) == type and usual == value):
		_override(property, null)
	else:
		_override(property, value)
	emit_changed()
	return true


# With null, the file's value counts again.
func _override(property: String, value: Variant) -> void:
	var old: Variant = _overrides.get(property)
	_overrides.erase(property)
	_converted.erase(property)
	# Another parameter may have the same resource.
	if old is Resource and not _overrides.values().any(is_same.bind(old)):
		(old as Resource).changed.disconnect(_on_resource_changed)
	if value != null:
		_overrides[property] = value
	if value is Resource and not (value as Resource).changed.is_connected(_on_resource_changed):
		(value as Resource).changed.connect(_on_resource_changed)


func _on_resource_changed() -> void:
	_converted.clear()
	emit_changed()


func _property_can_revert(property: StringName) -> bool:
	return _is_setting(property)


func _property_get_revert(property: StringName) -> Variant:
	if not _is_setting(property):
		return null
	_load_if_stale()
	if property == &"seed":
		return _files_seed
	return _declared.get(property.trim_prefix(_PREFIX), {}).get("value")


func _is_setting(property: StringName) -> bool:
	return property == &"seed" or property.begins_with(_PREFIX)


func _describe_property(name: String, type: String) -> Dictionary:
	var usage := PROPERTY_USAGE_DEFAULT if _overrides.has(name) else PROPERTY_USAGE_EDITOR
	var property := {"name": name, "type": _Types.VARIANT_TYPES[type], "usage": usage}
	if type in _Types.CLASSES:
		property.merge({"hint": PROPERTY_HINT_RESOURCE_TYPE, "hint_string": _Types.CLASSES[type]})
	return property


func _check_value(name: String, value: Variant) -> bool:
	if not _check_parameter(name):
		return false
	var type: String = _declared[name]["type"]
	if value == null or _Types.suits(value, type):
		return true
	push_error("%s: the parameter \"%s\" is of the type %s; use set_parameter_value() and "
			% [file, name.c_escape(), _Types.godot_name_of(type)] + "get_parameter_value()")
	return false


func _check_parameter(name: String) -> bool:
	var names := get_parameter_names()
	if name not in names:
		var remedy := "it has none" if names.is_empty() else "use " + ", ".join(names)
		push_error("%s: there is no parameter \"%s\"; %s" % [file, name.c_escape(), remedy])
	return name in names


# For KarstNativeSetup.
func _get_parts() -> Dictionary:
	_load_if_stale()
	if not _error.is_empty():
		return {"error": _error, "is_expected": file.is_empty() and Engine.is_editor_hint()}
	var parameters := {}
	for property: String in _overrides:
		var name := property.trim_prefix(_PREFIX)
		if property == "seed":
			continue
		if not _declared.has(name):
			push_warning("%s has no parameter \"%s\" any more; revert it" % [file, name])
		elif not _Types.suits(_overrides[property], _declared[name]["type"]):
			push_warning("%s: the parameter \"%s\" is of the type %s; revert it"
					% [file, name, _Types.godot_name_of(_declared[name]["type"])])
		else:
			if not _converted.has(property):
				_converted[property] = _Types.for_native(_overrides[property])
			if _converted[property] == null:
				return {"error": "%s: the parameter \"%s\" is empty or cannot be read; "
						% [file, name] + "give it another, or revert it"}
			parameters[name] = _converted[property]
	return {"world": _native, "parameters": parameters, "seed": _overrides.get("seed")}


func _reload_if_changed() -> void:
	if reload_on_change and _files != null and Time.get_ticks_msec() > _checked_msec + _CHECK_MSEC:
		_checked_msec = Time.get_ticks_msec()
		if _files.have_changed():
			reload()


func _load_if_stale() -> void:
	if not _is_stale:
		return
	_is_stale = false
	_files = _WorldFiles.new()
	if file.is_empty():
		_error = "the KarstWorld has no file; choose one"
		return
	var native := KarstNativeWorld.new()
	if not native.load(_WorldFiles.resolve_uid(file), _files):
		_error = native.take_errors().back()
		return
	_native = native
	_error = ""
	var description: Dictionary = native.describe()
	_files_seed = description["seed"]
	_declared.clear()
	for parameter: Dictionary in description["parameters"]:
		if parameter["type"] in _Types.VARIANT_TYPES:
			_declared[parameter["name"]] = parameter
	for warning: String in description["warnings"]:
		push_warning(warning)
