@tool
extends EditorPlugin
## Adds Karst's tools, gizmos and export step to the editor.

const Brush := preload("brush.gd")
const BrushBar := preload("brush_bar.gd")
const DesignButton := preload("design_button.gd")
const ExportPlugin := preload("export_plugin.gd")
const Gizmos := preload("gizmos.gd")
const Sculptor := preload("sculptor.gd")
const ToolStrip := preload("tool_strip.gd")

var _brush: Brush
var _sculptor: Sculptor
var _strip: ToolStrip
var _bar: BrushBar
var _design: DesignButton
var _gizmos: Gizmos
var _export_plugin: ExportPlugin


func _enter_tree() -> void:
	_brush = Brush.new()
	_sculptor = Sculptor.new(_brush, get_undo_redo())
	add_child(_sculptor)
	_strip = ToolStrip.new(_brush)
	add_control_to_container(CONTAINER_SPATIAL_EDITOR_SIDE_LEFT, _strip)
	_bar = BrushBar.new(_brush)
	add_control_to_container(CONTAINER_SPATIAL_EDITOR_BOTTOM, _bar)
	_design = DesignButton.new(get_undo_redo())
	_strip.add_child(HSeparator.new())
	_strip.add_child(_design)
	_make_visible(false)
	_gizmos = Gizmos.new(get_undo_redo())
	add_node_3d_gizmo_plugin(_gizmos)
	_export_plugin = ExportPlugin.new()
	add_export_plugin(_export_plugin)
	# The editor offers a plugin only what is selected after it has been turned on.
	var inspected := EditorInterface.get_inspector().get_edited_object()
	if inspected is KarstTerrain:
		EditorInterface.inspect_object.call_deferred(inspected)


func _exit_tree() -> void:
	remove_export_plugin(_export_plugin)
	remove_node_3d_gizmo_plugin(_gizmos)
	remove_control_from_container(CONTAINER_SPATIAL_EDITOR_BOTTOM, _bar)
	remove_control_from_container(CONTAINER_SPATIAL_EDITOR_SIDE_LEFT, _strip)
	_sculptor.terrain = null
	for node: Node in [_bar, _strip, _sculptor]:
		node.queue_free()
	_export_plugin = null
	_gizmos = null
	_brush = null


func _get_plugin_name() -> String:
	return "Karst"


func _handles(object: Object) -> bool:
	return object is KarstTerrain


func _edit(object: Object) -> void:
	_sculptor.terrain = object as KarstTerrain
	_bar.terrain = object as KarstTerrain
	_design.terrain = object as KarstTerrain


func _make_visible(visible: bool) -> void:
	_strip.visible = visible
	_bar.visible = visible
	if not visible:
		_edit(null)
		# Or the click that next selects a terrain's gizmo would dig.
		_brush.tool = Brush.Tool.SELECT


func _forward_3d_gui_input(camera: Camera3D, event: InputEvent) -> int:
	return AFTER_GUI_INPUT_STOP if _sculptor.take_input(camera, event) else AFTER_GUI_INPUT_PASS


# The editor calls this before it saves a scene.
func _apply_changes() -> void:
	_sculptor.end_stroke()
