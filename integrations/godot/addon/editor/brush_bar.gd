@tool
extends VBoxContainer
## The brush's settings and the palette, under the 3D view. Its height is the same for every tool,
## so that the view does not jump.

const Brush := preload("brush.gd")
const Icons := preload("icons.gd")
const Palette := preload("palette.gd")

## Nothing announces that a terrain's palette has changed, so it is asked this often.
const REFRESH_SECONDS := 0.5

var terrain: KarstTerrain:
	set(value):
		terrain = value
		_follow_terrain()

var _brush: Brush
var _settings := HBoxContainer.new()
var _size := EditorSpinSlider.new()
var _strength := EditorSpinSlider.new()
## By Brush.Shape.
var _shapes: Array[Button] = []
var _color := ColorPickerButton.new()
var _help := Label.new()
var _palette: Palette


func _init(brush: Brush) -> void:
	name = "KarstBrush"
	_brush = brush
	add_child(_settings)
	_size.max_value = Brush.LARGEST_SIZE
	_size.exp_edit = true
	_add_slider(_size, "Size", "The brush's width in voxels ([ and ])",
			func(size: float) -> void: _brush.size = roundi(size))
	_strength.min_value = 100 * Brush.LEAST_STRENGTH
	_strength.suffix = "%"
	_add_slider(_strength, "Strength",
			"How deep it digs or builds, and how fast the other tools work (Shift+[ and Shift+])",
			func(percent: float) -> void: _brush.strength = percent / 100)
	_add_shape(Brush.Shape.BALL, "Ball")
	_add_shape(Brush.Shape.CUBE, "Cube")
	_add_color()
	_help.size_flags_horizontal = SIZE_EXPAND_FILL
	_help.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	_help.mouse_filter = MOUSE_FILTER_PASS
	_help.modulate.a = 0.7
	_settings.add_child(_help)
	_palette = Palette.new(brush)
	add_child(_palette)

	var timer := Timer.new()
	timer.wait_time = REFRESH_SECONDS
	timer.autostart = true
	timer.timeout.connect(_follow_terrain)
	add_child(timer)
	_brush.changed.connect(_show_brush)
	_show_brush()


func _notification(what: int) -> void:
	if what == NOTIFICATION_THEME_CHANGED:
		for button: Button in _shapes:
			button.icon = Icons.for_button(button.name.to_lower(), 16.0)


func _add_slider(slider: EditorSpinSlider, label: String, tip: String, on_change: Callable) -> void:
	slider.name = label
	slider.label = label
	slider.tooltip_text = tip
	slider.custom_minimum_size.x = 130 * EditorInterface.get_editor_scale()
	slider.value_changed.connect(on_change)
	_settings.add_child(slider)


func _add_shape(shape: Brush.Shape, label: String) -> void:
	var button := Button.new()
	button.name = label
	button.tooltip_text = label + " (H changes the shape)"
	button.theme_type_variation = &"FlatButton"
	button.toggle_mode = true
	button.focus_mode = FOCUS_NONE
	button.pressed.connect(_brush.set.bind(&"shape", shape))
	_settings.add_child(button)
	_shapes.append(button)


func _add_color() -> void:
	_color.name = "Tint"
	_color.tooltip_text = "The tint of the Color tool"
	_color.edit_alpha = false
	_color.focus_mode = FOCUS_NONE
	_color.custom_minimum_size.x = 36 * EditorInterface.get_editor_scale()
	_color.color_changed.connect(func(color: Color) -> void:
		_brush.color = color
		_brush.tool = Brush.Tool.COLOR)
	_settings.add_child(_color)


func _follow_terrain() -> void:
	if not is_instance_valid(terrain):
		return
	if _brush.is_blocky != terrain.is_blocky():
		_brush.is_blocky = terrain.is_blocky()
	_palette.show_entries(terrain.get_palette())


func _show_brush() -> void:
	_size.set_block_signals(true)
	_size.min_value = _brush.get_least_size()
	_size.set_block_signals(false)
	_size.set_value_no_signal(_brush.size)
	_size.queue_redraw()
	_strength.set_value_no_signal(100 * _brush.strength)
	_strength.queue_redraw()
	# A block is there or not, so only its tint has a strength.
	_strength.read_only = _brush.tool == Brush.Tool.SELECT or (
			_brush.is_blocky and _brush.tool != Brush.Tool.COLOR)
	for shape: int in _shapes.size():
		_shapes[shape].set_pressed_no_signal(shape == _brush.shape)
	if _color.color != _brush.color:
		_color.color = _brush.color
	var about := Brush.TOOLS[_brush.tool]
	_help.text = "%s: %s" % [about["name"], about["help"]]
	if _brush.tool == Brush.Tool.SELECT:
		_help.text = "Choose a tool on the left to sculpt."
	_help.tooltip_text = _help.text
