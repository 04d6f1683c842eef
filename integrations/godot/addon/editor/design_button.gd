@tool
extends Button
## Opens the selected terrain's world in the designer, which the karst command serves.
##
## A terrain follows its world's files by itself. But a new world, or one that is converted from a
## Godot file, is saved under a name that the terrain does not have yet. So the button watches for
## that file, and then gives it to the terrain.

const DesignerProcess := preload("designer_process.gd")
const Icons := preload("icons.gd")
const ToolStrip := preload("tool_strip.gd")
const WorldFiles := preload("../internal/world_files.gd")

const COMMAND_SETTING := "karst/designer/command"
const POLL_SECONDS := 0.2

var terrain: KarstTerrain

var _undo: EditorUndoRedoManager
var _running: Array[DesignerProcess] = []


func _init(undo: EditorUndoRedoManager) -> void:
	_undo = undo
	name = "Design"
	tooltip_text = "Design\nEdit this terrain's world in the designer. The view follows each save."
	theme_type_variation = &"FlatButton"
	focus_mode = FOCUS_NONE
	pressed.connect(_open)
	var timer := Timer.new()
	timer.wait_time = POLL_SECONDS
	timer.autostart = true
	timer.timeout.connect(_poll)
	add_child(timer)

	var settings := EditorInterface.get_editor_settings()
	if not settings.has_setting(COMMAND_SETTING):
		settings.set_setting(COMMAND_SETTING, "karst")
	settings.set_initial_value(COMMAND_SETTING, "karst", false)
	settings.add_property_info(
			{"name": COMMAND_SETTING, "type": TYPE_STRING, "hint": PROPERTY_HINT_GLOBAL_FILE})


func _notification(what: int) -> void:
	if what == NOTIFICATION_THEME_CHANGED:
		icon = Icons.for_button("design", ToolStrip.ICON_SIDE)


func _open() -> void:
	if terrain == null:
		return
	if terrain.generator != null:
		push_warning("%s: its Generator takes the place of its World's ground; " % terrain.name
				+ "clear that to see what you design")
	var file := _file_of(terrain)
	for designer: DesignerProcess in _running:
		var is_the_same := designer.source == file or designer.saved_as == file
		if is_the_same and (not file.is_empty() or designer.terrain == terrain):
			designer.show_page()
			return
	var command := _find_command()
	if command.is_empty():
		push_error("The designer needs the karst command, which was not found; put it on the PATH, "
				+ "or give its path as %s in the editor's settings" % COMMAND_SETTING)
		return
	var started := DesignerProcess.new(command, _free_path() if file.is_empty() else file)
	started.source = file
	started.terrain = terrain
	_running.append(started)


## Its whole path, or empty if there is no such program.
static func _find_command() -> String:
	var command: String = EditorInterface.get_editor_settings().get_setting(COMMAND_SETTING)
	var candidates: PackedStringArray = [command]
	if not command.is_absolute_path():
		candidates.clear()
		var separator := ";" if OS.has_feature("windows") else ":"
		for folder: String in OS.get_environment("PATH").split(separator, false):
			candidates.append_array([folder.path_join(command), folder.path_join(command + ".exe")])
	for candidate: String in candidates:
		if FileAccess.file_exists(candidate):
			return candidate
	return ""


## Empty if it has none.
static func _file_of(owner_terrain: KarstTerrain) -> String:
	return "" if owner_terrain.world == null else WorldFiles.resolve_uid(owner_terrain.world.file)


func _free_path() -> String:
	var taken := _running.map(func(designer: DesignerProcess) -> String: return designer.saved_as)
	var path := "res://world.json"
	var number := 2
	while FileAccess.file_exists(path) or path in taken:
		path = "res://world_%d.json" % number
		number += 1
	return path


func _poll() -> void:
	for designer: DesignerProcess in _running.duplicate():
		var is_running := designer.poll()
		if is_instance_valid(designer.terrain) and FileAccess.file_exists(designer.saved_as):
			_hand_over(designer)
		if is_running:
			continue
		_running.erase(designer)
		if not designer.has_started():
			push_error("The designer did not start: " + designer.errors)


func _hand_over(designer: DesignerProcess) -> void:
	var target := designer.terrain
	designer.terrain = null
	# The user may have given the terrain another world meanwhile.
	if designer.saved_as == designer.source or _file_of(target) != designer.source:
		return
	_undo.create_action("Use the designed world", UndoRedo.MERGE_DISABLE, target)
	if target.world == null:
		_undo.add_do_property(target, &"world", KarstWorld.from_file(designer.saved_as))
		_undo.add_undo_property(target, &"world", null)
	else:
		_undo.add_do_method(target.world, &"set", &"file", designer.saved_as)
		_undo.add_undo_method(target.world, &"set", &"file", target.world.file)
	_undo.commit_action()
