extends Node3D
## Saves the player together with the ground, and puts the player back.

@onready var terrain: KarstTerrain = $Terrain
@onready var player: Node3D = $Player
@onready var hotbar: Hotbar = $Hud/Hotbar
@onready var status: Label = $Hud/Status


func _ready() -> void:
	var saved: Variant = terrain.get_save_data()
	if saved != null:
		player.transform = saved["player"]
		hotbar.amounts = saved["amounts"]
	hotbar.show_items(terrain.get_palette())
	# The terrain also saves by itself, and the amounts must then agree with the ground.
	hotbar.changed.connect(_keep_player)
	terrain.committed.connect(func(_number: int) -> void: _say("Saved"))
	terrain.error_occurred.connect(_say)


# The terrain saves when it is freed, which follows.
func _exit_tree() -> void:
	_keep_player()


func _unhandled_input(event: InputEvent) -> void:
	if event.is_action_pressed("save"):
		_keep_player()
		terrain.save_modified_blocks()
	elif event.is_action_pressed("ui_cancel"):
		get_tree().change_scene_to_file("res://menu.tscn")


func _keep_player() -> void:
	terrain.set_save_data({"player": player.transform, "amounts": hotbar.amounts})


func _say(text: String) -> void:
	status.text = text
	status.create_tween().tween_property(status, "modulate:a", 0.0, 4.0).from(2.0)
