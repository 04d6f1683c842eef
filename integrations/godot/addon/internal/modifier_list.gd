@tool
extends RefCounted
## Keeps a native terrain's modifiers as the KarstModifier nodes under the terrain say.
##
## Modifiers of one priority apply in the order of the tree. The native terrain applies them in the
## order in which they were added. So where the two differ, all from there on are added again.

var _native: KarstNativeTerrain
## By their ids, in the order in which they came.
var _nodes: Dictionary[int, KarstModifier] = {}
var _changed: Dictionary[int, bool] = {}
## The ids that the native terrain has, in its order.
var _pushed: Array[int] = []
var _is_order_stale := false


func _init(native: KarstNativeTerrain) -> void:
	_native = native


func add(modifier: KarstModifier) -> void:
	_nodes[modifier.get_instance_id()] = modifier
	note_change(modifier)
	note_reordering()


func remove(modifier: KarstModifier) -> void:
	_nodes.erase(modifier.get_instance_id())
	note_reordering()


func note_change(modifier: KarstModifier) -> void:
	_changed[modifier.get_instance_id()] = true


func note_reordering() -> void:
	_is_order_stale = true


## After a restart.
func forget() -> void:
	_pushed.clear()
	note_reordering()


func push(terrain: KarstTerrain) -> void:
	if _is_order_stale:
		_is_order_stale = false
		_reorder(terrain)
	for id: int in _changed:
		if id in _pushed:
			_native.set_modifier(id, _nodes[id]._describe(terrain))
	_changed.clear()


func _reorder(terrain: KarstTerrain) -> void:
	var wanted: Array[int] = []
	for id: int in _nodes:
		if _nodes[id]._has_effect():
			wanted.append(id)
	wanted.sort_custom(func(a: int, b: int) -> bool: return _nodes[b].is_greater_than(_nodes[a]))

	# Those that are already in order stay. Dropping one from the middle does not disturb the rest.
	var kept := 0
	for id: int in _pushed:
		if kept < wanted.size() and wanted[kept] == id:
			kept += 1
		else:
			_native.remove_modifier(id)
	for id: int in wanted.slice(kept):
		_native.set_modifier(id, _nodes[id]._describe(terrain))
		_changed.erase(id)
	_pushed = wanted
