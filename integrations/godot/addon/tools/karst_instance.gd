@tool
@icon("../icons/karst_instance.svg")
class_name KarstInstance
extends RefCounted
## One tree, rock or tuft of grass.
##
## Find them with [method KarstTool.get_instances] or [method KarstTerrain.get_instance_at], and
## fell them with [method KarstTool.remove_instance].

## The same in every run of the game.
var id := 0
## See [member KarstFoliage.layer].
var layer := ""
## In the terrain's voxels.
var transform := Transform3D()
## The four numbers that the graph has given it.
var data := Vector4.ZERO

var _description: Dictionary


## A [KarstTool] makes these.
func _init(description: Dictionary = {}, layer_names := PackedStringArray()) -> void:
	_description = description
	id = description.get("id", 0)
	transform = description.get("transform", transform)
	data = description.get("data", data)
	var number: int = description.get("layer", layer_names.size())
	if number < layer_names.size():
		layer = layer_names[number]
