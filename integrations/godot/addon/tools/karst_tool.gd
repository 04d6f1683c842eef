@tool
@icon("../icons/karst_tool.svg")
class_name KarstTool
extends RefCounted
## Digs, builds and paints a [KarstTerrain], and asks what is where.
##
## [codeblock]
## var tool := terrain.get_voxel_tool()
## var hit := tool.raycast(camera.global_position, -camera.global_basis.z, 8.0)
## if hit != null:
##     tool.mode = KarstTool.MODE_REMOVE
##     var dug := tool.do_sphere(hit.point, 2.0)
##     print(dug.removed)
## [/codeblock]
## As in godot_voxel, [method raycast] takes the scene's coordinates, and all else is in the
## terrain's voxels. Edits work anywhere, loaded or not, and are done when the call returns. An edit
## that is refused changes nothing, returns [code]null[/code], and is reported through
## [signal KarstTerrain.error_occurred].

## What a shape does to the ground.
enum {
	MODE_ADD, ## Fills it with ground, or with blocks of the type [member value].
	MODE_REMOVE, ## Empties it.
	MODE_SET, ## As [constant MODE_ADD], but smooth ground near it becomes the shape alone.
	MODE_TEXTURE_PAINT, ## Gives the ground [member texture_index], or the blocks [member value].
	MODE_COLOR_PAINT, ## Tints the ground with [member color].
	MODE_SMOOTH, ## Blurs the surface.
	MODE_FLATTEN, ## Pulls the surface to the plane through its middle with [member normal].
	MODE_GROW, ## Moves the surface out by [member amount].
}

# The numbers of the native library's BrushMode.
enum _Brush { ADD, REMOVE, REPLACE, PAINT, SMOOTH, FLATTEN, GROW }

# The first byte of a voxel's metadata, as godot_voxel stores it.
const _METADATA_NUMBER := 1
const _METADATA_VARIANT := 32

## One of the [code]MODE_[/code] constants.
var mode: int = MODE_ADD
## The channel of [method get_voxel] and [method set_voxel]. It starts as
## [constant KarstBuffer.CHANNEL_TYPE] for blocks, and [constant KarstBuffer.CHANNEL_SDF] otherwise.
var channel: int = KarstBuffer.CHANNEL_SDF
## The type of the blocks that are added or painted, and what [method do_point] writes.
var value := 1
## The material that is painted, and that added ground gets. With -1, added ground has the
## generator's material at that place.
var texture_index := -1
## The tint of [constant MODE_COLOR_PAINT]. White removes a tint.
var color := Color.WHITE
## How much of its effect a stroke has, from 0 to 1.
var sdf_strength := 1.0
## The same for painting.
var texture_opacity := 1.0
## Over how many voxels a stroke fades towards its rim. With -1, smoothing, flattening and growing
## fade over a quarter of the shape's width, and the others not at all.
var falloff := -1.0
## The width of the fillet where an added or removed shape meets the ground, in voxels.
var smoothness := 0.0
## Of the plane of [constant MODE_FLATTEN].
var normal := Vector3.UP
## How many voxels [constant MODE_GROW] moves the surface out, or in if it is negative.
var amount := 1.0
## Whether rays also hit blocks that have no collision, such as plants and water.
var hit_any_block := false

var _terrain: KarstTerrain


## Use [method KarstTerrain.get_voxel_tool].
func _init(terrain: KarstTerrain = null) -> void:
	_terrain = terrain
	if terrain != null and terrain.is_blocky():
		channel = KarstBuffer.CHANNEL_TYPE


## Applies the [member mode] to a ball.
func do_sphere(center: Vector3, radius: float) -> KarstEditResult:
	return _stroke(_sphere(center, radius), mode)


## The same, but it returns at once, even if the ground there must first be read from the save.
## Such edits keep their order, and their results arrive through [signal KarstTerrain.edited].
func do_sphere_async(center: Vector3, radius: float) -> void:
	var brush := _brush_for(_sphere(center, radius), mode)
	if not brush.is_empty() and _ask(&"queue_brush", [brush], false):
		_terrain._runner.note_edit()


