@tool
extends Node
## Turns the mouse and the keys in the 3D view into strokes on the selected terrain.

const Aim := preload("aim.gd")
const Brush := preload("brush.gd")
const Dab := preload("dab.gd")
const History := preload("history.gd")
const Preview := preload("preview.gd")
const Stroke := preload("stroke.gd")

## The keys of Godot's own tools. They reach Godot, and put the brush away.
const GODOTS_TOOL_KEYS: Array[Key] = [KEY_Q, KEY_W, KEY_E, KEY_R, KEY_V, KEY_M]
const STRENGTH_STEP := 0.1
## The render layers of Godot's arrows for moving a node: one for each of the four views.
const FIRST_ARROWS_LAYER := 27
const VIEW_COUNT := 4

var terrain: KarstTerrain:
	set(value):
		if value != terrain:
			end_stroke()
			terrain = value
			_is_preview_stale = true

var _brush: Brush
var _undo_redo: EditorUndoRedoManager
var _histories: Array[History] = []
var _preview := Preview.new()
var _stroke: Stroke
## Of the view that the mouse is over, or null.
var _camera: Camera3D
## In that view's own pixels.
var _pixel := Vector2.ZERO
var _with_ctrl := false
var _with_shift := false
var _are_arrows_hidden := false
var _is_preview_stale := false
## What the preview was last placed by, besides the input.
var _previewed_view: Array = []


func _init(brush: Brush, undo_redo: EditorUndoRedoManager) -> void:
	_brush = brush
	_undo_redo = undo_redo
	_brush.changed.connect(set.bind(&"_is_preview_stale", true))


func _process(delta: float) -> void:
	if _stroke != null:
		# The release is lost if a dialog or another window takes the mouse.
		if Input.is_mouse_button_pressed(MOUSE_BUTTON_LEFT) and _can_sculpt():
			_stroke.rest(delta)
		else:
			end_stroke()
	_update_preview()
	_hide_arrows(_brush.tool != Brush.Tool.SELECT and is_instance_valid(terrain))


func _exit_tree() -> void:
	_hide_arrows(false)


# During a stroke, no shortcut may undo, save or delete under it.
func _input(event: InputEvent) -> void:
	if _stroke != null and event is InputEventKey:
		get_viewport().set_input_as_handled()


## Whether the event was for the brush, and so must not reach Godot's own tools.
func take_input(camera: Camera3D, event: InputEvent) -> bool:
	if not is_instance_valid(terrain):
		return false
	if event is InputEventMouse:
		return _take_mouse(camera, event)
	if event is InputEventKey:
		return _take_key(event)
	return _stroke != null


func end_stroke() -> void:
	if _stroke != null and is_instance_valid(terrain):
		_stroke.end()
		_get_history().end_step(
				"%s Terrain" % _stroke.dab.get_name(), _undo_redo, _stroke.is_interrupted())
	_stroke = null
	_is_preview_stale = true


func _take_mouse(camera: Camera3D, event: InputEventMouse) -> bool:
	_camera = camera
	# With Half Resolution, the view has fewer pixels than its panel.
	_pixel = event.position / _get_panel().stretch_shrink
	_with_ctrl = event.is_command_or_control_pressed()
	_with_shift = event.shift_pressed
	_is_preview_stale = true
	var button := event as InputEventMouseButton
	var is_left := button != null and button.button_index == MOUSE_BUTTON_LEFT
	if _stroke != null:
		_stroke.move_to(_pixel)
		if is_left and not button.pressed:
			end_stroke()
		return true
	# With Alt, some of Godot's schemes move the camera by the left button.
	if not is_left or not button.pressed or event.alt_pressed or _is_navigating():
		return false
	if _brush.tool == Brush.Tool.SELECT:
		return false
	_begin_stroke()
	return true


func _take_key(event: InputEventKey) -> bool:
	if event.keycode == KEY_CTRL or event.keycode == KEY_META:
		_with_ctrl = event.pressed
	elif event.keycode == KEY_SHIFT:
		_with_shift = event.pressed
	_is_preview_stale = true
	if not event.pressed or _is_navigating():
		return false
	if event.ctrl_pressed or event.meta_pressed or event.alt_pressed:
		return false
	var is_taken := _take_brush_key(event) or (not event.shift_pressed and _take_tool_key(event))
	if is_taken:
		get_viewport().set_input_as_handled()
	return is_taken


## The brackets go by their places, since many keyboards have other letters there.
func _take_brush_key(event: InputEventKey) -> bool:
	if event.physical_keycode != KEY_BRACKETLEFT and event.physical_keycode != KEY_BRACKETRIGHT:
		return false
	var direction := 1 if event.physical_keycode == KEY_BRACKETRIGHT else -1
	if event.shift_pressed:
		_brush.strength += direction * STRENGTH_STEP
	else:
		_brush.step_size(direction)
	return true


