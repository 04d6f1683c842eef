@tool
extends RefCounted
## Joins Godot's undo to one terrain's own.
##
## The terrain keeps the voxels of its steps, and can only take back its last one. It forgets the
## oldest when they take too much memory, and all when it restarts, and a tool script may add steps
## of its own. Godot knows none of that. So this lists which of Godot's actions the terrain's steps
## are, and moves a step only if it is the one that Godot asks for.


## One of Godot's actions.
class Step:
	var name: String
	## Whether the ground shows it. After a failure, that is not what Godot believes.
	var is_applied := true


var _terrain: KarstTerrain
## The terrain's steps, each with the next to move at its end. The terrain may have dropped some
## from the fronts.
var _done: Array[Step] = []
var _undone: Array[Step] = []
## The terrain's history_version when the lists were last right.
var _version := -1


func _init(terrain: KarstTerrain) -> void:
	_terrain = terrain


func is_of(terrain: KarstTerrain) -> bool:
	return is_instance_valid(_terrain) and _terrain == terrain


func is_orphaned() -> bool:
	return not is_instance_valid(_terrain)


func begin_step() -> void:
	_forget_if_outdated()


## Makes what the terrain has done since begin_step() an action of Godot's, if it has done anything.
## [param is_lost] if the terrain has not kept it as one step.
func end_step(name: String, undo_redo: EditorUndoRedoManager, is_lost: bool) -> void:
	if _version == _terrain._runner.history_version:
		return
	_version = _terrain._runner.history_version
	var step := Step.new()
	step.name = name
	_done.append(step)
	_undone.clear()
	if is_lost:
		_done.clear()
	undo_redo.create_action(name, UndoRedo.MERGE_DISABLE, _terrain)
	undo_redo.add_do_method(self, &"_move", step, true)
	undo_redo.add_undo_method(self, &"_move", step, false)
	undo_redo.commit_action(false)


func _move(step: Step, is_redo: bool) -> void:
	if step.is_applied == is_redo or is_orphaned():
		return
	_forget_if_outdated()
	var from := _undone if is_redo else _done
	var to := _done if is_redo else _undone
	var voxels := _terrain.get_voxel_tool()
	var is_next: bool = not from.is_empty() and from.back() == step
	if is_next and (voxels.redo() if is_redo else voxels.undo()):
		to.append(from.pop_back())
		step.is_applied = is_redo
		_version = _terrain._runner.history_version
		return
	var message := ("Karst: \"%s\" can no longer be %s, so the ground stays as it is. A terrain "
			+ "forgets its steps when a setting restarts it or a script edits it, and its oldest "
			+ "past 64 MB.") % [step.name, "redone" if is_redo else "undone"]
	# The editor shows a warning from a script only in its Output panel.
	push_warning(message)
	EditorInterface.get_editor_toaster().push_toast(message, EditorToaster.SEVERITY_WARNING)


func _forget_if_outdated() -> void:
	# A changed setting restarts the terrain only when it is next used.
	_terrain.get_error()
	if _version != _terrain._runner.history_version:
		_version = _terrain._runner.history_version
		_done.clear()
		_undone.clear()
