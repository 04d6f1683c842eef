@tool
extends RefCounted
## Shows where the brush is: its footprint on the ground, and the shape that it would dig or build.
## It draws through RenderingServer, so that no node enters the user's scene.

const Brush := preload("brush.gd")
const Dab := preload("dab.gd")
const Gizmos := preload("gizmos.gd")

const FOOTPRINT_SHADER := preload("footprint.gdshader")
## By Brush.Tool.
const COLORS: Array[Color] = [
	Color.WHITE, Color(1.0, 0.45, 0.3), Color(0.35, 0.75, 1.0), Color(0.75, 0.6, 1.0),
	Color(1.0, 0.85, 0.3), Color(0.4, 1.0, 0.8), Color.WHITE, Color.WHITE,
]
## The editor's views show this layer, and the scene's cameras do not.
const TOOL_LAYER := 1 << 24
## In voxels. It keeps the shape's faces off those of blocks.
const CLEARANCE := 0.02
## The footprint's box is this much wider than the shape, to hold the whole of its outline.
const FOOTPRINT_ROOM := 1.5

var _ball := SphereMesh.new()
var _cube := BoxMesh.new()
var _cube_edges := ArrayMesh.new()
var _footprint_material := ShaderMaterial.new()
var _shape_material := _create_plain_material()
var _edges_material := _create_plain_material()
var _footprint := _create_instance(_footprint_material)
var _shape := _create_instance(_shape_material)
var _edges := _create_instance(_edges_material)
## Any call to the server makes the editor draw a frame, so none is made without a change.
var _shown: Array = []


func _init() -> void:
	_footprint_material.shader = FOOTPRINT_SHADER
	_footprint_material.set_shader_parameter(&"room", FOOTPRINT_ROOM)
	var arrays := []
	arrays.resize(Mesh.ARRAY_MAX)
	arrays[Mesh.ARRAY_VERTEX] = Gizmos.box_edges(AABB().grow(0.5))
	_cube_edges.add_surface_from_arrays(Mesh.PRIMITIVE_LINES, arrays)
	RenderingServer.instance_set_base(_edges, _cube_edges.get_rid())
	RenderingServer.instance_set_base(_footprint, _cube.get_rid())


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		for instance: RID in [_footprint, _shape, _edges]:
			RenderingServer.free_rid(instance)


func show_dab(terrain: KarstTerrain, dab: Dab) -> void:
	var color := dab.color if dab.tool == Brush.Tool.COLOR else COLORS[dab.tool]
	var width := dab.size + 2.0 * CLEARANCE
	var placed := terrain.global_transform * Transform3D(
			Basis.from_scale(Vector3.ONE * width), dab.center)
	var scenario := terrain.get_world_3d().scenario
	var wanted := [placed, scenario, color, dab.is_cube, dab.is_stamp()]
	if wanted == _shown:
		return
	_shown = wanted
	_footprint_material.set_shader_parameter(&"color", color)
	_footprint_material.set_shader_parameter(&"is_cube", dab.is_cube)
	RenderingServer.instance_set_transform(
			_footprint, placed.scaled_local(Vector3.ONE * FOOTPRINT_ROOM))
	RenderingServer.instance_set_scenario(_footprint, scenario)
	_shape_material.albedo_color = Color(color, 0.22)
	RenderingServer.instance_set_base(_shape, _cube.get_rid() if dab.is_cube else _ball.get_rid())
	RenderingServer.instance_set_transform(_shape, placed)
	RenderingServer.instance_set_scenario(_shape, scenario if dab.is_stamp() else RID())
	_edges_material.albedo_color = color
	RenderingServer.instance_set_transform(_edges, placed)
	RenderingServer.instance_set_scenario(_edges, scenario if dab.is_cube else RID())


func hide() -> void:
	if not _shown.is_empty():
		_shown = []
		for instance: RID in [_footprint, _shape, _edges]:
			RenderingServer.instance_set_scenario(instance, RID())


static func _create_plain_material() -> StandardMaterial3D:
	var material := StandardMaterial3D.new()
	material.shading_mode = BaseMaterial3D.SHADING_MODE_UNSHADED
	material.transparency = BaseMaterial3D.TRANSPARENCY_ALPHA
	material.disable_fog = true
	return material


static func _create_instance(material: Material) -> RID:
	var instance := RenderingServer.instance_create()
	RenderingServer.instance_geometry_set_material_override(instance, material.get_rid())
	RenderingServer.instance_geometry_set_cast_shadows_setting(
			instance, RenderingServer.SHADOW_CASTING_SETTING_OFF)
	RenderingServer.instance_set_layer_mask(instance, TOOL_LAYER)
	return instance
