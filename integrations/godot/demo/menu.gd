extends Control
## The first screen.


func _ready() -> void:
	Input.mouse_mode = Input.MOUSE_MODE_VISIBLE
	%Valley.pressed.connect(get_tree().change_scene_to_file.bind("res://valley/valley.tscn"))
	%Blocks.pressed.connect(get_tree().change_scene_to_file.bind("res://blocks/blocks.tscn"))
	%Forget.pressed.connect(%Confirmation.popup_centered)
	%Confirmation.confirmed.connect(_delete_saves)
	%Quit.pressed.connect(get_tree().quit)
	%Valley.grab_focus()


## A save is a folder of files. These are the terrains' Save Paths.
func _delete_saves() -> void:
	for folder: String in ["user://saves/valley", "user://saves/blocks"]:
		if DirAccess.dir_exists_absolute(folder):
			for file: String in DirAccess.get_files_at(folder):
				DirAccess.remove_absolute(folder.path_join(file))
