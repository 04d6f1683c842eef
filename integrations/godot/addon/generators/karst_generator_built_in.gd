@tool
@icon("../icons/karst_generator_built_in.svg")
class_name KarstGeneratorBuiltIn
extends KarstGenerator
## What the built-in generators have in common.
##
## Their settings and their ground are those of godot_voxel's generators of the same names.

## Whether it makes blocks or smooth ground. A terrain with a [member KarstTerrain.library] always
## gets blocks.
@export_enum("Type:0", "SDF:1") var channel := 1:
	set(value):
		channel = value
		emit_changed()
## The type of its blocks.
@export_range(1, 65535) var voxel_type := 1:
	set(value):
		voxel_type = value
		emit_changed()
