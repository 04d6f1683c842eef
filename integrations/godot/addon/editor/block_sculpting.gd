@tool
extends RefCounted
## Smooths, flattens and grows blocks, for which KarstTool has no modes, since they have no
## distances. It copies the brush's cube with a rim of one block, decides each block in the shape
## from that copy, and pastes the result. Blocks without collision, such as plants and water, count
## as air, and are never spread.

## Wider brushes would take too long in a script.
const LARGEST_SIZE := 24
## Downwards first, so that new ground is of the block that it stands on.
const SIDES: Array[Vector3i] = [
	Vector3i.DOWN, Vector3i.LEFT, Vector3i.RIGHT, Vector3i.FORWARD, Vector3i.BACK, Vector3i.UP]
const TYPES := 1 << KarstBuffer.CHANNEL_TYPE
## In place of a type, in what is pasted.
const UNCHANGED := 65535

var _terrain: KarstTerrain
var _voxels: KarstTool
## Of the copy, in the terrain.
var _origin: Vector3i
var _copy := KarstBuffer.new()
## The places in the copy that are in the shape.
var _places: Array[Vector3i] = []
## By their places in the copy: the types of the blocks that have collision.
var _solids: Dictionary[Vector3i, int] = {}
## By their places in the copy: the new types.
var _changes: Dictionary[Vector3i, int] = {}


func _init(terrain: KarstTerrain, corner: Vector3i, size: int, is_cube: bool) -> void:
	_terrain = terrain
	_voxels = terrain.get_voxel_tool()
	_origin = corner - Vector3i.ONE
	var side := size + 2
	_copy.create(side, side, side)
	_voxels.copy(_origin, _copy, TYPES)
	var middle := Vector3.ONE * 0.5 * (side - 1)
	var is_solid: Dictionary[int, bool] = {0: false}
	for z: int in side:
		for y: int in side:
			for x: int in side:
				var place := Vector3i(x, y, z)
				var type := _copy.get_voxel(x, y, z, KarstBuffer.CHANNEL_TYPE)
				if not is_solid.has(type):
					is_solid[type] = _has_collision(place)
				if is_solid[type]:
					_solids[place] = type
				var away := (Vector3(place) - middle).abs()
				if (away[away.max_axis_index()] if is_cube else away.length()) <= 0.5 * size:
					_places.append(place)


## A block at the surface becomes what most of the 27 blocks round it are: ground or air. Like the
## next three, it is false if the terrain refused.
func smooth() -> bool:
	for place: Vector3i in _places:
		if _solids.has(place):
			if _is_exposed(place) and _count_solids_round(place) < 14:
				_put(place, 0)
		elif _type_beside(place) != 0 and _count_solids_round(place) >= 14:
			_put(place, _type_beside(place))
	return _paste()


## Clears all above the layer of the block at [param top], and fills the air in and below it.
func flatten(top: Vector3i, up: Vector3i, type: int) -> bool:
	for place: Vector3i in _places:
		if Vector3(_origin + place - top).dot(up) > 0.0:
			_put(place, 0)
		elif not _solids.has(place):
			_put(place, type)
	return _paste()


func grow() -> bool:
	for place: Vector3i in _places:
		if not _solids.has(place) and _type_beside(place) != 0:
			_put(place, _type_beside(place))
	return _paste()


func shrink() -> bool:
	for place: Vector3i in _places:
		if _solids.has(place) and _is_exposed(place):
			_put(place, 0)
	return _paste()


## Whether a ray down the middle of the block meets anything within it.
func _has_collision(place: Vector3i) -> bool:
	var top := _terrain.to_global(Vector3(_origin + place) + Vector3(0.5, 0.99, 0.5))
	var down := _terrain.global_basis * Vector3(0, -0.98, 0)
	return _voxels.raycast(top, down, down.length()) != null


func _is_exposed(place: Vector3i) -> bool:
	for side: Vector3i in SIDES:
		if not _solids.has(place + side):
			return true
	return false


## Of the first solid neighbour, or 0.
func _type_beside(place: Vector3i) -> int:
	for side: Vector3i in SIDES:
		if _solids.has(place + side):
			return _solids[place + side]
	return 0


func _count_solids_round(place: Vector3i) -> int:
	var count := 0
	for z: int in range(-1, 2):
		for y: int in range(-1, 2):
			for x: int in range(-1, 2):
				if _solids.has(place + Vector3i(x, y, z)):
					count += 1
	return count


func _put(place: Vector3i, type: int) -> void:
	if _copy.get_voxel(place.x, place.y, place.z, KarstBuffer.CHANNEL_TYPE) != type:
		_changes[place] = type


## Only the changed blocks are written, so that the others keep following the generator.
func _paste() -> bool:
	if _changes.is_empty():
		return true
	_copy.fill(UNCHANGED, KarstBuffer.CHANNEL_TYPE)
	for place: Vector3i in _changes:
		_copy.set_voxel(_changes[place], place.x, place.y, place.z, KarstBuffer.CHANNEL_TYPE)
	return _voxels.paste_masked(_origin, _copy, TYPES, KarstBuffer.CHANNEL_TYPE, UNCHANGED) != null
