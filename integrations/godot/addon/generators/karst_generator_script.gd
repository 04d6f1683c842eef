@tool
@icon("../icons/karst_generator_script.svg")
class_name KarstGeneratorScript
extends KarstGenerator
## A generator that you write, by overriding [method _generate_block].
##
## [codeblock]
## extends KarstGeneratorScript
##
## func _get_used_channels_mask() -> int:
##     return KarstBuffer.CHANNEL_TYPE_BIT
##
## func _generate_block(buffer: KarstBuffer, origin: Vector3i, lod: int) -> void:
##     var top := (4 - origin.y) >> lod
##     buffer.fill_area(1, Vector3i.ZERO, Vector3i(16, maxi(top, 0), 16))
## [/codeblock]
## A script is hundreds of times slower than a graph. Set [member ground_below] and
## [member air_above], so that it is not asked about the sky and the depths.

## Below this height, in voxels, all smooth ground is solid.
@export var ground_below := -INF:
	set(value):
		ground_below = value
		emit_changed()
## Above this height, in voxels, there is only air.
@export var air_above := INF:
	set(value):
		air_above = value
		emit_changed()
## Raise it when you change the ground that the script makes. Opening a save that was made with
## another version gives a warning.
@export_range(0, 1000, 1, "or_greater") var ground_version := 0:
	set(value):
		ground_version = value
		emit_changed()
## Whether it also runs in the editor, for which the script must be a [code]@tool[/code]. Turn this
## off before you edit the script: Godot may crash if it reloads one that threads are running.
@export var run_in_editor := false:
	set(value):
		run_in_editor = value
		emit_changed()

# By the id of each thread that has called report_failure(): its message.
var _failures: Dictionary[int, String] = {}
var _failures_mutex := Mutex.new()


## Override it to say which channels you write: [constant KarstBuffer.CHANNEL_SDF_BIT] for smooth
## ground, or [constant KarstBuffer.CHANNEL_TYPE_BIT] for blocks, and the bits of any others.
func _get_used_channels_mask() -> int:
	return KarstBuffer.CHANNEL_SDF_BIT


## Override it to fill a buffer of 16 x 16 x 16 voxels, which arrives as air. Its voxel v lies
## at [code]origin + v * (1 << lod)[/code]. A position must get the same distance in every
## call for one level, or the meshes will not meet. Coarser levels may have simpler ground.
## [br][br]
## Many threads call it at once, so it must not touch the scene, or change this resource. If Godot
## stops it with an error, what it has written so far counts as the ground.
func _generate_block(_buffer: KarstBuffer, _origin: Vector3i, _lod: int) -> void:
	report_failure("it has no _generate_block(); write one")


## Call it from [method _generate_block] if that cannot make its voxels. The terrain then reports
## the message, keeps the old ground there, and tries again later.
func report_failure(message: String) -> void:
	_failures_mutex.lock()
	_failures[OS.get_thread_caller_id()] = message if message != "" else "it gave no reason"
	_failures_mutex.unlock()


func _get_kind() -> String:
	return "script"


# What the native library calls. It returns the message of any failure.
func _generate_or_fail(buffer: KarstBuffer, origin: Vector3i, lod: int) -> String:
	_generate_block(buffer, origin, lod)
	_failures_mutex.lock()
	var message: String = _failures.get(OS.get_thread_caller_id(), "")
	_failures.erase(OS.get_thread_caller_id())
	_failures_mutex.unlock()
	return message
