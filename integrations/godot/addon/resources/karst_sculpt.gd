@tool
@icon("../icons/karst_sculpt.svg")
class_name KarstSculpt
extends Resource
## Ground that was sculpted in the editor. See [member KarstTerrain.sculpt].
##
## The editor makes one when you save a scene after sculpting. It is part of the scene at first. If
## it grows large, save it as a [code].res[/code] file of its own; it is then written whenever the
## scene is.

## The files of a Karst save: from their names to their bytes.
@export_storage var files: Dictionary = {}


## How many bytes it holds.
func get_size() -> int:
	var size := 0
	for bytes: PackedByteArray in files.values():
		size += bytes.size()
	return size