## Applies the [member mode] to a box. Blocks at [param end] are included.
func do_box(begin: Vector3i, end: Vector3i) -> KarstEditResult:
	return _stroke({"shape": "box", "box": AABB(begin, Vector3.ZERO).expand(end)}, mode)


## Applies the [member mode] to a tube through up to 1,024 points, with a radius at each.
func do_path(points: PackedVector3Array, radii: PackedFloat32Array) -> KarstEditResult:
	return _stroke({"shape": "path", "points": points, "radii": radii}, mode)


## Applies the [member mode] to the shape of a mesh.
func do_mesh(mesh_sdf: KarstMeshSDF, transform: Transform3D) -> KarstEditResult:
	var shape: Dictionary = {} if mesh_sdf == null else mesh_sdf._describe()
	if shape.is_empty():
		_refuse("do_mesh() has no shape; pass a KarstMeshSDF that has a mesh")
		return null
	shape["transform"] = transform
	return _stroke(shape, mode)


## Sets one voxel of the [member channel]: to air in [constant MODE_REMOVE], and otherwise to
## ground or to [member value].
func do_point(position: Vector3i) -> KarstEditResult:
	if channel == KarstBuffer.CHANNEL_SDF:
		return set_voxel_f(position, 1.0 if mode == MODE_REMOVE else -1.0)
	return set_voxel(position, 0 if mode == MODE_REMOVE else value)


## Blurs the surface in a ball, whatever the [member mode].
func smooth_sphere(center: Vector3, radius: float) -> KarstEditResult:
	return _stroke(_sphere(center, radius), MODE_SMOOTH)


## Moves the surface in a ball out by [param distance] voxels, or in for [constant MODE_REMOVE].
func grow_sphere(center: Vector3, radius: float, distance: float) -> KarstEditResult:
	var shape := _sphere(center, radius)
	shape["amount"] = -distance if mode == MODE_REMOVE else distance
	return _stroke(shape, MODE_GROW)


## A voxel's value in the [member channel]. For distances, use [method get_voxel_f].
func get_voxel(position: Vector3i) -> int:
	if channel == KarstBuffer.CHANNEL_SDF:
		_refuse("distances are floats; use get_voxel_f(), or set another channel")
		return 0
	return _ask(&"get_voxel", [position, channel], 0)


## A voxel's distance to the surface. It is negative in the ground.
func get_voxel_f(position: Vector3i) -> float:
	return _ask(&"get_voxel", [position, KarstBuffer.CHANNEL_SDF], NAN)


## The distance at any point, interpolated between voxels.
func get_voxel_f_interpolated(position: Vector3) -> float:
	return _ask(&"get_distance", [position], NAN)


## Sets a voxel's value in the [member channel]. For distances, use [method set_voxel_f].
func set_voxel(position: Vector3i, new_value: int) -> KarstEditResult:
	if channel == KarstBuffer.CHANNEL_SDF:
		_refuse("distances are floats; use set_voxel_f(), or set another channel")
		return null
	return _edit(&"set_voxel", [position, channel, new_value])


## Sets a voxel's distance.
func set_voxel_f(position: Vector3i, distance: float) -> KarstEditResult:
	return _edit(&"set_voxel", [position, KarstBuffer.CHANNEL_SDF, distance])


## What [method set_voxel_metadata] has kept with a voxel, or [code]null[/code].
func get_voxel_metadata(position: Vector3i) -> Variant:
	var bytes: PackedByteArray = _ask(&"get_attachment", [position], PackedByteArray())
	if bytes.is_empty() or bytes[0] == 0:
		return null
	if bytes[0] == _METADATA_NUMBER and bytes.size() >= 9:
		return bytes.decode_s64(1)
	if bytes[0] == _METADATA_VARIANT and bytes.has_encoded_var(1):
		return bytes.decode_var(1)
	return bytes