func _take_tool_key(event: InputEventKey) -> bool:
	if event.keycode in GODOTS_TOOL_KEYS:
		_brush.tool = Brush.Tool.SELECT
		return false
	if event.keycode == KEY_ESCAPE and _brush.tool == Brush.Tool.SELECT:
		return false
	if event.keycode == KEY_H:
		_brush.shape = Brush.Shape.CUBE if _brush.shape == Brush.Shape.BALL else Brush.Shape.BALL
		return true
	if event.keycode == KEY_I:
		_pick_value()
		return true
	for tool: Brush.Tool in Brush.Tool.values():
		if event.keycode == Brush.TOOLS[tool]["key"]:
			_brush.tool = tool
			return true
	return false


func _pick_value() -> void:
	if not _can_sculpt():
		return
	var aim := Aim.new(terrain, _camera)
	aim.set_hits_any_block(true)
	var spot := aim.at(_pixel)
	if spot != null:
		_brush.choose_value(spot.value)


func _begin_stroke() -> void:
	if not terrain.get_error().is_empty() and not terrain._runner.is_running:
		EditorInterface.get_editor_toaster().push_toast(
				"Karst: there is no ground to sculpt: " + terrain.get_error(),
				EditorToaster.SEVERITY_WARNING)
	if not _can_sculpt():
		return
	var dab := Dab.new(_brush, _with_ctrl, _with_shift)
	var aim := _aim_for(dab)
	var spot := aim.at(_pixel)
	if spot != null:
		_get_history().begin_step()
		_stroke = Stroke.new(terrain, dab, aim, _pixel, spot)


func _aim_for(dab: Dab) -> Aim:
	var aim := Aim.new(terrain, _camera)
	# A single plant or block of water can be dug. Otherwise the brush goes by the ground behind.
	aim.set_hits_any_block(dab.tool == Brush.Tool.DIG and dab.size == 1)
	return aim


func _update_preview() -> void:
	if _brush.tool == Brush.Tool.SELECT or not _can_sculpt():
		_preview.hide()
		return
	if _stroke != null:
		_preview.show_dab(terrain, _stroke.dab)
		return
	var is_over := _is_mouse_over_view() and not _is_navigating()
	var view := [is_over, _camera.global_transform, _camera.size, terrain.global_transform,
			terrain._runner.history_version]
	if not _is_preview_stale and view == _previewed_view:
		return
	_is_preview_stale = false
	_previewed_view = view
	var dab := Dab.new(_brush, _with_ctrl, _with_shift)
	var spot: Aim.Spot = _aim_for(dab).at(_pixel) if is_over else null
	if spot == null:
		_preview.hide()
	else:
		dab.place(spot.point, spot.normal)
		_preview.show_dab(terrain, dab)


## They would cover the ground, and cannot be dragged while the brush has the mouse.
func _hide_arrows(are_hidden: bool) -> void:
	if are_hidden == _are_arrows_hidden:
		return
	_are_arrows_hidden = are_hidden
	for index: int in VIEW_COUNT:
		var camera := EditorInterface.get_editor_viewport_3d(index).get_camera_3d()
		var layer := 1 << (FIRST_ARROWS_LAYER + index)
		if camera != null:
			camera.cull_mask = camera.cull_mask & ~layer if are_hidden else camera.cull_mask | layer


func _can_sculpt() -> bool:
	return (is_instance_valid(terrain) and terrain.is_visible_in_tree()
			and terrain._runner.is_running and is_instance_valid(_camera))


func _is_navigating() -> bool:
	return (Input.mouse_mode == Input.MOUSE_MODE_CAPTURED
			or Input.is_mouse_button_pressed(MOUSE_BUTTON_RIGHT)
			or Input.is_mouse_button_pressed(MOUSE_BUTTON_MIDDLE))


func _is_mouse_over_view() -> bool:
	var panel := _get_panel()
	return panel.is_visible_in_tree() and panel.get_global_rect().has_point(
			panel.get_global_mouse_position())


func _get_panel() -> SubViewportContainer:
	return _camera.get_viewport().get_parent() as SubViewportContainer


func _get_history() -> History:
	for index: int in range(_histories.size() - 1, -1, -1):
		if _histories[index].is_of(terrain):
			return _histories[index]
		if _histories[index].is_orphaned():
			_histories.remove_at(index)
	_histories.append(History.new(terrain))
	return _histories.back()
