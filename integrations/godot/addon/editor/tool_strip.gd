@tool
extends VBoxContainer
## The column of tool buttons beside the 3D view.

const Brush := preload("brush.gd")
const Icons := preload("icons.gd")

const ICON_SIDE := 24.0

var _brush: Brush
## By Brush.Tool.
var _buttons: Array[Button] = []


func _init(brush: Brush) -> void:
	name = "KarstTools"
	_brush = brush
	for tool: Brush.Tool in Brush.Tool.values():
		var about := Brush.TOOLS[tool]
		var button := Button.new()
		button.name = about["name"]
		button.tooltip_text = "%s (%s)\n%s" % [
				about["name"], OS.get_keycode_string(about["key"]), about["help"]]
		button.theme_type_variation = &"FlatButton"
		button.toggle_mode = true
		button.focus_mode = FOCUS_NONE
		button.pressed.connect(_brush.set.bind(&"tool", tool))
		add_child(button)
		_buttons.append(button)
	_brush.changed.connect(_show_brush)
	_show_brush()


func _notification(what: int) -> void:
	if what == NOTIFICATION_THEME_CHANGED:
		for button: Button in _buttons:
			button.icon = Icons.for_button(button.name.to_lower(), ICON_SIDE)


func _show_brush() -> void:
	for tool: int in _buttons.size():
		_buttons[tool].set_pressed_no_signal(tool == _brush.tool)