## Keeps up to 1 MiB of your own with a voxel, such as what is in a chest. It is saved and undone
## like any edit. [code]null[/code] removes it. Objects cannot be stored.
func set_voxel_metadata(position: Vector3i, metadata: Variant) -> void:
	if typeof(metadata) in [TYPE_OBJECT, TYPE_CALLABLE, TYPE_SIGNAL, TYPE_RID]:
		_refuse("an object cannot be saved as metadata; store its values in a Dictionary")
		return
	var bytes := PackedByteArray()
	if metadata != null:
		bytes = PackedByteArray([_METADATA_VARIANT]) + var_to_bytes(metadata)
	_edit(&"set_attachment", [position, bytes])


## Fills a buffer with the voxels from [param position] on. It is false on an error.
func copy(position: Vector3i, buffer: KarstBuffer, channels_mask := 255) -> bool:
	return _ask(&"copy", [position, buffer, channels_mask], false)


## Writes a buffer's voxels from [param position] on.
func paste(position: Vector3i, buffer: KarstBuffer, channels_mask := 255) -> KarstEditResult:
	return _edit(&"paste", [position, buffer, channels_mask, null])


## The same, but skips the buffer's voxels that have [param mask_value] in [param mask_channel].
func paste_masked(position: Vector3i, buffer: KarstBuffer, channels_mask: int, mask_channel: int,
		mask_value: int) -> KarstEditResult:
	var mask := {"channel": mask_channel, "value": mask_value}
	return _edit(&"paste", [position, buffer, channels_mask, mask])


## Makes the voxels in a box count as edited, so that they stay when the generator changes.
func freeze(area: AABB) -> KarstEditResult:
	return _edit(&"freeze", [area])


## Whether the box lies within the terrain's bounds. Ground need not be loaded to be edited.
func is_area_editable(area: AABB) -> bool:
	return _ask(&"is_within_bounds", [area], false)


## The first ground that a ray meets, loaded or not, or [code]null[/code]. The ray is in the
## scene's coordinates.
func raycast(origin: Vector3, direction: Vector3, max_distance := 10.0) -> KarstRaycastResult:
	if not _has_terrain():
		return null
	var to_scene := _terrain.global_transform if _terrain.is_inside_tree() else _terrain.transform
	var to_voxels := to_scene.affine_inverse()
	var reach := max_distance / absf(to_scene.basis.get_scale().x)
	var hit: Variant = _ask(
			&"raycast", [to_voxels * origin, to_voxels.basis * direction, reach, hit_any_block])
	return null if hit == null else KarstRaycastResult.new(hit, to_scene)


## The trees, rocks and grass that were placed in a box.
func get_instances(area: AABB) -> Array[KarstInstance]:
	var instances: Array[KarstInstance] = []
	for found: Dictionary in _ask(&"get_instances", [area], []):
		instances.append(KarstInstance.new(found, _terrain._runner.get_layer_names()))
	return instances


## Removes one, as when a tree is felled. It is saved and undone like any edit.
func remove_instance(instance: KarstInstance) -> void:
	if instance == null or instance._description.is_empty():
		_refuse("remove_instance() has no instance; pass one from get_instances()")
		return
	_edit(&"set_instance_removed", [instance._description, true])


## The ground's triangles in the chunks that meet a box, in full detail, three corners each.
func get_faces(area: AABB) -> PackedVector3Array:
	return _ask(&"get_faces", [area], PackedVector3Array())


## Takes out the pieces of ground that lie wholly inside a box and touch nothing else, as one step
## to undo. Each becomes a rigid body, as a child of [param parent]. Call it after a dig:
## [codeblock]
## var dug := tool.do_sphere(hit.point, 2.0)
## tool.separate_floating_chunks(dug.bounds.grow(12), self)
## [/codeblock]
## The box may be up to 256 voxels a side. Pieces of fewer than [param least_voxels] just vanish.
func separate_floating_chunks(area: AABB, parent: Node,
		least_voxels := 1) -> Array[KarstLoosePiece]:
	var bodies: Array[KarstLoosePiece] = []
	if parent == null or not parent.is_inside_tree() or (
			is_instance_valid(_terrain) and not _terrain.is_inside_tree()):
		_refuse("separate_floating_chunks() needs the terrain and a parent in the scene's tree")
		return bodies
	var detached: Variant = _ask(&"detach_loose_pieces", [area])
	if detached == null:
		return bodies
	for piece: Dictionary in detached["pieces"]:
		if piece["voxel_count"] >= least_voxels:
			var body := KarstLoosePiece.new()
			parent.add_child(body)
			body._take_over(piece, _terrain)
			bodies.append(body)
	_terrain._runner.announce_edit(detached)
	return bodies


