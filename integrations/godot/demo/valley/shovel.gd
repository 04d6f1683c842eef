extends Node3D
## Digs and builds smooth ground where it points, for as long as a button is held.

const REACH := 14.0
const RADIUS := 1.8
const SECONDS_PER_SWING := 0.15

@export var terrain: KarstTerrain
@export var hotbar: Hotbar

var _wait := 0.0

@onready var _tool := terrain.get_voxel_tool()


func _physics_process(delta: float) -> void:
	_wait -= delta
	var digs := Input.is_action_pressed("dig")
	if _wait > 0.0 or not (digs or Input.is_action_pressed("build")):
		return
	var hit := _tool.raycast(global_position, -global_basis.z, REACH)
	if hit == null:
		return
	_wait = SECONDS_PER_SWING
	if digs:
		_tool.mode = KarstTool.MODE_REMOVE
		hotbar.count(_tool.do_sphere(hit.point + 0.5 * hit.normal, RADIUS))
	elif hotbar.get_amount() > 0 and hit.distance > RADIUS + 1.0:
		_tool.mode = KarstTool.MODE_ADD
		_tool.texture_index = hotbar.get_item()
		hotbar.count(_tool.do_sphere(hit.point - 0.5 * hit.normal, RADIUS))
