extends Node3D
## Mines and places the block that it points at.

const REACH := 7.0

@export var terrain: KarstTerrain
@export var hotbar: Hotbar
@export var walker: BlockWalker
## Marks the block.
@export var highlight: Node3D

@onready var _tool := terrain.get_voxel_tool()


func _process(_delta: float) -> void:
	var hit := _aim()
	highlight.visible = hit != null
	if hit != null:
		highlight.position = Vector3(hit.position) + Vector3(0.5, 0.5, 0.5)


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed("dig"):
		_mine(_aim())
	elif event.is_action_pressed("build"):
		_place(_aim())


func _aim() -> KarstRaycastResult:
	return _tool.raycast(global_position, -global_basis.z, REACH)


func _mine(hit: KarstRaycastResult) -> void:
	if hit == null:
		return
	hotbar.count(_tool.set_voxel(hit.position, 0))
	var above := hit.position + Vector3i.UP
	if _tool.get_voxel(above) == terrain.find_block("tuft"):
		_tool.set_voxel(above, 0)


func _place(hit: KarstRaycastResult) -> void:
	if hit != null and hotbar.get_amount() > 0 and not walker.overlaps(hit.previous_position):
		hotbar.count(_tool.set_voxel(hit.previous_position, hotbar.get_item()))
