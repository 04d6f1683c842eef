@tool
extends EditorNode3DGizmoPlugin
## Outlines the modifiers and a terrain's bounds, with handles to resize them. Modifiers and viewers
## also get an icon to click on, which shows through the ground.

const Icons := preload("icons.gd")

const ADDING_COLOR := Color(0.35, 0.75, 1.0)
const REMOVING_COLOR := Color(1.0, 0.45, 0.3)
const PAINTING_COLOR := Color(0.5, 0.9, 0.4)
const BOUNDS_COLOR := Color(1.0, 0.85, 0.3)
const CIRCLE_SEGMENTS := 64
const ICON_SIZE := 0.03
## Of a mesh with more triangles, only the box is outlined.
const MOST_OUTLINED_TRIANGLES := 5000
const LEAST_LENGTH := 0.1
## Stands in for an endless line.
const FAR := 16384.0

var _undo_redo: EditorUndoRedoManager
var _icon_names: Array[String] = []


func _init(undo_redo: EditorUndoRedoManager) -> void:
	_undo_redo = undo_redo
	# A modifier lies in the surface that it makes, so its lines must show through that.
	create_material("adding", ADDING_COLOR, false, true)
	create_material("removing", REMOVING_COLOR, false, true)
	create_material("painting", PAINTING_COLOR, false, true)
	create_material("bounds", BOUNDS_COLOR)
	create_handle_material("handles")


func _get_gizmo_name() -> String:
	return "Karst"


func _has_gizmo(node: Node3D) -> bool:
	return node is KarstModifier or node is KarstTerrain or node is KarstViewer


func _redraw(gizmo: EditorNode3DGizmo) -> void:
	gizmo.clear()
	var node := gizmo.get_node_3d()
	var lines := _outline_of(node)
	if not lines.is_empty():
		gizmo.add_lines(lines, get_material(_material_name_of(node), gizmo))
	if node is KarstModifier and not lines.is_empty():
		gizmo.add_collision_segments(lines)
	if not node is KarstTerrain:
		gizmo.add_unscaled_billboard(_get_icon_material(node, gizmo), ICON_SIZE)
	var box := _box_of(node)
	if box.has_volume():
		var handles := PackedVector3Array()
		for id: int in 6:
			var direction := _direction_of(id)
			handles.append(box.get_center() + 0.5 * box.size * direction)
		gizmo.add_handles(handles, get_material("handles", gizmo), [])


func _get_handle_name(gizmo: EditorNode3DGizmo, _id: int, _secondary: bool) -> String:
	return _property_of(gizmo.get_node_3d()).capitalize()


func _get_handle_value(gizmo: EditorNode3DGizmo, _id: int, _secondary: bool) -> Variant:
	return gizmo.get_node_3d().get(_property_of(gizmo.get_node_3d()))


func _set_handle(gizmo: EditorNode3DGizmo, id: int, _secondary: bool, camera: Camera3D,
		pixel: Vector2) -> void:
	var node := gizmo.get_node_3d()
	var direction := _direction_of(id)
	var axis := direction.abs().max_axis_index()
	var box := _box_of(node)
	var origin := camera.project_ray_origin(pixel)
	var far_end := origin + FAR * camera.project_ray_normal(pixel)
	var dragged := Geometry3D.get_closest_points_between_segments(
			box.get_center() - FAR * direction, box.get_center() + FAR * direction,
			node.to_local(origin), node.to_local(far_end))[0]
	var reach := maxf(snappedf(dragged.dot(direction), LEAST_LENGTH), LEAST_LENGTH)
	if node is KarstModifierSphere:
		(node as KarstModifierSphere).radius = reach
	elif node is KarstModifierBox:
		(node as KarstModifierBox).size[axis] = 2.0 * reach
	else:
		var low := box.position
		var high := box.end
		if direction[axis] > 0.0:
			high[axis] = maxf(roundf(dragged[axis]), low[axis] + 1.0)
		else:
			low[axis] = minf(roundf(dragged[axis]), high[axis] - 1.0)
		(node as KarstTerrain).bounds = AABB(low, high - low)
	node.update_gizmos()


