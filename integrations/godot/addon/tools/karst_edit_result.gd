@tool
@icon("../icons/karst_edit_result.svg")
class_name KarstEditResult
extends RefCounted
## What an edit did, such as the yield of a swing of a pickaxe.
##
## The amounts count the voxels that changed between air and ground, so they add up exactly over
## any run of edits. Their keys are the types of blocks, or the materials of smooth ground.

## The voxels that changed. It has no size if none did.
var bounds := AABB()
## How many voxels of each kind became ground.
var added: Dictionary[int, int] = {}
## How many voxels of each kind became air.
var removed: Dictionary[int, int] = {}


## A [KarstTool] makes these.
func _init(description: Dictionary = {}) -> void:
	bounds = description.get("bounds", AABB())
	added.assign(description.get("added", {}))
	removed.assign(description.get("removed", {}))


## Whether the edit changed anything, and so is a step to undo.
func has_changed() -> bool:
	return bounds.has_volume()
