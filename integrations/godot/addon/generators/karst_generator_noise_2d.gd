@tool
@icon("../icons/karst_generator_noise_2d.svg")
class_name KarstGeneratorNoise2D
extends KarstGeneratorHeightmap
## Hills whose heights come from noise.

## Karst reads its settings, and computes the same noise many times as fast.
@export var noise: FastNoiseLite:
	set(value):
		noise = _Watching.one(noise, value, emit_changed)
		emit_changed()
## Reshapes the heights, from 0 to 1, such as into plains with cliffs.
@export var curve: Curve:
	set(value):
		curve = _Watching.one(curve, value, emit_changed)
		emit_changed()


func _init() -> void:
	noise = FastNoiseLite.new()
	noise.frequency = 0.001


func _get_kind() -> String:
	return "noise_2d"
