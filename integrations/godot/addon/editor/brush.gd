@tool
extends RefCounted
## What the user has chosen to sculpt with. The tool strip, the bar and the shortcuts all set it.

signal changed

enum Tool { SELECT, DIG, BUILD, SMOOTH, FLATTEN, GROW, PAINT, COLOR }
enum Shape { BALL, CUBE }

## By Tool. Godot's 3D editor uses none of the letters, but for D and S while flying.
const TOOLS: Array[Dictionary] = [
	{"name": "Select", "key": KEY_ESCAPE, "help": "Puts the brush away, to select and move nodes."},
	{"name": "Dig", "key": KEY_D, "help": "Removes ground. With Ctrl, it builds."},
	{"name": "Build", "key": KEY_B, "help": "Adds ground. With Ctrl, it digs."},
	{"name": "Smooth", "key": KEY_S, "help": "Evens out bumps. Shift does so with any tool."},
	{"name": "Flatten", "key": KEY_L,
			"help": "Levels to the height of the first click. With Ctrl, to its slope."},
	{"name": "Grow", "key": KEY_G, "help": "Swells the ground. With Ctrl, it shrinks it."},
	{"name": "Paint", "key": KEY_N, "help": "Paints a material, or replaces blocks."},
	{"name": "Color", "key": KEY_C, "help": "Tints the ground. With Ctrl, it removes the tint."},
]
const LARGEST_SIZE := 128
const LEAST_STRENGTH := 0.05
## In place of a material: built ground gets what the generator has there.
const NATURAL := -1

var tool := Tool.SELECT:
	set(value):
		tool = value
		changed.emit()
var shape := Shape.BALL:
	set(value):
		shape = value
		changed.emit()
## The terrain's kind. Each kind has its own size and value.
var is_blocky := false:
	set(value):
		is_blocky = value
		changed.emit()
## The width, in voxels.
var size: int:
	get:
		return _sizes[is_blocky]
	set(value):
		_sizes[is_blocky] = clampi(value, get_least_size(), LARGEST_SIZE)
		changed.emit()
## From 0 to 1. Each tool has its own.
var strength: float:
	get:
		return get_strength_of(tool)
	set(value):
		_strengths[tool] = clampf(value, LEAST_STRENGTH, 1.0)
		changed.emit()
## The material or the type of block that is built or painted. Building smooth ground has a
## material of its own, so that it stays NATURAL whatever was painted.
var value: int:
	get:
		return get_value_of(tool)
	set(number):
		if is_blocky:
			_block = number
		elif tool == Tool.BUILD:
			_built_material = number
		else:
			_painted_material = number
		changed.emit()
var color := Color(0.85, 0.45, 0.3):
	set(value):
		color = value
		changed.emit()

var _sizes: Dictionary[bool, int] = {false: 6, true: 1}
var _strengths: Dictionary[Tool, float] = {Tool.DIG: 1.0, Tool.BUILD: 1.0}
var _block := 1
var _built_material := NATURAL
var _painted_material := 1


## A smaller ball could pass between the voxels of smooth ground.
func get_least_size() -> int:
	return 1 if is_blocky else 2


func get_strength_of(some_tool: Tool) -> float:
	return _strengths.get(some_tool, 0.5)


func get_value_of(some_tool: Tool) -> int:
	if is_blocky:
		return _block
	return _built_material if some_tool == Tool.BUILD else _painted_material


## Chooses from the palette. If the tool has no use for that, it changes to one that has.
func choose_value(number: int) -> void:
	if number == NATURAL:
		tool = Tool.BUILD
	elif tool != Tool.BUILD and tool != Tool.PAINT:
		tool = Tool.BUILD if is_blocky else Tool.PAINT
	value = number


## One step up or down, by about a fifth.
func step_size(direction: int) -> void:
	size += direction * maxi(1, roundi(size * (0.2 if direction > 0 else 1.0 / 6.0)))