func _commit_handle(gizmo: EditorNode3DGizmo, _id: int, _secondary: bool, restore: Variant,
		cancel: bool) -> void:
	var node := gizmo.get_node_3d()
	var property := _property_of(node)
	if cancel:
		node.set(property, restore)
		return
	_undo_redo.create_action("Set " + property)
	_undo_redo.add_do_property(node, property, node.get(property))
	_undo_redo.add_undo_property(node, property, restore)
	_undo_redo.commit_action()


func _get_icon_material(node: Node3D, gizmo: EditorNode3DGizmo) -> Material:
	var name := "karst_viewer" if node is KarstViewer else "karst_modifier"
	if node is KarstModifierSphere:
		name = "karst_modifier_sphere"
	elif node is KarstModifierBox:
		name = "karst_modifier_box"
	elif node is KarstModifierMesh:
		name = "karst_modifier_mesh"
	if name not in _icon_names:
		_icon_names.append(name)
		create_icon_material(name, Icons.draw(name, 64.0), true)
	var material := get_material(name, gizmo)
	# Otherwise it would show through the ground only once it is selected.
	material.no_depth_test = true
	return material


static func _material_name_of(node: Node3D) -> String:
	if node is KarstTerrain:
		return "bounds"
	var operation := (node as KarstModifier).operation
	if operation == KarstModifier.OPERATION_PAINT:
		return "painting"
	return "adding" if operation == KarstModifier.OPERATION_ADD else "removing"


## What its handles change.
static func _property_of(node: Node3D) -> String:
	if node is KarstTerrain:
		return "bounds"
	return "radius" if node is KarstModifierSphere else "size"


## The box on whose faces its handles are. It has no size if there are none.
static func _box_of(node: Node3D) -> AABB:
	if node is KarstTerrain:
		return (node as KarstTerrain).bounds.abs()
	if node is KarstModifierSphere:
		return AABB().grow((node as KarstModifierSphere).radius).abs()
	if node is KarstModifierBox:
		var size := (node as KarstModifierBox).size
		return AABB(-0.5 * size, size).abs()
	return AABB()


## Of a handle: +x, +y, +z, -x, -y and -z.
static func _direction_of(id: int) -> Vector3:
	var direction := Vector3.ZERO
	direction[id % 3] = 1.0 if id < 3 else -1.0
	return direction


## Two points for each line.
static func _outline_of(node: Node3D) -> PackedVector3Array:
	if node is KarstModifierSphere:
		return _circles((node as KarstModifierSphere).radius)
	if node is KarstModifierMesh:
		var shape := (node as KarstModifierMesh).mesh_sdf
		if shape != null and shape.mesh != null:
			return _mesh_edges(shape.mesh)
	return box_edges(_box_of(node))


static func _circles(radius: float) -> PackedVector3Array:
	var lines := PackedVector3Array()
	for axis: int in 3:
		var start := radius * _direction_of((axis + 1) % 3)
		for segment: int in CIRCLE_SEGMENTS:
			for end: int in [segment, segment + 1]:
				lines.append(start.rotated(_direction_of(axis), TAU * end / CIRCLE_SEGMENTS))
	return lines


## Two points for each line.
static func box_edges(box: AABB) -> PackedVector3Array:
	var lines := PackedVector3Array()
	if not box.has_volume():
		return lines
	# The bits of a corner's number say which end of each axis it is at.
	for corner: int in 8:
		for bit: int in [1, 2, 4]:
			if corner & bit == 0:
				lines.append_array([box.get_endpoint(corner), box.get_endpoint(corner | bit)])
	return lines


static func _mesh_edges(mesh: Mesh) -> PackedVector3Array:
	var faces := mesh.get_faces()
	if faces.size() > 3 * MOST_OUTLINED_TRIANGLES:
		return box_edges(mesh.get_aabb())
	var lines := PackedVector3Array()
	for first: int in range(0, faces.size(), 3):
		for corner: int in 3:
			lines.append_array([faces[first + corner], faces[first + (corner + 1) % 3]])
	return lines
