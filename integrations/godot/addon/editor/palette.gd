@tool
extends ScrollContainer
## A row of buttons for a terrain's materials or blocks.

const Brush := preload("brush.gd")

const SWATCH_SIDE := 20.0

var _brush: Brush
var _row := HBoxContainer.new()
var _entries: Array[Dictionary] = []
var _buttons: Dictionary[int, Button] = {}


func _init(brush: Brush) -> void:
	name = "Palette"
	_brush = brush
	vertical_scroll_mode = SCROLL_MODE_DISABLED
	add_child(_row)
	_brush.changed.connect(_show_brush)


## Takes what KarstTerrain.get_palette() gives.
func show_entries(entries: Array[Dictionary]) -> void:
	if entries == _entries:
		return
	_entries = entries
	for button: Button in _buttons.values():
		_row.remove_child(button)
		button.queue_free()
	_buttons.clear()
	if not _brush.is_blocky:
		_add_button({"value": Brush.NATURAL, "name": "natural"}).tooltip_text = (
				"Builds with the materials that the generator has there")
	for entry: Dictionary in entries:
		_add_button(entry).tooltip_text = "%s %d (I picks the one under the mouse)" % [
				"Block" if _brush.is_blocky else "Material", entry["value"]]
	if _brush.is_blocky and not entries.is_empty() and not _buttons.has(_brush.value):
		_brush.value = entries[0]["value"]
	_show_brush()


func _add_button(entry: Dictionary) -> Button:
	var button := Button.new()
	button.text = entry["name"]
	button.auto_translate_mode = AUTO_TRANSLATE_MODE_DISABLED
	button.icon = _swatch_of(entry)
	button.theme_type_variation = &"FlatButton"
	button.toggle_mode = true
	button.focus_mode = FOCUS_NONE
	for state: String in ["normal", "pressed", "hover", "hover_pressed"]:
		# The theme would tint the swatch.
		button.add_theme_color_override("icon_%s_color" % state, Color.WHITE)
	button.pressed.connect(_brush.choose_value.bind(entry["value"]))
	_row.add_child(button)
	_buttons[entry["value"]] = button
	return button


static func _swatch_of(entry: Dictionary) -> Texture2D:
	var side := roundi(SWATCH_SIDE * EditorInterface.get_editor_scale())
	var icon: Texture2D = entry.get("icon")
	var image: Image = null if icon == null else icon.get_image()
	if image != null:
		image = image.duplicate()
		image.decompress()
		image.resize(side, side, Image.INTERPOLATE_NEAREST)
	elif entry.has("color"):
		image = Image.create_empty(side, side, false, Image.FORMAT_RGBA8)
		image.fill(entry["color"])
	return null if image == null else ImageTexture.create_from_image(image)


func _show_brush() -> void:
	var is_used := _brush.tool == Brush.Tool.BUILD or _brush.tool == Brush.Tool.PAINT
	for value: int in _buttons:
		_buttons[value].set_pressed_no_signal(is_used and value == _brush.value)
