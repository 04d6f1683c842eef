@tool
@icon("../icons/karst_generator_heightmap.svg")
class_name KarstGeneratorHeightmap
extends KarstGeneratorBuiltIn
## What the generators that make a height for each x and z have in common.

## The lowest ground, in voxels.
@export var height_start := -50.0:
	set(value):
		height_start = value
		emit_changed()
## How much higher the highest ground is.
@export var height_range := 200.0:
	set(value):
		height_range = value
		emit_changed()
## Moves the ground along x and z.
@export var offset := Vector2i.ZERO:
	set(value):
		offset = value
		emit_changed()
## Multiplies the distances, which does not move the surface.
@export_range(0.01, 2, 0.01, "or_greater") var iso_scale := 1.0:
	set(value):
		iso_scale = value
		emit_changed()
