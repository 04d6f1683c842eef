@tool
@icon("../icons/karst_modifier.svg")
class_name KarstModifier
extends Node3D
## A shape that adds, removes or paints ground, and can still be moved or deleted.
##
## Put a [KarstModifierSphere], [KarstModifierBox] or [KarstModifierMesh] anywhere below a
## [KarstTerrain]. Modifiers apply to the generated ground by rising [member priority] and then in
## the order of the tree, and edits lie on top of them. They are part of the scene, and not of the
## save.

## What it does to the ground.
enum {
	OPERATION_ADD, ## The shape becomes ground.
	OPERATION_REMOVE, ## The shape becomes air.
	OPERATION_PAINT, ## The ground in the shape takes [member value], and stays where it is.
}

# The native library's mode for each operation.
const _MODES: Array[int] = [0, 1, 3]

## Whether it has any effect.
@export var enabled := true:
	set(value):
		enabled = value
		_note_change(true)
## [constant OPERATION_ADD], [constant OPERATION_REMOVE] or [constant OPERATION_PAINT].
@export_enum("Add", "Remove", "Paint") var operation: int = OPERATION_ADD:
	set(value):
		operation = value
		_note_change(true)
## The width of the fillet where it meets smooth ground, or of the rim in which paint fades, in
## voxels.
@export_range(0, 64, 0.1) var smoothness := 0.0:
	set(value):
		smoothness = value
		_note_change()
## The material of the ground that it adds or paints, or the type of its blocks. With -1, ground
## keeps the generator's material, added blocks are of type 1, and nothing is painted.
@export_range(-1, 255, 1, "or_greater") var value := -1:
	set(number):
		value = number
		_note_change(true)
## Modifiers of a higher priority apply later, wherever they are in the tree.
@export_range(-100, 100, 1, "or_less", "or_greater") var priority := 0:
	set(number):
		priority = number
		_note_change()

var _terrain: KarstTerrain
var _placed := Transform3D()


func _init() -> void:
	set_notify_transform(true)


func _notification(what: int) -> void:
	match what:
		NOTIFICATION_ENTER_TREE:
			_terrain = _find_terrain()
			if _terrain != null:
				_terrain._runner.modifiers.add(self)
				get_parent().child_order_changed.connect(_note_reordering)
		NOTIFICATION_EXIT_TREE:
			if _terrain != null:
				get_parent().child_order_changed.disconnect(_note_reordering)
				_terrain._runner.modifiers.remove(self)
				_terrain = null
		NOTIFICATION_TRANSFORM_CHANGED:
			# It also comes when the whole terrain moves, which changes no voxel.
			if _terrain != null and _transform_in(_terrain) != _placed:
				_note_change()


func _get_configuration_warnings() -> PackedStringArray:
	if _find_terrain() == null:
		return ["It changes nothing here. Move it below a KarstTerrain."]
	if _describe_shape().is_empty():
		return ["It has no shape. Use a sphere or a box modifier, or give a mesh modifier a mesh."]
	if _lacks_paint():
		return ["It paints nothing. Set its value to a material or a block's type."]
	return []


# The shape in this node's own space, or an empty dictionary if it has none.
func _describe_shape() -> Dictionary:
	return {}


func _has_effect() -> bool:
	return enabled and not _lacks_paint() and not _describe_shape().is_empty()


func _lacks_paint() -> bool:
	return operation == OPERATION_PAINT and value < 0


func _describe(terrain: KarstTerrain) -> Dictionary:
	_placed = _transform_in(terrain)
	var description := _describe_shape()
	# The native library refuses a mode of -1.
	var mode := _MODES[operation] if operation >= 0 and operation < _MODES.size() else -1
	description.merge(
			{"mode": mode, "smoothness": smoothness, "transform": _placed, "priority": priority})
	if value >= 0:
		description["type" if terrain._runner.is_blocky() else "material"] = value
	return description


# `may_come_or_go` if the change can decide whether it has an effect.
func _note_change(may_come_or_go := false) -> void:
	if _terrain != null:
		_terrain._runner.modifiers.note_change(self)
		if may_come_or_go:
			_note_reordering()
	update_gizmos()
	update_configuration_warnings()


func _note_reordering() -> void:
	_terrain._runner.modifiers.note_reordering()


func _find_terrain() -> KarstTerrain:
	var node := get_parent()
	while node != null and not node is KarstTerrain:
		node = node.get_parent()
	return node as KarstTerrain


# From the local transforms, so that it stays the same, bit for bit, when the terrain moves.
func _transform_in(terrain: KarstTerrain) -> Transform3D:
	var placed := Transform3D()
	var node: Node3D = self
	while node != null and node != terrain:
		placed = node.transform * placed
		node = node.get_parent_node_3d()
	return placed if node == terrain else terrain.global_transform.affine_inverse() * placed
