@tool
@icon("../icons/karst_generator_noise.svg")
class_name KarstGeneratorNoise
extends KarstGeneratorBuiltIn
## Ground from 3D noise, with overhangs and floating rocks.

## Karst reads its settings, and computes the same noise many times as fast.
@export var noise: FastNoiseLite:
	set(value):
		noise = _Watching.one(noise, value, emit_changed)
		emit_changed()
## Below this height, in voxels, all is ground.
@export var height_start := -100.0:
	set(value):
		height_start = value
		emit_changed()
## This much higher, all is air.
@export var height_range := 200.0:
	set(value):
		height_range = value
		emit_changed()


func _init() -> void:
	noise = FastNoiseLite.new()
	noise.frequency = 0.005


func _get_kind() -> String:
	return "noise"