## Takes back the terrain's last step, whichever tool made it. It is false if there is none.
func undo() -> bool:
	return _step(&"undo")


## Makes the last undone step again. It is false if there is none.
func redo() -> bool:
	return _step(&"redo")


## The edits from here to [method end_undo_group] are one step. Groups nest.
func begin_undo_group() -> void:
	_ask(&"begin_undo_group", [])


## See [method begin_undo_group].
func end_undo_group() -> void:
	_ask(&"end_undo_group", [])


static func _sphere(center: Vector3, radius: float) -> Dictionary:
	return {"shape": "sphere", "center": center, "radius": radius}


func _stroke(shape: Dictionary, stroke_mode: int) -> KarstEditResult:
	var brush := _brush_for(shape, stroke_mode)
	return null if brush.is_empty() else _edit(&"brush", [brush])


# It is empty after an error.
func _brush_for(shape: Dictionary, stroke_mode: int) -> Dictionary:
	if not _has_terrain():
		return {}
	var brush := _describe_brush(stroke_mode, _terrain.is_blocky())
	if brush.is_empty():
		_refuse("the tool's mode is %d; use one such as KarstTool.MODE_REMOVE" % stroke_mode)
		return {}
	brush.merge({"strength": sdf_strength})
	brush.merge(shape, true)
	if falloff >= 0.0:
		brush["falloff"] = falloff
	return brush


func _describe_brush(stroke_mode: int, is_blocky: bool) -> Dictionary:
	match stroke_mode:
		MODE_ADD, MODE_SET when is_blocky:
			return {"mode": _Brush.REMOVE} if value == 0 else {"mode": _Brush.ADD, "type": value}
		MODE_ADD:
			var brush := {"mode": _Brush.ADD, "smoothness": smoothness}
			if texture_index >= 0:
				brush["material"] = texture_index
			return brush
		MODE_REMOVE:
			return {"mode": _Brush.REMOVE, "smoothness": smoothness}
		MODE_SET:
			return {"mode": _Brush.REPLACE}
		MODE_TEXTURE_PAINT when is_blocky:
			return {"mode": _Brush.PAINT, "type": value}
		MODE_TEXTURE_PAINT:
			var material := maxi(texture_index, 0)
			return {"mode": _Brush.PAINT, "material": material, "strength": texture_opacity}
		MODE_COLOR_PAINT:
			return {"mode": _Brush.PAINT, "color": color, "strength": texture_opacity}
		MODE_SMOOTH:
			return {"mode": _Brush.SMOOTH}
		MODE_FLATTEN:
			return {"mode": _Brush.FLATTEN, "normal": normal}
		MODE_GROW:
			return {"mode": _Brush.GROW, "amount": amount}
	return {}


func _edit(method: StringName, arguments: Array) -> KarstEditResult:
	var done: Variant = _ask(method, arguments)
	return null if done == null else _terrain._runner.announce_edit(done)


func _step(method: StringName) -> bool:
	var has_stepped: bool = _ask(method, [], false)
	if has_stepped:
		_terrain._runner.note_edit()
	return has_stepped


# Gives `fallback` on any error.
func _ask(method: StringName, arguments: Array, fallback: Variant = null) -> Variant:
	if not _has_terrain():
		return fallback
	var answer: Variant = _terrain._runner.ask(_terrain._runner.voxels, method, arguments)
	return fallback if answer == null else answer


func _has_terrain() -> bool:
	if not is_instance_valid(_terrain):
		push_error("KarstTool: its terrain is gone; get a tool from KarstTerrain.get_voxel_tool()")
	return is_instance_valid(_terrain)


func _refuse(message: String) -> void:
	if _has_terrain():
		_terrain._runner.report(message)
